package heuristics_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/heuristics"
)

type diveComponent = framework.Component[framework.Heuristic[frameworktest.Problem, int]]

func diveWith(t *testing.T, effort float64) diveComponent {
	t.Helper()
	component, err := heuristics.Dive[frameworktest.Problem, int]().With(map[string]any{"effort": effort})
	if err != nil {
		t.Fatal(err)
	}
	return component
}

func TestDiveAgainstBruteForce(t *testing.T) {
	trials := 300
	if testing.Short() {
		trials = 40
	}
	for _, effort := range []float64{0.1, 1} {
		if err := frameworktest.CheckHeuristic(diveWith(t, effort), frameworktest.Trials(trials)); err != nil {
			t.Errorf("effort %g: %v", effort, err)
		}
	}
}

// solveCoverings returns how many of some covering models ended with a solution.
func solveCoverings(t *testing.T, settings frameworktest.Settings) (solved int) {
	t.Helper()
	for seed := range uint64(60) {
		result, err := framework.Solve(t.Context(), frameworktest.Covering(seed), frameworktest.Complete(settings))
		if err != nil {
			t.Fatal(err)
		}
		if len(result.Solution.Columns) > 0 {
			solved++
		}
	}
	return solved
}

func TestDiveFindsSolutionsAtTheRoot(t *testing.T) {
	without := solveCoverings(t, frameworktest.Settings{NodeLimit: 1})
	with := solveCoverings(t, frameworktest.Settings{NodeLimit: 1, Heuristics: []diveComponent{diveWith(t, 0)}})
	if with <= without {
		t.Errorf("%d roots have a solution, against %d without dives", with, without)
	}
}

func TestEffortLimitsDivesBelowTheRoot(t *testing.T) {
	roundsBelowRoot := func(effort float64) (rounds int) {
		solveCoverings(t, frameworktest.Settings{Heuristics: []diveComponent{diveWith(t, effort)}, Observers: []framework.Observer{{
			AfterRound: func(r framework.RoundReport, _ framework.Progress) {
				if r.Diving && r.Node > 0 {
					rounds++
				}
			},
		}}})
		return rounds
	}
	if none, some, all := roundsBelowRoot(0), roundsBelowRoot(0.1), roundsBelowRoot(1); none >= some || some >= all {
		t.Errorf("the efforts 0, 0.1 and 1 gave %d, %d and %d rounds", none, some, all)
	}
}

func TestDiveRefusesAnEffortOutOfRange(t *testing.T) {
	for _, effort := range []float64{-0.1, 1.1} {
		if _, err := diveWith(t, effort).New(); err == nil || !strings.Contains(err.Error(), "dive: effort") {
			t.Errorf("effort %g: %v", effort, err)
		}
	}
}

// expensive is a search in which each step of a dive has a great effort. It is also its relaxation, which always has 20 columns left.
type expensive struct {
	framework.Scope[frameworktest.Problem, int]
	progress framework.Progress
	steps    int
}

const stepEffort = 1e9

func (d *expensive) Progress() framework.Progress { return d.progress }

func (d *expensive) Value() float64 { return 0 }

func (d *expensive) Solution() framework.Solution[int] {
	return framework.Solution[int]{Columns: slices.Repeat([]framework.Use[int]{{Weight: 1}}, 20)}
}

func (d *expensive) Fix(context.Context, int) (framework.Relaxation[int], error) {
	d.progress.Stats.Effort += stepEffort
	d.steps++
	if d.steps >= 20 {
		return nil, nil
	}
	return d, nil
}

func TestDiveWaitsUntilItCanPayForADescent(t *testing.T) {
	h, err := diveWith(t, 0.1).New()
	if err != nil {
		t.Fatal(err)
	}
	search := &expensive{progress: framework.Progress{Value: 1, Gap: 0.1}}
	for _, c := range []struct{ nodes, steps int }{{1, 0}, {20, 1}, {100, 1}, {5000, 20}} {
		search.progress.Stats.Nodes = c.nodes
		search.progress.Stats.Effort = stepEffort * float64(c.nodes)
		if err := h.Search(t.Context(), search, search); err != nil {
			t.Fatal(err)
		}
		if min(search.steps, 20) != c.steps {
			t.Errorf("after %d nodes the dives have taken %d steps, want %d", c.nodes, search.steps, c.steps)
		}
	}
}
