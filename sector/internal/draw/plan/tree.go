package plan

import (
	"cmp"
	"container/heap"
	"math"
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// streets holds the indices of the arcs that leave each vertex.
type streets [][]int

func newStreets(in *sector.Instance) streets {
	out := make(streets, len(in.Vertices))
	for a, arc := range in.Arcs {
		out[arc.From] = append(out[arc.From], a)
		if !in.Directed {
			out[arc.To] = append(out[arc.To], a)
		}
	}
	return out
}

// tree is Dijkstra's algorithm within one sector. A sector holds the path to each of
// its members, so with exact lengths and the problem's rule for ties it finds just those paths.
func (out streets) tree(in *sector.Instance, s sector.Sector) []Member {
	waiting := make(map[int]*path, len(s.Vertices))
	for _, v := range s.Vertices {
		waiting[v] = nil
	}
	members := make([]Member, 0, len(s.Vertices))
	for queue := (&pathQueue{{Member: root(s.Center)}}); queue.Len() > 0; {
		at, _ := heap.Pop(queue).(*path)
		if _, waits := waiting[at.Vertex]; !waits {
			continue
		}
		delete(waiting, at.Vertex)
		at.Distance, _ = at.exact.Float64()
		members = append(members, at.Member)
		for _, a := range out[at.Vertex] {
			to := in.Arcs[a].From + in.Arcs[a].To - at.Vertex
			best, waits := waiting[to]
			if !waits {
				continue
			}
			length := in.Arcs[a].Length.Rat()
			next := &path{Member{Vertex: to, Parent: at.Vertex, Arc: a, exact: length.Add(length, at.exact)}, at.arcs + 1}
			if best == nil || next.before(best) {
				waiting[to] = next
				heap.Push(queue, next)
			}
		}
	}
	return members
}

func root(center int) Member {
	return Member{Vertex: center, Parent: None, Arc: None, exact: new(big.Rat)}
}

type path struct {
	Member
	arcs int
}

func (p *path) before(q *path) bool {
	return cmp.Or(p.exact.Cmp(q.exact), p.arcs-q.arcs, p.Parent-q.Parent, p.Vertex-q.Vertex) < 0
}

type pathQueue []*path

func (q *pathQueue) Len() int           { return len(*q) }
func (q *pathQueue) Less(i, j int) bool { return (*q)[i].before((*q)[j]) }
func (q *pathQueue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *pathQueue) Push(item any)      { *q = append(*q, item.(*path)) }

func (q *pathQueue) Pop() (last any) {
	*q, last = (*q)[:len(*q)-1], (*q)[len(*q)-1]
	return last
}

// star is the tree of a sector under a matrix or a metric.
func star(in *sector.Instance, s sector.Sector) []Member {
	members := []Member{root(s.Center)}
	for _, v := range s.Vertices {
		if v != s.Center {
			m := Member{Vertex: v, Parent: s.Center, Arc: None, exact: distance(in, s.Center, v)}
			m.Distance, _ = m.exact.Float64()
			members = append(members, m)
		}
	}
	slices.SortStableFunc(members, func(a, b Member) int { return cmp.Compare(a.Distance, b.Distance) })
	return members
}

// distance is exact, but for a plain Euclidean one, which is right to a float's last digit.
func distance(in *sector.Instance, from, to int) *big.Rat {
	if in.Distances != nil {
		return in.Distances[from][to].Rat()
	}
	a, b := in.Vertices[from], in.Vertices[to]
	if in.Metric == sector.GreatCircle {
		centimetres := earth.At(a.X.Float64(), a.Y.Float64()).Centimetres(earth.At(b.X.Float64(), b.Y.Float64()))
		return big.NewRat(int64(centimetres), 100)
	}
	dx, dy := new(big.Rat).Sub(a.X.Rat(), b.X.Rat()), new(big.Rat).Sub(a.Y.Rat(), b.Y.Rat())
	square := dx.Add(dx.Mul(dx, dx), dy.Mul(dy, dy))
	if in.Metric == sector.Euclidean {
		rounded, _ := square.Float64()
		return sector.DecimalOf(math.Sqrt(rounded)).Rat()
	}
	// With h = ⌊2 × distance⌋, the floor is ⌊h / 2⌋ and the nearest is ⌊(h + 1) / 2⌋.
	halves := new(big.Int).Lsh(square.Num(), 2)
	halves.Sqrt(halves.Quo(halves, square.Denom()))
	if in.Metric == sector.EuclideanRound {
		halves.Add(halves, big.NewInt(1))
	}
	return square.SetInt(halves.Rsh(halves, 1))
}
