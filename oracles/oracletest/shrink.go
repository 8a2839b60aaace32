package oracletest

import (
	"errors"
	"iter"
	"math"
	"reflect"
	"slices"

	"github.com/branchprice/bp/internal/shrink"
	"github.com/branchprice/bp/sector"
)

// shrink simplifies a failing script, one step at a time, while it still fails.
func (c *checker) shrink(s script, fault error) (script, error) {
	search := shrink.Search[script]{Simpler: script.simpler, Try: c.replay, Hang: errHang, TimeLimit: c.patience}
	return search.From(s, fault)
}

// replay is play without the faults that say nothing of the script.
func (c *checker) replay(s script) error {
	err := c.play(s)
	if errors.Is(err, errBuild) {
		return nil
	}
	return err
}

// simpler yields the simplifications that change the script.
func (s script) simpler() iter.Seq[script] {
	return func(yield func(script) bool) {
		for simpler := range s.simplifications() {
			if !reflect.DeepEqual(simpler, s) && !yield(simpler) {
				return
			}
		}
	}
}

func (s script) simplifications() iter.Seq[script] {
	return func(yield func(script) bool) {
		for i, call := range s {
			if len(s) > 1 && !yield(slices.Delete(s.clone(), i, i+1)) {
				return
			}
			for j := 0; j < len(call) && len(call) > 1; j++ {
				fewer := s.clone()
				fewer[i] = slices.Delete(fewer[i], j, j+1)
				if !yield(fewer) {
					return
				}
			}
		}
		for _, edit := range s.edits() {
			edited := s.clone()
			// An edit replaces a Tree, and the problems of a centre must go on sharing theirs.
			trees := map[int]*sector.Tree{}
			for _, p := range slices.Concat(edited...) {
				edit(p)
				if trees[p.Tree.Center()] == nil {
					trees[p.Tree.Center()] = p.Tree
				}
				p.Tree = trees[p.Tree.Center()]
			}
			if !yield(edited) {
				return
			}
		}
	}
}

// edits lists simplifications, each to be applied to every problem.
func (s script) edits() []func(*sector.Problem) {
	edits := []func(*sector.Problem){
		func(p *sector.Problem) { p.Penalty = nil },
		func(p *sector.Problem) { p.Triples = nil },
		func(p *sector.Problem) { p.Triples = without(p.Triples, 0) },
		func(p *sector.Problem) { p.Minimum = nil },
		func(p *sector.Problem) { p.Span, p.SpanWeight = nil, 0 },
		func(p *sector.Problem) { p.Pairs = nil },
		func(p *sector.Problem) { p.Pairs = without(p.Pairs, 0) },
		func(p *sector.Problem) { p.Hasty = false },
		func(p *sector.Problem) { p.Forced = nil },
		func(p *sector.Problem) { p.Forbidden = nil },
		func(p *sector.Problem) { p.Cutoff = math.Inf(-1) },
		roundValues,
	}
	for r := range s[0][0].Capacity {
		edits = append(edits, func(p *sector.Problem) {
			p.Demand, p.Capacity, p.Minimum = without(p.Demand, r), without(p.Capacity, r), without(p.Minimum, r)
		})
	}
	nodes := 0
	for _, p := range slices.Concat(s...) {
		nodes = max(nodes, p.Tree.Len())
	}
	for k := nodes - 1; k > 0; k-- {
		edits = append(edits, func(p *sector.Problem) { removeNode(p, k) })
	}
	return edits
}

func roundValues(p *sector.Problem) {
	for _, values := range [][]float64{p.Profit, p.Penalty} {
		for k := range values {
			values[k] = math.Round(values[k])
		}
	}
	p.Cutoff = math.Round(p.Cutoff)
}

// removeNode hands the children of node k to its parent.
func removeNode(p *sector.Problem, k int) {
	old := p.Tree
	if k >= old.Len() {
		return
	}
	t := &sector.Tree{Vertex: without(old.Vertex, k), Parent: without(old.Parent, k), Distance: without(old.Distance, k)}
	for i, parent := range t.Parent {
		if int(parent) == k {
			t.Parent[i] = old.Parent[k]
		} else if int(parent) > k {
			t.Parent[i]--
		}
	}
	setEnds(t)
	p.Tree, p.Profit, p.Forced, p.Forbidden = t, without(p.Profit, k), renumber(p.Forced, k), renumber(p.Forbidden, k)
	p.Penalty = without(p.Penalty, k)
	p.Pairs = slices.DeleteFunc(p.Pairs, func(pair sector.Pair) bool { return slices.Contains(pair.Nodes[:], int32(k)) })
	for i := range p.Pairs {
		for j, node := range p.Pairs[i].Nodes {
			if int(node) > k {
				p.Pairs[i].Nodes[j]--
			}
		}
	}
	for i := range p.Triples {
		for j, node := range p.Triples[i].Nodes {
			if int(node) == k {
				p.Triples[i].Nodes[j] = -1
			} else if int(node) > k {
				p.Triples[i].Nodes[j]--
			}
		}
	}
}

func renumber(nodes []int, removed int) (kept []int) {
	for _, k := range nodes {
		if k < removed {
			kept = append(kept, k)
		} else if k > removed {
			kept = append(kept, k-1)
		}
	}
	return kept
}

// without leaves out element i, if there is one.
func without[T any](values []T, i int) []T {
	if i >= len(values) {
		return values
	}
	return slices.Concat(values[:i], values[i+1:])
}
