package branching

import (
	"cmp"

	"github.com/branchprice/bp/framework"
)

// Orders returns every node order of this package.
func Orders() []framework.Component[framework.NodeOrder] {
	return []framework.Component[framework.NodeOrder]{BestFirst(), DepthFirst()}
}

// BestFirst solves the node of least bound next. It needs the fewest nodes.
func BestFirst() framework.Component[framework.NodeOrder] {
	return framework.Define("best-first", "the node of least bound", func() framework.NodeOrder { return bestFirst{} }).In(framework.Recommended)
}

// DepthFirst solves the newest node next. It needs the least memory.
func DepthFirst() framework.Component[framework.NodeOrder] {
	return framework.Define("depth-first", "the newest node", func() framework.NodeOrder { return depthFirst{} })
}

type (
	bestFirst  struct{}
	depthFirst struct{}
)

func (bestFirst) Before(a, b framework.OpenNode) bool {
	return cmp.Or(cmp.Compare(a.Bound, b.Bound), b.ID-a.ID) < 0
}

func (depthFirst) Before(a, b framework.OpenNode) bool { return a.ID > b.ID }
