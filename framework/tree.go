package framework

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// process solves a node's relaxation, tightens it, and then closes or splits the node.
func (w *worker) process(ctx context.Context, n *node) error {
	m, inherited := w.master, n.bound
	end, err := w.solve(ctx, newRegion(w.program, n.restrictions, nil), n.start, n.bound, task{node: n, exact: n.plain, open: true})
	if err != nil {
		return err
	}
	bound := max(w.bound, w.floor())
	if n.plain && end == solved && m.value-bound <= pruningGap*max(math.Abs(m.value), m.magnitude/1000, 1e-3/m.scale) {
		w.locked(func() { w.rootBound = bound })
	}
	w.teach(n, end, inherited)
	r := w.outcome(n, end)
	for state := (CutState{Depth: len(n.decisions)}); r != nil && !w.settings.RootOnly; state.Round++ {
		if end == abandoned {
			err = w.runHeuristics(ctx, nil)
		} else if !r.whole(w.program) && state.Round == 0 {
			err = w.runHeuristics(ctx, r)
		}
		if err != nil {
			return err
		}
		if end == stuck || w.hopeless(r.bound) {
			w.settle(n)
			return nil
		}
		again, err := w.tighten(ctx, n, r, end == solved, state)
		if err != nil {
			return err
		}
		if !again {
			return w.branch(ctx, n, r)
		}
		before := r.bound
		if end, err = w.solve(ctx, newRegion(w.program, n.restrictions, nil), r.start, r.bound, task{node: n}); err != nil {
			return err
		}
		r, state.Gain = w.outcome(n, end), w.bound-before
	}
	if r != nil {
		w.locked(func() { w.release(); w.queue.push(n) })
	}
	return nil
}

// outcome returns the relaxation that was just solved, or closes the node if there is none to go on with.
func (w *worker) outcome(n *node, end ending) *relaxation {
	m := w.master
	w.locked(func() { n.bound = w.bound })
	switch {
	case end == empty:
		w.locked(func() { w.release(); w.close(n, Empty) })
	case w.hopeless(w.bound) || end != abandoned && (!m.feasible() || m.weight == 0):
		w.settle(n)
	case end == abandoned:
		return w.estimated()
	default:
		return w.relaxation()
	}
	return nil
}

// tighten fixes by reduced costs and adds cuts. It reports whether the relaxation must be solved again.
func (w *worker) tighten(ctx context.Context, n *node, r *relaxation, isSolved bool, state CutState) (again bool, err error) {
	tighter := n.restrictions
	if tighter.fixings, err = w.fixByReducedCosts(ctx, r); err != nil {
		return false, err
	}
	if isSolved {
		tighter.cuts = r.bindingCuts()
	}
	var cuts []Decision
	if isSolved && w.separate != nil && !r.whole(w.program) {
		state.Active, state.Room = len(tighter.cuts), min(w.target()-r.bound, 0.03*min(w.master.magnitude, math.Abs(r.value)))
		if cuts, err = w.separate(ctx, r, state); err != nil {
			return false, err
		}
	}
	tighter.cuts = append(slices.Clip(tighter.cuts), cuts...)
	w.stats.Cuts += len(cuts)
	w.locked(func() { n.restrictions, n.start, n.plain = tighter, r.start, false })
	return len(cuts) > 0, nil
}

// teach tells a Learner what the node's last decision gained.
func (w *worker) teach(n *node, end ending, inherited float64) {
	learner, ok := w.rule.instance.(Learner)
	bound := min(w.bound, w.target())
	if end == empty {
		bound = w.target()
	}
	if gain := bound - inherited; ok && n.parent >= 0 && finite(gain) {
		defer w.rule.blamePanic()
		learner.Learn(n.path.Decision, n.distance, max(0, gain))
	}
}

func (w *worker) branch(ctx context.Context, n *node, r *relaxation) error {
	candidates := w.candidatesOf(r)
	if len(candidates) == 0 {
		if !r.whole(w.program) {
			return errNoCandidate
		}
		w.settle(n) // the oracles' proofs were too weak to show that this solution is the best
		return nil
	}
	given := &Node{Depth: len(n.decisions), Decisions: slices.Clone(n.decisions), Candidates: slices.Clone(candidates), Room: w.target() - r.bound}
	if !r.start.abandoned {
		given.Probe = w.prober(n, r, candidates, given.Room)
	}
	split, err := guarded(func() (Split, error) { return w.rule.instance.Branch(ctx, given) })
	if err == nil {
		err = w.checkSplit(split, r.point, candidates)
	}
	if err != nil {
		return w.rule.blame(err)
	}
	value := w.valueOf(split.Quantity, r.point)
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, d := range split.decisions() {
		w.lastID++
		w.queue.push(&node{
			id: w.lastID, parent: n.id, path: n.path.then(d), restrictions: restrictions{cuts: n.cuts, fixings: n.fixings},
			bound: n.bound, start: r.start, distance: math.Abs(value - float64(d.Bound)),
		})
	}
	w.release()
	w.reportNode(n, Branched)
	return nil
}

func (s Split) decisions() [2]Decision {
	return [2]Decision{{s.Quantity, AtMost, s.Below}, {s.Quantity, AtLeast, s.Below + 1}}
}

// release gives up the worker's node. It needs the lock.
func (w *worker) release() {
	w.active = nil
	w.flush()
	w.changed.Broadcast()
}

// settle closes a node that cannot or need not be split.
func (w *worker) settle(n *node) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.release()
	if w.hopeless(n.bound) {
		w.close(n, Pruned)
		return
	}
	if w.unprovedReason == "" {
		w.unprovedReason = w.whyUnproved()
		w.notice("a node is left without a proof: %s", w.unprovedReason)
	}
	n.restrictions, n.start = restrictions{}, &snapshot{}
	w.unproved, w.unprovedBound = append(w.unproved, n), min(w.unprovedBound, n.bound)
	w.reportNode(n, Unproved)
}

// whyUnproved names what keeps the worker's bound from closing a node that cannot be split.
func (w *worker) whyUnproved() string {
	m := w.master
	switch {
	case !finite(w.roundBound) && !finite(w.phaseBound):
		return "the oracles gave no proof; end the list of oracles with an exact one"
	case m.weight == 0 || !m.feasible():
		return "it has no solution among the known columns, but the oracles' proofs are too loose, or floating point too coarse, to show that it has none at all"
	case m.point().whole(w.program) && w.improves(m.value+m.coarseTolerance(), 0):
		return "its solution meets the rows only within the LP engine's tolerance; the numbers of some row span too many digits"
	case !w.roundingExplains(m.value - w.bound):
		return fmt.Sprintf("the oracles' proofs are too loose: they give a bound of %g, and their columns reach %g", w.external(w.bound), w.external(m.value))
	}
	return fmt.Sprintf("floating point cannot close the gap between its bound, %.17g, and its solution, %.17g", w.external(w.bound), w.external(m.value))
}

// close needs the lock.
func (s *search) close(n *node, fate Fate) {
	if fate == Empty {
		n.bound = math.Inf(1)
	}
	s.discard(n.bound)
	s.reportNode(n, fate)
}

// discard keeps the bound of solutions that the search gives up, so that
// the final bound is right whatever the reason was. It needs the lock.
func (s *search) discard(bound float64) {
	if !s.beyondCutoff(bound) {
		s.closedBound = min(s.closedBound, bound)
	}
}
