package primal

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Nearest takes the centres of the relaxation, gives each vertex to the nearest that has
// room, and moves the centres, until nothing gains. It is quick, and suits loose capacities.
func Nearest() framework.Component[sector.Heuristic] {
	return budget.Define("nearest", "the relaxation's centres, each vertex at the nearest, and a descent", 0.03,
		func(b budget.Budget) sector.Heuristic { return &nearest{walker: walker{Budget: b}} })
}

type nearest struct {
	walker
}

func (h *nearest) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	if !h.ready(ctx, scope) {
		return nil
	}
	defer h.Forgive() // a try costs little, and each relaxation is a new chance
	defer func(before framework.Progress) { h.Charge(before, scope.Progress()) }(scope.Progress())
	w := h.walk
	if err := w.seed(ctx, guideOf(scope, relaxation)); err != nil {
		return err
	}
	w.polish(ctx)
	scope.Spend(float64(w.effort + 30*len(w.owner)*len(w.parts)))
	w.effort = 0
	if math.IsInf(w.cost(), 1) {
		return nil
	}
	return submit(scope, w.model, w.sectors())
}

func guideOf(scope scope, relaxation framework.Relaxation[sector.Sector]) framework.Solution[sector.Sector] {
	if relaxation != nil {
		return relaxation.Solution()
	}
	return scope.Hint()
}
