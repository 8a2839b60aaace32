package sector

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
)

// Ball is the part of a centre's tree that lies near the centre. It never changes, and is safe for concurrent use.
type Ball struct {
	*Tree
	// Radius is the distance up to which the ball holds every node of the whole tree. It is +Inf for a whole tree.
	Radius float64

	// vertices is the number of vertices in the network.
	vertices int
	// index and byDistance are built when they are first needed, which for most balls is never.
	index      atomic.Pointer[nodeIndex]
	byDistance atomic.Pointer[[]int32]
}

// nodeIndex finds the nodes of a tree by their vertices. Each slot holds a node, or −1.
type nodeIndex struct {
	slots []int32
	// shift is 0 if each vertex has a slot of its own. Otherwise the slots are a hash table with linear probing.
	shift int
}

// directSlots is the most slots for each node at which every vertex gets a slot of its own.
const directSlots = 8

func newNodeIndex(t *Tree, vertices int) *nodeIndex {
	x := &nodeIndex{}
	size := vertices
	if vertices > directSlots*t.Len() {
		log := bits.Len(uint(2 * t.Len()))
		size = 1 << log
		x.shift = 32 - log
	}
	x.slots = slices.Repeat([]int32{-1}, size)
	for k, v := range t.Vertex {
		x.slots[x.find(t, int(v))] = int32(k)
	}
	return x
}

// find returns the slot that holds a vertex, or would hold it.
func (x *nodeIndex) find(t *Tree, vertex int) int {
	if x.shift == 0 {
		return vertex
	}
	const goldenRatio = 0x9e3779b9 // the multiplier of Fibonacci hashing
	slot := int(uint32(vertex) * goldenRatio >> x.shift)
	for x.slots[slot] >= 0 && int(t.Vertex[x.slots[slot]]) != vertex {
		slot = (slot + 1) & (len(x.slots) - 1)
	}
	return slot
}

func (b *Ball) nodeIndex() *nodeIndex {
	x := b.index.Load()
	if x == nil {
		x = newNodeIndex(b.Tree, b.vertices)
		b.index.Store(x)
	}
	return x
}

// Node returns the node of a vertex of the network, or −1 if the ball lacks the vertex.
func (b *Ball) Node(vertex int) int {
	x := b.nodeIndex()
	return int(x.slots[x.find(b.Tree, vertex)])
}

// distance returns the distance from the centre to a vertex, or +Inf if the ball lacks the vertex.
func (b *Ball) distance(vertex int) float64 {
	if k := b.Node(vertex); k >= 0 {
		return b.Distance[k]
	}
	return math.Inf(1)
}

func (b *Ball) isWhole() bool { return math.IsInf(b.Radius, 1) }

// nodesByDistance lists the nodes, nearest first.
func (b *Ball) nodesByDistance() []int32 {
	if known := b.byDistance.Load(); known != nil {
		return *known
	}
	nodes := make([]int32, b.Len())
	for k := range nodes {
		nodes[k] = int32(k)
	}
	slices.SortStableFunc(nodes, func(j, k int32) int { return cmp.Compare(b.Distance[j], b.Distance[k]) })
	b.byDistance.Store(&nodes)
	return nodes
}

// ballCache holds the largest ball that was grown for each centre. When it is full, it forgets them all.
type ballCache struct {
	balls []atomic.Pointer[Ball]
	// capacity is the most nodes that it holds.
	capacity int

	mu    sync.Mutex
	nodes int
}

func newBallCache(centers, capacity int) *ballCache {
	return &ballCache{balls: make([]atomic.Pointer[Ball], centers), capacity: capacity}
}

func (c *ballCache) get(center int) *Ball { return c.balls[center].Load() }

// keep stores a ball, unless the cache has a larger one of that centre.
func (c *ballCache) keep(b *Ball) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if old := c.get(b.Center()); old != nil {
		if old.Len() >= b.Len() && old.Radius >= b.Radius {
			return
		}
		c.nodes -= old.Len()
	}
	c.nodes += b.Len()
	if c.nodes > c.capacity {
		for center := range c.balls {
			c.balls[center].Store(nil)
		}
		c.nodes = b.Len()
	}
	c.balls[b.Center()].Store(b)
}

// Ball returns the part of a centre's tree that lies within a radius, or a larger part. It returns nil if the centre has no tree.
// A later call may return a larger ball, whose nodes have other numbers.
func (m *Model) Ball(center int, radius float64) *Ball { return m.ball(center, radius, 0) }

// BallOf is like [Model.Ball], for a ball with at least so many nodes, or else the whole tree.
func (m *Model) BallOf(center, count int) *Ball { return m.ball(center, 0, count) }

func (m *Model) ball(center int, radius float64, count int) *Ball {
	b := m.balls.get(center)
	switch {
	case b != nil && (b.isWhole() || b.Radius >= radius && b.Len() >= count):
		return b
	case m.isSmall():
		b = m.wholeBall(center)
	case b != nil:
		b = m.net.ball(center, max(radius, b.Radius), count)
	default:
		b = m.net.ball(center, radius, count)
	}
	if b != nil {
		m.balls.keep(b)
	}
	return b
}

// wholeBall returns the whole tree of a centre, or nil. The model keeps it for good.
func (m *Model) wholeBall(center int) *Ball {
	if m.whole[center].Load() == nil {
		m.whole[center].CompareAndSwap(nil, m.net.ball(center, math.Inf(1), 0))
	}
	return m.whole[center].Load()
}

// ballHolding returns a ball that holds some vertices of the network, or else the whole tree, or nil if there is no tree.
func (m *Model) ballHolding(center int, vertices ...int) *Ball {
	if m.isSmall() {
		return m.wholeBall(center)
	}
	if b := m.horizon.Load().kept(center); b != nil && b.holds(vertices) {
		return b
	}
	b := m.BallOf(center, 2*len(vertices))
	for b != nil && !b.isWhole() && !b.holds(vertices) {
		b = m.BallOf(center, 2*b.Len())
	}
	return b
}

func (b *Ball) holds(vertices []int) bool {
	x := b.nodeIndex()
	return !slices.ContainsFunc(vertices, func(v int) bool { return x.slots[x.find(b.Tree, v)] < 0 })
}
