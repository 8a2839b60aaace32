package framework

import (
	"context"
	"errors"
	"math/rand/v2"
)

// worker is one thread of a search. It takes a node from the tree, solves the node, and closes or splits it.
type worker struct {
	search *search
	// thread is the worker's index, by which the tree knows it.
	thread int
	// node is the node that the worker took last.
	node *node

	generator  *generator
	rule       named[BranchingRule]
	separators []separator
	heuristics []heuristic
	turn       turn
	meter      *meter
	random     *rand.Rand
}

// newWorker builds the components of one thread.
func newWorker[P, C any](s *search, thread int, model Model[P, C], settings *Settings[P, C]) (_ *worker, err error) {
	defer recoverAs(&err)
	w := &worker{search: s, thread: thread, meter: &meter{}, random: rand.New(rand.NewPCG(settings.Seed, uint64(thread)))}
	oracles, err := newOracleStages(model, s.program, settings, s.owned)
	if err != nil {
		return nil, err
	}
	w.rule, err = build(ruleKind, settings.Branching, s.owned)
	if err != nil {
		return nil, err
	}
	w.heuristics, err = buildHeuristics(w, model, settings.Heuristics)
	if err != nil {
		return nil, err
	}
	w.separators, err = buildSeparators(w, model, settings.Separators, oracles)
	if err != nil {
		return nil, err
	}
	stabilizers, err := buildAll(stabilizerKind, settings.Stabilizers, s.owned)
	if err != nil {
		return nil, err
	}
	engine, err := newEngine(s.options.engine, stabilizers, s.owned)
	if err != nil {
		return nil, err
	}
	m := newMaster(s.program, engine, w.meter)
	w.generator = &generator{
		search:      s,
		master:      m,
		pricer:      newPricer(m, oracles, w.team()),
		stabilizers: newStabilizers(stabilizers),
		meter:       w.meter,
	}
	return w, nil
}

// work solves nodes until the search ends.
func (w *worker) work(ctx context.Context) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer func() {
		cancel()
		// Once the search has ended, the heuristics that were cut short have nothing to report.
		if late := w.awaitHeuristics(); err == nil && !errors.Is(late, context.Canceled) && !errors.Is(late, context.DeadlineExceeded) {
			err = late
		}
	}()
	defer recoverAs(&err)
	for {
		w.node = w.search.tree.take(w.thread)
		if w.node == nil {
			return nil
		}
		if err := w.process(ctx, w.node); err != nil {
			return err
		}
	}
}

// process solves the relaxation of a node, tightens it for as long as there are cuts, and then closes or splits the node.
func (w *worker) process(ctx context.Context, n *node) error {
	tree := w.search.tree
	r, err := w.solveFirst(ctx, n)
	if err != nil {
		return err
	}
	cutState := CutState{Depth: n.path.depth()}
	for {
		tree.locked(func() { n.bound = r.bound })
		switch {
		case !r.hasSolution():
			w.close(r)
			return nil
		case w.search.options.rootOnly:
			w.flush()
			tree.putBack(w.thread)
			return nil
		}

		if r.ending == abandoned || r.ending == approximate {
			err = w.runHeuristics(ctx, nil)
		} else if cutState.Round == 0 && !r.solution.whole(w.search.program) {
			err = w.runHeuristics(ctx, r)
		}
		if err != nil {
			return err
		}
		if r.ending == inconclusive || w.search.incumbents.prunable(r.bound) {
			w.close(r)
			return nil
		}

		newCuts, err := w.tighten(ctx, n, r, cutState)
		if err != nil {
			return err
		}
		if newCuts == 0 {
			return w.branch(ctx, n, r)
		}
		next, err := w.generator.solve(ctx, w.taskFor(n, r.bound))
		if err != nil {
			return err
		}
		cutState.Round++
		cutState.Gain = next.bound - r.bound
		r = next
	}
}

// taskFor returns the task of solving a node under its current restrictions.
func (w *worker) taskFor(n *node, bound float64) task {
	return task{region: newRegion(w.search.program, n.restrictions, nil), start: n.start, bound: bound, node: n, afterStep: w.afterNodeStep}
}

// solveFirst solves a node for the first time. That solve gives the root bound, or shows what the node's decision gained.
func (w *worker) solveFirst(ctx context.Context, n *node) (*relaxation, error) {
	inherited := n.bound
	t := w.taskFor(n, inherited)
	t.exact = n.original
	t.warmStart = true
	r, err := w.generator.solve(ctx, t)
	if err != nil {
		return nil, err
	}
	if n.original && r.tight {
		tree := w.search.tree
		tree.locked(func() { tree.rootBound = max(r.bound, w.search.program.floor()) })
	}
	w.reportGain(n, r, inherited)
	return r, nil
}

// afterNodeStep publishes the node's bound after each round. While the root is being solved, it also gives the heuristics a turn.
func (w *worker) afterNodeStep(ctx context.Context, g *generation, report *RoundReport) error {
	n := w.node
	w.flush()
	w.search.tree.locked(func() {
		n.bound = max(n.bound, g.bound)
		// A checkpoint during a long root keeps the best duals.
		if n.original && g.settled && g.center.duals != nil && g.master.costs.phase == costPhase {
			n.start = &snapshot{columns: n.start.columns, center: g.center.duals, settled: true}
		}
	})
	if err := w.search.tree.reportStep(report); err != nil {
		return err
	}
	if !n.isRoot() || w.search.options.rootOnly {
		return nil
	}
	return w.runHeuristicsAside(ctx)
}

// tighten fixes variables by their reduced costs, drops the cuts that no longer bind, and adds new cuts. It returns their number.
func (w *worker) tighten(ctx context.Context, n *node, r *relaxation, state CutState) (newCuts int, err error) {
	tighter := n.restrictions
	tighter.fixings, err = w.generator.pricer.fixByReducedCosts(ctx, r)
	if err != nil {
		return 0, err
	}
	if r.ending == solved {
		tighter.cuts = r.bindingCuts()
		state.Active = len(tighter.cuts)
		cuts, err := w.separate(ctx, r, state)
		if err != nil {
			return 0, err
		}
		tighter.cuts = append(tighter.cuts, cuts...)
		newCuts = len(cuts)
	}
	w.meter.stats.Cuts += newCuts
	w.search.tree.locked(func() {
		n.restrictions = tighter
		n.start = r.start
		n.original = false
	})
	return newCuts, nil
}

// close ends the work on a node that cannot be split, or need not be.
func (w *worker) close(r *relaxation) {
	w.flush()
	if r.ending == infeasible {
		w.search.tree.closeInfeasible(w.thread)
	} else {
		w.search.tree.closeLeaf(w.thread, r.whyUnproved)
	}
}

// flush adds the worker's latest work to the totals of the search.
func (w *worker) flush() { w.search.reporter.add(w.meter.flush()) }

func (w *worker) team() team { return team{search: w.search, leader: w.thread} }
