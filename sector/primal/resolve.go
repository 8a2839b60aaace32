package primal

import (
	"context"
	"fmt"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Resolve takes a few neighbouring sectors out of the best cover, and covers what only they held by a short
// branch-and-price with the given settings. It takes more sectors once few no longer gain. While there is
// no good cover, it works in the same way on what a dive leaves, with a fine for each vertex left out.
func Resolve(settings sector.Settings) framework.Component[sector.Heuristic] {
	return budget.Define("resolve", "solve a few neighbouring sectors of the best cover again, exactly", 0.07,
		func(b budget.Budget) sector.Heuristic {
			return &resolve{Budget: b, settings: settings, size: firstSize, tried: make(map[uint64]bool)}
		})
}

const (
	firstSize  = 3
	patchNodes = 30
	// A cover with a gap above poorGap is worth a fresh draft, which is given up after patches of lastDraftSize.
	poorGap       = 0.05
	lastDraftSize = 7
)

type resolve struct {
	budget.Budget
	settings sector.Settings
	// size is the number of sectors taken out, and failures counts the tries since it last gained.
	size, failures int
	tried          map[uint64]bool
	// draft is nil while the best cover is worked on. drafted is the effort spent when the last one ended.
	draft   *draft
	drafted float64
}

func (r *resolve) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) (err error) {
	model, ok := scope.Model().(*sector.Model)
	if !ok || model.Objective() == sector.Center || model.Network().MaxSectors < firstSize {
		return nil
	}
	for worked := true; worked && err == nil && ctx.Err() == nil; {
		before := scope.Progress()
		if r.draft != nil { // it is seen through at full share
			r.Forgive()
		}
		if !r.Due(before) {
			break
		}
		if r.draft == nil && relaxation != nil && !(before.Gap < poorGap) && r.Spent >= 2*r.drafted && model.Network().MaxSectors > lastDraftSize {
			r.draft, err = diveForDraft(ctx, model, relaxation)
			r.size, r.failures = firstSize, 0
		} else {
			worked, err = r.step(ctx, scope, model)
		}
		r.Charge(before, scope.Progress())
	}
	return err
}

// step tries one patch, if there is anything to work on.
func (r *resolve) step(ctx context.Context, scope scope, model *sector.Model) (bool, error) {
	d := r.draft
	if d == nil {
		d = draftOf(model, scope.Best())
	}
	orphans, patience := d.orphans(), 2*len(d.sectors)
	if len(orphans) > 0 {
		patience = 12 * min(len(orphans), 3)
	}
	if r.failures*r.size >= patience {
		r.size, r.failures = r.size+1, 0
	}
	// Taking out most of the sectors would be the whole search again.
	largest := 2 * len(d.sectors) / 3
	if r.draft != nil && r.size > min(largest, lastDraftSize) {
		r.draft, r.drafted, r.size = nil, r.Spent, firstSize
		return true, nil
	}
	if largest < 2 {
		return false, nil
	}
	if r.size > largest {
		r.size = max(2, largest/2)
	}
	r.failures++
	scope.Spend(1000 * float64(len(model.Network().Trees)))
	freed, kept := d.choose(r.size, orphans, scope)
	key := fingerprint(append(slices.Clip(freed), sector.Sector{Center: -1, Vertices: orphans}))
	if r.tried[key] {
		return true, nil
	}
	r.tried[key] = true
	better, err := r.solve(ctx, scope, d, freed, kept, orphans)
	if err != nil || len(better) == 0 || !allFit(model, better) {
		return true, err
	}
	r.failures, d.sectors = 0, slices.Concat(kept, better)
	r.Forgive()
	if len(d.orphans()) > 0 {
		return true, nil
	}
	if len(orphans) > 0 {
		r.size = firstSize
	}
	return true, submit(scope, model, d.sectors)
}

func fingerprint(sectors []sector.Sector) (sum uint64) {
	for _, s := range sectors {
		hash := uint64(s.Center + 1)
		for _, v := range s.Vertices {
			hash = (hash ^ hash>>29 ^ uint64(v)) * 0x9e3779b97f4a7c15
		}
		sum += hash
	}
	return sum
}

// solve returns sectors that do better than the freed ones, or none.
func (r *resolve) solve(ctx context.Context, scope scope, d *draft, freed, kept []sector.Sector, orphans []int) (better []sector.Sector, _ error) {
	cost, err := d.costOf(freed, orphans)
	if err != nil {
		return nil, err
	}
	part := newPatch(d.model, freed, kept, orphans)
	for k := 0; k < part.needed && len(orphans) > 0; k++ {
		part.fines = append(part.fines, d.fineOf(part.vertices[k]))
	}
	settings, cutoff := r.settings, cost-1e-6*max(cost, 1e-300)
	settings.Cutoff, settings.NodeLimit, settings.Seed = &cutoff, patchNodes, scope.Rand().Uint64()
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
