package labeling

import (
	"math"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// relaxation is the graph of figure 3.2: the dynamic program with its capacities priced by
// multipliers, so that a state is only an item and a radius. A path pays its penalty when it ends.
type relaxation struct {
	// states has a row for each item and one for the end, and a column for each level.
	states []state
	levels int
	// live lists the states that a path can reach, by increasing item, without those of the end.
	live []int32
	// reduced holds each item's Lagrangian profit at multipliers.
	reduced                     []float64
	multipliers, best, gradient []float64
	// bound is the Lagrangian bound on the gain at multipliers.
	bound float64
	// rounding is added to every bound: large multipliers make sums in which the profits drown.
	rounding float64
	seen     []bool
	room     []int64
	chosen   []int32
}

type state struct {
	// behind and ahead are the longest paths to and from the state: ω⁻ and ω⁺ in section 3.3.2.3.
	behind, ahead float64
	// take and skip are where the two arcs lead.
	take, skip int32
	item       int32
}

const (
	// removed is where a filtered arc leads: a state with no way ahead.
	removed = 0
	source  = 1

	stateBytes = 32 + indexBytes
)

var noPath = math.Inf(-1)

func (g *relaxation) index(item int, level int32) int32 { return source + int32(item*g.levels) + level }

// arcs reports which arcs of a state remain.
func (g *relaxation) arcs(item int, level int32) (take, skip bool) {
	s := &g.states[g.index(item, level)]
	return s.take != removed, s.skip != removed
}

// completion bounds what a label can still add to its profit, less its final penalty: DB in section 3.3.2.4.
func (g *relaxation) completion(item int, level int32, room []int64) float64 {
	return g.states[g.index(item, level)].ahead + knapsack.Cost(g.multipliers, room) + g.rounding
}

// start builds the graph and solves it at zero multipliers.
// It returns false if that bound settles the problem, or if the budget has run out.
func (g *relaxation) start(k *knapsack.Knapsack, b *budget) bool {
	g.levels = len(k.Levels)
	b.charge(stateBytes * int64(len(k.Items)+1) * int64(g.levels))
	if b.exhausted() {
		return false
	}
	g.build(k)
	g.reduced, g.gradient = knapsack.Resize(g.reduced, len(k.Items)), knapsack.Resize(g.gradient, len(k.Room))
	g.multipliers = knapsack.Resize(g.multipliers, len(k.Room))
	clear(g.multipliers)
	g.solve(k)
	return g.bound > k.Threshold()
}

// build lays out the reachable states: at an item, the radius is that of its parent or of a farther, earlier item.
func (g *relaxation) build(k *knapsack.Knapsack) {
	n := len(k.Items)
	g.states, g.live, g.seen = knapsack.Resize(g.states, int(g.index(n+1, 0))), g.live[:0], knapsack.Resize(g.seen, g.levels)
	g.states[removed].ahead = noPath
	clear(g.seen)
	g.seen[0] = true
	for i := range k.Items {
		item, lowest := &k.Items[i], int32(0)
		if item.Parent >= 0 {
			lowest = k.Items[item.Parent].Level
		}
		here, next, after := g.index(i, 0), g.index(i+1, 0), g.index(int(item.End), 0)
		for level := lowest; int(level) < g.levels; level++ {
			if g.seen[level] {
				g.states[here+level] = state{take: next + max(level, item.Level), skip: after + level, item: int32(i)}
				g.live = append(g.live, here+level)
			}
		}
		g.seen[item.Level] = true
	}
	for level, penalty := range k.Levels {
		g.states[g.index(n, int32(level))].ahead = -penalty
	}
}

// solve is recurrence (3.30) at the current multipliers.
func (g *relaxation) solve(k *knapsack.Knapsack) {
	for i := range k.Items {
		g.reduced[i] = k.Items[i].Profit - knapsack.Cost(g.multipliers, k.Weight(i))
	}
	states := g.states
	for i := len(g.live) - 1; i >= 0; i-- {
		s := &states[g.live[i]]
		s.behind, s.ahead = noPath, larger(g.reduced[s.item]+states[s.take].ahead, states[s.skip].ahead)
	}
	g.rounding = knapsack.Tolerance * knapsack.Cost(g.multipliers, k.Room)
	g.bound = g.completion(0, 0, k.Room)
}

// filter removes the arcs that lie on no path above the primal bound, and the states that this cuts off.
// An arc removed at any multipliers is useless for good.
func (g *relaxation) filter(k *knapsack.Knapsack) {
	states, live := g.states, g.live[:0]
	needed := k.Threshold() - knapsack.Cost(g.multipliers, k.Room) - g.rounding
	states[source].behind = 0
	for _, index := range g.live {
		s := &states[index]
		if taken, to := s.behind+g.reduced[s.item], &states[s.take]; taken+to.ahead > needed {
			to.behind = larger(to.behind, taken)
		} else {
			s.take = removed
		}
		if to := &states[s.skip]; s.behind+to.ahead > needed {
			to.behind = larger(to.behind, s.behind)
		} else {
			s.skip = removed
		}
		if s.take == removed && s.skip == removed {
			s.ahead = noPath
		} else {
			live = append(live, index)
		}
	}
	g.live = live
}

// larger is max without its costly care for NaN and the sign of zero.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
