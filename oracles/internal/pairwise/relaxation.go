package pairwise

import (
	"math"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// state is what the decisions so far say of a node.
type state int8

const (
	open     state = iota
	required       // The node is forced, or an ancestor of one that is.
	excluded       // The node is in no sector.
)

// relaxation writes the problems without Span and Pairs. None rates a sector lower than the whole problem does.
type relaxation struct {
	whole *sector.Problem
	// forced and forbidden hold the whole problem's nodes, and then those of the branches.
	forced, forbidden []int
	// diameter, unless it is undecided, is that of all the sectors at hand.
	diameter float64

	relaxed sector.Problem
	state   []state
	// reach holds, for each node, the diameter that a sector with the node and the required nodes has at least.
	reach []float64
	// uncharged holds the pairs that the relaxation leaves out.
	uncharged []sector.Pair

	profit, penalty, spareReach []float64
	barred                      []int
	held                        []int32
}

const undecided = -1

func (r *relaxation) start(p *sector.Problem) {
	r.whole, r.diameter = p, undecided
	r.forced, r.forbidden = append(r.forced[:0], p.Forced...), append(r.forbidden[:0], p.Forbidden...)
	r.relaxed = *p
	r.relaxed.Span, r.relaxed.SpanWeight, r.relaxed.Pairs = nil, 0, nil
}

// relax writes the relaxation for the decisions so far. It reports false if they contradict each other.
func (r *relaxation) relax() bool {
	t := r.whole.Tree
	r.profit, r.barred = append(r.profit[:0], r.whole.Profit...), append(r.barred[:0], r.forbidden...)
	r.state = knapsack.Resize(r.state, t.Len())
	clear(r.state)
	r.state[0] = required
	for _, forced := range r.forced {
		for k := int32(forced); r.state[k] != required; k = t.Parent[k] {
			r.state[k] = required
		}
	}
	switch {
	case r.whole.Span == nil:
	case r.diameter == undecided:
		r.chargeReach()
	default:
		r.limitReach()
	}
	for _, k := range r.barred {
		if r.state[k] == required {
			return false
		}
		r.state[k] = excluded
	}
	for k := 1; k < t.Len(); k++ {
		if r.state[t.Parent[k]] == excluded {
			r.state[k] = excluded
		}
	}
	r.relaxPairs()
	r.relaxed.Profit, r.relaxed.Forced, r.relaxed.Forbidden = r.profit, r.forced, r.barred
	return true
}

// measureReach raises each node's reach to its span from each required node.
func (r *relaxation) measureReach() {
	p, t := r.whole, r.whole.Tree
	for end, s := range r.state {
		if s != required {
			continue
		}
		spans := p.Span[t.Vertex[end]]
		for k, v := range t.Vertex {
			if spans[v] > r.reach[k] {
				r.reach[k] = spans[v]
			}
		}
	}
}

// limitReach charges for the diameter, and forbids the nodes that would exceed it together with a required node.
func (r *relaxation) limitReach() {
	r.spareReach = knapsack.Resize(r.spareReach, len(r.state))
	r.reach = r.spareReach
	for k := range r.reach {
		r.reach[k] = r.diameter
	}
	r.measureReach()
	for k, reach := range r.reach {
		if reach > r.diameter {
			r.barred = append(r.barred, k)
		}
	}
	r.profit[0] -= r.whole.SpanWeight * r.diameter
}

// chargeReach charges a sector for the largest span that has a required node at one end.
func (r *relaxation) chargeReach() {
	p, t := r.whole, r.whole.Tree
	r.reach = make([]float64, t.Len()) // It becomes part of a tree, which the inner oracle may remember.
	r.measureReach()
	r.penalty = knapsack.Resize(r.penalty, t.Len())
	for k, reach := range r.reach {
		inherited := 0.0
		if k > 0 {
			inherited = r.reach[t.Parent[k]]
		}
		if math.IsInf(reach, 1) {
			r.barred = append(r.barred, k)
			reach = 0
		}
		r.reach[k] = max(reach, inherited)
		r.penalty[k] = p.SpanWeight * r.reach[k]
	}
	r.relaxed.Tree = &sector.Tree{Vertex: t.Vertex, Parent: t.Parent, End: t.End, Distance: r.reach}
	r.relaxed.Penalty = r.penalty
}

// relaxPairs turns a pair into profits if a sector cannot hold one of its nodes without the other, and else leaves it out.
func (r *relaxation) relaxPairs() {
	t := r.whole.Tree
	r.uncharged = r.uncharged[:0]
	// implies reports whether every sector with one node has another.
	implies := func(node, other int32) bool {
		return r.state[node] == excluded || r.state[other] == required || other < node && node < t.End[other]
	}
	for _, pair := range r.whole.Pairs {
		first, second := pair.Nodes[0], pair.Nodes[1]
		if !implies(second, first) {
			first, second = second, first
		}
		if !implies(second, first) {
			r.uncharged = append(r.uncharged, pair)
			continue
		}
		r.profit[first] -= pair.Penalty
		r.profit[second] += pair.Penalty
	}
}

// mostMisleading returns an open node of the term that overrates a sector of the relaxation most, or −1 if none does.
func (r *relaxation) mostMisleading(s sector.Sector) (node int) {
	t := r.whole.Tree
	holds := func(k int32) bool {
		_, held := slices.BinarySearch(s.Vertices, int(t.Vertex[k]))
		return held
	}
	node, most := -1, 0.0
	if r.whole.Span != nil {
		r.held = r.held[:0]
		for k := int32(0); int(k) < t.Len(); {
			if !holds(k) {
				k = t.End[k]
				continue
			}
			r.held = append(r.held, k)
			k++
		}
		node, most = r.widestEnd()
	}
	for _, pair := range r.uncharged {
		if pair.Penalty > most && holds(pair.Nodes[0]) != holds(pair.Nodes[1]) {
			node, most = int(pair.Nodes[0]), pair.Penalty
		}
	}
	return node
}

// widestEnd returns the farther end of the widest span of the held nodes, and what the relaxation fails to charge for it. It returns −1 if that is nothing.
func (r *relaxation) widestEnd() (node int, missed float64) {
	p, t := r.whole, r.whole.Tree
	charged := 0.0
	for _, k := range r.held {
		charged = max(charged, r.reach[k])
	}
	node, diameter := -1, charged
	for i, a := range r.held {
		spans := p.Span[t.Vertex[a]]
		for _, b := range r.held[:i] {
			if spans[t.Vertex[b]] <= diameter {
				continue
			}
			node, diameter = int(a), spans[t.Vertex[b]]
			if r.reach[b] > r.reach[a] {
				node = int(b)
			}
		}
	}
	switch {
	case math.IsInf(diameter, 1):
		return node, diameter
	case p.SpanWeight == 0:
		return -1, 0
	}
	return node, p.SpanWeight * (diameter - charged)
}
