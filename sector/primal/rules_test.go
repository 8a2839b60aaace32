package primal_test

import (
	"math"
	"math/rand/v2"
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
	for seed := range trials(300) {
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
			if feasible {
				t.Logf("%s, %s: no cover", in.Name, objective)
			}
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
	for _, violation := range violations {
		if !slices.Contains(soft, violation.Rule) && !(objective == sector.Diameter && violation.Rule == sector.RulePath) {
			t.Errorf("%s, %s: the nearest plan is faulty: %s", in.Name, objective, violation.Message)
		}
	}
}
