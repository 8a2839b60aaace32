package framework

import (
	"cmp"
	"container/heap"
	"math"
)

// queue holds the open nodes twice: by bound, and in the order in which they are solved.
type queue struct {
	// order is nil if the nodes are solved in the order of their bounds.
	order NodeOrder
	heaps [2][]*node
}

// nodeHeap is one of the queue's two heaps.
type nodeHeap struct {
	*queue
	which int
}

// These constants index the heaps of a queue.
const (
	byBound = iota
	byOrder
)

func (h nodeHeap) Len() int { return len(h.heaps[h.which]) }

func (h nodeHeap) Less(i, j int) bool {
	a, b := h.heaps[h.which][i], h.heaps[h.which][j]
	if h.which == byOrder && h.order != nil {
		return h.order.Before(OpenNode{a.id, a.path.depth(), a.bound}, OpenNode{b.id, b.path.depth(), b.bound})
	}
	return cmp.Or(cmp.Compare(a.bound, b.bound), b.id-a.id) < 0
}

func (h nodeHeap) Swap(i, j int) {
	nodes := h.heaps[h.which]
	nodes[i], nodes[j] = nodes[j], nodes[i]
	nodes[i].place[h.which], nodes[j].place[h.which] = i, j
}

func (h nodeHeap) Push(n any) {
	n.(*node).place[h.which] = h.Len()
	h.heaps[h.which] = append(h.heaps[h.which], n.(*node))
}

func (h nodeHeap) Pop() any {
	nodes := h.heaps[h.which]
	nodes[len(nodes)-1] = nil
	h.heaps[h.which] = nodes[:len(nodes)-1]
	return nil
}

func (q *queue) len() int { return len(q.heaps[byBound]) }

func (q *queue) push(n *node) {
	heap.Push(nodeHeap{q, byBound}, n)
	heap.Push(nodeHeap{q, byOrder}, n)
}

// next returns the node that is solved next. The queue must not be empty.
func (q *queue) next() *node { return q.heaps[byOrder][0] }

// pop removes and returns the next node.
func (q *queue) pop() *node {
	n := q.next()
	heap.Remove(nodeHeap{q, byBound}, n.place[byBound])
	heap.Remove(nodeHeap{q, byOrder}, n.place[byOrder])
	return n
}

func (q *queue) reorder(order NodeOrder) {
	q.order = order
	heap.Init(nodeHeap{q, byOrder})
}

func (q *queue) leastBound() float64 {
	if q.len() == 0 {
		return math.Inf(1)
	}
	return q.heaps[byBound][0].bound
}

// guardedOrder is a NodeOrder whose panics name the component.
type guardedOrder named[NodeOrder]

func (o guardedOrder) Before(a, b OpenNode) bool {
	defer o.blamePanic()
	return o.instance.Before(a, b)
}
