package aggregation

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

var (
	cover     = framework.Range{Lower: 1, Upper: math.Inf(1)}
	partition = framework.Range{Lower: 1, Upper: 1}
)

func TestOnlyCoveringAndPartitioningRowsAreGrouped(t *testing.T) {
	pack, demand := framework.Range{Lower: math.Inf(-1), Upper: 1}, framework.Range{Lower: 2, Upper: math.Inf(1)}
	g := Merged([]framework.Range{pack, cover, partition, pack, demand, cover, demand, partition, partition}, 8)
	if got, want := fmt.Sprint(g.Members), "[[0] [1 5] [2 7] [3] [4] [6] [8]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestGroupsAreTheRowsThatColumnsTreatAlike(t *testing.T) {
	const n = 9
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		g, history := Merged(slices.Repeat([]framework.Range{cover}, n), n), make([]string, n)
		for range 4 {
			var column lp.Vector
			dense := make([]float64, n)
			for _, i := range r.Perm(n)[:r.IntN(n+1)] {
				dense[i] = []float64{1, 1, 1, 1, 2, 0}[r.IntN(6)]
				column.Index, column.Value = append(column.Index, i), append(column.Value, dense[i])
			}
			before, compatible := len(g.Members), g.Compatible(column)
			g.Split(column)
			if compatible != (len(g.Members) == before) || !g.Compatible(column) {
				t.Fatalf("seed %d: %v was compatible: %v, and leaves %v of %d groups", seed, column, compatible, g.Members, before)
			}
			for i := range history {
				history[i] += fmt.Sprint(dense[i])
			}
			for pair := range n * n {
				if a, b := pair/n, pair%n; slices.Contains(g.Members[g.of[a]], b) != (history[a] == history[b]) {
					t.Fatalf("seed %d: the rows %v are grouped as %v", seed, history, g.Members)
				}
			}
		}
	}
}

// A point of a simplex is the nearest to x if its positive entries have all moved
// by the same amount, and the others would not be positive after that move.
func TestProjectFindsTheNearestPoint(t *testing.T) {
	const n = 6
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 0))
		kind, sum := []framework.Range{cover, partition}[seed%2], float64(r.IntN(4))
		from := make([]float64, n)
		for i := range from {
			from[i] = float64(r.IntN(13)-6) / 2
		}
		g, to := Merged(slices.Repeat([]framework.Range{kind}, n), n), slices.Clone(from)
		g.Project(to, []float64{sum})
		shift := slices.Max(from) - slices.Max(to)
		for i := range to {
			want := from[i] - shift
			if kind == cover {
				want = max(want, 0)
			}
			if !(math.Abs(to[i]-want) < 1e-12 && math.Abs(g.Sums(to)[0]-sum) < 1e-12) || kind == cover && to[i] < 0 {
				t.Fatalf("%v with the sum %v in rows %v goes to %v", from, sum, kind, to)
			}
		}
	}
}

func TestShortestMix(t *testing.T) {
	for _, test := range []struct {
		a, b []float64
		want float64
	}{
		{[]float64{1, 0}, []float64{0, 1}, 0.5},
		{[]float64{-1}, []float64{3}, 0.75},
		{[]float64{1}, []float64{2}, 1},
		{[]float64{2}, []float64{1}, minTheta},
		{[]float64{2}, []float64{2}, 1},
	} {
		if got := shortestMix(test.a, test.b); got != test.want {
			t.Errorf("%v and %v: θ = %v, want %v", test.a, test.b, got, test.want)
		}
	}
}
