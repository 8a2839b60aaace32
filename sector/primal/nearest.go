package primal

import (
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Nearest takes the centres of the relaxation, gives each vertex to the nearest that has
// room, and moves the centres, until nothing gains. It is quick, and suits loose capacities.
func Nearest() framework.Component[sector.Heuristic] {
	return budget.Define("nearest", "the relaxation's centres, each vertex at the nearest, and a descent", 0.03,
		func(b budget.Budget) sector.Heuristic { return &nearest{improver{Budget: b}} })
}

type nearest struct{ improver }

func (h *nearest) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	defer h.Forgive() // A try costs little, and each relaxation is a new chance.
	return h.takeTurn(ctx, scope, relaxation, func() (more bool, _ error) {
		h.laidOut = h.follow(ctx, guideOf(scope, relaxation), guideOverlap)
		if h.laidOut {
			h.weigh()
			h.polish(ctx)
		}
		return false, nil
	})
}
