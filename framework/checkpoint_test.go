package framework_test

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
)

// saving makes a search append its states to a list.
func saving(s settings, resume []byte, states *[][]byte) settings {
	s.Checkpoints = framework.Checkpoints{Key: "k", Resume: resume, Save: func(state []byte) { *states = append(*states, state) }}
	return s
}

// wantNoLoss fails if a resumed search knows less than the one that it follows.
func wantNoLoss(t *testing.T, m *model, before, after *result) {
	t.Helper()
	sign, tolerance := scaleOf(m)
	lost := func(worse, better float64) bool { return sign*(worse-better) > tolerance }
	if !math.IsNaN(before.Value) && (math.IsNaN(after.Value) || lost(after.Value, before.Value)) ||
		!math.IsNaN(before.Bound) && after.Status != framework.Infeasible && (math.IsNaN(after.Bound) || lost(before.Bound, after.Bound)) {
		t.Fatalf("value and bound were %g and %g, and are %g and %g", before.Value, before.Bound, after.Value, after.Bound)
	}
}

func TestASearchThatIsStoppedAgainAndAgainFindsTheOptimum(t *testing.T) {
	eachSetup(t, func(t *testing.T, s settings) {
		resumed := 0
		eachModel(t, 48, func(m *model) {
			var states [][]byte
			last := solveFused(t, m, saving(s, nil, &states), 0)
			for calls := 1; !proved(last); calls += 1 + calls/4 {
				r := solveFused(t, m, saving(s, states[len(states)-1], &states), calls)
				wantNoLoss(t, m, last, r)
				last = r
				if r.Stats.Nodes > 1 {
					resumed++
				}
			}
			if again := solveFused(t, m, saving(s, states[len(states)-1], &states), 0); again.Status != last.Status {
				t.Errorf("a finished search was %s, and is %s when resumed", last.Status, again.Status)
			}
		})
		if resumed == 0 && !testing.Short() {
			t.Error("no resumed search had a tree")
		}
	})
}

// These states are taken while the workers run, as those are that a killed process leaves.
func TestAnyStateResumesWithAnyComponents(t *testing.T) {
	for _, detailBytes := range []int{1 << 20, 400, 0} {
		framework.SetDetailBytes(t, detailBytes)
		eachModel(t, 40, func(m *model) {
			var states [][]byte
			s := saving(everything(0, 3), nil, &states)
			s.Checkpoints.Every = 50 * time.Microsecond
			solve(t, m, s)
			s.NodeLimit = 1
			for ; s.NodeLimit < 6; s.NodeLimit += 2 {
				solve(t, m, s)
			}
			for k := 0; k < len(states); k += 1 + len(states)/9 {
				s := []settings{{}, everything(0, 1), everything(-1, 2)}[k%3]
				s.Checkpoints = framework.Checkpoints{Key: "k", Resume: states[k]}
				if r := solve(t, m, s); !proved(r) {
					t.Fatalf("state %d ends as %s", k, r.Status)
				}
			}
		})
	}
}

func TestNodesLeftWithoutAProofAreOpenedAgain(t *testing.T) {
	eachModel(t, 80, func(m *model) {
		var states [][]byte
		solve(t, m, saving(settings{Oracles: guesser()}, nil, &states))
		if r := solve(t, m, saving(settings{}, states[0], &states)); !proved(r) {
			t.Errorf("it ends as %s", r.Status)
		}
	})
}

func TestASearchThatShedsFindsTheOptimum(t *testing.T) {
	eachSetup(t, func(t *testing.T, s settings) {
		eachModel(t, 80, func(m *model) {
			r, err := framework.SolveShedding(t.Context(), m, frameworktest.Complete(s))
			err = errors.Join(err, m.Judge(r))
			if err != nil || !proved(r) {
				t.Fatalf("it ends as %s: %v", r.Status, err)
			}
		})
	})
}

func TestAWrongCheckpointIsRefused(t *testing.T) {
	var states [][]byte
	solve(t, triangle(), saving(settings{NodeLimit: 1}, nil, &states))
	refused := func(m *model, s settings, cause string) {
		t.Helper()
		r, err := framework.Solve(t.Context(), m, frameworktest.Complete(s))
		wantError(t, err, cause)
		if r != nil || !errors.Is(err, framework.ErrCheckpoint) || len(states) > 1 {
			t.Fatalf("got %v and %v, with %d states saved", r, err, len(states))
		}
	}
	good := states[0]
	for k := range good {
		damaged := slices.Clone(good)
		damaged[k] ^= 1 << (k % 8)
		refused(triangle(), saving(settings{}, damaged, &states), "")
		refused(triangle(), saving(settings{}, good[:k], &states), "")
	}
	refused(triangle(), saving(settings{Cutoff: new(9.0)}, good, &states), "another cutoff")
	refused(frameworktest.Generate(1), saving(settings{}, good, &states), "another problem")
	s := saving(settings{}, good, &states)
	s.Checkpoints.Key = "other"
	refused(triangle(), s, "another problem")
}

func TestAStartIsKeptAndChecked(t *testing.T) {
	eachModel(t, 80, func(m *model) {
		best := solve(t, m, settings{})
		if best.Status != framework.Optimal {
			return
		}
		wantNoLoss(t, m, &result{Progress: framework.Progress{Value: best.Value, Bound: math.NaN()}}, solveFused(t, m, settings{Start: &best.Solution}, 0))
		if r := solve(t, m, settings{Start: &best.Solution}); r.Status != framework.Optimal {
			t.Errorf("it ends as %s", r.Status)
		}
	})
	_, err := framework.Solve(t.Context(), triangle(), frameworktest.Complete(settings{Start: &framework.Solution[int]{}}))
	wantError(t, err, "the starting solution")
}

func TestTheSettingsMayBringTheCodec(t *testing.T) {
	m := triangle()
	bare := struct{ framework.Model[problem, int] }{m}
	var states [][]byte
	s := frameworktest.Complete(saving(settings{NodeLimit: 1}, nil, &states))
	_, err := framework.Solve(t.Context(), bare, s)
	wantError(t, err, "ColumnCodec")

	s.Codec = m
	if _, err := framework.Solve(t.Context(), bare, s); err != nil {
		t.Fatal(err)
	}
	s.NodeLimit = 0
	s.Checkpoints.Resume = states[len(states)-1]
	if r, err := framework.Solve(t.Context(), bare, s); err != nil || r.Value != 4 {
		t.Errorf("got %+v and %v", r, err)
	}
}
