package sector

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// horizon gives each vertex a reach: a distance from the centre beyond which no subtree of the vertex has a profit, at any rewards so far.
// The skeleton of a centre is the part of its tree in which every node is within its reach. It holds a best sector.
type horizon struct {
	net *Network
	// reach is replaced, and never changed. Only extend replaces it, under mu.
	reach   atomic.Pointer[[]float64]
	centers []outlook
	mu      sync.Mutex

	// nodes counts the nodes of the skeletons. Once it reaches capacity, further ones are grown for one problem and dropped.
	nodes    atomic.Int64
	capacity int64
	// extensions counts the calls of extend.
	extensions atomic.Int64
	// checkEffort is a moving average of what it takes to check the reaches.
	checkEffort atomic.Int64
}

// outlook is what a horizon knows of one centre.
type outlook struct {
	// radius holds the bits of the distance to the farthest vertex that is within its reach.
	radius atomic.Uint64
	// version changes whenever another vertex comes within its reach.
	version  atomic.Int64
	skeleton atomic.Pointer[skeleton]
}

type skeleton struct {
	Ball
	version int64
}

const (
	// headroom is the factor by which a reach exceeds the need, so that it seldom has to grow.
	headroom = 1.2
	// A horizon is replaced once its reach exceeds the rewards by a factor of staleExcess,
	// provided that it has been extended staleRounds times, which is about what a new one costs.
	staleExcess = 2
	staleRounds = 25
	// A check of the reaches takes visitEffort for each vertex that its searches visit, and its average follows checksAveraged checks.
	visitEffort    = 60
	checksAveraged = 4
)

// horizonFor returns the model's horizon, or a fresh one if earlier rewards have left it far too wide.
func (m *Model) horizonFor(rewards []float64) *horizon {
	h := m.horizon.Load()
	if h == nil || h.isStale(rewards) {
		h = &horizon{net: m.net, centers: make([]outlook, m.Size()), capacity: m.pricedNodes}
		h.reach.Store(new(make([]float64, m.Size())))
		m.horizon.Store(h)
	}
	return h
}

func (h *horizon) isStale(rewards []float64) bool {
	if h.extensions.Load() < staleRounds {
		return false
	}
	// The number of centres within a reach grows with about its square.
	var held, needed float64
	for v, reach := range *h.reach.Load() {
		if h.net.weight(v) > 0 {
			need := h.net.breakEven(v, rewards[v])
			held += reach * reach
			needed += need * need
		}
	}
	return held > staleExcess*staleExcess*needed
}

// extend raises the reaches that some rewards have outgrown, and tells the centres that it concerns. It returns the effort of the check.
func (h *horizon) extend(ctx context.Context, rewards []float64) (effort float64, _ error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.extensions.Add(1)
	old := *h.reach.Load()
	reach, effort, err := h.raised(ctx, old, rewards)
	if err != nil {
		return 0, err
	}
	h.reach.Store(&reach)
	for v := range reach {
		if reach[v] == old[v] {
			continue
		}
		if err := ctx.Err(); err != nil {
			h.reach.Store(&old) // The next call then tells the other centres.
			return 0, err
		}
		h.net.servers(v, reach[v], func(center int32, distance float64) {
			if distance > old[v] {
				c := &h.centers[center]
				c.radius.Store(max(c.radius.Load(), math.Float64bits(distance))) // Distances are ordered as their bits are.
				c.version.Add(1)
			}
		})
	}
	h.checkEffort.Add((int64(effort) - h.checkEffort.Load()) / checksAveraged)
	return effort, nil
}

// raised returns reaches that hold for the rewards, and that are no lower than the old ones.
//
// A subtree of a vertex has a profit only while the distance to the vertex is below the subtree's mean of reward less depth. In the
// subtree with the best such mean, every node exceeds that mean by its own depth. So reaches hold once none is exceeded by
// a subtree of nodes that are within their own reach, by induction from the greatest mean down.
// With weights, the mean is the sum of reward less weighted depth, divided by the sum of the weights.
func (h *horizon) raised(ctx context.Context, old, rewards []float64) (reach []float64, effort float64, _ error) {
	reach = slices.Clone(old)
	for v, reward := range rewards {
		if need := h.net.breakEven(v, reward); need > reach[v] {
			reach[v] = headroom * need
		}
	}
	const rounding = 1e-9
	for changed := true; changed; {
		changed = false
		for v := range reach {
			if v%256 == 0 && ctx.Err() != nil {
				return nil, 0, ctx.Err()
			}
			if math.IsInf(reach[v], 1) {
				continue
			}
			mean, visited := h.net.geometry.bestMean(v, rewards, reach, h.net.divisor)
			effort += visitEffort * float64(visited)
			if mean*(1+rounding) > reach[v] {
				reach[v] = headroom * mean
				changed = true
			}
		}
	}
	return reach, effort, nil
}

// kept returns the skeleton that the horizon holds for a centre, or nil. The horizon may be nil.
func (h *horizon) kept(center int) *Ball {
	if h == nil {
		return nil
	}
	if s := h.centers[center].skeleton.Load(); s != nil {
		return &s.Ball
	}
	return nil
}

// skeleton returns that of a centre, as a ball of no radius.
func (h *horizon) skeleton(center int) *Ball {
	c := &h.centers[center]
	version := c.version.Load()
	old := c.skeleton.Load()
	if old != nil && old.version == version {
		return &old.Ball
	}
	tree := h.net.skeleton(center, math.Float64frombits(c.radius.Load()), *h.reach.Load())
	s := &skeleton{Ball: Ball{Tree: tree, vertices: len(h.centers)}, version: version}
	growth := int64(tree.Len())
	if old != nil {
		growth -= int64(old.Len())
	}
	if h.nodes.Load()+growth <= h.capacity && c.skeleton.CompareAndSwap(old, s) {
		h.nodes.Add(growth)
	}
	return &s.Ball
}
