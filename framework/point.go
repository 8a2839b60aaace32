package framework

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/compensated"
)

// use is a column with a weight.
type use struct {
	*column
	weight float64
}

// point is a Solution without its type parameter.
type point struct {
	uses    []use
	statics []float64
}

// whole reports whether the weights and the integer static variables are whole, up to the tolerance.
func (pt point) whole(p *program) bool {
	for _, u := range pt.uses {
		if !isWhole(u.weight) {
			return false
		}
	}
	for i, value := range pt.statics {
		if p.Statics[i].Integer && !isWhole(value) {
			return false
		}
	}
	return true
}

func solutionOf[C any](pt point) Solution[C] {
	s := Solution[C]{Columns: make([]Use[C], len(pt.uses)), Statics: slices.Clone(pt.statics)}
	for k, u := range pt.uses {
		s.Columns[k] = Use[C]{Block: u.block, Column: valueOf[C](u.column), Weight: u.weight}
	}
	return s
}

// pointOf has the model check each column of a solution, and converts the solution.
func pointOf[P, C any](model Model[P, C], p *program, solution Solution[C]) (point, error) {
	pt := point{statics: slices.Clone(solution.Statics)}
	for _, u := range solution.Columns {
		c, err := describe(model, p, u.Block, u.Column)
		if err != nil {
			return point{}, err
		}
		pt.uses = append(pt.uses, use{c, u.Weight})
	}
	return pt, nil
}

// merged returns a solution with each column once, in the order of the blocks, and without the columns of weight 0.
func (p *program) merged(pt point) point {
	merged := point{statics: pt.statics}
	for _, u := range pt.uses {
		k := slices.IndexFunc(merged.uses, func(other use) bool { return p.same(u.column, other.column) })
		if k >= 0 {
			merged.uses[k].weight += u.weight
		} else if u.weight > 0 {
			merged.uses = append(merged.uses, u)
		}
	}
	slices.SortStableFunc(merged.uses, func(a, b use) int { return a.block - b.block })
	return merged
}

// costRounding is the relative error that the model's own arithmetic may have left in a cost that is not whole.
const costRounding = 16 * epsilon

// costOf returns the cost of a solution, and the error that the model's own rounding may have put into that cost.
// Whole numbers have no such error, so constants that cancel leave the cost exact. The step learns the costs of the columns.
func (p *program) costOf(pt point, step *costStep) (cost, rounding float64) {
	var sum compensated.Sum
	add := func(amount, price float64) {
		sum.AddProduct(amount, price)
		if amount != math.Floor(amount) || price != math.Floor(price) {
			rounding += costRounding * math.Abs(amount*price)
		}
	}
	for _, u := range pt.uses {
		step.note(u.cost)
		add(u.weight, u.cost)
	}
	for i, value := range pt.statics {
		add(value, p.sign*p.Statics[i].Cost)
	}
	if math.Abs(sum.Value()) <= min(rounding, OptimalityGap*step.load()) {
		return 0, rounding // The sum is only noise, as in 0.1 + 0.2 − 0.3.
	}
	return sum.Value(), rounding
}

// wholeCost rounds the cost of a solution of a model that promises whole costs. A cost that is not whole is returned as
// it is. Such a cost is an error, unless continuous variables may still move to where the promise holds.
func (p *program) wholeCost(cost, rounding float64) (_ float64, isWhole bool, _ error) {
	fractional := math.Abs(cost-math.Round(cost)) > wholeTolerance+roundingSafety*rounding
	if !fractional {
		return math.Round(cost), true, nil
	}
	if slices.ContainsFunc(p.Statics, func(s Static) bool { return !s.Integer }) {
		return cost, false, nil
	}
	return cost, false, fmt.Errorf("the model promises whole costs, but a solution costs %g", p.sign*cost)
}

// mixture adds up the weights of equal columns. The zero value is empty.
type mixture struct {
	uses []use
	// place holds the index in uses of the latest column with each hash.
	place map[uint64]int
}

func (m *mixture) add(p *program, c *column, weight float64) {
	if at, seen := m.place[c.hash]; seen && p.same(m.uses[at].column, c) {
		m.uses[at].weight += weight
		return
	}
	if m.place == nil {
		m.place = make(map[uint64]int)
	}
	m.place[c.hash] = len(m.uses)
	m.uses = append(m.uses, use{c, weight})
}
