package sector

import (
	"math"
	"slices"
)

// treeBuilder takes the vertices that a centre reaches, nearest first, keeps
// those whose path fits the capacities, and lays them out depth first.
type treeBuilder struct {
	net  *Network
	kept []int32

	// The rest is by vertex. The caller sets a vertex's parent before adding it.
	parent   []int32
	distance []float64
	// depth counts the vertices on the path; it is 0 for one that is not kept.
	depth []int32
	// load[r][v] is the load of the path to v.
	load [][]int64
	// size counts the subtree, and free is the node at which its next child goes.
	size, free []int32
	// worth and weight are the profit and the weight of the best subtree, for bestMean.
	worth, weight []float64
}

func newTreeBuilder(net *Network, n int) *treeBuilder {
	b := &treeBuilder{
		net: net, parent: make([]int32, n), distance: make([]float64, n),
		depth: make([]int32, n), size: make([]int32, n), free: make([]int32, n),
		worth: make([]float64, n), weight: make([]float64, n),
	}
	for range net.Capacity {
		b.load = append(b.load, make([]int64, n))
	}
	return b
}

func (b *treeBuilder) reset() {
	for _, v := range b.kept {
		b.depth[v] = 0
	}
	b.kept = b.kept[:0]
}

// add offers a vertex, after its parent, and says whether it is kept.
func (b *treeBuilder) add(v int32, distance float64) bool {
	parent, depth := b.parent[v], int32(1)
	if parent >= 0 {
		if b.depth[parent] == 0 {
			return false
		}
		depth += b.depth[parent]
	}
	doubt := false
	for r, load := range b.load {
		load[v] = b.net.Demand[r][v]
		if parent >= 0 {
			load[v] += load[parent]
		}
		if load[v] > b.net.Capacity[r] {
			return false
		}
		doubt = doubt || b.net.inDoubt(r, load[v], int(depth))
	}
	if doubt && !b.net.Fits(b.pathTo(v)) {
		return false
	}
	b.kept = append(b.kept, v)
	b.depth[v], b.distance[v], b.size[v] = depth, distance, 1
	return true
}

func (b *treeBuilder) pathTo(v int32) []int {
	var path []int
	for ; v >= 0; v = b.parent[v] {
		path = append(path, int(v))
	}
	return path
}

// build returns the tree of the kept vertices, or nil if there are none.
func (b *treeBuilder) build() *Tree {
	n := len(b.kept)
	if n == 0 {
		return nil
	}
	for i := n - 1; i > 0; i-- {
		b.size[b.parent[b.kept[i]]] += b.size[b.kept[i]]
	}
	t := &Tree{Vertex: make([]int32, n), Parent: make([]int32, n), End: make([]int32, n), Distance: make([]float64, n)}
	for _, v := range b.kept {
		node := int32(0)
		if parent := b.parent[v]; parent >= 0 {
			node = b.free[parent]
			b.free[parent] += b.size[v]
		}
		b.free[v] = node + 1
		t.Vertex[node], t.End[node], t.Distance[node] = v, node+b.size[v], b.distance[v]
	}
	t.Parent[0] = -1
	for node := range int32(n) {
		for child := node + 1; child < t.End[node]; child = t.End[child] {
			t.Parent[child] = node
		}
	}
	return t
}

// bestMean returns the greatest mean of reward less distance over the subtrees of the kept vertices that
// hold the centre, or 0 if that mean is not above least. A profit without weight has a mean of +Inf. The method is Dinkelbach's (1967).
func (b *treeBuilder) bestMean(rewards []float64, divisor, least float64) (mean float64) {
	for len(b.kept) > 0 && !math.IsInf(least, 1) {
		for _, v := range b.kept {
			b.weight[v] = b.net.weight(int(v))
			b.worth[v] = rewards[v] - b.weight[v]*(b.distance[v]/divisor) - b.weight[v]*least
		}
		for _, v := range slices.Backward(b.kept[1:]) {
			if b.worth[v] > 0 {
				b.worth[b.parent[v]] += b.worth[v]
				b.weight[b.parent[v]] += b.weight[v]
			}
		}
		center := b.kept[0]
		next := least + b.worth[center]/b.weight[center]
		if !(next > least) {
			break
		}
		mean, least = next, next
	}
	return mean
}
