package framework

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// warmStart runs the WarmStarter, if the task allows one, and adds its heaviest columns to the master.
// It returns unfinished, unless the warm start ends the work on the region.
func (g *generation) warmStart(ctx context.Context) (ending, error) {
	if !g.task.warmStart || !g.generator.stabilizers.hasStarter() {
		return unfinished, nil
	}
	g.generator.hint.recent = nil
	m := g.master
	meter := g.generator.meter
	effortBefore := meter.pricingEffort
	g.phaseBound = math.Inf(-1)
	g.warmStarting = true
	found, err := g.generator.stabilizers.start(ctx, &Opening{
		Rows:          g.shownRows,
		Model:         m.region.modelRows(),
		Linking:       m.region.linking(),
		Duals:         g.center.duals,
		Scale:         m.costs.typical,
		Abandoned:     g.task.start.abandoned,
		MasterEffort:  g.task.start.masterEffort,
		PricingEffort: g.task.start.pricingEffort,
		Cuts:          len(m.region.restrictions.cuts),
		Target:        g.search.incumbents.target,
		Price:         g.pricingForWarmStart(false),
		Estimate:      g.pricingForWarmStart(true),
	})
	g.warmStarting = false
	if err != nil {
		return inconclusive, err
	}
	g.estimate = m.region.estimateFrom(found)
	if found.Settled && g.center.duals != nil {
		g.settled = true
	}

	mayAbandon := finite(found.Patience)
	switch {
	case math.IsInf(g.bound, 1):
		return infeasible, nil
	case g.closedByBound() && (!g.exact || mayAbandon):
		return pruned, nil
	case mayAbandon && g.canBranchOnEstimate():
		if found.Patience <= 0 {
			return abandoned, nil
		}
		g.effortLimit = m.effort + found.Patience*(meter.pricingEffort-effortBefore)
	}
	var columns []*column
	for _, u := range g.estimate.uses[:min(len(g.estimate.uses), 2*m.spareColumns())] {
		columns = append(columns, u.column)
	}
	meter.stats.Columns += m.add(columns)
	return unfinished, nil
}

// pricingForWarmStart returns Opening.Estimate if rough is set, and Opening.Price otherwise.
func (g *generation) pricingForWarmStart(rough bool) func(context.Context, []float64) (*Pricing, error) {
	return func(ctx context.Context, duals []float64) (*Pricing, error) {
		if err := g.master.region.checkDuals(duals); err != nil {
			return nil, err
		}
		if g.closedByBound() {
			return nil, nil
		}
		g.generator.pricer.offers.reset()
		pricing, err := g.price(ctx, duals, rough)
		if err != nil {
			return nil, err
		}
		g.generator.hint.addStep(pricing.Used)
		return pricing, g.task.afterStep(ctx, g, nil)
	}
}

// closedByBound reports whether the bound closes the node without a master.
func (g *generation) closedByBound() bool {
	return math.IsInf(g.bound, 1) || !g.search.options.rootOnly && g.search.incumbents.prunable(g.bound)
}

func (g *generation) canBranchOnEstimate() bool {
	return !g.search.options.rootOnly && finite(g.bound) && g.master.region.canSplit(g.estimate)
}

// estimateFrom adds up the weights of the equal columns of a warm start, and puts the heaviest column first.
func (r *region) estimateFrom(found WarmStart) point {
	var mean mixture
	for k, offer := range found.Columns {
		weight := found.Weights[k]
		if offer.column != nil && weight > 0 && finite(weight) && r.allows(offer.column) {
			mean.add(r.program, offer.column, weight)
		}
	}
	pt := point{statics: make([]float64, len(r.statics)), uses: mean.uses}
	slices.SortStableFunc(pt.uses, func(a, b use) int { return cmp.Compare(b.weight, a.weight) })
	return pt
}
