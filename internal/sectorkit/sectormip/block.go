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

// AddSteps charges a sector for how far the highest level of its nodes lies
// above the centre's: a 0/1 variable for each step up, ordered by (3.12) and
// tied to the nodes by (3.13). cost prices the height of a step.
func (b *Builder) AddSteps(block Block, level []float64, cost func(height float64) float64) {
	center := block.Tree.Center()
	levels := slices.Compact(slices.Sorted(slices.Values(level)))
	before := len(b.Columns) - 1 // step s is column before + s
	for s := 1; s < len(levels); s++ {
		y := b.Variable(b.Name("y", s, center), lp.Column{Cost: cost(levels[s] - levels[s-1]), Upper: 1}, true)
		if s > 1 {
			b.Constraint(b.Name("order", s, center), implies(y, y-1))
		}
	}
	for k, v := range block.Tree.Vertex {
		if s, _ := slices.BinarySearch(levels, level[k]); s > 0 {
			b.Constraint(b.Name("reach", 0, int(v), center), implies(block.First+k, before+s))
		}
	}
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
