package sector_test

import (
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	m.Run()
}

var thorough = flag.Int("thorough", 1, "a factor on the number of seeds")

func scaled(seeds int) int {
	if testing.Short() {
		return seeds/20 + 1
	}
	return seeds * *thorough
}

// tiny returns an awkward instance, or for one seed in four a graph that is likely to branch.
func tiny(seed int) *sector.Instance {
	if seed%4 == 3 {
		return sectortest.RandomGraph(seed, 9+seed/4%3)
	}
	return sectortest.RandomInstance(seed)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*math.Max(math.Abs(a), math.Abs(b)) }

func solve(t *testing.T, name string, in *sector.Instance, objective sector.Objective, settings sector.Settings) *sector.Result {
	t.Helper()
	result, err := sector.Solve(t.Context(), in, objective, settings)
	if err != nil {
		t.Fatalf("%s, %s: %v", name, objective, err)
	}
	return result
}

func requireOptimum(t *testing.T, name string, result *sector.Result, cost float64, feasible bool) {
	t.Helper()
	switch {
	case !feasible && (result.Status != framework.Infeasible || result.Reason == "" || result.Cover != nil):
		t.Fatalf("%s: got %s (%q), want infeasible", name, result.Status, result.Reason)
	case feasible && (result.Status != framework.Optimal || !near(result.Value, cost) || !near(result.Bound, cost) ||
		result.Bound > cost || result.RootBound > cost*(1+1e-9)):
		t.Fatalf("%s: got %s, value %v, bound %v, root bound %v; want %v", name, result.Status, result.Value, result.Bound, result.RootBound, cost)
	}
}

// variants returns both presets, and the thesis's with each component in turn. An oracle that cannot be the last stage is followed by auto.
func variants(objective sector.Objective, hasMinimums bool) (names []string, all []sector.Settings) {
	registry := presets.Registry()
	add := func(name string, change func(*sector.Settings)) {
		settings := presets.Thesis(objective)
		change(&settings)
		if last := settings.Oracles[len(settings.Oracles)-1].Name; last == "greedy" || last != "auto" && (hasMinimums || objective == sector.Diameter) {
			settings.Oracles = append(settings.Oracles, presets.Default().Oracles...)
		}
		names, all = append(names, name), append(all, settings)
	}
	add("default", func(s *sector.Settings) { *s = presets.Default() })
	add("two threads", func(s *sector.Settings) { *s = presets.Default(); s.Threads = 2 })
	for _, c := range registry.Oracles.All() {
		add(c.Name, func(s *sector.Settings) { s.Oracles = append(s.Oracles[:0:0], c) })
	}
	for _, c := range registry.Stabilizers.All() {
		add(c.Name, func(s *sector.Settings) { s.Stabilizers = append(s.Stabilizers[:0:0], c) })
	}
	for _, c := range registry.Branching.All() {
		add(c.Name, func(s *sector.Settings) { s.Branching = c })
	}
	for _, c := range registry.Heuristics.All() {
		add(c.Name, func(s *sector.Settings) { s.Heuristics = append(s.Heuristics, c) })
	}
	for _, c := range registry.Engines.All() {
		add(c.Name, func(s *sector.Settings) { s.LP = c })
	}
	// With 10 rows, a tiny master changes its basis as rows come and go.
	for _, rows := range []int{1, 10} {
		add(fmt.Sprint("sparse from ", rows), func(s *sector.Settings) {
			*s = presets.Default()
			s.LP = framework.Define("sparse", "", func() lp.Solver { return simplex.NewSparseFrom(rows) })
		})
	}
	return names, all
}

func TestEveryComponentAgreesWithBruteForce(t *testing.T) {
	for _, objective := range sector.Objectives() {
		t.Run(string(objective), func(t *testing.T) {
			t.Parallel()
			names, all := variants(objective, false)
			branched, infeasible := 0, 0
			for seed := range scaled(72) {
				in := tiny(seed)
				cost, feasible := sectortest.Optimum(in, objective)
				if !feasible {
					infeasible++
				}
				for i, settings := range all {
					if names[i] == "mip" && seed%25 != 3 { // it is a thousand times slower
						continue
					}
					name := fmt.Sprintf("seed %d, %s", seed, names[i])
					result := solve(t, name, in, objective, settings)
					requireOptimum(t, name, result, cost, feasible)
					if result.Stats.Nodes > 1 {
						branched++
					}
				}
			}
			if (branched == 0 || infeasible == 0) && !testing.Short() {
				t.Errorf("%d runs branched and %d instances were infeasible", branched, infeasible)
			}
		})
	}
}
