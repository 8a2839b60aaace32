package framework

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"time"
)

// Solve searches for the best solution of a model by branch-and-price.
//
// The end of ctx is no error: the result then holds the best solution and bound so far. If the
// model or the settings are faulty, the result is nil. If a component fails during the search,
// Solve returns its error together with a result, whose status claims no proof.
func Solve[P, C any](ctx context.Context, model Model[P, C], settings Settings[P, C]) (result *Result[C], err error) {
	var owned closers
	defer func() { err = errors.Join(err, owned.close()) }()
	s, err := newSearch(model, &settings, &owned)
	if err != nil {
		return nil, err
	}
	stop, err := run(ctx, s, model)
	for _, stabilizer := range s.generator.stabilizers {
		if tallier, ok := stabilizer.instance.(Tallier); ok {
			tallier.Tally(&s.stats)
		}
	}
	result = &Result[C]{}
	result.Status, result.Stop, err = s.conclude(ctx, stop, err)
	if result.Progress = s.progress(); finite(s.best.cost) {
		result.Solution = solutionOf[C](s.best.point)
	}
	return result, err
}

func run[P, C any](ctx context.Context, s *search, model Model[P, C]) (stop Stop, err error) {
	defer recoverAs(&err)
	start := s.open[0].start
	if starter, ok := model.(Starter[C]); ok {
		for block := range s.Blocks {
			if err := ctx.Err(); err != nil {
				return Failed, err
			}
			for _, value := range starter.FirstColumns(block) {
				c, err := describe(model, s.program, block, value)
				if err != nil {
					return Failed, fmt.Errorf("the model's first columns: %w", err)
				}
				start.columns = append(start.columns, c)
				s.noteCost(c.cost)
			}
		}
	}
	s.stats.Columns = len(start.columns)
	s.generator.master.costs = startCosts(start.columns)
	if !s.settings.RootOnly {
		if err := s.runHeuristics(ctx, nil); err != nil {
			return Failed, err
		}
	}
	return s.explore(ctx)
}

func newSearch[P, C any](model Model[P, C], settings *Settings[P, C], owned *closers) (*search, error) {
	if err := settings.validate(); err != nil {
		return nil, fmt.Errorf("invalid settings: %w", err)
	}
	p, err := newProgram(model.Master())
	if err != nil {
		return nil, fmt.Errorf("invalid master: %w", err)
	}
	s := &search{
		program:  p,
		settings: commonSettings{settings.RootOnly, settings.NodeLimit, settings.Gap, settings.Observers, settings.LP},
		verify:   func(point) error { return nil },
		open:     openNodes{{parent: -1, bound: math.Inf(-1), start: &snapshot{}}},
		best:     incumbent{cost: math.Inf(1)}, closedBound: math.Inf(1), rootBound: math.NaN(), cutoff: p.costLimit(settings.Cutoff),
		random: rand.New(rand.NewPCG(settings.Seed, 0)), started: time.Now(),
	}
	for _, static := range p.Statics {
		s.noteCost(static.Cost)
	}
	if settings.LP.Build == nil {
		s.settings.engine = BuiltinLP()
	}
	if verifier, ok := model.(Verifier[C]); ok {
		s.verify = func(pt point) error { return verifier.Verify(solutionOf[C](pt)) }
	}
	if measurer, ok := model.(Measurer[C]); ok {
		p.measure = func(q Quantity, c *column) float64 { return measurer.Measure(q, c.block, valueOf[C](c)) }
		s.quantities = func(pt point) []Quantity { return measurer.Quantities(solutionOf[C](pt)) }
	}
	s.rule.name = settings.Branching.Name
	if s.rule.instance, err = build(settings.Branching, owned); err != nil {
		return nil, fmt.Errorf("branching rule %w", err)
	}
	if s.runHeuristics, err = bindHeuristics(s, model, settings.Heuristics, owned); err != nil {
		return nil, err
	}
	s.generator, err = newGenerator(s, model, settings, owned)
	return s, err
}

func newGenerator[P, C any](s *search, model Model[P, C], settings *Settings[P, C], owned *closers) (*generator, error) {
	g := &generator{search: s, stats: &s.stats, master: &master{stats: &s.stats}, answers: make([]answer, len(s.Blocks))}
	var err error
	if g.pricer, err = newOracleStages(model, s.program, settings.Oracles, settings.Threads, owned); err != nil {
		return nil, err
	}
	for _, component := range settings.Stabilizers {
		stabilizer, err := build(component, owned)
		if err != nil {
			return nil, fmt.Errorf("stabilizer %w", err)
		}
		g.stabilizers = append(g.stabilizers, named[Stabilizer]{component.Name, stabilizer})
	}
	if g.master.engine, err = s.settings.engine.New(); err != nil {
		return nil, fmt.Errorf("LP engine %w", err)
	}
	for _, stabilizer := range g.stabilizers {
		if reducer, ok := stabilizer.instance.(MasterReducer); ok {
			g.master.engine = reducer.Reduce(g.master.engine)
		}
	}
	*owned = append(*owned, g.master.engine)
	return g, nil
}

// closers are the instances that a search must close.
type closers []io.Closer

func build[T any](component Component[T], owned *closers) (T, error) {
	instance, err := component.New()
	if closer, ok := any(instance).(io.Closer); ok && err == nil {
		*owned = append(*owned, closer)
	}
	return instance, err
}

func (c closers) close() (err error) {
	for _, closer := range c {
		err = errors.Join(err, closer.Close())
	}
	return err
}
