package primal

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// Nearest takes the centres of the relaxation, gives each vertex to the nearest that has
// room, and moves the centres, until nothing gains. It is quick, and suits loose capacities.
func Nearest() framework.Component[sector.Heuristic] {
	return define("nearest", "the relaxation's centres, each vertex at the nearest, and a descent", framework.Tune("nshare", 0.05),
		func(b budget) sector.Heuristic { return &nearest{budget: b} })
}

type nearest struct {
	budget
	walk *walk
}

func (h *nearest) Search(_ context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	model, ok := scope.Model().(*sector.Model)
	if !ok || slices.Contains(model.Network().Trees, nil) || !h.due(scope) {
		return nil
	}
	if h.walk == nil {
		h.walk = newWalk(newLayout(model), scope.Rand())
	}
	w := h.walk
	w.seed(guideOf(scope, relaxation))
	w.polish()
	h.spend(scope, float64(w.effort+30*len(w.owner)*len(w.parts)))
	h.wasted = 0 // a try costs little, and each relaxation is a new chance
	if w.effort = 0; math.IsInf(w.cost(), 1) {
		return nil
	}
	return h.submit(scope, model, w.sectors())
}

func guideOf(scope scope, relaxation framework.Relaxation[sector.Sector]) framework.Solution[sector.Sector] {
	if relaxation != nil {
		return relaxation.Solution()
	}
	return scope.Hint()
}
