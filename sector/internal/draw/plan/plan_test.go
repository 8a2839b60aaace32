package plan_test

import (
	"math"
	"slices"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
)

func TestTreesAndOwnersAgreeWithBruteForce(t *testing.T) {
	shared := 0
	for seed := range 500 {
		p := plantest.Random(t, seed)
		shared += len(p.Shared())
		paths := make([][]sectortest.Path, len(p.Sectors))
		for i, s := range p.Sectors {
			paths[i] = sectortest.Paths(p.Instance, s.Center)
		}
		owned := 0
		for i, s := range p.Sectors {
			seen := []int{plan.None}
			for _, m := range s.Members {
				path, owner := paths[i][m.Vertex], p.Owner[m.Vertex]
				length, _ := path.Length.Float64()
				if m.Parent != path.Parent || !slices.Contains(seen, m.Parent) || math.Abs(m.Distance-length) > 1e-12*length {
					t.Fatalf("seed %d: member %+v, want %+v, after its parent", seed, m, path)
				}
				seen = append(seen, m.Vertex)
				if owner == i {
					owned++
				} else if order := path.Length.Cmp(paths[owner][m.Vertex].Length); m.Vertex == s.Center ||
					order < 0 || order == 0 && i < owner && p.Sectors[owner].Center != m.Vertex {
					t.Fatalf("seed %d: vertex %d belongs to sector %d, not %d", seed, m.Vertex, i, owner)
				}
			}
		}
		if len(p.Sectors) > 0 && owned != len(p.Owner) {
			t.Fatalf("seed %d: %d of %d vertices are held by their owner", seed, owned, len(p.Owner))
		}
	}
	if shared < 100 {
		t.Errorf("only %d shared vertices were tried", shared)
	}
}

func TestDistancesOnTheEarthAddUpToTheCost(t *testing.T) {
	in := plantest.Lane("bins", "a", "b", "c")
	in.Arcs, in.Metric = nil, sector.GreatCircle
	s := plantest.Of(t, in, []int{0, 1, 2}).Sectors[0]
	if sum := s.Members[1].Distance + s.Members[2].Distance; s.Members[1].Distance != 111195.08 || math.Abs(sum-s.Cost) > 1e-6 {
		t.Errorf("%+v", s)
	}
}

func TestShapePointsRunFromTheParent(t *testing.T) {
	in := plantest.Lane("bins", "a", "b", "c")
	in.Arcs[0].Via = []sector.Point{{X: 0.2}, {X: 0.8}}
	in.Arcs[1].Via = []sector.Point{{X: 1.2}, {X: 1.8}}
	p := plantest.Of(t, in, []int{1, 0, 2})
	got := slices.Concat(p.Via(p.Sectors[0].Members[1]), p.Via(p.Sectors[0].Members[2]))
	if want := []sector.Point{{X: 0.8}, {X: 0.2}, {X: 1.2}, {X: 1.8}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
