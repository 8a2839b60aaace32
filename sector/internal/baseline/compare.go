package baseline

import (
	"cmp"
	"maps"
	"slices"

	"github.com/branchprice/bp/sector"
)

// Change is how one plan differs from an earlier one.
type Change struct {
	// Earlier gives, for each later sector, the earlier one that it continues, or −1.
	Earlier []int
	// Moves holds the vertices that no sector kept, in ascending order.
	Moves []Move
}

// Move is a vertex with the first sector that held it before and the first that holds it now. Either is −1 if there is none.
type Move struct{ Vertex, From, To int }

// Compare pairs the sectors of two plans for n vertices, those that share the most vertices first, and lists the vertices that moved.
func Compare(n int, before, after []sector.Sector) Change {
	was, is := holders(n, before), holders(n, after)
	shared := map[[2]int]int{}
	for v := range n {
		for _, earlier := range was[v] {
			for _, later := range is[v] {
				shared[[2]int{earlier, later}]++
			}
		}
	}
	pairs := slices.SortedFunc(maps.Keys(shared), func(a, b [2]int) int {
		return cmp.Or(cmp.Compare(shared[b], shared[a]), slices.Compare(a[:], b[:]))
	})
	change, continued := Change{Earlier: slices.Repeat([]int{none}, len(after))}, make([]bool, len(before))
	for _, pair := range pairs {
		if earlier, later := pair[0], pair[1]; !continued[earlier] && change.Earlier[later] == none {
			continued[earlier], change.Earlier[later] = true, earlier
		}
	}
	for v := range n {
		if !slices.ContainsFunc(is[v], func(later int) bool { return slices.Contains(was[v], change.Earlier[later]) }) {
			change.Moves = append(change.Moves, Move{v, first(was[v]), first(is[v])})
		}
	}
	return change
}

// holders lists the sectors of each vertex.
func holders(n int, plan []sector.Sector) [][]int {
	sectors := make([][]int, n)
	for k, s := range plan {
		for _, v := range s.Vertices {
			sectors[v] = append(sectors[v], k)
		}
	}
	return sectors
}

func first(sectors []int) int {
	if len(sectors) == 0 {
		return none
	}
	return sectors[0]
}
