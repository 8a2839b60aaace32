package spec

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync/atomic"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/nearmiss"
	"github.com/branchprice/bp/sector/internal/resultfile"
	"github.com/branchprice/bp/sector/internal/summary"
)

// solution is a cover in the framework's terms.
type solution = framework.Solution[sector.Sector]

// instance is a [driver.Instance]. It does not come from one model, as the center objective bisects over many.
type instance struct {
	*input.Data
	source    driver.Source
	objective sector.Objective
	// asRead is the instance before the changes.
	asRead  sector.Instance
	changes *overrides
	// incomplete says what the instance lacks, if it was read to check a plan, which may do without.
	incomplete error
	// given is the plan that verify or --start was given, or nil.
	given *givenPlan
	// least is what --sectors least has found. nearest keeps the plan that the search came nearest to a cover with.
	least   atomic.Pointer[leastDetails]
	nearest atomic.Pointer[nearmiss.Keeper]
	// hasCutoff says that the search ignored some covers.
	hasCutoff atomic.Bool
	// noCover is nil unless a result without a cover has been explained.
	noCover atomic.Pointer[noCover]
	// verified is the last cover that passed verification, which takes long on a large network.
	verified *sector.Cover
	// plan and drawn are made when the first output needs them.
	plan  *plan.Plan
	drawn *sectormap.Map
}

func (in *instance) Name() string { return in.Instance.Name }

func (in *instance) Solve(ctx context.Context, settings sector.Settings) (*framework.Result[sector.Sector], error) {
	found, err := in.solve(ctx, settings)
	if errors.Is(err, sector.ErrInstance) {
		err = driver.BadInput(fmt.Errorf("%s: %w", in.source.Path, err))
	}
	if found == nil {
		return nil, err
	}
	result := &framework.Result[sector.Sector]{
		Status: found.Status, Stop: found.Stop, Reason: found.Reason, Progress: found.Progress, Counters: found.Counters(),
	}
	if found.Cover != nil {
		err = errors.Join(err, in.fitTo(len(found.Cover.Sectors)))
		in.verified, result.Solution = found.Cover, solutionOf(found.Cover)
	}
	return result, err
}

func (in *instance) solve(ctx context.Context, settings sector.Settings) (*sector.Result, error) {
	in.hasCutoff.Store(settings.Cutoff != nil)
	if in.changes.Least {
		return in.solveLeast(ctx, settings)
	}
	ctx, keeper := nearmiss.Watch(ctx)
	in.nearest.Store(keeper)
	return in.search(ctx, in.Instance, settings)
}

// under returns the instance as other overrides make it.
func (in *instance) under(changes *overrides) (*sector.Instance, error) {
	changed := in.asRead
	changed.Resources = slices.Clone(changed.Resources)
	return &changed, changes.apply(&changed)
}

// search solves the instance, or a variant of it, by the method that was chosen.
func (in *instance) search(ctx context.Context, variant *sector.Instance, s sector.Settings) (*sector.Result, error) {
	if in.source.Method != compactMethod && in.source.Method != weakMethod {
		return sector.Solve(ctx, variant, in.objective, s)
	}
	return compact.Solve(ctx, variant, in.objective, compact.Settings{
		Weak: in.source.Method == weakMethod, RootOnly: s.RootOnly, NodeLimit: s.NodeLimit, Gap: s.Gap,
		Cutoff: s.Cutoff, Threads: s.Threads, Seed: s.Seed, Observers: s.Observers,
	})
}

func solutionOf(cover *sector.Cover) solution { return *sector.AsSolution(sectorsOfCover(cover)) }

func sectorsOfSolution(given solution) (sectors []sector.Sector) {
	for _, use := range given.Columns {
		sectors = append(sectors, use.Column)
	}
	return sectors
}

func sectorsOfCover(cover *sector.Cover) (sectors []sector.Sector) {
	for _, s := range cover.Sectors {
		sectors = append(sectors, sector.Sector{Center: s.Center, Vertices: s.Vertices})
	}
	return sectors
}

// coverOf verifies a solution, and returns it with its costs and loads.
func (in *instance) coverOf(given solution) (*sector.Cover, error) {
	if in.verified != nil && reflect.DeepEqual(given, solutionOf(in.verified)) {
		return in.verified, nil
	}
	cover, err := sector.Verify(in.Instance, in.objective, sectorsOfSolution(given))
	if err != nil {
		return nil, err
	}
	in.verified = cover
	return cover, nil
}

func (in *instance) Verify(given solution) (float64, error) {
	cover, err := in.coverOf(given)
	if err != nil {
		return 0, err
	}
	return cover.Cost, nil
}

func (in *instance) Summary(given solution) string {
	cover, err := in.coverOf(given)
	if err != nil {
		return err.Error() + "\n"
	}
	return summary.Cover(in.Instance, cover, in.names(nil))
}

func (in *instance) EncodeSolution(given solution) (any, error) {
	cover, err := in.coverOf(given)
	return resultfile.Of(in.Instance, cover), err
}

// Labels names vertices by their ids, in the families of quantities whose meaning is known.
func (in *instance) Labels() driver.Labels {
	var ids []string
	for _, vertex := range in.Instance.Vertices {
		ids = append(ids, vertex.ID)
	}
	return driver.Labels{Rows: ids, Blocks: ids, RowKey: "vertex", BlockKey: "center", Quantity: func(q framework.Quantity) string {
		switch q.Family {
		case framework.VariableFamily:
			return fmt.Sprintf("x(%s, %s)", ids[q.I], ids[q.J])
		case framework.BlockFamily:
			return fmt.Sprintf("open(%s)", ids[q.J])
		}
		return ""
	}}
}
