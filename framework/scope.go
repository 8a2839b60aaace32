package framework

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
)

// relaxation is a region with the solution of its master.
type relaxation struct {
	region *region
	point
	start *snapshot
	bound float64
}

// bindHeuristics makes the heuristics, and returns a function that runs them all.
func bindHeuristics[P, C any](s *search, model Model[P, C], components []Component[Heuristic[P, C]], owned *closers) (func(context.Context, *relaxation) error, error) {
	heuristics := make([]Heuristic[P, C], len(components))
	for i, component := range components {
		var err error
		if heuristics[i], err = build(component, owned); err != nil {
			return nil, fmt.Errorf("heuristic %w", err)
		}
	}
	return func(ctx context.Context, r *relaxation) error {
		for i, heuristic := range heuristics {
			sc := &scope[P, C]{s, model, components[i].Name}
			var given Relaxation[C]
			if r != nil {
				if given = (dive[P, C]{sc, r}); s.hopeless(r.bound) {
					return nil
				}
			}
			if _, err := guarded(func() (any, error) { return nil, heuristic.Search(ctx, sc, given) }); err != nil {
				return fmt.Errorf("heuristic %s: %w", sc.name, err)
			}
		}
		return nil
	}, nil
}

// scope is the Scope of one heuristic.
type scope[P, C any] struct {
	search *search
	model  Model[P, C]
	name   string
}

func (sc *scope[P, C]) Model() Model[P, C] { return sc.model }
func (sc *scope[P, C]) Rand() *rand.Rand   { return sc.search.random }
func (sc *scope[P, C]) Progress() Progress { return sc.search.progress() }

func (sc *scope[P, C]) Submit(solution Solution[C]) error {
	s, pt := sc.search, point{statics: slices.Clone(solution.Statics)}
	for _, u := range solution.Columns {
		c, err := describe(sc.model, s.program, u.Block, u.Column)
		if err != nil {
			return err
		}
		pt.uses = append(pt.uses, use{c, u.Weight})
	}
	if err := s.check(pt); err != nil {
		return fmt.Errorf("invalid solution: %w", err)
	}
	return s.keep(pt, sc.name)
}

// dive is a Relaxation.
type dive[P, C any] struct {
	scope *scope[P, C]
	*relaxation
}

func (d dive[P, C]) Solution() Solution[C] { return solutionOf[C](d.point) }

func (d dive[P, C]) Fix(ctx context.Context, k int) (Relaxation[C], error) {
	if k < 0 || k >= len(d.uses) {
		return nil, fmt.Errorf("cannot fix column %d of %d", k, len(d.uses))
	}
	s := d.scope.search
	g := s.generator
	r := newRegion(s.program, d.region.decisions, append(slices.Clip(d.region.fixed), d.uses[k].column))
	end, err := g.solve(ctx, r, d.start, d.bound, task{node: s.active, heuristic: d.scope.name})
	if m := g.master; err == nil && (end == solved || end == stuck) && m.weight != 0 && m.feasible() && !s.hopeless(g.bound) {
		if pt := m.point(); !pt.whole(s.program) && len(pt.uses) > 0 {
			return dive[P, C]{d.scope, &relaxation{region: r, point: pt, start: m.snapshot(), bound: g.bound}}, nil
		}
	}
	return nil, err
}
