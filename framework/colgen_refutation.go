package framework

// The oracles' proofs are taken on trust, but the search tests them against the columns that it knows anyway.

import (
	"fmt"
	"math"
)

// checkProofs tests the proofs on the columns that the master uses. That catches
// an oracle that answers NoColumn when it means that no column exceeds the cutoff.
func (g *generation) checkProofs(duals, proved []float64) error {
	if g.warmStarting {
		return nil
	}
	m := g.master
	q := m.region.query(duals, m.costs.weight())
	for k, weight := range m.solution.Values[m.firstLive():] {
		c := m.live[k]
		if weight <= 0 || c.barred {
			continue
		}
		profit := q.profit(c.column, &m.scratch)
		if m.refutes(c.column, profit, proved[c.block], duals) {
			return g.wrongProofs(fmt.Errorf("no profit in block %d should exceed %g, but the column %v has %g", c.block, proved[c.block], c.value, profit))
		}
	}
	return nil
}

// refutes reports whether a column's profit exceeds an oracle's proof by more than rounding can explain.
func (m *master) refutes(c *column, profit, proved float64, duals []float64) bool {
	excess := profit - proved - m.costs.coarseTolerance()
	if !(excess > 0) {
		return false
	}
	terms := math.Abs(profit) + math.Abs(m.region.cutoff(c.block, duals)) + math.Abs(m.costs.weight()*c.cost)
	return excess > roundingShare*terms+oracleTolerance*m.dualTerms(duals)
}

// The value of a master carries the LP engine's errors, so a bound refutes the proofs only if it exceeds
// that value by refutingTolerances times the master's tolerance, plus refutingShare of the duals' terms.
const (
	refutingTolerances = 1e4
	refutingShare      = 1e-8
)

// checkBound returns an error if the master's own solution refutes a Lagrangian bound.
func (g *generation) checkBound(bound float64) error {
	m := g.master
	if g.warmStarting || !m.feasible() || bound <= m.value {
		return nil
	}
	if bound > m.value+refutingTolerances*m.costs.coarseTolerance()+refutingShare*m.dualTerms(m.duals) {
		return g.wrongProofs(fmt.Errorf("they give a bound of %g, but known columns reach %g", m.program.external(bound), m.program.external(m.value)))
	}
	return nil
}

// wrongProofs withdraws every bound of the search, and blames all oracle stages.
func (g *generation) wrongProofs(cause error) error {
	g.search.tree.withdrawBounds()
	return g.search.blameOracles(fmt.Sprintf("the proofs of the oracles %v are wrong: %v", g.search.options.oracleNames, cause), cause)
}

// blameOracles returns an error with the given message, for a fault that any oracle stage may have caused.
func (s *search) blameOracles(message string, cause error) error {
	return &rewordedError{message, &ComponentError{Kind: oracleKind, Names: s.options.oracleNames, Err: cause}}
}
