// Package plantest gives tests instances with covers, without a search.
package plantest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// Of returns the plan of some sectors, which must be a cover. Each is a list of vertices, its centre first.
func Of(t testing.TB, in *sector.Instance, sectors ...[]int) *plan.Plan {
	t.Helper()
	var chosen []sector.Sector
	for _, vertices := range sectors {
		chosen = append(chosen, sector.Sector{Center: vertices[0], Vertices: slices.Sorted(slices.Values(vertices))})
	}
	in.MaxSectors = len(sectors)
	cover, err := sector.Verify(in, sector.Median, chosen)
	if err != nil {
		t.Fatal(err)
	}
	return plan.New(in, cover)
}

// Random returns one of [sectortest.RandomInstance] with sectors that overlap at random, or with none if a vertex fits in none.
func Random(t testing.TB, seed int) *plan.Plan {
	t.Helper()
	in, random := sectortest.RandomInstance(seed), rand.New(rand.NewPCG(uint64(seed), 0))
	all := sectortest.Sectors(in, sector.Median)
	random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	var sectors [][]int
	for v := range in.Vertices {
		if slices.Contains(slices.Concat(sectors...), v) {
			continue
		}
		i := slices.IndexFunc(all, func(s sector.PricedSector) bool { return s.Center == v })
		if i < 0 {
			return plan.New(in, nil)
		}
		others := slices.DeleteFunc(slices.Clone(all[i].Vertices), func(u int) bool { return u == v })
		sectors = append(sectors, append([]int{v}, others...))
	}
	return Of(t, in, sectors...)
}

// Town returns a road network in connected sectors. They heed neither capacities nor shortest paths, so they are only for drawing.
func Town(t testing.TB, vertices, sectors int) *plan.Plan {
	t.Helper()
	in, err := generate.Roads(vertices, 0, generate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	cover, owner := &sector.Cover{Sectors: make([]sector.PricedSector, sectors)}, map[int]int{}
	for i, center := range rand.New(rand.NewPCG(1, 1)).Perm(vertices)[:sectors] {
		owner[center] = i
		cover.Sectors[i].Center, cover.Sectors[i].Load = center, make([]float64, len(in.Resources))
	}
	for len(owner) < vertices {
		var reached [][2]int
		for _, arc := range in.Arcs {
			from, fromTaken := owner[arc.From]
			if to, toTaken := owner[arc.To]; fromTaken && !toTaken {
				reached = append(reached, [2]int{arc.To, from})
			} else if toTaken && !fromTaken {
				reached = append(reached, [2]int{arc.From, to})
			}
		}
		for _, r := range reached {
			owner[r[0]] = r[1]
		}
	}
	for v := range vertices {
		cover.Sectors[owner[v]].Vertices = append(cover.Sectors[owner[v]].Vertices, v)
	}
	return plan.New(in, cover)
}

// Lane returns vertices with these names on a line, joined by streets of length 1, each with a demand of 1 in a resource without a tight limit.
func Lane(resource string, names ...string) *sector.Instance {
	one := sector.DecimalOf(1)
	in := &sector.Instance{Resources: []sector.Resource{{Name: resource, Capacity: sector.DecimalOf(float64(len(names)))}}}
	for v, name := range names {
		in.Vertices = append(in.Vertices, sector.Vertex{ID: name, X: sector.DecimalOf(float64(v)), HasCoordinates: true, Demand: []sector.Decimal{one}})
		if v > 0 {
			in.Arcs = append(in.Arcs, sector.Arc{From: v - 1, To: v, Length: one})
		}
	}
	return in
}
