package primal_test

import (
	"context"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// hintWatcher keeps the last hint of a root without a solved master.
type hintWatcher struct {
	hint framework.Solution[sector.Sector]
}

func (w *hintWatcher) Search(_ context.Context, scope framework.Scope[sector.Problem, sector.Sector], r framework.Relaxation[sector.Sector]) error {
	if p := scope.Progress(); r == nil && p.Stats.Nodes == 1 && p.Stats.Iterations == 1 {
		w.hint = scope.Hint()
	}
	return nil
}

func TestTheHintOfAWarmStartNearlyCovers(t *testing.T) {
	const vertices, sectors = 170, 20
	w := &hintWatcher{}
	solveForEffort(t, town(t, 0, vertices, sectors, 0.5), sector.Median, 2e8, framework.Define("watch", "", func() sector.Heuristic { return w }))
	covered := make([]float64, vertices)
	used, missed := 0.0, 0.0
	for _, use := range w.hint.Columns {
		used += use.Weight
		for _, v := range use.Column.Vertices {
			covered[v] += use.Weight
		}
	}
	for _, weight := range covered {
		missed += max(0, 1-weight)
	}
	if used > sectors+1e-9 || missed > 0.05*vertices {
		t.Errorf("the hint uses %g sectors, and misses %g vertices", used, missed)
	}
}
