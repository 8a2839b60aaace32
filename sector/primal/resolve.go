package primal

import (
	"context"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Resolve takes a few neighbouring sectors out of the best cover, and covers what only they held by a short
// branch-and-price with the given settings. It takes more sectors once few no longer gain.
func Resolve(settings sector.Settings) framework.Component[sector.Heuristic] {
	return budget.Define("resolve", "solve a few neighbouring sectors of the best cover again, exactly", 0.07,
		func(b budget.Budget) sector.Heuristic {
			return &resolve{improver: improver{Budget: b}, settings: settings, size: firstSize, tried: make(map[uint64]bool)}
		})
}

const (
	firstSize  = 3
	patchNodes = 30
	// largestPatch is the most vertices of a patch, whose trees take memory in the square of that.
	largestPatch = 500
)

type resolve struct {
	improver
	settings    sector.Settings
	suitability suitability
	// size is the number of sectors taken out, and failures counts the tries since it last gained.
	size, failures int
	// tried holds the fingerprints of the regions that were solved.
	tried map[uint64]bool
}

func (r *resolve) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	model, ok := scope.Model().(*sector.Model)
	if !ok || !r.suitability.check(model, r.settings.Oracles...) || math.IsNaN(scope.Progress().Value) {
		return nil
	}
	// Taking out most of the sectors would be the whole search again.
	sectors := model.Outline().MaxSectors
	largest := min(2*sectors/3, largestPatch*sectors/model.Size())
	if largest < 2 {
		return nil
	}
	return r.takeTurn(ctx, scope, relaxation, func() (more bool, _ error) {
		r.catchUp(ctx, scope)
		if !r.laidOut || r.total().excess > 0 {
			return false, nil
		}
		if r.failures*r.size >= 2*sectors {
			r.size++
			r.failures = 0
		}
		if r.size > largest {
			r.size = max(2, largest/2)
		}
		return true, r.improveRegion(ctx, scope)
	})
}

// improveRegion solves one region again, unless it has been solved before.
func (r *resolve) improveRegion(ctx context.Context, scope scope) error {
	r.failures++
	r.effort += 20000
	r.unfocus()
	r.focusAround(int32(r.random.IntN(len(r.parts))), r.size)
	r.shed()
	key := r.fingerprint()
	if r.tried[key] || len(r.vertices) == 0 || len(r.vertices) > 2*largestPatch {
		return nil
	}
	r.tried[key] = true
	better, err := r.solve(ctx, scope)
	if err != nil || len(better) == 0 || !allFit(r.model, better) {
		return err
	}
	r.failures = 0
	r.laidOut = r.replace(ctx, better)
	if !r.laidOut {
		r.value = math.NaN()
	}
	return nil
}

// fingerprint hashes the region's centres and vertices, in any order.
func (w *walk) fingerprint() (sum uint64) {
	for _, v := range w.vertices {
		hash := (uint64(w.parts[w.owner[v]].center)<<32 + uint64(v) + 1) * 0x9e3779b97f4a7c15
		sum += hash ^ hash>>29
	}
	return sum
}

// solve returns sectors that do better than the region's, or none.
func (r *resolve) solve(ctx context.Context, scope scope) (better []sector.Sector, _ error) {
	part := r.newPatch()
	cost := r.scoreOf(r.region...).cost
	cutoff := cost - 1e-6*max(cost, 1e-300)
	settings := r.settings
	settings.Cutoff = &cutoff
	settings.NodeLimit = patchNodes
	settings.Seed = r.random.Uint64()
	// A patch that turns out hard must not hold up the search.
	short, stop := context.WithCancel(ctx)
	defer stop()
	watch := func(p framework.Progress) {
		if p.Stats.Effort > max(5e7, r.Spent/5) {
			stop()
		}
	}
	settings.Observers = []framework.Observer{{AfterStep: watch, AfterRound: func(_ framework.RoundReport, p framework.Progress) { watch(p) }}}
	result, err := framework.Solve(short, part, settings)
	if err != nil {
		return nil, fmt.Errorf("in a part of the network: %w", err)
	}
	scope.Spend(result.Stats.Effort)
	for _, use := range result.Solution.Columns {
		better = append(better, part.original(use.Column))
	}
	return better, nil
}
