package sector

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/branchprice/bp/framework"
)

// This file cuts each pricing problem down to a ball that holds a best sector.
//
// Under Median, a leaf whose distance exceeds its reward only lowers a sector's profit. So the ball
// of a centre must reach just those vertices whose reward exceeds their distance from that centre.
// Under Radius, a sector whose radius exceeds all that any sector can earn is worse than its centre alone.

// BallRequirement is what an oracle must support, as a [framework.Capable], to be given problems whose Tree is only a [Ball]
// that holds a best sector. The tree of a centre then changes from one problem to the next, and the oracle should not keep it.
const BallRequirement = "balls"

// narrower implements [framework.Narrower] for a model that is not small.
type narrower struct{ model *Model }

func (narrower) Requirement() string { return BallRequirement }

func (n narrower) Narrow(ctx context.Context, round *framework.Narrowing) (func(*framework.Request, *Problem), error) {
	m := n.model
	ballOf, err := m.ballsFor(ctx, round)
	return func(request *framework.Request, p *Problem) {
		b := ballOf(request.Block)
		for _, limit := range request.Limits {
			switch {
			case limit.Lower <= 0:
			case m.objective != Median: // The centre alone is no longer a sector.
				b = m.Ball(request.Block, math.Inf(1))
			case b.Node(limit.Variable) < 0:
				b = m.Ball(request.Block, max(b.Radius, m.ballHolding(request.Block, limit.Variable).distance(limit.Variable)))
			}
		}
		m.pose(b, request, p)
	}, err
}

// ballsFor returns the ball of each centre for a round.
func (m *Model) ballsFor(ctx context.Context, round *framework.Narrowing) (func(center int) *Ball, error) {
	allWithin := func(radius float64) func(center int) *Ball {
		return func(center int) *Ball { return m.Ball(center, radius) }
	}
	if round.CostWeight <= 0 || m.objective == Center {
		return allWithin(math.Inf(1)), nil
	}
	rewards := rewardsOf(round)
	switch {
	case m.objective == Radius:
		return allWithin(headroom * (m.mostEarned(rewards) + countRewards(round) + round.Room) / round.CostWeight), nil
	case round.Listing:
		return allWithin(headroom * (slices.Max(rewards) + round.Room) / round.CostWeight), nil
	}
	h := m.horizonFor(rewards)
	return h.ball, h.extend(ctx, rewards, round.CostWeight)
}

// rewardsOf returns the most that each vertex adds to a sector's profit, before the sector's cost.
func rewardsOf(round *framework.Narrowing) []float64 {
	rewards := slices.Clone(round.Duals)
	for _, priced := range round.Quantities {
		switch q := priced.Quantity; q.Family {
		case tripleFamily:
			for _, v := range tripleOf(q) {
				rewards[v] += max(0, priced.Dual)
			}
		case servedFamily:
			rewards[q.I] += max(0, priced.Dual)
		}
	}
	return rewards
}

// countRewards bounds by how much the duals of counted sectors can favour one sector over another.
func countRewards(round *framework.Narrowing) (sum float64) {
	for _, priced := range round.Quantities {
		if priced.Quantity.Family == radiusFamily {
			sum += math.Abs(priced.Dual)
		}
	}
	return sum
}

// mostEarned bounds the rewards of any sector, by a fractional knapsack on each resource.
func (m *Model) mostEarned(rewards []float64) (most float64) {
	var rewarded []int
	for v, reward := range rewards {
		if reward > 0 {
			rewarded = append(rewarded, v)
			most += reward
		}
	}
	for r, demand := range m.net.Demand {
		slices.SortFunc(rewarded, func(u, v int) int { return cmp.Compare(float64(demand[u])/rewards[u], float64(demand[v])/rewards[v]) })
		room := m.net.Capacity[r]
		earned := 0.0
		for _, v := range rewarded {
			earned += rewards[v] // The last vertex counts in full, which only loosens the bound.
			room -= demand[v]
			if room < 0 {
				break
			}
		}
		most = min(most, earned)
	}
	return most
}

// horizon holds, for each centre, a ball that is large enough for all the rewards so far. Its balls only grow.
type horizon struct {
	net *Network
	// radii holds the bits of the radius that each centre's ball needs.
	radii []atomic.Uint64
	balls []atomic.Pointer[Ball]
	// nodes counts the nodes of the balls. Once it reaches capacity, further balls are grown for one problem and dropped.
	nodes    atomic.Int64
	capacity int64
	// served counts the nodes of all the problems so far.
	served atomic.Int64

	mu sync.Mutex
	// reach is the distance within which each vertex lies in the balls of the centres.
	reach []float64
}

const (
	// headroom is the factor by which a reach or a ball exceeds the need, so that it seldom has to grow.
	headroom = 1.15
	// A horizon is replaced once its reach exceeds the rewards by a factor of staleExcess, provided that
	// it has served staleRounds rounds, which is about what growing its balls costs.
	staleExcess = 1.7
	staleRounds = 40
)

// horizonFor returns the model's horizon, or a fresh one if earlier rewards have left it far too wide.
func (m *Model) horizonFor(rewards []float64) *horizon {
	h := m.horizon.Load()
	if h == nil || h.isStale(rewards) {
		n := m.Size()
		h = &horizon{net: m.net, radii: make([]atomic.Uint64, n), balls: make([]atomic.Pointer[Ball], n), capacity: m.pricedNodes, reach: make([]float64, n)}
		m.horizon.Store(h)
	}
	return h
}

func (h *horizon) isStale(rewards []float64) bool {
	if h.served.Load() < staleRounds*h.nodes.Load() {
		return false
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	// The size of a ball grows with about the square of its radius.
	var held, needed float64
	for v, reach := range h.reach {
		held += reach * reach
		needed += rewards[v] * rewards[v]
	}
	return held > staleExcess*staleExcess*needed
}

// extend raises the radius of each centre that now gains from a vertex beyond it.
func (h *horizon) extend(ctx context.Context, rewards []float64, costWeight float64) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	include := func(center int32, distance float64) {
		if bits := math.Float64bits(distance); bits > h.radii[center].Load() { // Distances are ordered as their bits are.
			h.radii[center].Store(bits)
		}
	}
	for v, reward := range rewards {
		if reward <= costWeight*h.reach[v] {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		h.reach[v] = headroom * reward / costWeight
		h.net.servers(v, h.reach[v], include)
	}
	return nil
}

// kept returns the ball that the horizon holds for a centre, or nil. The horizon may be nil.
func (h *horizon) kept(center int) *Ball {
	if h == nil {
		return nil
	}
	return h.balls[center].Load()
}

func (h *horizon) ball(center int) *Ball {
	radius := math.Float64frombits(h.radii[center].Load())
	b := h.kept(center)
	if b == nil || b.Radius < radius {
		old := b
		b = h.net.ball(center, headroom*radius, 0)
		growth := int64(b.Len())
		if old != nil {
			growth -= int64(old.Len())
		}
		if h.nodes.Load()+growth <= h.capacity && h.balls[center].CompareAndSwap(old, b) {
			h.nodes.Add(growth)
		}
	}
	h.served.Add(int64(b.Len()))
	return b
}
