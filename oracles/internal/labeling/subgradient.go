package labeling

import "github.com/branchprice/bp/oracles/internal/knapsack"

// The subgradient method of section 3.3.2.3.
const (
	// gapEstimate is the share of the relaxation's value taken for its distance from the best bound.
	gapEstimate = 0.1
	maxStalls   = 2
	// maxSteps ends a long run of tiny improvements.
	maxSteps = 30
	// filterPeriod spaces the filterings out: one costs more than a step, and close multipliers remove the same arcs.
	filterPeriod = 3
)

// optimize improves the multipliers, filtering along the way if asked, and leaves the graph solved at the best.
// It returns false if the bound settles the problem, or if the budget has run out.
func (g *relaxation) optimize(k *knapsack.Knapsack, filter bool, b *budget) bool {
	g.best = append(g.best[:0], g.multipliers...)
	bestBound, stalls := g.bound, 0
	for steps := 0; ; steps++ {
		violated := g.followLongestPath(k)
		if g.bound <= k.Threshold() || b.spent(len(g.live)) {
			return false
		}
		if filter && steps%filterPeriod == 0 {
			g.filter(k)
		}
		if !violated || stalls == maxStalls || steps == maxSteps {
			break
		}
		g.step(k)
		g.solve(k)
		if g.bound < bestBound {
			bestBound = g.bound
			copy(g.best, g.multipliers)
		} else {
			stalls++
		}
	}
	if g.bound > bestBound {
		copy(g.multipliers, g.best)
		g.solve(k)
	}
	if filter {
		g.filter(k)
	}
	return true
}

// followLongestPath sets room to what the relaxed solution leaves, and reports whether
// that violates a capacity. If not, the solution is a primal bound.
func (g *relaxation) followLongestPath(k *knapsack.Knapsack) (violated bool) {
	g.room, g.chosen = append(g.room[:0], k.Room...), g.chosen[:0]
	for at, end := int32(source), g.index(len(k.Items), 0); at != removed && at < end; {
		s := &g.states[at]
		at = s.skip
		if g.reduced[s.item]+g.states[s.take].ahead > g.states[s.skip].ahead {
			at, g.chosen = s.take, append(g.chosen, s.item)
			knapsack.Use(k.Weight(int(s.item)), g.room)
		}
	}
	for _, room := range g.room {
		if room < 0 {
			return true
		}
	}
	k.Offer(g.chosen)
	return false
}

// step is Polyak's, along the positive violations. They are measured as shares of the room, since resources differ in their units.
func (g *relaxation) step(k *knapsack.Knapsack) {
	norm := 0.0
	for r, room := range g.room {
		unit := float64(max(k.Room[r], 1))
		share := float64(max(-room, 0)) / unit
		g.gradient[r], norm = share/unit, norm+share*share
	}
	// The value stands above the empty solution's, which is 0, unless filtering has removed that.
	length := 2 * gapEstimate * max(g.bound, 0) / norm
	for r, direction := range g.gradient {
		g.multipliers[r] += length * direction
	}
}
