package framework

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/branchprice/bp/internal/memory"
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
	return solveWith(ctx, s, model, &settings)
}

func solveWith[P, C any](ctx context.Context, s *search, model Model[P, C], settings *Settings[P, C]) (result *Result[C], _ error) {
	saved, err := begin(s, model, settings)
	if err != nil {
		return nil, err
	}
	ctx, release := memory.Watch(ctx, settings.MemoryLimit, func() { s.locked(s.shed) })
	finishSaving := saved.keepSaving()
	s.run(ctx, func(ctx context.Context) ([]*column, error) { return firstColumns(ctx, model, s.program) })
	unsaved := finishSaving()
	result = &Result[C]{}
	s.locked(func() { result.Status, result.Stop, err = s.status(ctx) })
	release()
	if result.Stop == NoProof {
		result.Reason = s.unprovedReason
	}
	if result.Progress = s.progress(); finite(s.best.Load().cost) {
		result.Solution = solutionOf[C](s.best.Load().point)
	}
	return result, errors.Join(err, unsaved)
}

// begin opens the root or the nodes of a checkpoint, and takes the starting solution.
func begin[P, C any](s *search, model Model[P, C], settings *Settings[P, C]) (*store, error) {
	saved, err := newStore(s, model, settings.Checkpoints)
	if err != nil {
		return nil, fmt.Errorf("invalid settings: %w", err)
	}
	if saved.Resume == nil {
		s.queue.push(newRoot())
	} else if err := saved.resume(); err != nil {
		return nil, err
	}
	if settings.Start == nil {
		return saved, nil
	}
	pt, err := pointOf(model, s.program, *settings.Start)
	if err == nil {
		err = s.admit(pt, "start")
	}
	if err != nil {
		return nil, fmt.Errorf("the starting solution: %w", err)
	}
	return saved, nil
}

func firstColumns[P, C any](ctx context.Context, model Model[P, C], p *program) (columns []*column, err error) {
	starter, ok := model.(Starter[C])
	for block := 0; ok && block < len(p.Blocks); block++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, value := range starter.FirstColumns(block) {
			c, err := describe(model, p, block, value)
			if err != nil {
				return nil, fmt.Errorf("the model's first columns: %w", err)
			}
			columns = append(columns, c)
		}
	}
	return columns, nil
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
		program: p, verify: func(point) error { return nil }, cutoff: p.costLimit(settings.Cutoff),
		closedBound: math.Inf(1), unprovedBound: math.Inf(1), rootBound: math.NaN(), started: time.Now(),
		settings: commonSettings{
			RootOnly: settings.RootOnly, PartialPricing: settings.PartialPricing, Fixing: settings.Fixing, Enumeration: settings.Enumeration,
			NodeLimit: settings.NodeLimit, Gap: settings.Gap, Observers: settings.Observers, engine: settings.LP,
		},
	}
	s.changed.L = &s.mu
	s.best.Store(&incumbent{cost: math.Inf(1)})
	for _, static := range p.Statics {
		s.costStep.note(static.Cost)
	}
	if settings.LP.Build == nil {
		s.settings.engine = BuiltinLP()
	}
	if verifier, ok := model.(Verifier[C]); ok {
		s.verify = func(pt point) error { return verifier.Verify(solutionOf[C](pt)) }
	}
	if measurer, ok := model.(Measurer[C]); ok {
		p.measure = func(quantities []Quantity, c *column, amounts []float64) {
			measurer.Measure(quantities, c.block, valueOf[C](c), amounts)
		}
		s.quantities = func(pt point) []Quantity { return measurer.Quantities(solutionOf[C](pt)) }
	}
	if settings.NodeOrder.Build != nil {
		if s.queue.order, err = build(settings.NodeOrder, owned); err != nil {
			return nil, fmt.Errorf("node order %w", err)
		}
	}
	for range max(1, settings.Threads) {
		w, err := newWorker(s, model, settings, owned)
		if err != nil {
			return nil, err
		}
		s.workers = append(s.workers, w)
	}
	if s.settings.Fixing && !s.workers[0].pricer.canFix() {
		s.settings.Fixing = false
		s.notice("reduced-cost fixing is off: no oracle supports it")
	}
	if s.settings.Enumeration && !s.workers[0].pricer.canEnumerate() {
		s.settings.Enumeration = false
		s.notice("enumeration is off: no oracle supports it")
	}
	return s, nil
}

func newWorker[P, C any](s *search, model Model[P, C], settings *Settings[P, C], owned *closers) (w *worker, err error) {
	w = &worker{search: s, random: rand.New(rand.NewPCG(settings.Seed, uint64(len(s.workers))))}
	w.master = &master{stats: &w.stats, rowScales: newRowScales(s.program), staticExtents: make([]float64, len(s.Statics))}
	w.answers = make([]answer, len(s.Blocks))
	for block := range s.Blocks {
		w.order = append(w.order, block)
	}
	if w.pricer, err = newOracleStages(model, s.program, settings.Oracles, owned); err != nil {
		return nil, err
	}
	w.rule.name = settings.Branching.Name
	if w.rule.instance, err = build(settings.Branching, owned); err != nil {
		return nil, fmt.Errorf("branching rule %w", err)
	}
	if w.runHeuristics, err = bindHeuristics(w, model, settings.Heuristics, owned); err != nil {
		return nil, err
	}
	if w.separate, err = bindSeparators(w, model, settings.Separators, owned); err != nil {
		return nil, err
	}
	if w.stabilizers, err = buildAll("stabilizer", settings.Stabilizers, owned); err != nil {
		return nil, err
	}
	if w.master.engine, err = s.settings.engine.New(); err != nil {
		return nil, fmt.Errorf("LP engine %w", err)
	}
	for _, stabilizer := range slices.Backward(w.stabilizers) {
		if reducer, ok := stabilizer.instance.(MasterReducer); ok {
			w.master.engine = reducer.Reduce(w.master.engine)
		}
		if box, ok := stabilizer.instance.(DualBox); ok {
			w.box = named[DualBox]{stabilizer.name, box}
		}
		if starter, ok := stabilizer.instance.(WarmStarter); ok {
			w.starter = named[WarmStarter]{stabilizer.name, starter}
		}
	}
	*owned = append(*owned, w.master.engine)
	return w, nil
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

func buildAll[T any](kind string, components []Component[T], owned *closers) ([]named[T], error) {
	var all []named[T]
	for _, component := range components {
		instance, err := build(component, owned)
		if err != nil {
			return nil, fmt.Errorf("%s %w", kind, err)
		}
		all = append(all, named[T]{component.Name, instance})
	}
	return all, nil
}

func (c closers) close() (err error) {
	for _, closer := range c {
		err = errors.Join(err, closer.Close())
	}
	return err
}
