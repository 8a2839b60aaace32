package framework

import (
	"cmp"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/compensated"
)

// relaxed is the optimum of the Lagrangian relaxation of the linking rows.
type relaxed struct {
	// bound is safe: it is value, less a margin for rounding.
	bound, value float64
	// terms is the sum of the magnitudes that the oracles' roundings are relative to.
	terms float64
	// counts holds how often each block is used, and statics the value of each static variable.
	counts  []int
	statics []float64
	// marginal is what one more column would earn; it is the best dual of MaxColumns, negated.
	marginal float64
}

// relax solves the Lagrangian relaxation, given an upper bound on each block's profit. The
// result bounds every solution of the region, whatever the duals, as long as they have the right
// signs. With a weight of 0, a positive bound proves that there is no solution (Farkas).
func (m *master) relax(duals, profits []float64, weight float64) relaxed {
	r := m.region
	out := relaxed{counts: make([]int, len(r.blocks)), statics: make([]float64, len(r.statics)), terms: m.dualTerms(duals)}
	// The sum is compensated, so the costs of static variables need no margin, however large they are.
	var sum compensated.Sum
	sum.AddProduct(weight, r.fixedCost)
	summands := 0
	for i, row := range r.rows[:r.linking()] {
		if duals[i] > 0 {
			sum.AddProduct(duals[i], row.Lower)
			summands++
		} else if duals[i] < 0 {
			sum.AddProduct(duals[i], row.Upper)
			summands++
		}
	}
	for i, bounds := range r.statics {
		cost, dualTerms := r.staticReducedCost(i, duals, weight)
		at := bounds.Lower
		if cost.Value() < 0 {
			at = bounds.Upper
		}
		// An infinite bound needs a reduced cost of the right sign, which an LP engine gives only up to rounding.
		// The variable is then taken to stay near the values that it has had.
		if !finite(at) && math.Abs(cost.Value()) <= 2e-9*dualTerms {
			at = min(max(0, bounds.Lower), bounds.Upper)
			sum.AddProduct(-math.Abs(cost.Value()), 2*m.staticExtents[i])
			out.terms += dualTerms * m.staticExtents[i]
		}
		out.statics[i] = at
		sum.AddMultiple(cost, at)
		if finite(at) {
			out.terms += dualTerms * math.Abs(at)
		}
	}

	room, gainful := r.maxColumns, make([]int, 0, len(r.blocks))
	for j, b := range r.blocks {
		out.counts[j], room = b.Min, room-b.Min
		if b.Min > 0 && math.IsInf(profits[j], -1) {
			out.bound, out.value = math.Inf(1), math.Inf(1)
			return out
		}
		if profits[j] > 0 && b.Max > b.Min {
			gainful = append(gainful, j)
		}
	}
	slices.SortFunc(gainful, func(a, b int) int { return cmp.Or(cmp.Compare(profits[b], profits[a]), a-b) })
	for _, j := range gainful {
		more := min(room, r.blocks[j].Max-r.blocks[j].Min)
		out.counts[j], room = out.counts[j]+more, room-more
		if room == 0 && r.MaxColumns > 0 {
			out.marginal = profits[j]
			break
		}
	}
	for j, count := range out.counts {
		if count > 0 {
			sum.AddProduct(-float64(count), profits[j])
			out.terms += float64(count) * math.Abs(profits[j])
		}
	}
	out.value = sum.Value()
	out.bound = out.value - m.margin(out, summands, weight)
	return out
}

// dualTerms adds up the magnitudes that the linking duals put into a bound: by the right-hand sides, and by the profits.
func (m *master) dualTerms(duals []float64) (terms float64) {
	for i, row := range m.rows[:m.linking()] {
		if duals[i] > 0 {
			terms += duals[i] * (math.Abs(row.Lower) + m.rowScales.coefficient(i))
		} else if duals[i] < 0 {
			terms -= duals[i] * (math.Abs(row.Upper) + m.rowScales.coefficient(i))
		}
	}
	return terms
}

// margin is what a bound gives up to cover the errors of floating point. It is at least the worst error of
// an oracle that adds up so many summands. Where more costs nothing, it also forgives an oracle's small tolerance.
func (p *program) margin(x relaxed, summands int, weight float64) float64 {
	if !finite(x.value) {
		return 0
	}
	needed := float64(summands+4) * epsilon / 2 * x.terms
	generous := 1e-12 * x.terms
	switch {
	case weight == 0:
	case p.Integral:
		generous = min(generous, 1.0/16)
	default:
		generous = 0 // The bound is not rounded up, so a small error in it stays small.
	}
	return max(needed, generous) + epsilon*math.Abs(x.value)
}

// staticReducedCost also returns the sum of the magnitudes of the duals' terms in it.
func (r *region) staticReducedCost(i int, duals []float64, weight float64) (cost compensated.Sum, dualTerms float64) {
	s := &r.Statics[i]
	cost.Add(weight * r.sign * s.Cost)
	for k, row := range s.Rows.Index {
		cost.AddProduct(-duals[row], s.Rows.At(k))
		dualTerms += math.Abs(duals[row] * s.Rows.At(k))
	}
	return cost, dualTerms
}

// completeDuals returns the duals with those of MaxColumns and of the blocks that give the relaxation's bound.
func (r *region) completeDuals(duals, profits []float64, x relaxed) []float64 {
	complete := slices.Clone(duals)
	complete[r.linking()] = -x.marginal
	for j, profit := range profits {
		row := r.blockRow(j)
		if complete[row] = r.rows[row].signed(x.marginal - profit); !finite(complete[row]) {
			complete[row] = 0
		}
	}
	return complete
}

// activity returns what the relaxation's solution puts into each linking row.
func (r *region) activity(used []Offer, x relaxed) []float64 {
	activity := make([]float64, len(r.rows))
	for _, offer := range used {
		offer.Rows.AddTo(activity, 1)
	}
	for i, value := range x.statics {
		if finite(value) {
			r.Statics[i].Rows.AddTo(activity, value)
		}
	}
	return activity[:r.linking()]
}

// subgradient returns by how much an activity misses each linking row.
func (r *region) subgradient(duals, activity []float64) []float64 {
	g := make([]float64, len(duals))
	for i, row := range r.rows[:len(activity)] {
		switch {
		case duals[i] > 0 || activity[i] < row.Lower:
			g[i] = row.Lower - activity[i]
		case duals[i] < 0 || activity[i] > row.Upper:
			g[i] = row.Upper - activity[i]
		}
	}
	return g
}
