package framework

import (
	"errors"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// check returns an error that says why a point is no solution of the master, or nil.
func (p *program) check(pt point) error {
	if len(pt.statics) != len(p.Statics) {
		return fmt.Errorf("it has %d static variables, not %d", len(pt.statics), len(p.Statics))
	}
	activities := make(activities, len(p.Rows))
	counts := make([]float64, len(p.Blocks))
	total := 0.0
	for _, u := range pt.uses {
		if u.weight < 0 || u.weight != math.Floor(u.weight) {
			return fmt.Errorf("a column has the weight %g", u.weight)
		}
		activities.add(u.rows, u.weight, false)
		counts[u.block] += u.weight
		total += u.weight
	}
	for i, value := range pt.statics {
		s := &p.Statics[i]
		if !finite(value) || value < s.Lower || value > s.Upper || s.Integer && value != math.Floor(value) {
			return fmt.Errorf("static %d cannot be %g", i, value)
		}
		activities.add(s.Rows, value, !s.Integer)
	}
	for j, b := range p.Blocks {
		if counts[j] < float64(b.Min) || counts[j] > float64(b.Max) {
			return fmt.Errorf("block %d has %g columns, not %d to %d", j, counts[j], b.Min, b.Max)
		}
	}
	if p.MaxColumns > 0 && total > float64(p.MaxColumns) {
		return errors.New("it has more than MaxColumns columns")
	}
	for i, row := range p.Rows {
		value := activities[i].value
		slack := activities[i].slack(row)
		bounds := row.bounds()
		if !(value >= bounds.Lower-slack && value <= bounds.Upper+slack) {
			return fmt.Errorf("row %d is %g, and must be %v %g", i, value, row.Sense, row.RHS)
		}
	}
	return nil
}

// activity is what a solution puts into a row.
type activity struct {
	value float64
	// terms is the sum of the magnitudes of its terms, and greatest the largest coefficient among them.
	terms, greatest float64
	// continuous is the sum of the magnitudes of the coefficients and terms of continuous variables.
	continuous float64
}

type activities []activity

func (all activities) add(entries lp.Vector, amount float64, continuous bool) {
	if amount == 0 && !continuous {
		return
	}
	for k, i := range entries.Index {
		a := &all[i]
		coefficient := entries.At(k)
		a.value += amount * coefficient
		a.terms += math.Abs(amount * coefficient)
		a.greatest = max(a.greatest, math.Abs(coefficient))
		if continuous {
			a.continuous += math.Abs(coefficient) * (1 + math.Abs(amount))
		}
	}
}

const (
	// rowTolerance is by how much a solution may miss a row whose numbers are 1 or more.
	rowTolerance = 1e-7
	// activityRounding is the relative error that rounding may leave in an activity.
	activityRounding = 1e-13
)

// slack is by how much the activity may miss its row. The slack shrinks with a row of small numbers. With a row of large numbers
// it grows only by their rounding. Unless continuous variables have a part in the activity, a miss by a whole unit always counts.
func (a activity) slack(row Row) float64 {
	rhs := math.Abs(row.RHS)
	tolerance := rowTolerance * min(1, max(a.greatest, rhs))
	return tolerance + min(activityRounding*(a.terms+rhs), 0.5) + activityRounding*a.continuous
}
