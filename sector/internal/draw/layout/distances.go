package layout

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// reach is a vertex and how far away it is.
type reach struct {
	vertex   int
	distance float64
}

// space returns the vertices nearest to one, itself first, up to a number. It ignores directions.
type space func(from, most int) []reach

func spaceOf(in *sector.Instance) space {
	if in.Distances != nil {
		return matrixSpace(in.Distances)
	}
	neighbors := make([][]reach, len(in.Vertices))
	for _, arc := range in.Arcs {
		length := arc.Length.Float64()
		neighbors[arc.From] = append(neighbors[arc.From], reach{arc.To, length})
		neighbors[arc.To] = append(neighbors[arc.To], reach{arc.From, length})
	}
	return graphSpace(neighbors)
}

func nearerFirst(a, b reach) int {
	return cmp.Or(cmp.Compare(a.distance, b.distance), a.vertex-b.vertex)
}

// matrixSpace reads rows only, which spares it half the work; the layout averages the two directions.
func matrixSpace(distances [][]sector.Decimal) space {
	return func(from, most int) []reach {
		others := make(reachQueue, 0, len(distances))
		for v, distance := range distances[from] {
			if v != from {
				others = append(others, reach{v, distance.Float64()})
			}
		}
		found := []reach{{from, 0}}
		for heap.Init(&others); len(others) > 0 && len(found) < most; {
			found = append(found, heap.Pop(&others).(reach))
		}
		return found
	}
}

// graphSpace is Dijkstra's algorithm.
func graphSpace(neighbors [][]reach) space {
	for _, list := range neighbors {
		slices.SortFunc(list, nearerFirst)
	}
	best := slices.Repeat([]float64{math.Inf(1)}, len(neighbors))
	return func(from, most int) (found []reach) {
		queue := reachQueue{{from, 0}}
		for best[from] = 0; len(queue) > 0 && len(found) < most; {
			at := heap.Pop(&queue).(reach)
			if at.distance > best[at.vertex] {
				continue
			}
			found = append(found, at)
			for _, next := range neighbors[at.vertex] {
				if next.distance += at.distance; next.distance < best[next.vertex] {
					best[next.vertex] = next.distance
					heap.Push(&queue, next)
				}
			}
		}
		for _, seen := range slices.Concat(found, queue) {
			best[seen.vertex] = math.Inf(1)
		}
		return found
	}
}

type reachQueue []reach

func (q *reachQueue) Len() int           { return len(*q) }
func (q *reachQueue) Less(i, j int) bool { return nearerFirst((*q)[i], (*q)[j]) < 0 }
func (q *reachQueue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *reachQueue) Push(item any)      { *q = append(*q, item.(reach)) }

func (q *reachQueue) Pop() (last any) {
	*q, last = (*q)[:len(*q)-1], (*q)[len(*q)-1]
	return last
}
