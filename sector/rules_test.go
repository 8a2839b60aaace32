package sector_test

// For tens of thousands of instances: go test ./sector -run Rule -thorough 30 -timeout 0

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

// ruled returns a tiny instance with one rule or a mixture, its objective, and its optimum.
func ruled(seed int) (known, sector.Objective) {
	in, objective := sectortest.WithRules(tiny(seed), sectortest.RandomRules(seed/16), seed), sector.Objectives()[seed/4%4]
	cost, feasible := sectortest.Optimum(in, objective)
	return known{in, cost, feasible}, objective
}

func hasMinimums(in *sector.Instance) bool {
	return slices.ContainsFunc(in.Resources, func(r sector.Resource) bool { return r.Minimum.Sign() > 0 })
}

// unaided has every technique but the heuristics, so that the tree has to find the covers.
func unaided(patience float64, threads int) sector.Settings {
	s := everything(patience, threads)
	s.Heuristics = nil
	return s
}

func TestRulesAgreeWithBruteForce(t *testing.T) {
	t.Parallel()
	seen := &tally{}
	for seed := range scaled(480) {
		in, objective := ruled(seed)
		pairs, cutting := bare(), bare()
		pairs.Branching = prefer("together")
		pairs.Fixing, pairs.Enumeration = seed%3 == 0, seed%5 == 0
		cutting.Separators = list(eagerCuts())
		for k, s := range list(presets.Default(), unaided([]float64{-1, 0, 0.5}[seed%3], 1+seed%5/4), pairs, cutting) {
			name := fmt.Sprintf("seed %d, %s, %s, settings %d", seed, in.Name, objective, k)
			requireOptimum(t, name, seen.solve(t, name, in.Instance, objective, s), in.cost, in.feasible)
		}
		if !in.feasible && in.Obstacle() == "" {
			seen.add("infeasible after a search", 1)
		}
	}
	for _, what := range list("together", "cuts", "fixing", "enumeration", "infeasible after a search") {
		if seen.counts[what] == 0 && !testing.Short() {
			t.Errorf("no search had %s: %v", what, seen.counts)
		}
	}
}

func TestEveryComponentKeepsTheRules(t *testing.T) {
	t.Parallel()
	for k := range scaled(32) {
		seed := 100_000 + 19*k
		in, objective := ruled(seed)
		names, all := variants(objective, hasMinimums(in.Instance))
		for i, settings := range all {
			if names[i] == "mip" && k%25 != 3 { // it is a thousand times slower
				continue
			}
			name := fmt.Sprintf("seed %d, %s, %s, %s", seed, in.Name, objective, names[i])
			requireOptimum(t, name, solve(t, name, in.Instance, objective, settings), in.cost, in.feasible)
		}
	}
}

func TestLargePathsKeepTheRules(t *testing.T) {
	for _, kept := range []int64{1 << 20, 10} {
		t.Run(fmt.Sprintf("%d nodes kept", kept), func(t *testing.T) {
			sector.TreatAllAsLarge(t, kept)
			for k := range scaled(128) {
				seed := 200_000 + int(kept) + 3*k
				in, objective := ruled(seed)
				name := fmt.Sprintf("seed %d, %s, %s", seed, in.Name, objective)
				requireOptimum(t, name, solve(t, name, in.Instance, objective, asLarge(k, &tally{})), in.cost, in.feasible)
			}
		})
	}
}

// The first run has an oracle that cannot price pairs, and may not come back once the others could branch on them.
func TestAResumedSearchKeepsTheRules(t *testing.T) {
	t.Parallel()
	resumed, refused := 0, 0
	for k := range scaled(48) {
		in, objective := ruled(300_003 + 4*k)
		pairs := bare()
		pairs.Branching = prefer("together")
		var state []byte
		for step := 0; ; step++ {
			name := fmt.Sprintf("%s, %s, run %d", in.Name, objective, step)
			s, staged := list(unaided(0, 1+k%2), pairs)[step%2], bare()
			staged.Oracles, staged.Checkpoints.Resume = list(oracles.DP(), oracles.Auto()), state
			if step == 0 {
				s = staged
			}
			if step == 2 && objective == sector.Diameter {
				if _, err := sector.Solve(t.Context(), in.Instance, objective, staged); !errors.Is(err, framework.ErrCheckpoint) {
					t.Errorf("%s: dp resumed branches on pairs: %v", name, err)
				}
				refused++
			}
			s.NodeLimit, s.Checkpoints = step+1, framework.Checkpoints{Resume: state, Save: func(saved []byte) { state = saved }}
			r := solve(t, name, in.Instance, objective, s)
			resumed += min(step, 1)
			if r.Stop != framework.NodeLimit {
				requireOptimum(t, name, r, in.cost, in.feasible)
				break
			}
		}
	}
	if resumed == 0 || refused == 0 && !testing.Short() {
		t.Errorf("%d searches were resumed, and %d refused", resumed, refused)
	}
}

