package framework

import (
	"cmp"
	"container/heap"
	"context"
	"fmt"
	"math"
	"slices"
)

// node is a region of the search tree that is yet to be closed.
type node struct {
	id, parent int
	decisions  []Decision
	// bound is proved, and not yet rounded.
	bound float64
	start *snapshot
}

// openNodes is a heap with the least bound first, and the newest among equals.
type openNodes []*node

func (o openNodes) Len() int { return len(o) }
func (o openNodes) Less(a, b int) bool {
	return cmp.Or(cmp.Compare(o[a].bound, o[b].bound), o[b].id-o[a].id) < 0
}
func (o openNodes) Swap(a, b int) { o[a], o[b] = o[b], o[a] }
func (o *openNodes) Push(n any)   { *o = append(*o, n.(*node)) }
func (o *openNodes) Pop() any {
	last := len(*o) - 1
	n := (*o)[last]
	(*o)[last], *o = nil, (*o)[:last]
	return n
}

// explore solves the open nodes, best first.
func (s *search) explore(ctx context.Context) (Stop, error) {
	for len(s.open) > 0 {
		if n := s.open[0]; n.parent >= 0 && s.hopeless(n.bound) {
			heap.Pop(&s.open)
			s.close(n, Pruned)
			continue
		}
		switch {
		case s.gapReached():
			return GapLimit, nil
		case s.settings.NodeLimit > 0 && s.stats.Nodes >= s.settings.NodeLimit:
			return NodeLimit, nil
		}
		s.active = heap.Pop(&s.open).(*node)
		s.stats.Nodes++
		if err := s.process(ctx, s.active); err != nil {
			return Failed, err
		}
		if s.settings.RootOnly && len(s.open) > 0 {
			return RootSolved, nil
		}
	}
	if s.unproved > 0 {
		return NoProof, nil
	}
	return Finished, nil
}

// process solves a node's relaxation, and then closes or splits it.
func (s *search) process(ctx context.Context, n *node) error {
	g, m, isRoot := s.generator, s.generator.master, n.parent < 0
	r := newRegion(s.program, n.decisions, nil)
	end, err := g.solve(ctx, r, n.start, n.bound, task{node: n, exact: isRoot})
	if err != nil {
		return err
	}
	n.bound = g.bound
	if end == empty {
		s.close(n, Empty)
		return nil
	}
	if bound := max(n.bound, s.floor()); isRoot && end == solved && bound >= m.value-pruningGap*max(m.magnitude, 1e-3/m.scale) {
		s.rootBound = bound
	}
	if s.hopeless(n.bound) || !m.feasible() || m.weight == 0 {
		s.settle(n)
		return nil
	}
	relaxation := &relaxation{region: r, point: m.point(), start: m.snapshot(), bound: n.bound}
	if s.settings.RootOnly {
		n.start, s.active = relaxation.start, nil
		heap.Push(&s.open, n)
		return nil
	}
	if !relaxation.whole(s.program) {
		if err := s.runHeuristics(ctx, relaxation); err != nil {
			return err
		}
	}
	if s.hopeless(n.bound) || end == stuck {
		s.settle(n)
		return nil
	}
	return s.branch(ctx, n, relaxation)
}

func (s *search) branch(ctx context.Context, n *node, r *relaxation) error {
	candidates := s.candidates(r.point, wholeTolerance)
	if len(candidates) == 0 { // large coefficients can make the last digits of a weight matter
		candidates = s.candidates(r.point, 1e-9)
	}
	if len(candidates) == 0 {
		if !r.whole(s.program) {
			return errNoCandidate
		}
		s.settle(n) // the oracles' proofs were too weak to show that this solution is the best
		return nil
	}
	split, err := guarded(func() (Split, error) {
		return s.rule.instance.Branch(ctx, &Node{
			Depth: len(n.decisions), Decisions: slices.Clone(n.decisions), Candidates: slices.Clone(candidates),
		})
	})
	if err == nil {
		err = s.checkSplit(split, r.point, candidates)
	}
	if err != nil {
		return fmt.Errorf("branching rule %s: %w", s.rule.name, err)
	}
	for _, d := range []Decision{{split.Quantity, AtMost, split.Below}, {split.Quantity, AtLeast, split.Below + 1}} {
		s.lastID++
		heap.Push(&s.open, &node{id: s.lastID, parent: n.id, decisions: append(slices.Clip(n.decisions), d), bound: n.bound, start: r.start})
	}
	s.active = nil
	s.reportNode(n, Branched)
	return nil
}

// settle closes a node that cannot or need not be split.
func (s *search) settle(n *node) {
	if s.hopeless(n.bound) {
		s.close(n, Pruned)
		return
	}
	s.unproved++
	s.close(n, Unproved)
}

// close keeps a node's bound, so that the final one is right whatever the reason for closing it was.
func (s *search) close(n *node, fate Fate) {
	if fate == Empty {
		n.bound = math.Inf(1)
	}
	if s.active = nil; !s.beyondCutoff(n.bound) {
		s.closedBound = min(s.closedBound, n.bound)
	}
	s.reportNode(n, fate)
}
