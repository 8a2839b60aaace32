package lptest

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// tolerance is the error allowed in a sum, relative to 1 plus the sizes of its terms.
const tolerance = 1e-7

// Verify returns an error unless s is an optimal basic solution of the program:
// feasible, dual feasible, complementary, and consistent with its objective and basis.
func (p *Program) Verify(s *lp.Solution) error {
	if s.Status != lp.Optimal {
		return fmt.Errorf("the status is %v", s.Status)
	}
	m, n := len(p.Rows), len(p.Columns)
	if len(s.Values) != n || len(s.ReducedCosts) != n || len(s.Basis.Columns) != n || len(s.Duals) != m || len(s.Basis.Rows) != m {
		return fmt.Errorf("the solution does not have the size of the program, %d by %d", m, n)
	}
	if basic := len(where(s.Basis.Rows, true)) + len(where(s.Basis.Columns, true)); basic != m {
		return fmt.Errorf("the basis has %d members for %d rows", basic, m)
	}

	var objective sum
	activities := make([]sum, m)
	for j, column := range p.Columns {
		var value, reducedCost sum
		value.add(s.Values[j])
		objective.add(column.Cost * s.Values[j])
		reducedCost.add(column.Cost)
		for k, i := range column.Entries.Index {
			activities[i].add(column.Entries.At(k) * s.Values[j])
			reducedCost.add(-column.Entries.At(k) * s.Duals[i])
		}
		if !reducedCost.equals(s.ReducedCosts[j]) {
			return fmt.Errorf("column %d: the reduced cost is %v, but the duals give %v", j, s.ReducedCosts[j], reducedCost.total)
		}
		if err := verifyVariable(column.Lower, column.Upper, value, reducedCost, s.Basis.Columns[j]); err != nil {
			return fmt.Errorf("column %d: %w", j, err)
		}
	}
	for i, row := range p.Rows {
		if err := verifyVariable(row.Lower, row.Upper, activities[i], sum{total: s.Duals[i]}, s.Basis.Rows[i]); err != nil {
			return fmt.Errorf("row %d: %w", i, err)
		}
	}
	if !objective.equals(s.Objective) {
		return fmt.Errorf("the objective is %v, but the values give %v", s.Objective, objective.total)
	}
	return nil
}

// verifyVariable checks a column with its reduced cost, or a row's activity with its dual.
func verifyVariable(lower, upper float64, value, price sum, position lp.Position) error {
	atLower, atUpper := value.equals(lower), value.equals(upper)
	if inside := lower < value.total && value.total < upper; !inside && !atLower && !atUpper {
		return fmt.Errorf("%v is outside [%v, %v]", value.total, lower, upper)
	}
	if binds := price.total > 0 && atLower || price.total < 0 && atUpper; !binds && !price.equals(0) {
		return fmt.Errorf("%v in [%v, %v] is not optimal at the price %v", value.total, lower, upper, price.total)
	}
	var consistent bool
	switch position {
	case lp.AtLower:
		consistent = atLower || lower == -inf && upper == inf && value.equals(0)
	case lp.AtUpper:
		consistent = atUpper
	case lp.Basic:
		consistent = price.equals(0)
	}
	if !consistent {
		return fmt.Errorf("%v in [%v, %v] at the price %v cannot have position %d", value.total, lower, upper, price.total, position)
	}
	return nil
}

// sum is a total that remembers how large its terms were.
type sum struct{ total, size float64 }

func (s *sum) add(term float64) {
	s.total += term
	s.size += math.Abs(term)
}

func (s *sum) equals(x float64) bool {
	return s.size < inf && math.Abs(s.total-x) <= tolerance*(1+s.size)
}

// where returns the indices of the basic positions, or of the others.
func where(positions []lp.Position, basic bool) []int {
	var indices []int
	for i, position := range positions {
		if (position == lp.Basic) == basic {
			indices = append(indices, i)
		}
	}
	return indices
}
