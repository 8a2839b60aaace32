package primal

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Negotiate lets the sectors of a region bid for its vertices. Each in turn is replaced by the best that the oracle finds near it, at prices
// that start from the root's duals, rise for a vertex that no sector holds and fall for one that several do, until the sectors cover.
// It is the negotiated congestion of chip routing (McMurchie and Ebeling, 1995). Regions grow once small ones no longer gain.
func Negotiate(oracle framework.Component[sector.Oracle]) framework.Component[sector.Heuristic] {
	return budget.Define("negotiate", "sectors bid for vertices, at prices that rise until they cover", 0.3,
		func(b budget.Budget) sector.Heuristic {
			return &negotiate{improver: improver{Budget: b, needsDuals: true}, component: oracle, margin: firstMargin}
		})
}

type negotiate struct {
	improver
	component   framework.Component[sector.Oracle]
	suitability suitability
	bidder      *bidder
	market      *market
	// trading says that the market is open.
	trading bool

	margin float64
	// level sets the size of regions and the patience of markets. fruitless counts the sectors of the regions since the last gain.
	level, fruitless int
	// strain grows with the markets that find no cover.
	strain float64
}

// A market lists the sectors with a reduced cost up to a margin, which is a multiple of the cost for each vertex.
const (
	// The margin starts at firstMargin, and widens after each market of the whole network that has found no cover.
	firstMargin, widening, maxMargin = 0.65, 1.5, 3.0
	// radiusMargin multiplies it under Radius, whose relaxation is weaker, so that good covers lie farther from it.
	radiusMargin = 2.5
)

const (
	// At first a region has about firstRegion sectors, and its market closes firstPatience rounds after three times the rounds to its best cover.
	firstRegion, firstPatience = 12, 100
	// Each level multiplies those two, and the margin. For the margin, a unit of strain counts as two levels.
	regionGrowth, patienceGrowth, marginGrowth = 1.25, 1.5, 1.1
	maxLevel                                   = 7
	// The level rises once each sector has been in about fruitlessVisits regions without a gain.
	fruitlessVisits = 2
)

// Tight capacities need large regions and long markets.
const (
	// A market that finds no cover adds 1 to the strain, up to maxStrain, and one that finds a cover takes strainRelief from it.
	maxStrain, strainRelief = 3, 0.25
	// A market waits patienceForCover rounds for its first cover. Each unit of strain multiplies that, and the size of a region, by strainGrowth.
	patienceForCover = 600
	strainGrowth     = 2
)

const (
	// splitShare is the part of the regions that have two parts.
	splitShare = 0.3
	// guidedShare is the part of the markets that start from the relaxation, and not from the best cover.
	guidedShare = 0.5
	// The unit of a market is the cost for each vertex. Loose capacities want a smaller one, so without
	// strain the market of a part of the network takes a random part of that cost, from leastUnit on.
	leastUnit = 0.35
)

// usualSector is the most vertices of an average sector at which the heuristic has its whole share. Bids for larger ones are slow, and seldom gain.
const usualSector = 70

// roundsPerStep is the number of rounds between two looks at the budget.
const roundsPerStep = 10

func (h *negotiate) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	model, ok := scope.Model().(*sector.Model)
	if !ok || !h.suitability.check(model, h.component) {
		return nil
	}
	progress := scope.Progress()
	if !(progress.Bound > 0) {
		return nil
	}
	net := model.Outline()
	smallness := min(1, usualSector*float64(net.MaxSectors)/float64(model.Size()))
	// Bids with minimum loads are very slow for large sectors, and at the rough duals of a warm start.
	if net.Minimum != nil && (smallness < 1 || progress.Stats.Iterations == 0) {
		return nil
	}
	if !h.begun {
		h.Reduce(smallness * smallness)
	}
	guide := lazyGuide(scope, relaxation)
	return h.takeTurn(ctx, scope, relaxation, func() (more bool, err error) {
		if h.trading {
			more, err = true, h.trade(ctx)
		} else {
			more, err = h.openMarket(ctx, scope, guide)
		}
		if h.bidder != nil {
			h.effort += h.bidder.effort
			h.bidder.effort = 0
		}
		return more, err
	})
}

