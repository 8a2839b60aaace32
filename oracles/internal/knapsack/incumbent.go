package knapsack

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// incumbent is the best set of items so far, if any is above the cutoff.
type incumbent struct {
	// base is the profit of the required nodes, less their penalty.
	base, cutoff float64
	// floor is the gain to beat: that of best, or of a sector at the cutoff.
	floor, slack float64
	best         []int32 // nodes, not items, since items may be reordered
	found        bool
	// aspiration, where it exceeds floor, lets a search prune as if a set with that gain were known.
	aspiration float64
}

func (in *incumbent) start(base, cutoff, slack float64) {
	*in = incumbent{base: base, cutoff: cutoff, floor: cutoff - base, slack: slack, best: in.best[:0], aspiration: math.Inf(-1)}
	if base > cutoff {
		in.floor, in.found = 0, true
	}
}

// Improves reports whether a set of items with this gain would be the best so far.
func (in *incumbent) Improves(gain float64) bool { return gain > in.floor }

// Threshold is the bound on the gain at or below which a branch may be pruned.
func (in *incumbent) Threshold() float64 {
	if in.aspiration > in.floor {
		return in.aspiration + in.slack
	}
	return in.floor + in.slack
}

// Aspire raises Threshold to at least a gain, until it is called with −Inf. The caller must bound what is pruned so.
func (in *incumbent) Aspire(gain float64) { in.aspiration = gain }

// Best returns the profit of the best sector, and whether one is above the cutoff.
func (in *incumbent) Best() (profit float64, found bool) {
	profit = in.base + in.floor
	return profit, in.found && profit > in.cutoff
}

// Offer keeps a set of items, which must fit and hold each one's parent, if it is the best so far and reaches the minimums.
func (k *Knapsack) Offer(items []int32) {
	profit, penalty := 0.0, 0.0
	for _, i := range items {
		profit, penalty = profit+k.Items[i].Profit, max(penalty, k.Items[i].Penalty)
	}
	penalty += k.charge(items)
	if !k.Improves(profit-penalty) || k.Short && !k.reaches(items) {
		return
	}
	k.floor, k.found, k.best = profit-penalty, true, k.best[:0]
	for _, i := range items {
		k.best = append(k.best, k.Items[i].Node)
	}
}

// Radius returns the distance to the farthest node of the best sector.
func (k *Knapsack) Radius(t *sector.Tree) (radius float64) {
	for _, nodes := range [][]int32{k.required, k.best} {
		for _, i := range nodes {
			radius = max(radius, t.Distance[i])
		}
	}
	return radius
}

// Found returns the best sector, if it is above the cutoff, with no proof.
func (k *Knapsack) Found(t *sector.Tree, work int64) sector.Answer {
	if _, found := k.Best(); !found {
		return sector.Answer{Work: work}
	}
	vertices := make([]int, 0, len(k.required)+len(k.best))
	for _, nodes := range [][]int32{k.required, k.best} {
		for _, i := range nodes {
			vertices = append(vertices, int(t.Vertex[i]))
		}
	}
	slices.Sort(vertices)
	return sector.Answer{Columns: []sector.Sector{{Center: t.Center(), Vertices: vertices}}, Work: work}
}

// Sector returns the sector with the given items.
func (k *Knapsack) Sector(t *sector.Tree, items []int32) sector.Sector {
	vertices := make([]int, 0, len(k.required)+len(items))
	for _, i := range k.required {
		vertices = append(vertices, int(t.Vertex[i]))
	}
	for _, i := range items {
		vertices = append(vertices, int(t.Vertex[k.Items[i].Node]))
	}
	slices.Sort(vertices)
	return sector.Sector{Center: t.Center(), Vertices: vertices}
}

// Proved is Found for a search that has left nothing above Threshold.
// The proof allows one slack for pruning, and one for rounding.
func (k *Knapsack) Proved(t *sector.Tree, work int64) sector.Answer {
	answer, bound := k.Found(t, work), k.cutoff
	if profit, found := k.Best(); found {
		bound = profit
	}
	answer.Proof = framework.ProfitAtMost(bound + 2*k.slack)
	return answer
}

// Bounded is Proved for a search that has left some branches, whose gains are at most bound.
func (k *Knapsack) Bounded(t *sector.Tree, work int64, bound float64) sector.Answer {
	answer := k.Proved(t, work)
	if bound > k.Threshold() {
		answer.Proof = framework.ProfitAtMost(k.base + bound + k.slack)
	}
	return answer
}

// Slack is the tolerance on gains.
func (in *incumbent) Slack() float64 { return in.slack }

// HasBest is the second result of Best.
func (in *incumbent) HasBest() bool { _, found := in.Best(); return found }
