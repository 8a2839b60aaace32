package sectorplugin

import (
	"errors"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/branchprice/bp/plugins/internal/sectorwire"
	"github.com/branchprice/bp/plugins/internal/wire"
	"github.com/branchprice/bp/sector"
)

// encoder remembers what the plugin has been told.
type encoder struct {
	trees map[*sector.Tree]*sentTree
	// last is a problem with the last of the resourceSets that were sent.
	last         sector.Problem
	resourceSets uint32
	sentDuals    []float64
	// vertices is above every vertex of the trees.
	vertices int
}

type sentTree struct {
	number            uint32
	penalty           []float64
	forced, forbidden []int
	triples           []sector.Triple
	minimum           []int64
}

func (e *encoder) EncodeProblems(problems []*sector.Problem, duals []float64) ([]byte, error) {
	if slices.ContainsFunc(problems, func(p *sector.Problem) bool { return p.Span != nil || len(p.Pairs) > 0 }) {
		return nil, errors.New("the protocol carries neither spans nor pairs, so a plugin must not claim to support them")
	}
	n := len(problems)
	m := &sectorwire.Problems{Tree: make([]uint32, n), Cutoff: make([]float64, n), Hasty: make([]bool, n)}
	sent := wire.Map(problems, func(p *sector.Problem) *sentTree { return e.treeOf(p, m) })
	if len(duals) < e.vertices { // they are not the vertices'
		duals = nil
	} else {
		m.DistanceCost = distanceCost(problems, duals)
		if !slices.Equal(duals, e.sentDuals) {
			m.Duals, e.sentDuals = duals, append(e.sentDuals[:0], duals...)
		}
	}
	for i, p := range problems {
		m.Tree[i], m.Cutoff[i], m.Hasty[i] = sent[i].number, p.Cutoff, p.Hasty
		nodes, profits := unforeseenProfits(p, duals, m.DistanceCost)
		if len(profits) > 0 || !sent[i].isCurrent(p) {
			change := &sectorwire.Change{Problem: uint32(i), ProfitNodes: nodes, Profit: profits}
			sent[i].update(p, change)
			m.Changes = append(m.Changes, change)
		}
	}
	return proto.Marshal(m)
}

// treeOf adds a tree to the message when it first meets it, and its resources if they are new too.
func (e *encoder) treeOf(p *sector.Problem, m *sectorwire.Problems) *sentTree {
	if sent, known := e.trees[p.Tree]; known {
		return sent
	}
	if e.trees == nil {
		e.trees = map[*sector.Tree]*sentTree{}
	}
	if e.resourceSets == 0 || !slices.Equal(p.Capacity, e.last.Capacity) || !slices.EqualFunc(p.Demand, e.last.Demand, slices.Equal) {
		resources := &sectorwire.Resources{}
		for r, capacity := range p.Capacity {
			resources.Resources = append(resources.Resources, &sectorwire.Resource{Capacity: capacity, Demand: p.Demand[r]})
		}
		m.Resources, e.last.Capacity, e.last.Demand = append(m.Resources, resources), p.Capacity, p.Demand
		e.resourceSets++
	}
	t := p.Tree
	e.vertices = max(e.vertices, int(slices.Max(t.Vertex))+1)
	m.Trees = append(m.Trees, &sectorwire.Tree{Resources: e.resourceSets - 1, Vertex: t.Vertex, Parent: t.Parent, End: t.End, Distance: t.Distance})
	e.trees[t] = &sentTree{number: uint32(len(e.trees))}
	return e.trees[t]
}

// distanceCost tells by one far node whether the profits pay for distance, as they do for the median objective.
func distanceCost(problems []*sector.Problem, duals []float64) float64 {
	for _, p := range problems {
		for k, v := range slices.Backward(p.Tree.Vertex) {
			switch distance := p.Tree.Distance[k]; {
			case distance == 0:
			case p.Profit[k] == duals[v]:
				return 0
			case p.Profit[k] == duals[v]-distance:
				return 1
			}
		}
	}
	return 0
}

// unforeseenProfits returns the profits that do not follow from the duals. If those are many it returns all, and no nodes.
func unforeseenProfits(p *sector.Problem, duals []float64, distanceCost float64) (nodes []int32, profits []float64) {
	if len(duals) == 0 {
		return nil, p.Profit
	}
	profit, distance := p.Profit[:len(p.Tree.Vertex)], p.Tree.Distance[:len(p.Tree.Vertex)]
	for k, v := range p.Tree.Vertex {
		if profit[k] != duals[v]-distanceCost*distance[k] {
			nodes = append(nodes, int32(k))
			if 4*len(nodes) > len(profit) {
				return nil, profit
			}
		}
	}
	return nodes, wire.Map(nodes, func(k int32) float64 { return profit[k] })
}

func (t *sentTree) isCurrent(p *sector.Problem) bool {
	return slices.Equal(t.triples, p.Triples) && slices.Equal(t.forced, p.Forced) &&
		slices.Equal(t.forbidden, p.Forbidden) && slices.Equal(t.penalty, p.Penalty) && slices.Equal(t.minimum, p.Minimum)
}

// update writes into change what the problem has otherwise than the tree's last.
func (t *sentTree) update(p *sector.Problem, change *sectorwire.Change) {
	if replace(&t.penalty, p.Penalty) {
		change.Penalty = &sectorwire.Penalties{Values: p.Penalty}
	}
	if replace(&t.forced, p.Forced) {
		change.Forced = &sectorwire.Nodes{Nodes: wire.Integers[int32](p.Forced)}
	}
	if replace(&t.forbidden, p.Forbidden) {
		change.Forbidden = &sectorwire.Nodes{Nodes: wire.Integers[int32](p.Forbidden)}
	}
	if replace(&t.minimum, p.Minimum) {
		change.Minimum = &sectorwire.Loads{Values: p.Minimum}
	}
	if replace(&t.triples, p.Triples) {
		triples := &sectorwire.Triples{Nodes: make([]int32, 0, 3*len(p.Triples)), Penalties: make([]float64, len(p.Triples))}
		for i, triple := range p.Triples {
			triples.Nodes, triples.Penalties[i] = append(triples.Nodes, triple.Nodes[:]...), triple.Penalty
		}
		change.Triples = triples
	}
}

// replace copies a list over another, and reports whether they differed.
func replace[T comparable](old *[]T, with []T) bool {
	if slices.Equal(*old, with) {
		return false
	}
	*old = append((*old)[:0], with...)
	return true
}
