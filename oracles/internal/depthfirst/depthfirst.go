// Package depthfirst solves pricing problems by a depth-first search with Lagrangian bounds.
//
// With the capacities relaxed, a problem is a maximum subtree, and one pass gives a bound for every radius.
// Multipliers change little between rounds, so those of the centre's last call usually close all but a few radii.
// A multiplier is negative where a minimum load binds; minimum.go holds what else the minimums need.
package depthfirst

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Oracle is exact, unless a problem is Hasty. Its Work counts the nodes of its searches, and its other steps in proportion.
type Oracle struct {
	knapsack.Knapsack
	relaxation
	search
	charges
	// anyWillDo lets the search stop at the first sector above the cutoff.
	anyWillDo bool
	// rough asks for one short attempt at each level.
	rough bool
	// usualLoss follows the median of what the best sets have fallen short of their Lagrangian bounds.
	usualLoss float64
	// unsettled is the greatest bound of a level that was given up in haste.
	unsettled float64
	kept      []bool    // by node
	histories []history // by centre
}

// New returns an oracle.
func New() *Oracle { return &Oracle{} }

// Price solves a problem.
func (o *Oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	if err := ctx.Err(); err != nil {
		return sector.Answer{}, err
	}
	if o.dismisses(p, o.historyOf(p).multipliers) {
		return sector.Answer{Proof: framework.ProfitAtMost(p.Cutoff)}, nil
	}
	if len(p.Minimum) > 0 {
		return o.priceWithMinimums(ctx, p)
	}
	return o.price(ctx, p)
}

func (o *Oracle) price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	if !o.Load(p, p.Cutoff) {
		return sector.Answer{Proof: framework.NoColumn()}, nil
	}
	if err := o.solve(ctx, p, p.Hasty); err != nil {
		return sector.Answer{}, err
	}
	if o.HasBest() {
		o.Fill(p, o.historyOf(p).nodesByDistance(p.Tree))
	}
	return o.Bounded(p.Tree, o.work, o.unsettled), nil
}

// solve closes the levels of the loaded problem, the most promising first.
func (o *Oracle) solve(ctx context.Context, p *sector.Problem, hasty bool) error {
	o.watch, o.work, o.unsettled = knapsack.NewWatch(ctx), 0, closed
	o.rough = p.Rough
	o.rankLevels(p)
	h := o.historyOf(p)
	o.boundLevels(h)
	for tried := 0; !o.satisfied(); tried++ {
		level := o.mostPromising()
		if level < 0 {
			break
		}
		if o.rough && tried == roughLevels {
			o.unsettled = max(o.unsettled, o.bounds[level])
			break
		}
		o.relaxed = append(o.relaxed[:0], h.multipliers...)
		o.solveLevel(level, h.multipliers, hasty)
		if o.watch.Ended(len(o.Items)) {
			return o.watch.Err()
		}
		o.dropClosedLevels()
		if len(o.bounds) > 1 && !slices.Equal(h.multipliers, o.relaxed) {
			o.relaxAll(h.multipliers)
		}
	}
	return nil
}

func (o *Oracle) satisfied() bool { return o.anyWillDo && o.HasBest() }

// boundLevels tries the centre's last multipliers, and none, which suit the small radii.
func (o *Oracle) boundLevels(h *history) {
	for r, multiplier := range h.multipliers {
		if !o.needs(r, o.Room) {
			h.multipliers[r] = max(0, multiplier)
		}
	}
	o.relaxAll(h.multipliers)
	if len(o.bounds) > 1 && o.mostPromising() >= 0 {
		o.relaxAll(h.zero)
	}
}

// dropClosedLevels shortens the levels to the last one that is open, so that later passes see fewer items.
func (o *Oracle) dropClosedLevels() {
	for len(o.bounds) > 1 && o.bounds[len(o.bounds)-1] <= o.Threshold() {
		o.bounds = o.bounds[:len(o.bounds)-1]
	}
	o.order = o.itemsOf(len(o.bounds) - 1)
}

// mostPromising returns the open level of greatest bound, or −1.
func (o *Oracle) mostPromising() int {
	best, bound := -1, o.Threshold()
	for level, b := range o.bounds {
		if b > bound {
			best, bound = level, b
		}
	}
	return best
}

// solveLevel alternates better bounds and longer searches, until the level is closed or, in haste, given up.
func (o *Oracle) solveLevel(level int, multipliers []float64, hasty bool) {
	defer func() { o.bounds[level] = closed }()
	items := int64(o.free + level + 1)
	allowed := firstEffort(items, len(o.Triples) > 0)
	attempts := math.MaxInt
	switch {
	case o.rough:
		allowed = roughEffort(items)
		attempts = 1
	case hasty:
		attempts = hastyAttempts
	}
	for attempt := 1; o.watch.Err() == nil; attempt++ {
		o.improve(multipliers, level, allowed.steps)
		if o.bounds[level] <= o.Threshold() || o.exploreFromAbove(multipliers, level, allowed) || o.satisfied() {
			return
		}
		if attempt == attempts {
			o.unsettled = max(o.unsettled, o.bounds[level])
			return
		}
		if attempt == 1 {
			allowed = secondEffort(items)
		} else {
			allowed = allowed.grown()
		}
	}
}
