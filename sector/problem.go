package sector

import (
	"fmt"
	"math"
	"slices"
)

// Sector is a centre with the vertices that it serves. It is the column of the model.
type Sector struct {
	// Center and Vertices are indices in Instance.Vertices.
	Center int
	// Vertices is ascending, and holds the centre.
	Vertices []int

	// padded, unless it is 0, is a radius beyond the farthest member that the column pays for.
	padded float64
}

// Tree is the shortest-path tree of one centre. Its nodes are numbered in
// depth-first order, so node 0 is the centre, and the subtree of node k is the
// nodes from k up to, but without, End[k].
type Tree struct {
	// Vertex is the vertex at each node.
	Vertex []int32
	// Parent is the parent of each node; −1 for the centre.
	Parent []int32
	End    []int32
	// Distance runs from the centre to each node, in the network's Unit. It never falls from parent to child.
	Distance []float64
}

// Center returns the vertex at the root.
func (t *Tree) Center() int { return int(t.Vertex[0]) }

// Len returns the number of nodes.
func (t *Tree) Len() int { return len(t.Vertex) }

// Sector returns the sector made of the given nodes.
func (t *Tree) Sector(nodes []int) Sector {
	vertices := make([]int, len(nodes))
	for i, k := range nodes {
		vertices[i] = int(t.Vertex[k])
	}
	slices.Sort(vertices)
	return Sector{Center: t.Center(), Vertices: vertices}
}

// Restrict returns the tree with each vertex renamed. A vertex whose new name is negative is left out, with its subtree.
func (t *Tree) Restrict(rename func(vertex int32) int32) *Tree {
	return t.restrict(func(node int32) int32 { return rename(t.Vertex[node]) })
}

func (t *Tree) restrict(vertexOf func(node int32) int32) *Tree {
	part := &Tree{}
	var add func(k, parent int32)
	add = func(k, parent int32) {
		v, at := vertexOf(k), int32(part.Len())
		if v < 0 {
			return
		}
		part.Vertex, part.Parent = append(part.Vertex, v), append(part.Parent, parent)
		part.Distance, part.End = append(part.Distance, t.Distance[k]), append(part.End, 0)
		for child := k + 1; child < t.End[k]; child = t.End[child] {
			add(child, at)
		}
		part.End[at] = int32(part.Len())
	}
	add(0, -1)
	return part
}

// within returns the tree without the nodes beyond a distance.
func (t *Tree) within(distance float64) *Tree {
	if slices.Max(t.Distance) <= distance {
		return t
	}
	return t.restrict(func(node int32) int32 {
		if t.Distance[node] > distance {
			return -1
		}
		return t.Vertex[node]
	})
}

// Problem is the pricing problem of one centre (problem 10 of the thesis):
// choose nodes of Tree, with the centre and each one's parent, within every
// capacity, to maximise the sum of their profits less the largest of their penalties.
// Minimum, Span, Pairs and Triples add to that, for the oracles that support them. Without any of them, no sector earns less.
type Problem struct {
	// Tree has at least the centre. It, Demand and Capacity are the same in all the problems of a centre,
	// unless the oracle supports [BallRequirement].
	Tree *Tree
	// Demand[r][v] is what vertex v uses of resource r; node k uses
	// Demand[r][Tree.Vertex[k]]. None is negative, and their sum fits an int64.
	Demand   [][]int64
	Capacity []int64
	// Minimum holds the least load of each resource. It is empty unless the oracle supports [MinimumRequirement].
	Minimum []int64

	// Profit holds a value for each node, of any sign.
	Profit []float64
	// Penalty holds a value for each node, of any sign, that never falls with
	// Tree.Distance and is equal at equal distances. It is empty if there are no penalties.
	Penalty []float64
	// Triples is empty unless the oracle supports [TripleRequirement].
	Triples []Triple
	// Pairs is empty unless the oracle supports [PairRequirement].
	Pairs []Pair
	// Span is nil unless the oracle supports [SpanRequirement], and a problem that has it has no Penalty. A sector pays
	// SpanWeight, which is at least 0, times the largest Span[u][v] of two of its vertices. It may not hold two whose span is +Inf.
	// Span is symmetric, 0 on its diagonal, and the same in all the problems of a model.
	Span       [][]float64
	SpanWeight float64
	// Forced nodes must be chosen, and Forbidden ones must not. They may leave no sector at all.
	Forced, Forbidden []int
	// Cutoff is the profit that a sector must exceed to be of use. It may be −Inf.
	Cutoff float64
	// Hasty allows a quick answer with a loose proof, as in [framework.Request].
	Hasty bool
	// Rough allows an answer without a proof, as in [framework.Request].
	Rough bool
}

