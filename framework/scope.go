package framework

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"
)

// relaxation is a region with the solution of its master.
type relaxation struct {
	region *region
	point
	start        *snapshot
	bound, value float64
	// evidence may be nil.
	evidence *evidence
}

// relaxation returns the one that was just solved.
func (w *worker) relaxation() *relaxation {
	m := w.master
	r := &relaxation{region: m.region, point: m.point(), start: m.snapshot(), bound: w.bound, value: m.value, evidence: w.evidence}
	r.start.center, r.start.settled = w.center.duals, w.settled
	return r
}

// bindHeuristics makes a worker's heuristics, and returns a function that runs them all.
func bindHeuristics[P, C any](w *worker, model Model[P, C], components []Component[Heuristic[P, C]], owned *instances) (func(context.Context, *relaxation) error, error) {
	heuristics, err := buildAll(heuristicKind, components, owned)
	return func(ctx context.Context, r *relaxation) error {
		started, solving := time.Now(), w.solvingTime()
		defer func() { w.stats.HeuristicTime += max(0, time.Since(started)-w.solvingTime()+solving) }()
		for _, heuristic := range heuristics {
			sc := &scope[P, C]{w, model, heuristic.name}
			var given Relaxation[C]
			if r != nil {
				if given = (dive[P, C]{sc, r}); w.hopeless(r.bound) {
					return nil
				}
			}
			if _, err := guarded(func() (any, error) { return nil, heuristic.instance.Search(ctx, sc, given) }); err != nil {
				return heuristic.blame(err)
			}
		}
		return nil
	}, err
}

// scope is the Scope of one heuristic.
type scope[P, C any] struct {
	worker *worker
	model  Model[P, C]
	name   string
}

func (sc *scope[P, C]) Model() Model[P, C] { return sc.model }
func (sc *scope[P, C]) Rand() *rand.Rand   { return sc.worker.random }
func (sc *scope[P, C]) Best() Solution[C]  { return solutionOf[C](sc.worker.best.Load().point) }
func (sc *scope[P, C]) Hint() Solution[C]  { return solutionOf[C](sc.worker.hint) }

func (sc *scope[P, C]) RootDuals() []float64 {
	if duals := sc.worker.rootDuals.Load(); duals != nil {
		return slices.Clone(*duals)
	}
	return nil
}

func (sc *scope[P, C]) Spend(effort float64) {
	sc.worker.stats.Effort += effort
}

func (sc *scope[P, C]) Progress() Progress {
	w := sc.worker
	w.mu.Lock()
	defer w.mu.Unlock()
	w.flush()
	return w.progress()
}

func (sc *scope[P, C]) Submit(solution Solution[C]) error {
	pt, err := pointOf(sc.model, sc.worker.program, solution)
	if err != nil {
		return err
	}
	if err := sc.worker.check(pt); err != nil {
		return fmt.Errorf("invalid solution: %w", err)
	}
	return sc.worker.keep(pt, sc.name)
}

// dive is a Relaxation.
type dive[P, C any] struct {
	scope *scope[P, C]
	*relaxation
}

func (d dive[P, C]) Solution() Solution[C] { return solutionOf[C](d.point) }

func (d dive[P, C]) Value() float64 { return d.value }

func (d dive[P, C]) Fix(ctx context.Context, k int) (Relaxation[C], error) {
	if k < 0 || k >= len(d.uses) {
		return nil, fmt.Errorf("cannot fix column %d of %d", k, len(d.uses))
	}
	w := d.scope.worker
	r := newRegion(w.program, d.region.restrictions, append(slices.Clip(d.region.fixed), d.uses[k].column))
	end, err := w.solve(ctx, r, d.start, d.bound, task{node: w.active, heuristic: d.scope.name})
	if m := w.master; err == nil && (end == solved || end == stuck) && m.weight != 0 && m.feasible() && !w.hopeless(w.bound) {
		if rest := w.relaxation(); !rest.whole(w.program) && len(rest.uses) > 0 {
			return dive[P, C]{d.scope, rest}, nil
		}
	}
	return nil, err
}
