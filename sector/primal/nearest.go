package primal

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Nearest takes the centres of the relaxation, gives each vertex to the nearest that has
// room, and moves the centres, until nothing gains. It is quick, and suits loose capacities.
func Nearest() framework.Component[sector.Heuristic] {
	return budget.Define("nearest", "the relaxation's centres, each vertex at the nearest, and a descent", 0.03,
		func(b budget.Budget) sector.Heuristic { return &nearest{Budget: b} })
}

type nearest struct {
	budget.Budget
	walk *walk
}

func (h *nearest) Search(_ context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	model, ok := scope.Model().(*sector.Model)
	if !ok || slices.Contains(model.Network().Trees, nil) || !h.Due(scope.Progress()) {
		return nil
	}
	defer h.Forgive() // a try costs little, and each relaxation is a new chance
	defer func(before framework.Progress) { h.Charge(before, scope.Progress()) }(scope.Progress())
	if h.walk == nil {
		h.walk = newWalk(newLayout(model), scope.Rand())
	}
	w := h.walk
	w.seed(guideOf(scope, relaxation))
	w.polish()
	scope.Spend(float64(w.effort + 30*len(w.owner)*len(w.parts)))
	if w.effort = 0; math.IsInf(w.cost(), 1) {
		return nil
	}
	return submit(scope, model, w.sectors())
}

func guideOf(scope scope, relaxation framework.Relaxation[sector.Sector]) framework.Solution[sector.Sector] {
	if relaxation != nil {
		return relaxation.Solution()
	}
	return scope.Hint()
}
