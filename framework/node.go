package framework

import (
	"math"
	"slices"
)

// node is a region of the search tree that is yet to be closed. Its worker changes it only under the search's lock.
type node struct {
	id, parent int
	// path is nil at the root. The decisions of the restrictions are filled in from it when a worker takes the node.
	path *path
	restrictions
	// bound is proved, and not yet rounded.
	bound float64
	start *snapshot
	// distance is how far the last decision moves its quantity from the parent's solution.
	distance float64
	// plain marks the root, until cuts or fixing have had a part in its bound.
	plain bool
	place [2]int // in the queue's heaps
}

func newRoot() *node {
	return &node{parent: -1, bound: math.Inf(-1), start: &snapshot{}, plain: true}
}

// path is the last of the decisions that lead to a node. Nodes share those before it.
type path struct {
	Decision
	before *path
	length int
	// saved belongs to the checkpoint that is being written.
	saved struct{ checkpoint, number int32 }
}

func (p *path) then(d Decision) *path { return &path{Decision: d, before: p, length: p.depth() + 1} }

func (p *path) depth() int {
	if p == nil {
		return 0
	}
	return p.length
}

func (p *path) list() (decisions []Decision) {
	for ; p != nil; p = p.before {
		decisions = append(decisions, p.Decision)
	}
	slices.Reverse(decisions)
	return decisions
}
