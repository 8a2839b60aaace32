package framework

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"
)

// heuristic is a Heuristic without the model's types.
type heuristic struct {
	identity
	// search may be given a nil relaxation.
	search func(ctx context.Context, r *relaxation) error
}

// buildHeuristics builds a worker's heuristics.
func buildHeuristics[P, C any](w *worker, model Model[P, C], components []Component[Heuristic[P, C]]) (bound []heuristic, _ error) {
	all, err := buildAll(heuristicKind, components, w.search.owned)
	if err != nil {
		return nil, err
	}
	for _, h := range all {
		sc := &scope[P, C]{worker: w, model: model, name: h.name}
		bound = append(bound, heuristic{h.identity, func(ctx context.Context, r *relaxation) error {
			if r == nil {
				return h.instance.Search(ctx, sc, nil)
			}
			return h.instance.Search(ctx, sc, dive[P, C]{sc, r})
		}})
	}
	return bound, nil
}

// turn is what the heuristics of a worker use while they run.
type turn struct {
	meter *meter
	hint  *hint
	// aside receives the outcome of a turn that runs beside the worker. It is nil if there is no such turn.
	aside chan error
}

// runHeuristics gives each heuristic a turn, until one of them makes the relaxation prunable. The relaxation may be nil.
func (w *worker) runHeuristics(ctx context.Context, r *relaxation) error {
	if err := w.awaitHeuristics(); err != nil {
		return err
	}
	w.turn = turn{meter: w.meter, hint: &w.generator.hint}
	return w.takeTurn(ctx, r)
}

func (w *worker) takeTurn(ctx context.Context, r *relaxation) error {
	meter := w.turn.meter
	started := time.Now()
	solvingBefore := meter.solvingTime()
	defer func() {
		solving := meter.solvingTime() - solvingBefore
		meter.stats.HeuristicTime += max(0, time.Since(started)-solving)
	}()
	for _, h := range w.heuristics {
		if r != nil && w.search.incumbents.prunable(r.bound) {
			return nil
		}
		if err := h.call(func() error { return h.search(ctx, r) }); err != nil {
			return err
		}
	}
	return nil
}

// briefTurn is how long a worker waits for a turn aside. Most turns find no heuristic due, and the next pricing then wants their thread.
const briefTurn = 300 * time.Microsecond

// runHeuristicsAside is runHeuristics without a relaxation. If a thread is idle, the worker need not wait for the heuristics to end.
func (w *worker) runHeuristicsAside(ctx context.Context) error {
	if w.turn.aside != nil && len(w.turn.aside) == 0 {
		return nil
	}
	if err := w.awaitHeuristics(); err != nil {
		return err
	}
	helpers := w.search.tree.borrow(1)
	if len(helpers) == 0 {
		return w.runHeuristics(ctx, nil)
	}
	helper := w.search.workers[helpers[0]]
	done := make(chan error, 1)
	w.turn = turn{meter: helper.meter, hint: w.generator.hint.clone(), aside: done}
	run := func() (err error) {
		defer w.search.tree.giveBack(helpers)
		defer helper.flush()
		defer recoverAs(&err)
		return w.takeTurn(ctx, nil)
	}
	go func() { done <- run() }()
	select {
	case err := <-done:
		w.turn.aside = nil
		return err
	case <-time.After(briefTurn):
		return nil
	}
}

// awaitHeuristics waits for the turn that runs beside the worker, if there is one.
func (w *worker) awaitHeuristics() error {
	if w.turn.aside == nil {
		return nil
	}
	err := <-w.turn.aside
	w.turn.aside = nil
	return err
}

// scope implements the Scope of one heuristic.
type scope[P, C any] struct {
	worker *worker
	model  Model[P, C]
	name   string
}

func (sc *scope[P, C]) Model() Model[P, C] { return sc.model }

func (sc *scope[P, C]) Rand() *rand.Rand { return sc.worker.random }

func (sc *scope[P, C]) Best() Solution[C] {
	return solutionOf[C](sc.worker.search.incumbents.solution())
}

func (sc *scope[P, C]) Hint() Solution[C] {
	return solutionOf[C](sc.worker.turn.hint.point(sc.worker.search.program))
}

func (sc *scope[P, C]) RootDuals() []float64 {
	if duals := sc.worker.search.rootDuals.Load(); duals != nil {
		return slices.Clone(*duals)
	}
	return nil
}

func (sc *scope[P, C]) Spend(effort float64) { sc.worker.turn.meter.stats.Effort += effort }

func (sc *scope[P, C]) Progress() Progress {
	sc.worker.search.reporter.add(sc.worker.turn.meter.flush())
	return sc.worker.search.tree.progress()
}

func (sc *scope[P, C]) Submit(solution Solution[C]) error {
	s := sc.worker.search
	pt, err := pointOf(sc.model, s.program, solution)
	if err != nil {
		return err
	}
	if err := s.program.check(pt); err != nil {
		return fmt.Errorf("invalid solution: %w", err)
	}
	return s.submit(pt, sc.name)
}

// dive implements Relaxation.
type dive[P, C any] struct {
	scope      *scope[P, C]
	relaxation *relaxation
}

func (d dive[P, C]) Solution() Solution[C] { return solutionOf[C](d.relaxation.solution) }

func (d dive[P, C]) Value() float64 { return d.relaxation.value }

func (d dive[P, C]) Fix(ctx context.Context, k int) (Relaxation[C], error) {
	w := d.scope.worker
	r := d.relaxation
	if k < 0 || k >= len(r.solution.uses) {
		return nil, fmt.Errorf("cannot fix column %d of %d", k, len(r.solution.uses))
	}
	fixed := append(slices.Clip(r.region.fixed), r.solution.uses[k].column)
	rest, err := w.generator.solve(ctx, task{
		region:    newRegion(w.search.program, r.region.restrictions, fixed),
		start:     r.start,
		bound:     r.bound,
		node:      w.node,
		diver:     d.scope.name,
		afterStep: w.afterDiveStep,
	})
	if err != nil || !rest.hasSolution() || len(rest.solution.uses) == 0 || rest.solution.whole(w.search.program) {
		return nil, err
	}
	return dive[P, C]{d.scope, rest}, nil
}

// afterDiveStep reports a round of a dive. The bound of a dive says nothing of the node.
func (w *worker) afterDiveStep(_ context.Context, _ *generation, report *RoundReport) error {
	w.flush()
	return w.search.tree.reportStep(report)
}