// Brute force stops short of these sizes. The settings share no technique, and the relaxing stage only adds columns.
func TestRulesAgreeAcrossTechniques(t *testing.T) {
	t.Parallel()
	seen := &tally{maxEffort: 1e8}
	for seed := range scaled(8) {
		in, objective := sectortest.WithRules(medium(t, seed), sectortest.RandomRules(2*seed+1), seed), sector.Objectives()[seed%4]
		var results []*sector.Result
		for k, settings := range list(bare(), presets.Default(), unaided(0, 2)) {
			results = append(results, seen.solve(t, fmt.Sprintf("seed %d, settings %d", seed, k), in, objective, settings))
		}
		for i, a := range results {
			for j, b := range results {
				low, _ := claim(a)
				if _, high := claim(b); low > high*(1+1e-9) || a.Stop == framework.NoProof {
					t.Errorf("seed %d, %s: settings %d prove a bound of %g (%s), and settings %d have a cover of %g", seed, objective, i, low, a.Stop, j, high)
				}
			}
		}
	}
}

func TestAnOracleThatLacksARuleIsRefusedByName(t *testing.T) {
	s := bare()
	s.Oracles = list(oracles.DP())
	in := threeInALane()
	for _, lacking := range list("the objective diameter", "the minimum loads") {
		objective := sector.Diameter
		if strings.Contains(lacking, "minimum") {
			objective, in.Resources[0].Minimum = sector.Median, decimal("5")
		}
		_, err := sector.Solve(t.Context(), in, objective, s)
		wantErrorWith(t, err, "dp")
		wantErrorWith(t, err, "does not support "+lacking)
		if !errors.Is(err, sector.ErrInstance) {
			t.Errorf("%v does not blame the instance", err)
		}
	}
}

// stubborn submits one plan, whatever the rules.
type stubborn []sector.Sector

func (s stubborn) Search(_ context.Context, scope framework.Scope[sector.Problem, sector.Sector], _ framework.Relaxation[sector.Sector]) error {
	return scope.Submit(*sector.AsSolution(s))
}

func TestAHeuristicThatIgnoresTheRulesDoesNoHarm(t *testing.T) {
	ignored := 0
	for seed := range scaled(100) {
		in, objective := ruled(400_000 + 5*seed)
		plain := solve(t, in.Name, tiny(400_000+5*seed), sector.Radius, bare())
		if plain.Cover == nil {
			continue
		}
		var plan stubborn
		for _, s := range plain.Cover.Sectors {
			plan = append(plan, s.Sector)
		}
		if _, err := sector.Verify(in.Instance, objective, plan); err == nil {
			continue
		}
		ignored++
		s := bare()
		s.Heuristics = list(framework.Define("stubborn", "", func() sector.Heuristic { return plan }))
		requireOptimum(t, in.Name, solve(t, in.Name, in.Instance, objective, s), in.cost, in.feasible)
	}
	if ignored == 0 {
		t.Error("no plan broke a rule")
	}
}

func TestRulesHoldForLengthsOfManyMagnitudes(t *testing.T) {
	t.Parallel()
	for k := range scaled(100) {
		seed := 500_000 + 7*k
		in, objective := tiny(seed), sector.Objectives()[k%4]
		sectortest.Widen(in, seed)
		sectortest.WithRules(in, sectortest.RandomRules(seed), seed)
		cost, feasible := sectortest.Optimum(in, objective)
		name := fmt.Sprintf("seed %d, %s, %s", seed, in.Name, objective)
		requireOptimum(t, name, solve(t, name, in, objective, list(presets.Default(), unaided(-1, 1))[k/4%2]), cost, feasible)
	}
}

// Rounded to 61 bits, these demands cannot tell a load of 1 from the minimum.
func TestARoundedMinimumIsExact(t *testing.T) {
	in := lettered(2, "9", "1 1e-18 1e-30 1", joining("ab", "1"), joining("bc", "1"), joining("cd", "5"))
	in.Resources[0].Minimum = decimal("1.000000000000000001")
	if !compiled(t, in).Rounded {
		t.Fatal("the network is not rounded")
	}
	// Both sectors need b, so it is {a, b} and {b, c, d} around c.
	requireOptimum(t, in.Name, solve(t, in.Name, in, sector.Median, unaided(-1, 1)), 7, true)
}

func TestObstaclesNameEveryRuleInTheWay(t *testing.T) {
	type instance = sector.Instance
	for want, change := range map[string]func(*instance){
		"at least 3 sectors are required, but at most 2":    func(in *instance) { in.MinSectors = 3 },
		"minimum of 11 for \"waste\" exceeds its capacity":  func(in *instance) { in.Resources[0].Minimum = decimal("11") },
		"cannot give the minimum of 8 to each of 2 sectors": func(in *instance) { in.Partition, in.Resources[0].Minimum = true, decimal("8") },
		"vertex \"c\" lies in a separate part":              func(in *instance) { in.Arcs, in.Resources[0].Minimum = in.Arcs[:1], decimal("7") },
		"3 vertices must be centres": func(in *instance) {
			for v := range in.Vertices {
				in.Vertices[v].Center = sector.CenterRequired
			}
		},
		"reaches vertex \"a\" within the capacities and the greatest distance of 1": func(in *instance) {
			in.Vertices[0].Center, in.MaxRadius = sector.CenterNever, new(decimal("1"))
		},
	} {
		in := threeInALane()
		change(in)
		if got := in.Obstacles(); len(got) != 1 || !strings.Contains(got[0].Message, want) {
			t.Errorf("got %v, want %s", got, want)
		}
		in.Vertices[1].Demand[0] = decimal("10.5")
		if got := in.Obstacles(); len(got) < 2 || !slices.Equal(got[0].Vertices, list(1)) {
			t.Errorf("with a heavy vertex, and %s: got %v", want, got)
		}
	}
}
