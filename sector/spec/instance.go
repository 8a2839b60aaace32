package spec

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/sectormap"
	"github.com/branchprice/bp/sector/internal/input"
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
	// verified is the last cover that passed verification, which takes long on a large network.
	verified *sector.Cover
	// plan and drawn are made when the first output needs them.
	plan  *plan.Plan
	drawn *sectormap.Map
}

func (in *instance) Name() string { return in.Instance.Name }

func (in *instance) Solve(ctx context.Context, settings sector.Settings) (*framework.Result[sector.Sector], error) {
	found, err := in.search(ctx, settings)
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
		in.verified, result.Solution = found.Cover, solutionOf(found.Cover)
	}
	return result, err
}

func (in *instance) search(ctx context.Context, s sector.Settings) (*sector.Result, error) {
	if in.source.Method != compactMethod && in.source.Method != weakMethod {
		return sector.Solve(ctx, in.Instance, in.objective, s)
	}
	return compact.Solve(ctx, in.Instance, in.objective, compact.Settings{
		Weak: in.source.Method == weakMethod, RootOnly: s.RootOnly, NodeLimit: s.NodeLimit, Gap: s.Gap,
		Cutoff: s.Cutoff, Threads: s.Threads, Seed: s.Seed, Observers: s.Observers,
	})
}

func solutionOf(cover *sector.Cover) solution {
	var sectors []sector.Sector
	for _, s := range cover.Sectors {
		sectors = append(sectors, sector.Sector{Center: s.Center, Vertices: s.Vertices})
	}
	return *sector.AsSolution(sectors)
}

// coverOf verifies a solution, and returns it with its costs and loads.
func (in *instance) coverOf(given solution) (*sector.Cover, error) {
	if in.verified != nil && reflect.DeepEqual(given, solutionOf(in.verified)) {
		return in.verified, nil
	}
	var sectors []sector.Sector
	for _, use := range given.Columns {
		sectors = append(sectors, use.Column)
	}
	cover, err := sector.Verify(in.Instance, in.objective, sectors)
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
	return summary.Cover(in.Instance, cover)
}

func (in *instance) EncodeSolution(given solution) (any, error) {
	cover, err := in.coverOf(given)
	return resultfile.Of(in.Instance, cover), err
}

func (in *instance) DecodeSolution(stored driver.StoredResult) (solution, error) {
	_, decoded, err := in.decode(stored)
	return decoded, err
}

func (in *instance) decode(stored driver.StoredResult) ([]resultfile.Sector, solution, error) {
	named, err := resultfile.Parse(format.Reader{Warn: stored.Warn}, stored.Path, stored.Text)
	if err != nil {
		return nil, solution{}, driver.BadInput(err)
	}
	sectors, err := resultfile.In(in.Instance, named)
	return named, *sector.AsSolution(sectors), err
}

func (in *instance) Confirm(stored driver.StoredResult) (string, error) {
	named, decoded, err := in.decode(stored)
	if err != nil {
		return "", err
	}
	cover, err := in.coverOf(decoded)
	if err != nil {
		return "", err
	}
	return summary.Verified(in.objective, cover, overridesOf(in.source.Options).String()), resultfile.CheckFigures(named, cover)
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
