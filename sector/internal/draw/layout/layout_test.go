package layout

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/plan/plantest"
)

func TestDistancesOfThePlaneGiveThePlaneBack(t *testing.T) {
	const side = 9
	in := &sector.Instance{Vertices: make([]sector.Vertex, side*side), Distances: make([][]sector.Decimal, side*side)}
	for u := range in.Vertices {
		for v := range in.Vertices {
			in.Distances[u] = append(in.Distances[u], sector.DecimalOf(1e6*math.Hypot(float64(u%side-v%side), float64(u/side-v/side))))
		}
	}
	at, distortion := ByDistance(in)
	scale := r2.Norm(r2.Sub(at[0], at[len(at)-1])) / in.Distances[0][len(at)-1].Float64()
	for u := range at {
		for v := range u {
			if ratio := r2.Norm(r2.Sub(at[u], at[v])) / scale / in.Distances[u][v].Float64(); !(math.Abs(ratio-1) < 0.1) {
				t.Fatalf("vertices %d and %d are drawn at %.2f of their distance", u, v, ratio)
			}
		}
	}
	if distortion > 0.02 {
		t.Errorf("distortion %v", distortion)
	}
}

func TestIslandsKeepEachVertexNearestToItsOwnCentre(t *testing.T) {
	p := plantest.Town(t, 200, 7)
	start, _ := ByDistance(p.Instance)
	at := Islands(p, start)
	for v, owner := range p.Owner {
		radius := radialTree(p, owner).radius
		for u, other := range p.Owner {
			if apart := r2.Norm(r2.Sub(at[u], at[p.Sectors[owner].Center])); (apart < radius) != (other == owner) || u != v && at[u] == at[v] {
				t.Fatalf("vertex %d of sector %d lies %v from the centre of sector %d, whose radius is %v", u, other, apart, owner, radius)
			}
		}
	}
}

func TestAVertexWithoutCoordinatesGoesBetweenItsNeighbours(t *testing.T) {
	in := plantest.Lane("bins", "a", "b", "c")
	in.Vertices[1].HasCoordinates, in.Arcs[1].Length = false, sector.DecimalOf(3)
	at := []r2.Vec{{X: 10}, {}, {X: 18}}
	Complete(in, at, 0)
	if at[1] != (r2.Vec{X: 12}) {
		t.Errorf("got %v", at)
	}
}
