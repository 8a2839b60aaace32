package framework

import (
	"fmt"
	"math"
)

// checkProofs tries the proofs on the columns that the master uses. That catches
// the oracle that answers NoColumn when it means that none exceeds the cutoff.
func (w *worker) checkProofs(duals, proved []float64) error {
	m := w.master
	if w.opening {
		return nil
	}
	for k, weight := range m.solution.Values[m.firstLive():] {
		c := m.live[k]
		if weight <= 0 || c.barred {
			continue
		}
		profit := m.profit(c.column, m.weight, duals, &m.scratch)
		if m.refutes(c.column, profit, proved[c.block], duals) {
			return w.refute(fmt.Errorf("no profit in block %d should exceed %g, but the column %v has %g", c.block, proved[c.block], c.value, profit))
		}
	}
	return nil
}

// refutes reports whether a column's profit exceeds an oracle's proof by more than rounding can explain.
func (m *master) refutes(c *column, profit, proved float64, duals []float64) bool {
	excess := profit - proved - m.coarseTolerance()
	if !(excess > 0) {
		return false
	}
	terms := math.Abs(profit) + math.Abs(m.cutoff(c.block, duals)) + math.Abs(m.weight*c.cost)
	return excess > 1e-9*terms+1e-12*m.dualTerms(duals)
}

// recordBound keeps a Lagrangian bound, unless the master's own solution refutes it.
func (w *worker) recordBound(bound float64) error {
	m := w.master
	if !w.opening && m.feasible() && bound > m.value && bound > m.value+1e4*m.coarseTolerance()+1e-8*m.dualTerms(m.duals) {
		return w.refute(fmt.Errorf("they give a bound of %g, but known columns reach %g", m.external(bound), m.external(m.value)))
	}
	w.roundBound = max(w.roundBound, bound)
	w.phaseBound = max(w.phaseBound, bound)
	if m.weight != 0 {
		w.bound = max(w.bound, bound)
	}
	return nil
}

func (w *worker) refute(cause error) error {
	w.refuted.Store(true)
	message := fmt.Sprintf("the proofs of the oracles %v are wrong: %v", w.oracleNames, cause)
	return &rewordedError{message, &ComponentError{Kind: oracleKind, Names: w.oracleNames, Err: cause}}
}
