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
	any  bool
	kept []bool // by node
	// warm holds the last multipliers of each centre.
	warm [][]float64
}

// New returns an oracle.
func New() *Oracle { return &Oracle{} }

// The effort of the first attempt at a radius; each further attempt has more.
const (
	firstSteps        = 3
	firstNodesPerItem = 16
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
	o.rankLevels()
	multipliers := o.multipliersOf(p)
	o.relax(multipliers, len(o.bounds)-1)
	for {
		level := o.mostPromising()
		if _, found := o.Best(); any && found {
			return sector.Answer{Proof: framework.ProfitAtMost(math.Inf(1)), Work: o.work}, nil
		} else if any && level < 0 {
			return sector.Answer{Proof: noColumn, Work: o.work}, nil
		}
		if level < 0 {
			return o.Proved(p.Tree, o.work), nil
		}
		if o.solveLevel(level, multipliers); o.watch.Ended(len(o.Items)) {
			return sector.Answer{}, o.watch.Err()
		}
	}
}

func (o *Oracle) multipliersOf(p *sector.Problem) []float64 {
	center := p.Tree.Center()
	if center >= len(o.warm) {
		o.warm = slices.Grow(o.warm, center+1-len(o.warm))[:center+1]
	}
	if len(o.warm[center]) != len(p.Capacity) {
		o.warm[center] = make([]float64, len(p.Capacity))
	}
	return o.warm[center]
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

// solveLevel alternates better multipliers and longer searches, until the level is closed.
func (o *Oracle) solveLevel(level int, multipliers []float64) {
	steps, nodes := firstSteps, int64(firstNodesPerItem*(len(o.Items)+1))
	for attempt := 0; o.watch.Err() == nil; attempt++ {
		o.improve(multipliers, level, steps)
		if o.bounds[level] <= o.Threshold() || o.explore(multipliers, level, nodes) || o.any && o.HasBest() {
			o.bounds[level] = closed
			return
		}
		if steps, nodes = 20, nodes*32; attempt > 0 {
			nodes = unlimited
		}
	}
}
