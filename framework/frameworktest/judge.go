package frameworktest

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
)

// Judge compares a result with brute force, and says which of its claims is
// false. It does not ask for a proof, so it suits a search that was stopped.
func (m *Model) Judge(result *Result) error {
	optimum, tolerance := m.Optimum(), 1e-8*m.dearest()*m.unit()
	// beyond reports whether a is worse than b by more than rounding. It is false if either is NaN.
	beyond := func(a, b float64) bool { return m.sign()*(a-b) > tolerance }
	solved := result.Status == framework.Optimal || result.Status == framework.Feasible
	size := math.Abs(optimum)
	if size <= tolerance { // the gap of an optimum of 0 is relative to the model's costs
		size = m.dearest() * m.unit()
	}
	switch {
	case result.Status == framework.Infeasible && !math.IsNaN(optimum):
		return fmt.Errorf("it is called infeasible, but the optimum is %g", optimum)
	case solved == math.IsNaN(result.Value):
		return fmt.Errorf("the status is %s, and the value %g", result.Status, result.Value)
	case beyond(result.Bound, optimum):
		return fmt.Errorf("the bound %g is beyond the optimum %g", result.Bound, optimum)
	case result.Status == framework.Optimal && !(math.Abs(result.Value-result.Bound) <= tolerance+framework.OptimalityGap*size):
		return fmt.Errorf("%g is called optimal, with the bound %g; the optimum is %g", result.Value, result.Bound, optimum)
	}
	if solved {
		value, err := m.value(result.Solution)
		if err != nil {
			return fmt.Errorf("the solution %v is invalid: %w", result.Solution, err)
		}
		if math.Abs(value-result.Value) > tolerance {
			return fmt.Errorf("the solution %v costs %g, not %g", result.Solution, value, result.Value)
		}
	}
	if math.IsNaN(result.RootBound) {
		return nil
	}
	relaxation, err := m.Relaxation()
	if err == nil && !(math.Abs(relaxation-result.RootBound) <= 100*tolerance) {
		err = fmt.Errorf("the root bound is %g, but the relaxation's optimum is %g", result.RootBound, relaxation)
	}
	return err
}

// value checks a solution without the framework's help.
func (m *Model) value(solution framework.Solution[int]) (float64, error) {
	if len(solution.Statics) != len(m.Fixed.Statics) {
		return 0, fmt.Errorf("it has %d statics", len(solution.Statics))
	}
	activity, counts := make([]float64, len(m.Fixed.Rows)), make([]int, len(m.Columns))
	cost, total := 0.0, 0
	for _, use := range solution.Columns {
		n := int(use.Weight)
		if n < 1 || float64(n) != use.Weight {
			return 0, fmt.Errorf("a weight is %g", use.Weight)
		}
		c := m.Columns[use.Block][use.Column]
		c.Rows.AddTo(activity, use.Weight)
		cost, total, counts[use.Block] = cost+use.Weight*c.Cost, total+n, counts[use.Block]+n
	}
	for i, s := range m.Fixed.Statics {
		x := solution.Statics[i]
		if !(x >= s.Lower && x <= s.Upper) || s.Integer && x != math.Round(x) {
			return 0, fmt.Errorf("static %d is %g", i, x)
		}
		s.Rows.AddTo(activity, x)
		cost += x * s.Cost
	}
	for j, b := range m.Fixed.Blocks {
		if counts[j] < b.Min || counts[j] > b.Max {
			return 0, fmt.Errorf("block %d has %d columns", j, counts[j])
		}
	}
	for i, row := range m.Fixed.Rows {
		if lower, upper := boundsOf(row); activity[i] < lower-1e-6 || activity[i] > upper+1e-6 {
			return 0, fmt.Errorf("row %d is %g", i, activity[i])
		}
	}
	if m.Fixed.MaxColumns > 0 && total > m.Fixed.MaxColumns {
		return 0, fmt.Errorf("it has %d columns", total)
	}
	return cost * m.unit(), nil
}
