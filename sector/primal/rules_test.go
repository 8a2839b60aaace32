package primal_test

import (
	"context"
	"flag"
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/nearmiss"
	"github.com/branchprice/bp/sector/primal"
)

var ruledTrials = flag.Int("ruled", 160, "the number of tiny instances with planning rules")

type scope = framework.Scope[sector.Problem, sector.Sector]

// watched passes each cover of a heuristic to a function, since the search itself drops one that breaks a rule in silence.
type watched struct {
	sector.Heuristic
	watch func([]sector.Sector)
}

type watchedScope struct {
	scope
	watch func([]sector.Sector)
}

func (h watched) Search(ctx context.Context, s scope, relaxation framework.Relaxation[sector.Sector]) error {
	return h.Heuristic.Search(ctx, watchedScope{s, h.watch}, relaxation)
}

func (s watchedScope) Submit(solution framework.Solution[sector.Sector]) error {
	var sectors []sector.Sector
	for _, use := range solution.Columns {
		sectors = append(sectors, use.Column)
	}
	s.watch(sectors)
	return s.scope.Submit(solution)
}

// verified makes the test fail if a heuristic submits anything but a cover.
func verified(t *testing.T, in *sector.Instance, objective sector.Objective, heuristics ...heuristic) (all []heuristic) {
	t.Helper()
	for _, h := range heuristics {
		watch := func(sectors []sector.Sector) {
			if _, err := sector.Verify(in, objective, sectors); err != nil {
				t.Errorf("%s, %s: %s submitted no cover: %v", in.Name, objective, h.Name, err)
			}
		}
		all = append(all, heuristic{Name: h.Name, Build: func([]framework.Parameter) (sector.Heuristic, error) {
			inner, err := h.New()
			return watched{inner, watch}, err
		}})
	}
	return all
}

func TestHeuristicsKeepTheRulesOfTinyInstances(t *testing.T) {
	sources := map[string]int{}
	for seed := range trials(*ruledTrials) {
		in, objective := sectortest.RandomRuled(seed), sector.Objectives()[seed/2%4]
		if seed%5 == 0 {
			loosen(in)
		}
		cost, feasible := sectortest.Optimum(in, objective)
		for _, heuristics := range [][]heuristic{
			{eager(primal.Swap()), eager(primal.Negotiate(oracles.Auto()))},
			{eager(primal.Anneal())},
			{eager(primal.Nearest()), eager(primal.Resolve(unaided()))},
		} {
			s := unaided()
			s.Heuristics, s.Seed = verified(t, in, objective, heuristics...), uint64(seed)
			r := solve(t, in, objective, s, sources)
			if feasible && (r.Status != framework.Optimal || math.Abs(r.Value-cost) > 1e-6*cost) || !feasible && r.Status != framework.Infeasible {
				t.Errorf("%s, %s: %s at %g, want %g (feasible: %v)", in.Name, objective, r.Status, r.Value, cost, feasible)
			}
		}
	}
	if (sources["swap"] == 0 || sources["anneal"] == 0 || sources["nearest"] == 0) && !testing.Short() {
		t.Errorf("the covers came from %v", sources)
	}
}

// ruledTown returns a town with some rules that leave it many covers.
func ruledTown(t *testing.T, seed, vertices, sectors int, rules sectortest.Rules) *sector.Instance {
	t.Helper()
	in := sectortest.WithRules(town(t, seed, vertices, sectors, 1), rules&^sectortest.RequiredCenters&^sectortest.Minimum&^sectortest.MaxRadius, seed)
	if rules&sectortest.RequiredCenters != 0 {
		in.Vertices[seed%vertices].Center = sector.CenterRequired
	}
	for r := range in.Resources {
		if rules&sectortest.Minimum != 0 {
			in.Resources[r].Minimum = sector.DecimalOf(in.Resources[r].Capacity.Float64() / 4)
		}
	}
	if rules&sectortest.MaxRadius != 0 {
		longest := 0.0
		for _, path := range sectortest.Paths(in, 0) {
			length, _ := path.Length.Float64()
			longest = max(longest, length)
		}
		in.MaxRadius = new(sector.DecimalOf(0.45 * longest))
	}
	return in
}

