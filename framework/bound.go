package framework

import (
	"cmp"
	"math"
	"slices"
)

// roundingMargin is the share of a bound's terms that is given up to cover the errors of floating point.
const roundingMargin = 1e-12

// relaxed is the optimum of the Lagrangian relaxation of the linking rows.
type relaxed struct {
	bound float64
	// counts holds how often each block is used, and statics the value of each static variable.
	counts  []int
	statics []float64
	// marginal is what one more column would earn; it is the best dual of MaxColumns, negated.
	marginal float64
}

// relax solves the Lagrangian relaxation, given an upper bound on each block's profit. The
// result bounds every solution of the region, whatever the duals, as long as they have the right
// signs. With a weight of 0, a positive bound proves that there is no solution (Farkas).
func (r *region) relax(duals, profits []float64, weight float64) relaxed {
	out := relaxed{counts: make([]int, len(r.blocks)), statics: make([]float64, len(r.statics))}
	size := 0.0
	add := func(term float64) { out.bound, size = out.bound+term, size+math.Abs(term) }
	add(weight * r.fixedCost)
	for i, row := range r.rows[:r.linking()] {
		size += math.Abs(duals[i]) // it is in the profits, even if the right-hand side is 0
		if duals[i] > 0 {
			add(duals[i] * row.Lower)
		} else if duals[i] < 0 {
			add(duals[i] * row.Upper)
		}
	}
	for i, bounds := range r.statics {
		cost, terms := r.staticReducedCost(i, duals, weight)
		at := bounds.Lower
		if cost < 0 {
			at = bounds.Upper
		}
		// An infinite bound needs a reduced cost of the right sign, which an LP engine gives only up to rounding.
		if !finite(at) && math.Abs(cost) <= 1e-9*terms {
			at = min(max(0, bounds.Lower), bounds.Upper)
		}
		out.statics[i] = at
		out.bound, size = out.bound+cost*at, size+terms*math.Abs(at)
	}

	room, gainful := r.maxColumns, make([]int, 0, len(r.blocks))
	for j, b := range r.blocks {
		out.counts[j], room = b.Min, room-b.Min
		if b.Min > 0 && math.IsInf(profits[j], -1) {
			out.bound = math.Inf(1)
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
			add(-float64(count) * profits[j])
		}
	}
	out.bound -= roundingMargin * size
	return out
}

// staticReducedCost also returns the sum of the magnitudes of its terms.
func (r *region) staticReducedCost(i int, duals []float64, weight float64) (cost, terms float64) {
	s := &r.Statics[i]
	cost = weight * r.sign * s.Cost
	terms = math.Abs(cost)
	for k, row := range s.Rows.Index {
		term := duals[row] * s.Rows.At(k)
		cost, terms = cost-term, terms+math.Abs(term)
	}
	return cost, terms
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
