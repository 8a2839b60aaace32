package aggregation

import "github.com/branchprice/bp/framework/lp"

// Project moves duals to the nearest point at which each group has its given sum (2.18)
// and no covering row has a negative dual (2.19). This is ρ of section 2.4.3.2.
func (g *Groups) Project(duals, sums []float64) {
	for group, members := range g.Members {
		if g.Rigid(group, sums[group]) {
			for _, i := range members {
				duals[i] = sums[group] / float64(len(members))
			}
			continue
		}
		translate(duals, members, sums[group], false)
		for g.covering[members[0]] && clip(duals, members) {
			translate(duals, members, sums[group], true)
		}
	}
}

// translate is ρ_j: it gives a group its sum by moving all its duals, or all the positive ones, by the same amount.
func translate(duals []float64, members []int, sum float64, onlyPositive bool) {
	excess := -sum
	moving := 0.0
	for _, i := range members {
		if !onlyPositive || duals[i] > 0 {
			excess += duals[i]
			moving++
		}
	}
	for _, i := range members {
		if !onlyPositive || duals[i] > 0 {
			duals[i] -= excess / moving
		}
	}
}

// clip is ρ₊: it sets a group's negative duals to 0, and reports whether there were any.
func clip(duals []float64, members []int) (clipped bool) {
	for _, i := range members {
		if duals[i] < 0 {
			duals[i] = 0
			clipped = true
		}
	}
	return clipped
}

// Gradient writes the direction in which a column's reduced cost falls fastest while the groups keep
// their sums: the column less its mean over each group. It is zero if the column is compatible.
func (g *Groups) Gradient(into []float64, column lp.Vector, sums []float64) {
	clear(into)
	column.AddTo(into, 1)
	for group, members := range g.Members {
		if !g.Rigid(group, sums[group]) {
			translate(into, members, 0, false)
			continue
		}
		for _, i := range members {
			into[i] = 0
		}
	}
}