// These heuristics seldom have a turn on a tiny instance.
func TestRegionsKeepTheRules(t *testing.T) {
	first := once(primal.Nearest())
	first.Name = "first"
	for _, h := range []heuristic{primal.Negotiate(oracles.Auto()), primal.Resolve(unaided())} {
		gains := 0
		for seed := range trials(12) {
			rules := sectortest.RandomRules(seed) | sectortest.Rules(1)<<(seed%7)
			in, objective := ruledTown(t, seed, 50, 8, rules), sector.Objectives()[seed/2%2]
			_, sources := solveForEffort(t, in, objective, 6e7, verified(t, in, objective, first, eager(h))...)
			gains += sources[h.Name]
		}
		if gains == 0 && !testing.Short() {
			t.Errorf("%s improved no cover", h.Name)
		}
	}
}

func TestOraclesThatIgnoreMinimumsStayOut(t *testing.T) {
	in, ignorant := ruledTown(t, 0, 50, 8, sectortest.Minimum|sectortest.MinSectors), unaided()
	in.Resources[0].Minimum = sector.DecimalOf(0.45 * in.Resources[0].Capacity.Float64())
	ignorant.Oracles = []framework.Component[sector.Oracle]{oracles.BBSteep()}
	result, sources := solveForEffort(t, in, sector.Median, 1e8, once(primal.Anneal()), eager(primal.Negotiate(oracles.BBSteep())), eager(primal.Resolve(ignorant)))
	if result.Cover == nil || sources["negotiate"]+sources["resolve"] > 0 {
		t.Errorf("%s, with covers from %v", result.Status, sources)
	}
}

func TestSwapKeepsWeightsAndCentres(t *testing.T) {
	for seed := range trials(4) {
		in := ruledTown(t, seed, 170, 12, sectortest.Weights|sectortest.NeverCenters|sectortest.RequiredCenters|sectortest.Partition)
		loosen(in)
		result, sources := solveForEffort(t, in, sector.Median, 1e8, verified(t, in, sector.Median, primal.Swap())...)
		if sources["swap"] == 0 || !(result.Gap < 0.02) {
			t.Errorf("seed %d: the gap is %g, with covers from %v", seed, result.Gap, sources)
		}
	}
}

func balancedTown(t *testing.T, seed, vertices, sectors int) *sector.Instance {
	t.Helper()
	in := town(t, seed, vertices, sectors, 1)
	if err := in.SetBalance(sector.DecimalOf(0.05)); err != nil {
		t.Fatal(err)
	}
	return in
}

func TestAnnealCoversRuledTownsBeforeTheRootIsSolved(t *testing.T) {
	primal.ShrinkBalls(t)
	for seed := range trials(4) {
		objective := sector.Objectives()[(seed+3)%4]
		for _, in := range []*sector.Instance{balancedTown(t, seed, 200, 6), ruledTown(t, seed, 200, 25, sectortest.AllRules)} {
			s, sources := unaided(), map[string]int{}
			s.Heuristics, s.Gap = verified(t, in, objective, primal.Anneal()), 1 // any cover will do
			if r := solve(t, in, objective, s, sources); r.Cover == nil || r.Stats.Iterations > 0 {
				t.Errorf("%s, %s: %s after %d rounds, with covers from %v", in.Name, objective, r.Status, r.Stats.Iterations, sources)
			}
		}
	}
}

// No two sectors hold five demands of 3 within a capacity of 8. The nearest loads are 9 and 6.
func TestASearchWithoutACoverLeavesItsNearestPlan(t *testing.T) {
	in := &sector.Instance{MaxSectors: 2, Partition: true, Resources: []sector.Resource{{Name: "waste", Capacity: sector.DecimalOf(8)}}}
	for _, id := range []string{"a", "b", "c", "d", "e"} {
		in.Vertices = append(in.Vertices, sector.Vertex{ID: id, Demand: []sector.Decimal{sector.DecimalOf(3)}})
	}
	for v := range len(in.Vertices) - 1 {
		in.Arcs = append(in.Arcs, sector.Arc{From: v, To: v + 1, Length: sector.DecimalOf(1)})
	}
	ctx, keeper := nearmiss.Watch(t.Context())
	s := unaided()
	s.Heuristics = []heuristic{primal.Anneal()}
	if r, err := sector.Solve(ctx, in, sector.Median, s); err != nil || r.Status != framework.Infeasible {
		t.Fatalf("the search gave %v, %v", r, err)
	}
	verifier, err := sector.NewVerifier(in)
	if err != nil {
		t.Fatal(err)
	}
	_, violations, err := verifier.Inspect(sector.Median, keeper.Plan())
	if err != nil || len(violations) != 1 || violations[0].Rule != sector.RuleCapacity || violations[0].Amount != 1 {
		t.Errorf("the nearest plan %v has the faults %v (%v), and not just an excess of 1", keeper.Plan(), violations, err)
	}
}
