// Package depthfirst solves pricing problems by a depth-first search with Lagrangian bounds.
//
// With the capacities relaxed, a problem is a maximum subtree, and one pass gives a bound for every radius.
// Multipliers change little between rounds, so those of the centre's last call usually close all but a few radii.
package depthfirst

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Oracle is exact. Its Work counts the nodes of its searches.
type Oracle struct {
	knapsack.Knapsack
	relaxation
	search
	charges
	// any says that the search may stop at the first sector.
	any bool
	// unsettled is the greatest bound of a level that was given up in haste.
	unsettled float64
	kept      []bool    // by node
	histories []history // by centre
}

// New returns an oracle.
func New() *Oracle { return &Oracle{} }

// The effort of the attempts at a level: subgradient steps, nodes of the search, and cells of a table.
const (
	firstSteps, laterSteps = 3, 10
	firstNodesPerItem      = 6
	firstCells, maxCells   = 20000, 1 << 21
	growth                 = 8
	hastyAttempts          = 3
)

// Price solves a problem.
func (o *Oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	return o.price(ctx, p, false)
}

// price stops at the first sector above the cutoff if any will do; its proof is then +Inf. It
// proves that there is none with a bound of −Inf.
func (o *Oracle) price(ctx context.Context, p *sector.Problem, any bool) (sector.Answer, error) {
	if err := ctx.Err(); err != nil {
		return sector.Answer{}, err
	}
	cutoff := p.Cutoff
	if o.any = any; any { // the search's tolerance must not hide a sector
		o.Load(p, cutoff)
		cutoff -= 4 * o.Slack()
	}
	if !o.Load(p, cutoff) {
		return sector.Answer{Proof: noColumn}, nil
	}
	o.watch, o.work = knapsack.NewWatch(ctx), 0
	o.rankLevels(p)
	o.unsettled = closed
	h := o.historyOf(p)
	multipliers := h.multipliers
	o.boundLevels(h)
	for {
		level := o.mostPromising()
		if _, found := o.Best(); any && found {
			return sector.Answer{Proof: framework.ProfitAtMost(math.Inf(1)), Work: o.work}, nil
		} else if any && level < 0 {
			return sector.Answer{Proof: noColumn, Work: o.work}, nil
		}
		if level < 0 {
			o.Fill(p, h.nodesByDistance(p.Tree))
			return o.Bounded(p.Tree, o.work, o.unsettled), nil
		}
		if o.solveLevel(level, multipliers, p.Hasty && !any); o.watch.Ended(len(o.Items)) {
			return sector.Answer{}, o.watch.Err()
		}
		if len(o.bounds) > 1 && !slices.Equal(multipliers, h.zero) {
			o.relaxAll(multipliers)
		}
	}
}

// boundLevels tries the centre's last multipliers, and none, which suit the small radii.
func (o *Oracle) boundLevels(h *history) {
	o.relaxAll(h.multipliers)
	if len(o.bounds) > 1 && o.mostPromising() >= 0 {
		o.relaxAll(h.zero)
	}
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
	steps, nodes, cells := firstSteps, int64(firstNodesPerItem*(o.free+level+1)), int64(firstCells)
	for attempt := 1; o.watch.Err() == nil; attempt++ {
		o.improve(multipliers, level, steps)
		if o.bounds[level] <= o.Threshold() || o.explore(multipliers, level, nodes, cells) || o.any && o.HasBest() {
			return
		}
		if hasty && attempt >= hastyAttempts {
			o.unsettled = max(o.unsettled, o.bounds[level])
			return
		}
		steps, nodes = laterSteps, min(nodes*growth, unlimited)
		cells = min(cells*growth, maxCells)
	}
}
