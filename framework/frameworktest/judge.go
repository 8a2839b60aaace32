package frameworktest

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
)

// Judge compares a result with brute force, and returns an error that says which claim of the result
// is false. Judge does not ask for a proof, so it also suits a search that was stopped.
//
// The tolerances follow the optimum, so neither a fine that no good solution pays nor constants that cancel widen them.
func (m *Model) Judge(result *Result) error {
	best := m.optimum()
	optimum := best.value(m)
	tolerance := m.tolerance(best)
	// beyond reports whether a is worse than b by more than rounding. It is false if either is NaN.
	beyond := func(a, b float64) bool { return m.sign()*(a-b) > tolerance }
	solved := result.Status == framework.Optimal || result.Status == framework.Feasible
	closed := math.Abs(result.Value-result.Bound) <= framework.OptimalityGap*(1+1e-9)*math.Abs(result.Value)
	switch {
	case result.Status == framework.Infeasible && !math.IsNaN(optimum):
		return fmt.Errorf("it is called infeasible, but the optimum is %g", optimum)
	case solved == math.IsNaN(result.Value):
		return fmt.Errorf("the status is %s, and the value %g", result.Status, result.Value)
	case beyond(result.Bound, optimum):
		return fmt.Errorf("the bound %g is beyond the optimum %g", result.Bound, optimum)
	case beyond(result.RootBound, optimum):
		return fmt.Errorf("the root bound %g is beyond the optimum %g", result.RootBound, optimum)
	case result.Status == framework.Optimal && !closed:
		return fmt.Errorf("%g is called optimal, with the bound %g; the optimum is %g", result.Value, result.Bound, optimum)
	}
	if solved {
		found, err := m.value(result.Solution)
		if err != nil {
			return fmt.Errorf("the solution %v is invalid: %w", result.Solution, err)
		}
		if math.Abs(found.value(m)-result.Value) > m.tolerance(found) {
			return fmt.Errorf("the solution %v costs %g, not %g", result.Solution, found.value(m), result.Value)
		}
		if math.IsNaN(optimum) || m.sign()*(optimum-result.Value) > 100*(tolerance+m.tolerance(found)) {
			return fmt.Errorf("the solution %v costs %g, but the optimum is %g, so it breaks a row", result.Solution, result.Value, optimum)
		}
	}
	if math.IsNaN(result.RootBound) {
		return nil
	}
	// The reference is itself a linear program in floating point, whose errors follow the largest cost.
	relaxation, err := m.Relaxation()
	if err == nil && !(math.Abs(relaxation-result.RootBound) <= 1e-6*m.greatestCost()*m.unit()) {
		err = fmt.Errorf("the root bound is %g, but the relaxation's optimum is %g", result.RootBound, relaxation)
	}
	return err
}

// tolerance is how far rounding may move a solution's value.
func (m *Model) tolerance(c cost) float64 {
	return (1e-9*math.Abs(c.sum.Value()) + 1e-13*c.inexact) * m.unit()
}

// value checks a solution without the framework's help.
func (m *Model) value(solution framework.Solution[int]) (cost, error) {
	if len(solution.Statics) != len(m.Fixed.Statics) {
		return cost{}, fmt.Errorf("it has %d statics", len(solution.Statics))
	}
	activity := make([]float64, len(m.Fixed.Rows))
	counts := make([]int, len(m.Columns))
	found := cost{}
	total := 0
	for _, use := range solution.Columns {
		n := int(use.Weight)
		if n < 1 || float64(n) != use.Weight {
			return cost{}, fmt.Errorf("a weight is %g", use.Weight)
		}
		c := m.Columns[use.Block][use.Column]
		c.Rows.AddTo(activity, use.Weight)
		found = found.plus(use.Weight, m.sign()*c.Cost)
		total += n
		counts[use.Block] += n
	}
	for i, s := range m.Fixed.Statics {
		x := solution.Statics[i]
		if !(x >= s.Lower && x <= s.Upper) || s.Integer && x != math.Round(x) {
			return cost{}, fmt.Errorf("static %d is %g", i, x)
		}
		s.Rows.AddTo(activity, x)
		found = found.plus(x, m.sign()*s.Cost)
	}
	for j, b := range m.Fixed.Blocks {
		if counts[j] < b.Min || counts[j] > b.Max {
			return cost{}, fmt.Errorf("block %d has %d columns", j, counts[j])
		}
	}
	for i, row := range m.Fixed.Rows {
		lower, upper := boundsOf(row)
		slack := 1e-6 + 1e-12*m.largest(i)
		if activity[i] < lower-slack || activity[i] > upper+slack {
			return cost{}, fmt.Errorf("row %d is %g", i, activity[i])
		}
	}
	if m.Fixed.MaxColumns > 0 && total > m.Fixed.MaxColumns {
		return cost{}, fmt.Errorf("it has %d columns", total)
	}
	return found, nil
}
