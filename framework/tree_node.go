package framework

import (
	"math"
	"slices"
)

// node is a region of the search tree that is yet to be closed. It changes only under the tree's lock.
type node struct {
	// parent is −1 at the root.
	id, parent int
	// path is nil at the root.
	path *path
	// restrictions gets its decisions from the path when a thread takes the node.
	restrictions restrictions
	// bound is proved, and is not yet rounded.
	bound float64
	start *snapshot
	// distance is how far the last decision moves its quantity from the parent's solution.
	distance float64
	// original marks the root, until cuts or fixing have had a part in its bound.
	original bool
	// place holds the node's index in each heap of the queue.
	place [2]int
}

func newRoot() *node {
	return &node{parent: -1, bound: math.Inf(-1), start: &snapshot{}, original: true}
}

func (n *node) isRoot() bool { return n.parent < 0 }

// path is the last of the decisions that lead to a node. Nodes share the decisions before it.
type path struct {
	Decision
	before *path
	length int
	// saved says in which checkpoint the path was last written, and under which number.
	saved struct{ checkpoint, number int32 }
}

// then returns the path extended by one decision.
func (p *path) then(d Decision) *path { return &path{Decision: d, before: p, length: p.depth() + 1} }

func (p *path) depth() int {
	if p == nil {
		return 0
	}
	return p.length
}

// list returns the decisions from the root on.
func (p *path) list() (decisions []Decision) {
	for step := p; step != nil; step = step.before {
		decisions = append(decisions, step.Decision)
	}
	slices.Reverse(decisions)
	return decisions
}
