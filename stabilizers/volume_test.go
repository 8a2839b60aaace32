package stabilizers_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/stabilizers"
)

type stabilizer = framework.Component[framework.Stabilizer]

func configured(t *testing.T, component stabilizer, values map[string]any) stabilizer {
	t.Helper()
	component, err := component.With(values)
	if err != nil {
		t.Fatal(err)
	}
	return component
}

// eagerVolume starts even the smallest master.
func eagerVolume(t *testing.T, patience float64) stabilizer {
	t.Helper()
	return configured(t, stabilizers.Volume(), map[string]any{"min-rows": 0, "patience": patience, "steps": 30})
}

// counted solves a model, and also returns the number of steps that its warm starts took.
func counted(t *testing.T, m *frameworktest.Model, settings frameworktest.Settings) (result *frameworktest.Result, steps int) {
	t.Helper()
	settings.Observers = append(settings.Observers, framework.Observer{AfterStep: func(framework.Progress) { steps++ }})
	result, err := framework.Solve(t.Context(), m, frameworktest.Complete(settings))
	if err == nil {
		err = m.Judge(result)
	}
	if err != nil {
		t.Fatalf("%v\n%#v", err, m)
	}
	return result, steps
}

func TestVolumeAgainstBruteForce(t *testing.T) {
	if err := frameworktest.CheckStabilizer(eagerVolume(t, -1), modelCount(150)); err != nil {
		t.Error(err)
	}
	// Without patience trees are large, so only the smallest models go as far as a proof.
	if err := frameworktest.CheckStabilizer(eagerVolume(t, 0), modelCount(30), frameworktest.Models(frameworktest.FacilityLocation)); err != nil {
		t.Error(err)
	}
}

func TestVolumeWithoutPatienceBranchesWithoutTheMaster(t *testing.T) {
	branched, proved := 0, 0
	for seed := range uint64(100) {
		m := frameworktest.Generate(seed)
		settings := frameworktest.Accelerate(frameworktest.Settings{Stabilizers: []stabilizer{eagerVolume(t, 0)}, NodeLimit: 20}, seed/6)
		if optimum := m.Optimum(); !math.IsNaN(optimum) && seed%5 > 1 {
			settings.Cutoff = &optimum
		}
		result, _ := counted(t, m, settings)
		if result.Stats.Nodes > 1 && math.IsNaN(result.RootBound) {
			branched++
			if result.Status == framework.Optimal {
				proved++
			}
		}
	}
	if proved == 0 {
		t.Errorf("%d searches branched on an estimate, and none ended in a proof", branched)
	}
}

func TestVolumeWithEndlessPatienceLeavesTheRootBound(t *testing.T) {
	for seed := range uint64(30) {
		m := frameworktest.Covering(seed)
		result, steps := counted(t, m, frameworktest.Settings{Stabilizers: []stabilizer{eagerVolume(t, -1)}})
		if steps == 0 || steps > 30 || result.Status == framework.Optimal && math.IsNaN(result.RootBound) {
			t.Errorf("seed %d: %d steps, and the root bound %g", seed, steps, result.RootBound)
		}
	}
}

func TestVolumeClimbsTowardTheRelaxation(t *testing.T) {
	var reached, optimal float64
	for seed := range uint64(30) {
		m, bound := frameworktest.Covering(seed), 0.0
		result, _ := counted(t, m, frameworktest.Settings{
			RootOnly: true, Stabilizers: []stabilizer{configured(t, eagerVolume(t, -1), map[string]any{"steps": 300})},
			Observers: []framework.Observer{{AfterStep: func(p framework.Progress) { bound = p.Bound }}},
		})
		if !math.IsNaN(result.RootBound) {
			reached, optimal = reached+bound, optimal+result.RootBound
		}
	}
	if !(reached > optimal/2) {
		t.Errorf("its bounds add up to %g, and the relaxations to %g", reached, optimal)
	}
}

func TestVolumeLeavesSmallMastersAlone(t *testing.T) {
	m := frameworktest.Covering(1)
	volume := configured(t, stabilizers.Volume(), map[string]any{"min-rows": len(m.Fixed.Rows) + 1})
	if _, steps := counted(t, m, frameworktest.Settings{Stabilizers: []stabilizer{volume}}); steps > 0 {
		t.Errorf("it took %d steps", steps)
	}
}

func TestVolumeStopsAtAnEmptyNode(t *testing.T) {
	// The block must be used, and has no column.
	m := &frameworktest.Model{Columns: [][]framework.Description{nil, {{Cost: -1, Rows: lp.Vector{Index: []int{0}}}}}}
	m.Fixed.Rows, m.Fixed.Blocks = []framework.Row{{RHS: 2}}, []framework.Block{{Min: 1, Max: 1}, {Max: 1}}
	settings := frameworktest.Settings{Stabilizers: []stabilizer{eagerVolume(t, 0)}}
	settings.Oracles = append(settings.Oracles, framework.Define("knowing", "", func() framework.Oracle[frameworktest.Problem, int] {
		return framework.OracleFunc[frameworktest.Problem, int](func(ctx context.Context, p *frameworktest.Problem) (framework.Answer[int], error) {
			if len(p.Profits) == 0 {
				return framework.Answer[int]{Proof: framework.NoColumn()}, nil
			}
			return frameworktest.Price(ctx, p)
		})
	}))
	if result, steps := counted(t, m, settings); result.Status != framework.Infeasible || steps != 1 {
		t.Errorf("%s after %d steps", result.Status, steps)
	}
}

func TestVolumeAndBoxParameters(t *testing.T) {
	for want, component := range map[string]stabilizer{
		"steps is 0":  configured(t, stabilizers.Volume(), map[string]any{"steps": 0}),
		"min-rows -1": configured(t, stabilizers.Volume(), map[string]any{"min-rows": -1}),
		"width is 0":  configured(t, stabilizers.Box(), map[string]any{"width": 0}),
		"min-rows -2": configured(t, stabilizers.Box(), map[string]any{"min-rows": -2}),
	} {
		if _, err := component.New(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
