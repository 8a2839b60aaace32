package primal

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Swap solves the p-median problem that is left where no capacity can bind, and does nothing elsewhere. It anneals
// the set of centres by exchanging one at a time, and crosses the result of each run with the best set so far.
func Swap() framework.Component[sector.Heuristic] {
	return budget.Define("swap", "exchange centres, where no capacity can bind", 0.3,
		func(b budget.Budget) sector.Heuristic {
			return &swap{improver: improver{Budget: b, suitsPMedian: true}}
		})
}

type swap struct {
	improver
	medians *medians
	// elite holds the best centres so far.
	elite []int32
	runs  int
}

const (
	// largestLists is the most clients in all the lists.
	largestLists = 8 << 20
	// A run starts at a random temperature from mildStart to fierceStart and ends at swapEnd, in mean distances from a centre.
	mildStart   = 0.4
	fierceStart = 2
	swapEnd     = 0.08
	// The first run tries each candidate firstSweeps times, and runs grow with a power of their number.
	firstSweeps = 10
	swapGrowth  = 0.5
)

// isPMedian reports whether the model is a p-median problem that [Swap] takes on.
func isPMedian(model *sector.Model) bool {
	net := model.Outline()
	for r, demand := range net.Demand {
		room := net.Capacity[r]
		for v := 0; v < len(demand) && room >= 0; v++ {
			room -= demand[v]
		}
		if room < 0 {
			return false
		}
	}
	if net.Minimum != nil || net.MaxRadius != nil {
		return false
	}
	return model.Objective() == sector.Median && !net.Rounded && model.Size()*listLength(model) <= largestLists
}

func (h *swap) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	if model, ok := scope.Model().(*sector.Model); !ok || !isPMedian(model) {
		return nil
	}
	guide := lazyGuide(scope, relaxation)
	return h.takeTurn(ctx, scope, relaxation, func() (more bool, _ error) {
		if len(h.required) == len(h.parts) { // There is no centre to exchange.
			h.Reduce(0)
			h.laidOut = h.follow(ctx, nil, 0)
			h.effort += 1000
			return false, nil
		}
		if h.medians == nil {
			h.medians = newMedians(ctx, h.terrain)
			if h.medians == nil {
				return false, nil
			}
		}
		h.run(ctx, scope, guide())
		h.effort += h.medians.effort
		h.medians.effort = 0
		return true, nil
	})
}

// run anneals once, and lays out the elite if that has gained.
func (h *swap) run(ctx context.Context, scope scope, guide guide) {
	m := h.medians
	h.runs++
	before := math.Inf(1)
	if h.elite == nil {
		h.startFrom(scope.Best().Columns)
	} else {
		before = m.cost
	}
	h.anneal(ctx)
	h.descend(ctx)
	if h.elite != nil {
		h.crossWithElite(ctx)
	}
	if len(guide) > 0 {
		h.elite = slices.Clone(m.open)
		h.startFrom(guide)
		h.descend(ctx)
		h.crossWithElite(ctx)
	}
	h.elite = slices.Clone(m.open)
	if m.cost < before*(1-noise) {
		h.layOut(ctx)
	}
}

// startFrom opens the required centres, the heaviest centres of a solution, and random ones if those are too few.
func (h *swap) startFrom(guide guide) {
	m := h.medians
	m.become(nil)
	for _, c := range h.required {
		m.add(c)
	}
	for _, s := range h.heaviestFirst(guide) {
		if !m.isOpen[s.Center] && len(m.open) < len(h.parts) {
			m.add(int32(s.Center))
		}
	}
	for _, c := range h.random.Perm(len(m.isOpen)) {
		if !m.isOpen[c] && !m.isFixed[c] && len(m.open) < len(h.parts) {
			m.add(int32(c))
		}
	}
	m.recount()
}

func (h *swap) anneal(ctx context.Context) {
	m := h.medians
	if h.elite == nil {
		h.descend(ctx)
	}
	sweeps := int(firstSweeps * math.Pow(float64(h.runs), swapGrowth))
	start := between(h.random, mildStart, fierceStart)
	temperature := start * m.cost / float64(len(m.service))
	for k := 0; k < sweeps && ctx.Err() == nil; k++ {
		h.sweep(temperature)
		m.recount()
		temperature *= math.Pow(swapEnd/start, 1/float64(sweeps))
	}
}

func (h *swap) descend(ctx context.Context) {
	for ctx.Err() == nil && h.sweep(0) {
		h.medians.recount()
	}
}

// sweep tries each candidate once, and reports whether it exchanged any.
func (h *swap) sweep(temperature float64) (swapped bool) {
	m := h.medians
	distant := m.leastMissed()
	for _, candidate := range h.random.Perm(len(m.isOpen)) {
		if m.isOpen[candidate] || m.isFixed[candidate] {
			continue
		}
		out, change := m.bestSwap(int32(candidate), distant)
		if change < temperature*allowances[h.random.Uint64()>>56]-noise*m.far {
			m.add(int32(candidate))
			m.remove(out)
			distant = m.leastMissed()
			swapped = true
		}
	}
	return swapped
}

// crossWithElite improves the better of the open centres and the elite by the other, and leaves the result open.
func (h *swap) crossWithElite(ctx context.Context) {
	m := h.medians
	centers, service, cost := slices.Clone(m.open), slices.Clone(m.service), m.cost
	m.become(h.elite)
	if cost < m.cost {
		service = slices.Clone(m.service)
		m.become(centers)
		centers = h.elite
	}
	m.cross(centers, service)
	h.descend(ctx)
}

// layOut gives each vertex to the nearest open centre.
func (h *swap) layOut(ctx context.Context) {
	m := h.medians
	radii := make([]float64, len(m.loss))
	for v, s := range m.service {
		if h.weights[v] > 0 {
			radii[s.center] = max(radii[s.center], s.first/h.weights[v])
		}
	}
	h.focusOnAll()
	h.lay(nil, 0)
	for s, c := range m.open {
		h.plant(int32(s), h.ballFor(c, radii[c]))
	}
	h.laidOut = h.complete(ctx)
	if h.laidOut && h.total().excess > 0 { // Paths of equal length may cross in a partition.
		h.cool(ctx, int(regionEffort*scaledSize(h.model)), mildest)
	}
}
