package framework

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

var errNoCandidate = errors.New("a fractional solution has nothing to branch on: " +
	"Description.Variables, Master.Pairs or a Measurer's quantities must tell its columns apart")

// branch has the branching rule split a node.
func (w *worker) branch(ctx context.Context, n *node, r *relaxation) error {
	p := w.search.program
	candidates := r.candidates()
	if len(candidates) == 0 {
		if !r.solution.whole(p) {
			return errNoCandidate
		}
		w.close(r) // The oracles' proofs were too weak to show that this solution is the best.
		return nil
	}
	shown := &Node{
		Depth:      n.path.depth(),
		Decisions:  slices.Clone(n.restrictions.decisions),
		Candidates: slices.Clone(candidates),
		Room:       w.search.incumbents.target() - r.bound,
	}
	if r.ending != abandoned {
		shown.Probe = w.prober(n, r, candidates, shown.Room)
	}
	var split Split
	err := w.rule.call(func() (err error) {
		split, err = w.rule.instance.Branch(ctx, shown)
		if err != nil {
			return err
		}
		return p.checkSplit(split, r.solution, candidates)
	})
	if err != nil {
		return err
	}
	w.flush()
	w.search.tree.branch(w.thread, split, p.valueOf(split.Quantity, r.solution), r.start)
	return nil
}

// splitsPerThread is the least number of probed splits that pays for loading another thread's master.
const splitsPerThread = 4

// prober returns Node.Probe for a relaxation.
func (w *worker) prober(n *node, r *relaxation, candidates []Candidate, room float64) func(context.Context, []Split, int) ([]Gains, error) {
	probed := newRegion(w.search.program, n.restrictions, nil)
	if probed.contradictory() { // Fixing has left no solution, and the children will find that out.
		probed = r.region
	}
	return func(ctx context.Context, splits []Split, pivots int) ([]Gains, error) {
		for _, split := range splits {
			if err := w.search.program.checkSplit(split, r.solution, candidates); err != nil {
				return nil, err
			}
		}
		w.meter.stats.Probes += 2 * len(splits)
		gains := make([]Gains, len(splits))
		err := w.team().share(ctx, len(splits)/splitsPerThread, func(ctx context.Context, helper *generator, part, parts int) error {
			err := helper.prepareProbes(ctx, probed, r.start)
			for k := part; k < len(splits) && err == nil; k += parts {
				gains[k], err = helper.master.probe(ctx, splits[k], room, pivots)
			}
			return err
		})
		return gains, err
	}
}

// reportGain tells a Learner by how much the node's last decision raised the bound.
func (w *worker) reportGain(n *node, r *relaxation, inherited float64) {
	learner, ok := w.rule.instance.(Learner)
	if !ok || n.isRoot() {
		return
	}
	bound := w.search.incumbents.target()
	if r.ending != infeasible {
		bound = min(r.bound, bound)
	}
	if gain := bound - inherited; finite(gain) {
		w.rule.run(func() { learner.Learn(n.path.Decision, n.distance, max(0, gain)) })
	}
}

// decisions returns the decisions of the down child and of the up child.
func (s Split) decisions() [2]Decision {
	return [2]Decision{{s.Quantity, AtMost, s.Below}, {s.Quantity, AtLeast, s.Below + 1}}
}

// checkSplit requires that neither child of a split holds the point. Otherwise the search would never end.
func (p *program) checkSplit(split Split, pt point, candidates []Candidate) error {
	if slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Split() == split }) {
		return nil
	}
	q := split.Quantity
	if !p.knows(q) || q.Family == PairFamily && split.Below != 0 {
		return fmt.Errorf("%v is not a quantity to branch on", q)
	}
	if value := p.valueOf(q, pt); isWhole(value) || math.Floor(value) != float64(split.Below) {
		return fmt.Errorf("a split of %v above %d does not cut off its value %g", q, split.Below, value)
	}
	return nil
}
