package sector

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// This file cuts each pricing problem down to a part of its tree that holds a best sector. Under Median, that part is
// a skeleton of the [horizon]. Under Radius and Diameter it is a ball, as a sector whose radius exceeds all that it can earn is worse than
// its centre alone. Both arguments take nodes out of a sector, which a minimum load may forbid, so then the trees stay whole.

// BallRequirement is what an oracle must support, as a [framework.Capable], to be given problems whose Tree is only a part
// that holds a best sector. The tree of a centre then changes from one problem to the next, and the oracle should not keep it.
const BallRequirement = "balls"

// narrower implements [framework.Narrower] for a model that is not small.
type narrower struct{ model *Model }

func (narrower) Requirement() string { return BallRequirement }

func (n narrower) Narrow(ctx context.Context, round *framework.Narrowing) (func(*framework.Request, *Problem) int, error) {
	m := n.model
	ballOf, err := m.ballsFor(ctx, round)
	return func(request *framework.Request, p *Problem) int {
		b := ballOf(request.Block)
		for _, limit := range request.Limits {
			// Under Radius, a forced vertex keeps the centre alone from being a sector.
			if limit.Lower > 0 && (m.objective != Median || b.Node(limit.Variable) < 0) {
				b = m.Ball(request.Block, math.Inf(1))
			}
		}
		m.pose(b, request, p)
		return b.Len()
	}, err
}

// ballsFor returns the ball of each centre for a round.
func (m *Model) ballsFor(ctx context.Context, round *framework.Narrowing) (func(center int) *Ball, error) {
	allWithin := func(radius float64) func(center int) *Ball {
		return func(center int) *Ball { return m.Ball(center, radius) }
	}
	if m.net.Minimum != nil && int64(m.Size())*int64(m.Size()) <= m.pricedNodes {
		return m.wholeBall, nil
	}
	if round.CostWeight != 1 || m.objective == Center || m.net.Minimum != nil || m.wholeTreesPay(round.Blocks) {
		return allWithin(math.Inf(1)), nil
	}
	if h := m.horizon.Load(); h != nil && round.Rough {
		return h.skeleton, nil
	}
	rewards := m.rewardsOf(round)
	switch {
	case m.objective != Median:
		return allWithin(headroom * (m.mostEarned(rewards) + countRewards(round) + round.Room)), nil
	case round.Listing:
		radius := 0.0
		for v, reward := range rewards {
			radius = max(radius, m.net.breakEven(v, reward+round.Room))
		}
		return allWithin(headroom * radius), nil
	}
	h := m.horizonFor(rewards)
	effort, err := h.extend(ctx, rewards)
	round.Effort = effort
	return h.skeleton, err
}

// wholeNodeEffort is the effort of pricing a node of a whole tree. Tests change it.
var wholeNodeEffort = 8.0

// wholeTreesPay reports whether pricing the whole trees of the open blocks takes less than checking the horizon does.
// That is so in dense networks with few, large sectors.
func (m *Model) wholeTreesPay(openBlocks int) bool {
	h := m.horizon.Load()
	nodes := openBlocks * m.Size()
	return h != nil && nodes <= m.balls.capacity && wholeNodeEffort*float64(nodes) < float64(h.checkEffort.Load())
}

// breakEven returns the distance beyond which a vertex costs more than a reward under Median. It is +Inf if the vertex weighs nothing.
func (n *Network) breakEven(vertex int, reward float64) float64 {
	if reward <= 0 {
		return 0
	}
	return reward / n.weight(vertex)
}

// rewardsOf returns the most that each vertex adds to a sector's profit, before the sector's cost.
func (m *Model) rewardsOf(round *framework.Narrowing) []float64 {
	rewards := slices.Clone(round.Duals[:m.Size()])
	for _, priced := range round.Quantities {
		switch q := priced.Quantity; q.Family {
		case tripleFamily:
			for _, v := range tripleOf(q) {
				rewards[v] += max(0, priced.Dual)
			}
		case togetherFamily:
			rewards[q.I] += max(0, priced.Dual)
			rewards[q.J] += max(0, priced.Dual)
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