// Triple is a penalty, above 0, that a sector pays once if it holds two or more of some nodes.
type Triple struct {
	// Nodes holds distinct nodes, or −1.
	Nodes   [3]int32
	Penalty float64
}

// Pair is a penalty, above 0, that a sector pays if it holds just one of two distinct nodes.
type Pair struct {
	Nodes   [2]int32
	Penalty float64
}

// What an oracle must support, as a [framework.Capable], to be given a Problem with Minimum, with Pairs, and with Span.
const (
	MinimumRequirement = "minimum"
	PairRequirement    = "pairs"
	SpanRequirement    = "spans"
)

// Value returns the profit of a sector, or an error that says why it is no solution of the problem.
func (p *Problem) Value(s Sector) (float64, error) {
	t := p.Tree
	if s.Center != t.Center() {
		return 0, fmt.Errorf("its centre is vertex %d, not %d", s.Center, t.Center())
	}
	if !slices.IsSorted(s.Vertices) {
		return 0, fmt.Errorf("its vertices %v are not in ascending order", s.Vertices)
	}
	chosen := make([]bool, t.Len())
	load := make([]int64, len(p.Capacity))
	profit, penalty, count := 0.0, math.Inf(-1), 0
	for k, v := range t.Vertex {
		_, chosen[k] = slices.BinarySearch(s.Vertices, int(v))
		if !chosen[k] {
			continue
		}
		if k > 0 && !chosen[t.Parent[k]] {
			return 0, fmt.Errorf("it holds vertex %d without its parent %d", v, t.Vertex[t.Parent[k]])
		}
		for r := range load {
			load[r] += p.Demand[r][v]
			if load[r] > p.Capacity[r] {
				return 0, fmt.Errorf("it exceeds capacity %d", r)
			}
		}
		count++
		profit += p.Profit[k]
		if len(p.Penalty) > 0 {
			penalty = max(penalty, p.Penalty[k])
		}
	}
	if !chosen[0] {
		return 0, fmt.Errorf("it lacks its centre %d", s.Center)
	}
	if count != len(s.Vertices) {
		return 0, fmt.Errorf("its vertices %v repeat, or are not all in the centre's tree", s.Vertices)
	}
	for r, minimum := range p.Minimum {
		if load[r] < minimum {
			return 0, fmt.Errorf("it falls short of minimum %d", r)
		}
	}
	for _, k := range p.Forced {
		if !chosen[k] {
			return 0, fmt.Errorf("it lacks the forced vertex %d", t.Vertex[k])
		}
	}
	for _, k := range p.Forbidden {
		if chosen[k] {
			return 0, fmt.Errorf("it holds the forbidden vertex %d", t.Vertex[k])
		}
	}
	if len(p.Penalty) > 0 {
		profit -= penalty
	}
	for _, triple := range p.Triples {
		if len(slices.DeleteFunc(triple.Nodes[:], func(k int32) bool { return k < 0 || !chosen[k] })) > 1 {
			profit -= triple.Penalty
		}
	}
	for _, pair := range p.Pairs {
		if chosen[pair.Nodes[0]] != chosen[pair.Nodes[1]] {
			profit -= pair.Penalty
		}
	}
	if p.Span == nil {
		return profit, nil
	}
	diameter, err := diameterOf(p.Span, s.Vertices)
	if err != nil {
		return 0, err
	}
	return profit - p.SpanWeight*diameter, nil
}
