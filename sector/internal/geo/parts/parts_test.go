package parts

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPartsAgreeWithTheTransitiveClosure(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		n := 1 + random.IntN(8)
		arcs := make([]Arc, random.IntN(2*n))
		for a := range arcs {
			arcs[a] = Arc{random.IntN(n), random.IntN(n)}
		}
		for weak, find := range map[bool]func(int, []Arc) ([]int, int){false: Strong, true: Weak} {
			var reaches [8][8]bool
			for _, a := range arcs {
				reaches[a[0]][a[1]] = true
				reaches[a[1]][a[0]] = reaches[a[1]][a[0]] || weak
			}
			for k := range n {
				for uv := range n * n {
					u, v := uv/n, uv%n
					reaches[u][v] = u == v || reaches[u][v] || reaches[u][k] && reaches[k][v]
				}
			}
			part, count := find(n, arcs)
			for uv := range n * n {
				if u, v := uv/n, uv%n; (part[u] == part[v]) != (reaches[u][v] && reaches[v][u]) || count != slices.Max(part)+1 {
					t.Fatalf("weak %v: %v has the %d parts %v", weak, arcs, count, part)
				}
			}
		}
	}
}
