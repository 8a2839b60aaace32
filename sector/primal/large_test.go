package primal_test

import (
	"context"
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/primal"
)

// solveForEffort stops a search after some effort, and counts the best covers by their source. The search verifies each cover.
func solveForEffort(t *testing.T, in *sector.Instance, objective sector.Objective, effort float64, heuristics ...heuristic) (*sector.Result, map[string]int) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	sources := map[string]int{}
	s := unaided()
	s.Heuristics = heuristics
	s.Observers = []framework.Observer{{
		AfterSolution: func(source string, _ framework.Progress) { sources[source]++ },
		AfterStep: func(p framework.Progress) {
			if p.Stats.Effort > effort {
				stop()
			}
		},
	}}
	result, err := sector.Solve(ctx, in, objective, s)
	if err != nil {
		t.Fatalf("%s, %s: %v", in.Name, objective, err)
	}
	return result, sources
}

func withEffort(t *testing.T, h heuristic, effort float64) heuristic {
	t.Helper()
	h, err := h.With(map[string]any{"effort": effort})
	if err != nil {
		t.Fatal(err)
	}
	return h
}

// These networks are large enough to grow their trees in parts, and have more sectors than a region.
func TestRegionsImproveACoverOnPartialTrees(t *testing.T) {
	primal.ShrinkBalls(t)
	first := once(primal.Nearest())
	first.Name = "first"
	for _, h := range []heuristic{primal.Anneal(), primal.Negotiate(oracles.Auto()), primal.Resolve(unaided())} {
		gains := 0
		for seed := range trials(4) {
			in := town(t, seed, 170, 34, 2.5)
			objective := []sector.Objective{sector.Median, sector.Radius}[seed/2]
			result, sources := solveForEffort(t, in, objective, 1.5e8, first, withEffort(t, h, 0.5))
			if result.Cover == nil {
				t.Errorf("%s, seed %d: there is no cover", h.Name, seed)
			}
			gains += sources[h.Name]
		}
		if gains == 0 {
			t.Errorf("%s improved no cover", h.Name)
		}
	}
}

func TestSwapWithShortListsComesCloseToTheBound(t *testing.T) {
	primal.ShrinkBalls(t)
	for seed := range trials(4) {
		in := town(t, seed, 170, 20, 1)
		loosen(in)
		result, sources := solveForEffort(t, in, sector.Median, 2e8, primal.Swap())
		if sources["swap"] == 0 || !(result.Gap < 0.02) {
			t.Errorf("seed %d: the gap is %g, with covers from %v", seed, result.Gap, sources)
		}
	}
}

func TestShortListsLeaveTheOptimum(t *testing.T) {
	primal.ShrinkBalls(t)
	for seed := range trials(60) {
		in := sectortest.RandomInstance(seed)
		if seed%2 == 0 {
			loosen(in)
		}
		cost, feasible := sectortest.Optimum(in, sector.Median)
		heuristics := []heuristic{eager(primal.Swap()), eager(primal.Negotiate(oracles.Auto())), eager(primal.Anneal())}
		result, _ := solveForEffort(t, in, sector.Median, math.Inf(1), heuristics[seed%3])
		if feasible != (result.Status == framework.Optimal) || feasible && math.Abs(result.Value-cost) > 1e-6*cost {
			t.Errorf("%s: %s at %g, want %g (feasible: %v)", in.Name, result.Status, result.Value, cost, feasible)
		}
	}
}

func TestOneSeedGivesOneRun(t *testing.T) {
	in := town(t, 1, 170, 25, 0.5)
	run := func() *sector.Result {
		result, _ := solveForEffort(t, in, sector.Median, 1e8, primal.Nearest(), primal.Anneal(), primal.Negotiate(oracles.Auto()))
		return result
	}
	if a, b := run(), run(); a.Value != b.Value || a.Stats.Effort != b.Stats.Effort {
		t.Errorf("one run found %g with an effort of %g, and another %g with %g", a.Value, a.Stats.Effort, b.Value, b.Stats.Effort)
	}
}
