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
		cutoff := m.cutoff(c.block, duals)
		profit := m.profit(c.column, m.weight, duals, &m.scratch)
		if profit > proved[c.block]+m.tolerance()+1e-9*(math.Abs(profit)+math.Abs(cutoff)+math.Abs(m.weight*c.cost)) {
			return w.refute(fmt.Errorf("no profit in block %d should exceed %g, but the column %v has %g", c.block, proved[c.block], c.value, profit))
		}
	}
	return nil
}

func (w *worker) refute(evidence error) error {
	names := make([]string, w.pricer.stages())
	for stage := range names {
		names[stage] = w.pricer.stageName(stage)
	}
	w.refuted.Store(true)
	return fmt.Errorf("the proofs of the oracles %v are wrong: %w", names, evidence)
}

// recordBound keeps a Lagrangian bound, unless the master's own solution refutes it.
func (w *worker) recordBound(bound float64) error {
	m := w.master
	if !w.opening && m.feasible() && bound > m.value+1e4*m.tolerance() {
		return w.refute(fmt.Errorf("they give a bound of %g, but known columns reach %g", m.external(bound), m.external(m.value)))
	}
	w.roundBound = max(w.roundBound, bound)
	w.phaseBound = max(w.phaseBound, bound)
	if m.weight != 0 {
		w.bound = max(w.bound, bound)
	}
	return nil
}
