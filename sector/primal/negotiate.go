package primal

import (
	"context"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Negotiate lets the sectors of a region bid for its vertices. Each in turn is replaced by the best that the oracle finds near it, at prices
// that start from the root's duals, rise for a vertex that no sector holds and fall for one that several do, until the sectors cover.
// It is the negotiated congestion of chip routing (McMurchie and Ebeling, 1995). Regions grow once small ones no longer gain.
func Negotiate(oracle framework.Component[sector.Oracle]) framework.Component[sector.Heuristic] {
	return budget.Define("negotiate", "sectors bid for vertices, at prices that rise until they cover", 0.2,
		func(b budget.Budget) sector.Heuristic {
			return &negotiate{improver: improver{Budget: b}, component: oracle, margin: firstMargin}
		})
}

type negotiate struct {
	improver
	component framework.Component[sector.Oracle]
	bidder    *bidder
	market    *market
	// trading says that the market is open.
	trading bool
	// outdated says that the bound has risen since the market took its duals.
	trend    trend
	outdated bool

	margin float64
	// level sets the size of regions and the patience of markets. fruitless counts the sectors of the regions since the last gain.
	level, fruitless int
}

const (
	// firstMargin is the reduced cost up to which a sector is listed, in units of the market. It widens after a market of the whole network has found no cover.
	firstMargin, widening, maxMargin = 1.15, 1.5, 6.0
	// radiusMargin multiplies the margin under Radius, whose relaxation is weaker, so that good covers lie farther from it.
	radiusMargin = 2.5
	// At first a region has about firstRegion sectors, and its market closes firstPatience rounds after twice the rounds to its best cover.
	firstRegion, firstPatience = 12, 100
	// Each level multiplies those by regionGrowth and patienceGrowth.
	regionGrowth, patienceGrowth = 1.25, 1.5
	maxLevel                     = 7
	// The level rises once each sector has been in about fruitlessVisits regions without a gain.
	fruitlessVisits = 2
	// guidedShare is the part of the markets that start from the relaxation, and not from the best cover.
	guidedShare = 0.5
)

// roundsPerStep is the number of rounds between two looks at the budget.
const roundsPerStep = 10

func (h *negotiate) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	model, ok := scope.Model().(*sector.Model)
	if !ok || model.Objective() == sector.Center {
		return nil
	}
	progress := scope.Progress()
	h.outdated = h.trend.follow(progress) || h.outdated
	if relaxation == nil && progress.Stats.Nodes <= 1 && !h.trend.settled(progress) || !(progress.Bound > 0) {
		return nil
	}
	if math.IsNaN(progress.Value) && h.margin < maxMargin {
		h.Forgive() // A wider list may yet give a first cover.
	}
	guide := sync.OnceValue(func() guide { return guideOf(scope, relaxation) })
	return h.takeTurn(ctx, scope, func() (more bool, err error) {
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
	margin := h.margin * unit
	if h.model.Objective() == sector.Radius {
		margin *= radiusMargin
	}
	m := h.market
	if err := m.draw(ctx, h.vertices, len(h.region), margin); err != nil {
		return false, err
	}
	m.open(h.vertices, len(h.region), h.isCenter, unit)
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
	m.seed(seeds)
	h.trading = true
	return true, nil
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
		return progress.Bound / h.net.Unit / float64(len(h.vertices))
	}
	size := firstRegion * math.Pow(regionGrowth, float64(h.level)) * (0.5 + h.random.Float64())
	h.unfocus()
	h.focusAround(int32(h.random.IntN(len(h.parts))), int(size))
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
	if float64(m.rounds) < firstPatience*math.Pow(patienceGrowth, float64(h.level))+float64(2*m.bestRound) {
		return nil
	}
	h.trading = false
	h.fruitless += len(h.region)
	if float64(h.fruitless) >= fruitlessVisits*float64(len(h.parts)) || !h.laidOut {
		h.fruitless = 0
		h.level = min(h.level+1, maxLevel)
	}
	if m.cover == nil && len(h.region) == len(h.parts) && h.level > 3 {
		h.margin = min(h.margin*widening, maxMargin)
	}
	return nil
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
