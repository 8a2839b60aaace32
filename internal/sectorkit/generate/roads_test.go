package generate

import (
	"math"
	"slices"
	"testing"

	"github.com/branchprice/bp/sector"
)

func TestEveryJunctionReachesEveryOther(t *testing.T) {
	for n := 1; n <= 90; n++ {
		oneWay := []float64{0, 0.3, 1}[n%3]
		net, err := wholeTrees(t.Context(), *valid(t)(Roads(n, oneWay, Options{Seed: uint64(n)})))
		if err != nil || slices.ContainsFunc(net.Trees, func(tree *sector.Tree) bool { return tree.Len() < n }) {
			t.Errorf("%d vertices with a one-way share of %v are not connected; error %v", n, oneWay, err)
		}
	}
}

func TestRoadsLookLikeATown(t *testing.T) {
	const n = 2000
	in := valid(t)(Roads(n, 0, Options{}))
	degree := make([]int, n)
	for _, arc := range in.Arcs {
		degree[arc.From]++
		degree[arc.To]++
	}
	var share [5]float64
	for _, d := range degree {
		share[d] += 1.0 / n
	}
	if in.Directed || share[1] < 0.05 || share[1] > 0.2 || share[3]+share[4] < 0.6 {
		t.Errorf("directed %v, with shares by degree %.2f", in.Directed, share)
	}
	arcs := len(valid(t)(Roads(n, 0.3, Options{})).Arcs)
	if oneWay := 2 - float64(arcs)/float64(len(in.Arcs)); oneWay < 0.22 || oneWay > 0.32 {
		t.Errorf("a share of %.2f is one-way", oneWay)
	}
}

func TestStreetsNeitherCrossNorBeatTheStraightLine(t *testing.T) {
	in := valid(t)(Roads(300, 0, Options{Seed: 5}))
	var x, y []float64
	for _, vertex := range in.Vertices {
		x, y = append(x, vertex.X.Float64()), append(y, vertex.Y.Float64())
	}
	separates := func(a, b sector.Arc) bool {
		side := func(v int) float64 {
			return (x[a.To]-x[a.From])*(y[v]-y[a.From]) - (y[a.To]-y[a.From])*(x[v]-x[a.From])
		}
		return side(b.From)*side(b.To) < 0
	}
	for i, a := range in.Arcs {
		if straight := math.Hypot(x[a.To]-x[a.From], y[a.To]-y[a.From]); a.Length.Float64() < straight {
			t.Errorf("%v is shorter than the straight line, %v", a, straight)
		}
		for _, b := range in.Arcs[:i] {
			if separates(a, b) && separates(b, a) {
				t.Errorf("%v crosses %v", a, b)
			}
		}
	}
}

func BenchmarkRoads(b *testing.B) {
	for b.Loop() {
		if _, err := Roads(10000, 0.1, Options{Resources: 2}); err != nil {
			b.Fatal(err)
		}
	}
}
