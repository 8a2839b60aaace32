package bb

import (
	"testing"

	"github.com/branchprice/bp/sector"
)

// A star of items that weigh 1 has its optimum at its Lagrangian bound. With the cutoff there, one descent must prove it.
func TestDescentPrunesTheNodesThatItPassed(t *testing.T) {
	const items, capacity = 24, 8
	tree := &sector.Tree{Vertex: []int32{0}, Parent: []int32{-1}, End: []int32{items + 1}, Distance: make([]float64, items+1)}
	p := &sector.Problem{Tree: tree, Demand: [][]int64{{0}}, Capacity: []int64{capacity}, Profit: []float64{0}, Cutoff: 0.5}
	for i := int32(1); i <= items; i++ {
		tree.Vertex, tree.Parent, tree.End = append(tree.Vertex, i), append(tree.Parent, 0), append(tree.End, i+1)
		p.Demand[0], p.Profit = append(p.Demand[0], 1), append(p.Profit, float64(100+i))
		if i > items-capacity {
			p.Cutoff += p.Profit[i]
		}
	}
	for _, direction := range []Direction{Steepest, Proportional} {
		answer, err := New(Settings{Direction: direction}).Price(t.Context(), p)
		if err != nil || len(answer.Columns) > 0 || answer.Work > items {
			t.Errorf("direction %d: %d columns after %d nodes, error %v; want none within %d nodes", direction, len(answer.Columns), answer.Work, err, items)
		}
	}
}
