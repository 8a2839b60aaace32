package sectormip

import (
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/sector"
)

// Block is the 0/1 variables of one centre: column First + k says whether its sector holds node k.
type Block struct {
	Tree  *sector.Tree
	First int
}

// AddBlock adds the variables of a centre, at no cost, with their capacities (2.3) and precedences (2.4).
func (b *Builder) AddBlock(t *sector.Tree, demand [][]int64, capacity []int64) Block {
	block := Block{Tree: t, First: len(b.Columns)}
	for k, v := range t.Vertex {
		x := b.Variable(b.Name("x", 0, int(v), t.Center()), lp.Column{Upper: 1}, true)
		if k > 0 {
			b.Constraint(b.Name("parent", 0, int(v), t.Center()), implies(x, block.First+int(t.Parent[k])))
		}
	}
	for r := range capacity {
		b.addCapacity(block, r, demand[r], capacity[r])
	}
	return block
}

// Chosen returns the nodes that a solution holds, in ascending order.
func (b Block) Chosen(values []float64) []int {
	var nodes []int
	for k, x := range values[b.First : b.First+b.Tree.Len()] {
		if x > 0.5 {
			nodes = append(nodes, k)
		}
	}
	return nodes
}

// MoreThan returns the row by which a sector holds a vertex besides some, which include its centre.
func (b Block) MoreThan(vertices []int) lp.Row {
	entries := lp.Vector{Index: []int{b.First}, Value: []float64{1}}
	for k, v := range b.Tree.Vertex {
		if !slices.Contains(vertices, int(v)) {
			entries.Index = append(entries.Index, b.First+k)
			entries.Value = append(entries.Value, -1)
		}
	}
	return AtMost(entries, 0)
}
