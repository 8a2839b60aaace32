package primal

import (
	"context"
	"math"
)

// drift is how [Anneal] goes on from region to region under intricate rules. Covers are then rare and far apart,
// so it also keeps results that are somewhat worse or break rules, at a price that rises while rules are broken.
type drift struct {
	// excessPrice is what an excess of a whole sector costs, in mean costs of a sector.
	excessPrice float64
	// record is the best score since the last start.
	record score
	// tolerance and patience are the usual ones, or those for roaming.
	tolerance float64
	patience  int
}

const (
	// mostDrifting is the most sectors of a layout that drifts. With more, some region would always be astray.
	mostDrifting = 2 * largestRegion
	// A result is kept if it loses about usualTolerance times the mean cost of a sector.
	usualTolerance = 0.03
	// Once a drift has failed to find a first cover, later ones roam: they have roamingTolerance and
	// roamingPatience, and their runs allow prices up to roamingPrice, since the covers may all cost much more.
	roamingTolerance, roamingPatience, roamingPrice = 1, 15, 10
	// The price of an excess starts at firstExcessPrice, and stays from leastExcessPrice to mostExcessPrice. Each region changes it by the factor excessPriceStep.
	firstExcessPrice, leastExcessPrice, mostExcessPrice, excessPriceStep = 3, 1, 100, 1.1
	// The drift ends after so many regions for each sector without a new record.
	usualPatience = 5
	// driftEffort is the effort for each vertex of a run on a region. Many short runs do better than a few long ones.
	driftEffort = 4e3
)

func (a *anneal) drifts() bool { return a.intricate && len(a.parts) <= mostDrifting }

// driftOn makes one run. Drifts from fresh starts and from the best cover take turns.
func (a *anneal) driftOn(ctx context.Context, scope scope, guide func() guide) error {
	value := scope.Progress().Value
	a.tolerance, a.patience, a.ceiling = usualTolerance, usualPatience, intricatePrice
	if math.IsNaN(value) && a.starts > 1 {
		a.tolerance, a.patience, a.ceiling = roamingTolerance, roamingPatience, roamingPrice
	}
	if a.laidOut && !a.outdated && a.regions < a.patience*len(a.parts) {
		a.driftInRegion(ctx, guide, a.undercuts(value))
		return nil
	}
	if err := a.submit(scope); err != nil {
		return err
	}
	if a.challenging && !a.outdated && !math.IsNaN(value) {
		a.adopt(ctx, scope)
		a.challenging = false
		a.regions = 0
	} else {
		a.start(ctx, guide())
	}
	if a.laidOut {
		a.swept = a.total()
		a.record = a.swept
		a.excessPrice = firstExcessPrice
	}
	return nil
}

// driftInRegion anneals a region. A layout that is precious, because it has yet to be submitted, may only get better.
func (a *anneal) driftInRegion(ctx context.Context, guide func() guide, precious bool) {
	meanCost := a.swept.cost / float64(len(a.parts))
	if !(meanCost > 0) {
		meanCost = 1
	}
	a.improveRegion(ctx, guide, driftEffort, func(old, now score) bool {
		if precious {
			return isNoWorse(old, now)
		}
		loss := (now.cost-old.cost)/meanCost + a.excessPrice*(now.excess-old.excess)
		return loss <= a.tolerance*allowances[a.random.Uint64()>>56]
	})
	a.swept = a.total()
	if a.swept.excess > 0 {
		a.excessPrice = min(a.excessPrice*excessPriceStep, mostExcessPrice)
	} else {
		a.excessPrice = max(a.excessPrice/excessPriceStep, leastExcessPrice)
	}
	if a.swept.beats(a.record) {
		a.record = a.swept
		a.regions = 0
	}
}
