package dijkstra

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

const noArc = 1 << 20

func TestTheDistancesAreThoseOfFloydAndWarshall(t *testing.T) {
	const n = 12
	random := rand.New(rand.NewPCG(1, 2))
	search := New(n, cmp.Compare[int])
	// The label is the exact length, and Length is so coarse that the label often decides.
	pathTo := func(vertex, length int) Path[int] {
		return Path[int]{Vertex: vertex, Length: float64(length / 4), Label: length}
	}
	for range 100 {
		var arcs [n][n]int
		for i := range n {
			for j := range n {
				arcs[i][j] = noArc
				if random.IntN(4) == 0 {
					arcs[i][j] = random.IntN(10)
				}
			}
			arcs[i][i] = 0
		}
		want := arcs
		for k := range n {
			for i := range n {
				for j := range n {
					want[i][j] = min(want[i][j], want[i][k]+want[k][j])
				}
			}
		}
		for source := range n {
			got := slices.Repeat([]int{noArc}, n)
			var order []int
			search.Start(pathTo(source, 0))
			for search.Next() {
				at := search.Path()
				got[at.Vertex] = at.Label
				order = append(order, at.Label)
				for to, length := range arcs[at.Vertex] {
					if length != noArc {
						search.Offer(pathTo(to, at.Label+length))
					}
				}
			}
			if !slices.Equal(got, want[source][:]) || !slices.IsSorted(order) {
				t.Fatalf("got %v in the order %v, want %v", got, order, want[source])
			}
		}
	}
}
