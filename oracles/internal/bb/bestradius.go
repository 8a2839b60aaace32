package bb

import (
	"math"

	"github.com/branchprice/bp/sector"
)

// radiusHistory counts, for each centre, how often each radius was that of the best sector.
type radiusHistory map[int]*radiusWins

type radiusWins struct {
	count map[float64]int
	most  float64
}

func (h radiusHistory) record(center int, radius float64) {
	if h[center] == nil {
		h[center] = &radiusWins{count: map[float64]int{}, most: radius}
	}
	wins := h[center]
	wins.count[radius]++
	if wins.count[radius] >= wins.count[wins.most] {
		wins.most = radius
	}
}

// solveBestRadiusFirst follows the end of section 3.3.1: the likeliest radius gives a good sector early,
// and then radii descend, since a bound on the profit within one radius holds for all smaller ones.
func (o *Oracle) solveBestRadiusFirst(t *sector.Tree) {
	k := &o.knapsack
	first := o.likeliestLevel(t)
	firstCeiling, ceiling := o.solve(first), math.Inf(1)
	for level := len(k.Levels) - 1; level >= 0 && o.watch.Err() == nil; level-- {
		if level == first {
			ceiling = min(ceiling, firstCeiling)
		} else if ceiling-k.Levels[level] > k.Threshold() {
			ceiling = min(ceiling, o.solve(level))
		}
	}
	if _, found := k.Best(); found && o.watch.Err() == nil {
		o.history.record(t.Center(), k.Radius(t))
	}
}

// likeliestLevel returns the level of the radius that has won most often, or the highest if none has won.
func (o *Oracle) likeliestLevel(t *sector.Tree) (level int) {
	wins := o.history[t.Center()]
	if wins == nil {
		return len(o.knapsack.Levels) - 1
	}
	for _, item := range o.knapsack.Items {
		if t.Distance[item.Node] <= wins.most {
			level = max(level, int(item.Level))
		}
	}
	return level
}
