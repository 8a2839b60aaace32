// Package bb is Cho and Shaw's branch-and-bound on critical subtrees, extended to several
// capacities and to radii (sections 1.4.3, 2.3.2 and 3.3.1 of the thesis).
package bb

import (
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Direction says which multipliers rise when capacities are violated.
type Direction int

// The directions of section 2.3.2.
const (
	// Steepest raises only the multiplier of the most violated capacity: STEEP.
	Steepest Direction = iota
	// Proportional raises each in proportion to its violation: PROP.
	Proportional
)

// Settings chooses a variant.
type Settings struct {
	Direction Direction
	// BestRadius starts with the radius that has won most often, and then descends: BR.
	// Otherwise radii ascend.
	BestRadius bool
}

// Oracle is an exact oracle. Its Work counts nodes.
type Oracle struct {
	search
	// history is nil without BestRadius.
	history radiusHistory
}

// New returns an oracle.
func New(settings Settings) *Oracle {
	o := &Oracle{search: search{direction: settings.Direction}}
	if settings.BestRadius {
		o.history = radiusHistory{}
	}
	return o
}

// Price solves one tree knapsack for each radius. The best sector so far prunes them all.
func (o *Oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	return o.priceAbove(ctx, p, p.Cutoff)
}

func (o *Oracle) priceAbove(ctx context.Context, p *sector.Problem, cutoff float64) (sector.Answer, error) {
	o.watch = knapsack.NewWatch(ctx)
	if o.watch.Err() != nil {
		return sector.Answer{}, o.watch.Err()
	}
	k := &o.knapsack
	if !k.Load(p, cutoff) {
		return sector.Answer{Proof: framework.NoColumn()}, nil
	}
	k.RankPenalties()
	o.nodes, o.rise, o.perUnit = 0, knapsack.Resize(o.rise, len(k.Room)), o.perUnit[:0]
	for _, capacity := range p.Capacity {
		o.perUnit = append(o.perUnit, 1/float64(max(capacity, 1)))
	}
	if o.history != nil && len(p.Penalty) > 0 {
		o.solveBestRadiusFirst(p.Tree)
	} else {
		for level := 0; level < len(k.Levels) && o.watch.Err() == nil; level++ {
			o.solve(level)
		}
	}
	if err := o.watch.Err(); err != nil {
		return sector.Answer{}, err
	}
	return k.Proved(p.Tree, o.nodes), nil
}
