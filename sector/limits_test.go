package sector_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

// eachSearch runs a test on a few instances that branch, for each objective, with one thread and with several.
// The test reports whether its limit stopped a search, which must happen for each objective.
func eachSearch(t *testing.T, test func(t *testing.T, in known, objective sector.Objective, s sector.Settings) (stopped bool)) {
	unaided := everything(-1, 3)
	unaided.Heuristics = nil
	threaded := bare()
	threaded.Threads, threaded.Fixing = 4, true
	for _, objective := range sector.Objectives() {
		stopped := false
		for name, s := range map[string]sector.Settings{"default": presets.Default(), "everything on threads": unaided, "fixing on threads": threaded} {
			t.Run(fmt.Sprintf("%s/%s", objective, name), func(t *testing.T) {
				for _, in := range fewFractional(objective) {
					stopped = test(t, in, objective, s) || stopped
				}
			})
		}
		if !stopped && !testing.Short() {
			t.Errorf("no search for %s was stopped", objective)
		}
	}
}

// requireValid checks what a search that may have been stopped claims, and reports whether it was.
func requireValid(t *testing.T, in known, r *sector.Result, stop framework.Stop) (stopped bool) {
	t.Helper()
	if r.Status == framework.Optimal || r.Status == framework.Infeasible {
		requireOptimum(t, in.Name, r, in.cost, in.feasible)
		return false
	}
	covered := r.Status == framework.Feasible
	if r.Stop != stop || covered != (r.Cover != nil) || covered == math.IsNaN(r.Value) || covered && !in.feasible ||
		in.feasible && (r.Bound > in.cost || r.Value < in.cost) || covered && !near(r.Gap, (r.Value-r.Bound)/r.Value) {
		t.Fatalf("%s: %s for %s, with the value %g, the bound %g and the gap %g; the optimum is %g", in.Name, r.Status, r.Stop, r.Value, r.Bound, r.Gap, in.cost)
	}
	return true
}

func TestNodeLimit(t *testing.T) {
	eachSearch(t, func(t *testing.T, in known, objective sector.Objective, s sector.Settings) (stopped bool) {
		for _, limit := range list(1, 2, 5) {
			s.NodeLimit = limit
			r := solve(t, in.Name, in.Instance, objective, s)
			cut := requireValid(t, in, r, framework.NodeLimit)
			stopped = stopped || cut
			if r.Stats.Nodes > s.NodeLimit || cut && r.Stats.Nodes < s.NodeLimit {
				t.Errorf("%s: %d nodes under a limit of %d", in.Name, r.Stats.Nodes, s.NodeLimit)
			}
		}
		return stopped
	})
}

func TestGapLimit(t *testing.T) {
	eachSearch(t, func(t *testing.T, in known, objective sector.Objective, s sector.Settings) bool {
		s.Gap = 0.3
		r := solve(t, in.Name, in.Instance, objective, s)
		if in.feasible && !(r.Gap <= s.Gap) {
			t.Errorf("%s: the gap is %g", in.Name, r.Gap)
		}
		return requireValid(t, in, r, framework.GapLimit)
	})
}

func TestRootOnly(t *testing.T) {
	eachSearch(t, func(t *testing.T, in known, objective sector.Objective, s sector.Settings) bool {
		thesis := presets.Thesis(objective)
		s.RootOnly, thesis.RootOnly = true, true
		r, want := solve(t, in.Name, in.Instance, objective, s), solve(t, in.Name, in.Instance, objective, thesis)
		if !near(r.RootBound, want.RootBound) && objective != sector.Center || !math.IsNaN(r.RootBound) && objective == sector.Center || r.Stats.Cuts+r.Stats.Fixed > 0 {
			t.Errorf("%s: the root bound is %g, not %g, after %+v", in.Name, r.RootBound, want.RootBound, r.Stats)
		}
		return requireValid(t, in, r, framework.RootSolved)
	})
}

func TestCancellation(t *testing.T) {
	eachSearch(t, func(t *testing.T, in known, objective sector.Objective, s sector.Settings) (stopped bool) {
		for moment := 0; ; moment = 3*moment + 1 {
			ctx, cancel := context.WithCancel(t.Context())
			left := moment
			tick := func() {
				left--
				if left < 0 {
					cancel()
				}
			}
			s.Observers = list(framework.Observer{
				AfterStep:     func(framework.Progress) { tick() },
				AfterRound:    func(framework.RoundReport, framework.Progress) { tick() },
				AfterSolution: func(string, framework.Progress) { tick() },
			})
			r, err := sector.Solve(ctx, in.Instance, objective, s)
			cancel()
			if err != nil {
				t.Fatalf("%s, moment %d: %v", in.Name, moment, err)
			}
			if !requireValid(t, in, r, framework.Interrupted) {
				return stopped
			}
			stopped = true
		}
	})
}

func TestAContextThatHasEndedIsNoError(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for _, objective := range sector.Objectives() {
		if r, err := sector.Solve(ctx, threeInALane(), objective, presets.Default()); err != nil || r.Status != framework.Unknown || r.Stop != framework.TimeLimit {
			t.Errorf("%s: got %+v, %v", objective, r, err)
		}
	}
}

func TestFaultySettingsAreRefusedForEveryObjective(t *testing.T) {
	for _, objective := range sector.Objectives() {
		for want, change := range map[string]func(*sector.Settings){
			"no oracle":      func(s *sector.Settings) { s.Oracles = nil },
			"NodeLimit (-1)": func(s *sector.Settings) { s.NodeLimit = -1 },
			"Gap (-1)":       func(s *sector.Settings) { s.Gap = -1 },
			"cutoff is NaN":  func(s *sector.Settings) { s.Cutoff = new(math.NaN()) },
		} {
			s := presets.Default()
			change(&s)
			r, err := sector.Solve(t.Context(), threeInALane(), objective, s)
			if r != nil || err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, sector.ErrInstance) {
				t.Errorf("%s: got %+v, %v; want %q", objective, r, err, want)
			}
		}
	}
}

func TestAFailingOracleLeavesNoProof(t *testing.T) {
	failure := errors.New("out of luck")
	for _, objective := range sector.Objectives() {
		in, s := fractional[objective]()[0], presets.Default()
		s.Threads, s.Oracles = 2, list(framework.Define("failing", "", func() sector.Oracle {
			return framework.OracleFunc[sector.Problem, sector.Sector](func(context.Context, *sector.Problem) (sector.Answer, error) {
				return sector.Answer{Proof: framework.NoColumn()}, failure
			})
		}))
		s.Oracles = append(s.Oracles, presets.Default().Oracles...)
		r, err := sector.Solve(t.Context(), in.Instance, objective, s)
		if !errors.Is(err, failure) || r == nil || !requireValid(t, in, r, framework.Failed) {
			t.Errorf("%s: got %+v, %v", objective, r, err)
		}
	}
}
