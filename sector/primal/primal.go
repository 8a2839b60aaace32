// Package primal holds heuristics that find good covers. Each takes a share of the search's effort.
package primal

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

type scope = framework.Scope[sector.Problem, sector.Sector]

// walker is what a heuristic that walks keeps between its turns.
type walker struct {
	budget.Budget
	walk *walk
}

// ready reports whether the model can have a cover and the budget allows a turn. It builds the walk for the first.
func (h *walker) ready(ctx context.Context, scope scope) bool {
	model, ok := scope.Model().(*sector.Model)
	if !ok || slices.Contains(model.Network().Trees, nil) || !h.Due(scope.Progress()) {
		return false
	}
	if h.walk == nil {
		h.walk = newWalk(ctx, newLayout(model), scope.Rand())
	}
	return h.walk != nil
}

// submit passes on sectors that cover, unless one only seemed to fit a network that is Rounded.
func submit(scope scope, model *sector.Model, sectors []sector.Sector) error {
	if !allFit(model, sectors) {
		return nil
	}
	return scope.Submit(*sector.AsSolution(sectors))
}

func allFit(model *sector.Model, sectors []sector.Sector) bool {
	return !slices.ContainsFunc(sectors, func(s sector.Sector) bool { return !model.Network().Fits(s.Vertices) })
}
