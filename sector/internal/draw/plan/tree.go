package plan

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/dijkstra"
	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// streets finds the ways within the sectors of a graph.
type streets struct {
	// out holds the indices of the arcs that leave each vertex.
	out    [][]int
	search *dijkstra.Search[*path]
}

func newStreets(in *sector.Instance) streets {
	out := make([][]int, len(in.Vertices))
	for a, arc := range in.Arcs {
		out[arc.From] = append(out[arc.From], a)
		if !in.Directed {
			out[arc.To] = append(out[arc.To], a)
		}
	}
	return streets{out: out, search: dijkstra.New(len(in.Vertices), comparePaths)}
}

// tree finds the shortest paths within one sector. A sector holds the path to each of
// its members, so with exact lengths and the problem's rule for ties it finds just those paths.
func (st streets) tree(in *sector.Instance, s sector.Sector) []Member {
	inSector := make(map[int]bool, len(s.Vertices))
	for _, v := range s.Vertices {
		inSector[v] = true
	}
	members := make([]Member, 0, len(s.Vertices))
	if !inSector[s.Center] {
		return members
	}
	st.search.Start(newPath(root(s.Center), 0))
	for st.search.Next() {
		at := st.search.Path().Label
		members = append(members, at.Member)
		for _, a := range st.out[at.Vertex] {
			to := in.Arcs[a].From + in.Arcs[a].To - at.Vertex
			if !inSector[to] || st.search.Settled(to) {
				continue
			}
			length := in.Arcs[a].Length.Rat()
			next := Member{Vertex: to, Parent: at.Vertex, Arc: a, exact: length.Add(length, at.exact)}
			st.search.Offer(newPath(next, at.arcs+1))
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

// newPath gives a member its rounded distance, and returns the path to that member.
func newPath(m Member, arcs int) dijkstra.Path[*path] {
	m.Distance, _ = m.exact.Float64()
	return dijkstra.Path[*path]{Vertex: m.Vertex, Length: m.Distance, Label: &path{m, arcs}}
}

func comparePaths(p, q *path) int {
	return cmp.Or(p.exact.Cmp(q.exact), p.arcs-q.arcs, p.Parent-q.Parent, p.Vertex-q.Vertex)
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
