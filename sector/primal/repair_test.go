package primal_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/primal"
)

// randomPlan puts most vertices in one sector, and some in two or none. Some of its sectors have centres.
func randomPlan(in *sector.Instance, seed int) []sector.Sector {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	plan := make([]sector.Sector, random.IntN(in.MaxSectors+3))
	for s := range plan {
		plan[s].Center = random.IntN(2*len(in.Vertices)) - len(in.Vertices)
		for v := range in.Vertices {
			if random.IntN(len(plan)) == 0 {
				plan[s].Vertices = append(plan[s].Vertices, v)
			}
		}
	}
	return plan
}

func TestRepairFindsACoverOfAlmostEveryInstanceThatHasOne(t *testing.T) {
	feasibles, repaired := 0, 0
	for seed := range trials(240) {
		in, objective := sectortest.RandomRuled(seed), sector.Objectives()[seed/2%len(sector.Objectives())]
		optimum, feasible := sectortest.Optimum(in, objective)
		sectors, isCover, err := primal.Repair(t.Context(), in, objective, randomPlan(in, seed), 0)
		if err != nil {
			t.Fatalf("%s: %v", in.Name, err)
		}
		if feasible {
			feasibles++
		}
		if !isCover {
			checkNearMiss(t, in, objective, sectors)
			continue
		}
		repaired++
		if cover, err := sector.Verify(in, objective, sectors); err != nil || !feasible || cover.Cost < optimum*(1-1e-9) {
			t.Errorf("%s, %s: the repair is %v (%v), but the optimum is %g (feasible: %v)", in.Name, objective, cover, err, optimum, feasible)
		}
	}
	if float64(repaired) < math.Floor(0.97*float64(feasibles)) {
		t.Errorf("%d plans were repaired, of %d that can be", repaired, feasibles)
	}
}

// checkNearMiss checks that a plan, if there is one, breaks only the rules that a layout may break.
func checkNearMiss(t *testing.T, in *sector.Instance, objective sector.Objective, plan []sector.Sector) {
	t.Helper()
	if plan == nil {
		return
	}
	verifier, err := sector.NewVerifier(in)
	if err != nil {
		t.Fatal(err)
	}
	_, violations, err := verifier.Inspect(objective, plan)
	if err != nil {
		t.Fatal(err)
	}
	soft := []sector.Rule{sector.RuleCapacity, sector.RuleMinimum, sector.RuleMaxRadius, sector.RulePartition}
	if objective == sector.Diameter { // Members may fail to reach each other.
		soft = append(soft, sector.RulePath)
	}
	for _, violation := range violations {
		if !slices.Contains(soft, violation.Rule) {
			t.Errorf("%s, %s: the nearest plan is faulty: %s", in.Name, objective, violation.Message)
		}
	}
}

// balancedCover returns a town in balanced sectors, and a good cover of it.
func balancedCover(t *testing.T, seed int) (*sector.Instance, []sector.Sector) {
	t.Helper()
	in := balancedTown(t, seed, 120, 4)
	cover, isCover, err := primal.Repair(t.Context(), in, sector.Median, nil, 0)
	if err != nil || !isCover {
		t.Fatalf("seed %d: there is no cover (%v)", seed, err)
	}
	return in, cover
}

func TestRepairMovesLittle(t *testing.T) {
	const spoiled = 8
	for seed := range trials(4) {
		in, cover := balancedCover(t, seed)
		home := make([]int, len(in.Vertices))
		for s := range cover {
			for _, v := range cover[s].Vertices {
				home[v] = s
			}
		}
		for _, v := range rand.New(rand.NewPCG(uint64(seed), 0)).Perm(len(home))[:spoiled] {
			home[v] = (home[v] + 1) % len(cover)
		}
		plan := slices.Repeat([]sector.Sector{{Center: -1}}, len(cover))
		for v, s := range home {
			plan[s].Vertices = append(plan[s].Vertices, v)
		}
		sectors, isCover, err := primal.Repair(t.Context(), in, sector.Median, plan, 0)
		moved := 0
		for s := range sectors {
			moved += len(slices.DeleteFunc(sectors[s].Vertices, func(v int) bool { return home[v] == s }))
		}
		if err != nil || !isCover || moved > spoiled {
			t.Errorf("seed %d: %d vertices moved, where %d would do (cover: %v, %v)", seed, moved, spoiled, isCover, err)
		}
	}
}

func TestRepairLeavesACoverAlone(t *testing.T) {
	in, cover := balancedCover(t, 0)
	if sectors, isCover, err := primal.Repair(t.Context(), in, sector.Radius, cover, 1); err != nil || !isCover || !reflect.DeepEqual(sectors, cover) {
		t.Errorf("the cover %v became %v (%v)", cover, sectors, err)
	}
}

func TestRepairRefusesBadArgumentsButNotAnEndedContext(t *testing.T) {
	in := town(t, 0, 20, 3, 0.5)
	for _, plan := range [][]sector.Sector{{{Center: 20}}, {{Vertices: []int{-1}}}, {{Vertices: []int{0, 20}}}} {
		if _, _, err := primal.Repair(t.Context(), in, sector.Median, plan, 0); err == nil {
			t.Errorf("the plan %v was taken", plan)
		}
	}
	if _, _, err := primal.Repair(t.Context(), in, "area", nil, 0); err == nil {
		t.Error("an unknown objective was taken")
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, isCover, err := primal.Repair(ended, in, sector.Median, nil, 0); isCover || err != nil {
		t.Errorf("an ended context gave a cover (%v) or the error %v", isCover, err)
	}
}
