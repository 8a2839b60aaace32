package primal

import (
	"context"
	"io"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

const (
	// firstMargin is the reduced cost up to which a sector is listed, in units of the bound for each vertex.
	// It widens after a market that found no cover.
	firstMargin, widening, maxMargin = 1.15, 1.5, 6
	// A market closes after so many rounds without a cover, or after twice the rounds to its best and so many more.
	patienceForFirst, patienceForBetter = 900, 2000
)

// largestMarket is the most nodes in all the trees of a market. Larger ones take too long to settle.
const largestMarket = 1 << 20

// marketBall is the number of nodes that a centre may bid for.
func marketBall(model *sector.Model) int {
	return min(model.Size(), max(5*leastBall, 4*model.Size()/model.Outline().MaxSectors))
}

// Negotiate lets K sectors bid for vertices. Each in turn is replaced by the best that the oracle finds near it, at prices that start from the root's
// duals, rise for a vertex that no sector holds and fall for one that several do, until the sectors cover.
// It is the negotiated congestion of chip routing (McMurchie and Ebeling, 1995), and suits tight capacities.
func Negotiate(oracle framework.Component[sector.Oracle]) framework.Component[sector.Heuristic] {
	return budget.Define("negotiate", "sectors bid for vertices, at prices that rise until they cover", 0.25,
		func(b budget.Budget) sector.Heuristic {
			return &negotiate{Budget: b, component: oracle, margin: firstMargin}
		})
}

type negotiate struct {
	budget.Budget
	component framework.Component[sector.Oracle]
	oracle    meter
	appraisal *appraisal
	list      *shortlist
	margin    float64
	market    *market
	runs      int
}

func (h *negotiate) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) (err error) {
	model, ok := scope.Model().(*sector.Model)
	if !ok || model.Objective() == sector.Center || model.Size()*marketBall(model) > largestMarket {
		return nil
	}
	for err == nil && ctx.Err() == nil {
		before := scope.Progress()
		if !h.Due(before) || relaxation == nil && before.Stats.Nodes <= 1 || h.appraisal != nil && !(h.appraisal.unit > 0) || scope.RootDuals() == nil {
			break
		}
		err = h.step(ctx, scope, model, relaxation)
		scope.Spend(h.oracle.effort)
		h.oracle.effort = 0
		h.Charge(before, scope.Progress())
		if math.IsNaN(before.Value) && h.margin < maxMargin {
			h.Forgive() // a wider list may yet give a first cover
		}
	}
	return err
}

func (h *negotiate) step(ctx context.Context, scope scope, model *sector.Model, relaxation framework.Relaxation[sector.Sector]) (err error) {
	switch {
	case h.appraisal == nil:
		h.oracle.oracle, err = h.component.New()
		if err == nil {
			h.appraisal, err = appraise(ctx, model, scope.RootDuals(), &h.oracle)
		}
		return err
	case h.list == nil:
		margin := h.margin * h.appraisal.unit
		if model.Objective() == sector.Radius {
			margin *= 2.5 // its relaxation is weaker, so good covers lie farther from it
		}
		h.list, err = h.appraisal.shortlist(ctx, margin, &h.oracle)
		return err
	case h.market == nil:
		h.market = newMarket(h.appraisal, h.list, &h.oracle, scope.Rand())
		h.runs++
		if h.runs%2 == 0 {
			h.market.seed(scope.Best())
		} else {
			h.market.seed(guideOf(scope, relaxation))
		}
	}
	m, best := h.market, h.market.best
	for k := 0; k < 20 && err == nil; k++ {
		err = m.round(ctx)
	}
	if m.cover == nil && m.rounds > patienceForFirst && h.margin < maxMargin {
		h.market, h.list, h.margin = nil, nil, h.margin*widening
	} else if m.rounds > patienceForBetter+2*m.bestRound {
		h.market = nil
	}
	if err != nil || m.best == best {
		return err
	}
	return submit(scope, model, m.cover)
}

// Close closes the oracle.
func (h *negotiate) Close() error {
	if closer, ok := h.oracle.oracle.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
