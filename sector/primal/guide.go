package primal

import (
	"cmp"
	"slices"
	"sync"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// guide holds weighted sectors that come close to a good cover.
type guide []framework.Use[sector.Sector]

// guideOf returns the best guess that the search has of a good cover.
func guideOf(scope scope, relaxation framework.Relaxation[sector.Sector]) guide {
	if relaxation != nil {
		return relaxation.Solution().Columns
	}
	return scope.Hint().Columns
}

// lazyGuide returns a function that asks for the guide when it is first called.
func lazyGuide(scope scope, relaxation framework.Relaxation[sector.Sector]) func() guide {
	return sync.OnceValue(func() guide { return guideOf(scope, relaxation) })
}

// guidedSectors returns the sectors of a guide that have their centres in the region, heaviest first.
func (w *walk) guidedSectors(g guide) []sector.Sector {
	w.effort += 10 * len(g)
	var local guide
	for _, use := range g {
		if s := w.owner[use.Block]; s < 0 || w.inRegion[s] {
			local = append(local, use)
		}
	}
	return w.heaviestFirst(local)
}

// heaviestFirst sorts the sectors of a guide by the weights of their centres, with some noise.
func (w *walk) heaviestFirst(g guide) (sectors []sector.Sector) {
	w.effort += 500 * len(g)
	keys := make(map[int]float64)
	for _, use := range g {
		keys[use.Block] += use.Weight * (1 + w.random.Float64())
	}
	g = slices.Clone(g)
	slices.SortStableFunc(g, func(a, b framework.Use[sector.Sector]) int {
		return cmp.Or(cmp.Compare(keys[b.Block], keys[a.Block]), cmp.Compare(b.Weight, a.Weight))
	})
	for _, use := range g {
		sectors = append(sectors, use.Column)
	}
	return sectors
}
