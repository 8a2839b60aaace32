package sectortest

import (
	"reflect"
	"slices"
	"testing"

	"github.com/branchprice/bp/sector"
)

func TestOptimumOfALane(t *testing.T) {
	// a –1.5– b –2– c –4– d, with room for two vertices in a sector.
	in := newInstance("lane", 4)
	in.Resources = []sector.Resource{{Capacity: mustParse("0.3")}}
	for v, demand := range []string{"0.1", "0.2", "0.1", "0.2"} {
		in.Vertices[v].Demand = []sector.Decimal{mustParse(demand)}
	}
	for v, length := range []string{"1.5", "2", "4"} {
		in.Arcs = append(in.Arcs, sector.Arc{From: v, To: v + 1, Length: mustParse(length)})
	}
	if got := len(Sectors(in, sector.Median)); got != 10 {
		t.Errorf("%d sectors, want 4 single vertices and 6 pairs", got)
	}
	for _, c := range []struct {
		sectors   int
		objective sector.Objective
		cost      float64
		feasible  bool
	}{
		{1, sector.Median, 0, false}, {2, sector.Median, 5.5, true}, {2, sector.Radius, 5.5, true},
		{2, sector.Center, 4, true}, {3, sector.Center, 1.5, true}, {9, sector.Median, 0, true},
	} {
		in.MaxSectors = c.sectors
		if cost, feasible := Optimum(in, c.objective); cost != c.cost || feasible != c.feasible {
			t.Errorf("%+v: got %v, %v", c, cost, feasible)
		}
	}
}

// The verifier prices every choice of sectors, which checks the subset recursion by other means.
func TestOptimumIsTheCheapestVerifiedCover(t *testing.T) {
	for seed := range 200 {
		in := RandomInstance(seed)
		if len(in.Vertices) > 4 {
			continue
		}
		for _, objective := range sector.Objectives() {
			var costs []float64
			var choose func(chosen []sector.Sector, rest []sector.PricedSector)
			choose = func(chosen []sector.Sector, rest []sector.PricedSector) {
				if cover, err := sector.Verify(in, objective, chosen); err == nil {
					costs = append(costs, cover.Cost)
					return
				}
				for i, s := range rest {
					if len(chosen) < in.MaxSectors && (len(chosen) == 0 || chosen[len(chosen)-1].Center < s.Center) {
						choose(append(chosen, s.Sector), rest[i+1:])
					}
				}
			}
			choose(nil, Sectors(in, objective))
			cost, feasible := Optimum(in, objective)
			if feasible != (len(costs) > 0) || feasible && cost != slices.Min(costs) {
				t.Fatalf("seed %d, %s: got %v, %v, but covers cost %v", seed, objective, cost, feasible, costs)
			}
		}
	}
}

func TestRandomInstancesAreVaried(t *testing.T) {
	const seeds = 300
	count := map[string]int{}
	for seed := range seeds {
		in := RandomInstance(seed)
		if !reflect.DeepEqual(in, RandomInstance(seed)) {
			t.Fatalf("seed %d gives two instances", seed)
		}
		net, err := sector.Compile(t.Context(), in)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		_, feasible := Optimum(in, sector.Median)
		for trait, has := range map[string]bool{
			"infeasible": !feasible, "rounded": net.Rounded, "irrational": !net.Integral, "directed": in.Directed,
			"matrix": in.Distances != nil, "no resource": len(in.Resources) == 0, "oversized vertex": slices.Contains(net.Trees, nil),
		} {
			count[trait] += 0
			if has {
				count[trait]++
			}
		}
	}
	t.Log(count)
	for trait, n := range count {
		if n < 3 || n > seeds/3 {
			t.Errorf("%s: %d of %d instances", trait, n, seeds)
		}
	}
}

func TestRandomGraphsAreConnectedAndMostlyFeasible(t *testing.T) {
	const seeds = 20
	covers := 0
	for seed := range seeds {
		in := RandomGraph(seed, 10)
		if err := in.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if slices.ContainsFunc(Paths(in, 0), func(p Path) bool { return p.Length == nil }) {
			t.Errorf("seed %d is not connected", seed)
		}
		if _, feasible := Optimum(in, sector.Median); feasible {
			covers++
		}
	}
	t.Log(covers)
	if covers < seeds*2/3 {
		t.Errorf("only %d of %d graphs have a cover", covers, seeds)
	}
}