// openMarket chooses a region and starts its market. It reports whether there is anything to do.
func (h *negotiate) openMarket(ctx context.Context, scope scope, guide func() guide) (bool, error) {
	if err := h.takeDuals(scope); err != nil || h.market == nil {
		return false, err
	}
	h.catchUp(ctx, scope)
	unit := h.chooseRegion(scope.Progress())
	if len(h.vertices) == 0 || !(unit > 0) {
		h.effort += 1000
		return false, nil
	}
	if err := h.list(ctx, unit); err != nil {
		return false, err
	}
	m := h.market
	if h.strain == 0 && len(h.region) < len(h.parts) {
		unit *= between(h.random, leastUnit, 1)
	}
	m.open(h.vertices, len(h.region), h.leastOfRegion(), h.isCenter, unit)
	var seeds []sector.Sector
	for _, s := range h.region {
		if p := &h.parts[s]; p.center >= 0 {
			m.isCenter[p.center] = false
			seeds = append(seeds, p.sector())
		}
	}
	if !h.laidOut || h.random.Float64() < guidedShare {
		seeds = h.guidedSectors(guide())
	}
	m.seed(seeds, h.required)
	h.trading = true
	return true, nil
}

// list draws the shortlist of the region, given its cost for each vertex.
func (h *negotiate) list(ctx context.Context, unit float64) error {
	margin := h.margin * math.Pow(marginGrowth, float64(h.level)+2*h.strain) * unit
	if h.model.Objective() == sector.Radius {
		margin *= radiusMargin
	}
	return h.market.draw(ctx, h.vertices, len(h.region), margin)
}

// takeDuals makes a market at the root's duals, unless it has one that is up to date.
func (h *negotiate) takeDuals(scope scope) error {
	if h.bidder == nil {
		oracle, err := h.component.New()
		if err != nil {
			return err
		}
		h.bidder = newBidder(h.model, oracle)
	}
	if h.market != nil && !h.outdated {
		return nil
	}
	h.outdated = false
	duals := scope.RootDuals()
	if duals != nil && (h.market == nil || !slices.Equal(duals, h.market.duals)) {
		h.market = newMarket(newShortlist(h.model, h.bidder, duals), h.random)
		h.level = 0
	}
	return nil
}

// chooseRegion focuses on some sectors of the best cover, or on everything while there is none. It returns the cost for each vertex.
func (h *negotiate) chooseRegion(progress framework.Progress) (unit float64) {
	if !h.laidOut {
		h.focusOnAll()
		return progress.Bound / h.costUnit / float64(len(h.vertices))
	}
	size := firstRegion * math.Pow(regionGrowth, float64(h.level)) * (0.5 + h.random.Float64())
	size *= math.Pow(strainGrowth, h.strain)
	h.unfocus()
	first := int32(h.random.IntN(len(h.parts)))
	if h.random.Float64() < splitShare {
		h.focusOnTwo(first, int(size))
	} else {
		h.focusAround(first, int(size))
	}
	h.shed()
	// A poor cover would overstate the scale.
	return h.scoreOf(h.region...).cost / float64(len(h.vertices)) * (1 - min(progress.Gap, 0.5))
}

// trade runs the market for some rounds, and closes it once it has long found nothing.
func (h *negotiate) trade(ctx context.Context) error {
	m := h.market
	for range roundsPerStep {
		if err := m.round(ctx); err != nil {
			return err
		}
	}
	if m.cover != nil && (!h.laidOut || m.best < h.scoreOf(h.region...).cost*(1-noise)) && allFit(h.model, m.cover) {
		h.laidOut = h.replace(ctx, m.cover)
		h.fruitless = 0
		h.trading = h.laidOut
		if !h.laidOut {
			h.value = math.NaN()
		}
	}
	if m.rounds < h.lastRound() {
		return nil
	}
	// No region is larger than the whole network, so its market goes on with a longer list, and keeps the pressures that it has built up.
	if m.cover == nil && len(h.region) == len(h.parts) && h.strain < maxStrain {
		h.strain = min(h.strain+1, maxStrain)
		return h.list(ctx, m.unit)
	}
	h.closeMarket()
	return nil
}

// lastRound returns the round at which the market closes, unless it finds a better cover.
func (h *negotiate) lastRound() int {
	if h.market.cover == nil {
		return int(patienceForCover * math.Pow(strainGrowth, h.strain))
	}
	return int(firstPatience*math.Pow(patienceGrowth, float64(h.level))) + 2*h.market.bestRound
}

// closeMarket raises the level once regions no longer gain, and the strain if the market has found no cover.
func (h *negotiate) closeMarket() {
	h.trading = false
	h.fruitless += len(h.region)
	if h.fruitless >= fruitlessVisits*len(h.parts) {
		h.fruitless = 0
		h.level = min(h.level+1, maxLevel)
	}
	if h.market.cover != nil {
		h.strain = max(h.strain-strainRelief, 0)
		return
	}
	h.strain = min(h.strain+1, maxStrain)
	if len(h.region) == len(h.parts) {
		h.margin = min(h.margin*widening, maxMargin)
	}
}

// Close closes the oracle.
func (h *negotiate) Close() error {
	if h.bidder == nil {
		return nil
	}
	if closer, ok := h.bidder.oracle.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
