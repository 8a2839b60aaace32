package framework

import (
	"context"
	"errors"
	"fmt"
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
	var owned instances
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
	var uncounted error
	result.Counters, uncounted = s.owned.counters()
	s.locked(func() { result.Status, result.Stop, err = s.status(ctx) })
	release()
	if result.Stop == NoProof {
		result.Reason = s.unprovedReason
	}
	if result.Progress = s.progress(); finite(s.best.Load().cost) {
		result.Solution = solutionOf[C](s.best.Load().point)
	}
	return result, errors.Join(err, unsaved, uncounted)
}

// begin opens the root or the nodes of a checkpoint, and takes the starting solution.
func begin[P, C any](s *search, model Model[P, C], settings *Settings[P, C]) (*store, error) {
	saved, err := newStore(s, model, settings.Codec, settings.Checkpoints)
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

func newSearch[P, C any](model Model[P, C], settings *Settings[P, C], owned *instances) (*search, error) {
	if err := settings.validate(); err != nil {
		return nil, fmt.Errorf("invalid settings: %w", err)
	}
	p, err := programOf(model)
	if err != nil {
		return nil, err
	}
	s := &search{
		program: p, owned: owned, costStep: newCostStep(p), cutoff: p.costLimit(settings.Cutoff),
		closedBound: math.Inf(1), unprovedBound: math.Inf(1), rootBound: math.NaN(), started: time.Now(),
		settings: commonSettings{
			RootOnly: settings.RootOnly, PartialPricing: settings.PartialPricing, Fixing: settings.Fixing, Enumeration: settings.Enumeration,
			NodeLimit: settings.NodeLimit, Gap: settings.Gap, Observers: settings.Observers, engine: settings.LP,
		},
	}
	s.changed.L = &s.mu
	s.best.Store(&incumbent{cost: math.Inf(1)})
	for _, oracle := range settings.Oracles {
		s.oracleNames = append(s.oracleNames, oracle.Name)
	}
	if settings.LP.Build == nil {
		s.settings.engine = BuiltinLP()
	}
	if settings.NodeOrder.Build != nil {
		order, err := build(orderKind, settings.NodeOrder, owned)
		if err != nil {
			return nil, err
		}
		s.queue.order = guardedOrder(order)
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

func newWorker[P, C any](s *search, model Model[P, C], settings *Settings[P, C], owned *instances) (w *worker, err error) {
	defer recoverAs(&err)
	w = &worker{search: s, random: rand.New(rand.NewPCG(settings.Seed, uint64(len(s.workers))))}
	w.master = &master{stats: &w.stats, rowScales: newRowScales(s.program), staticExtents: make([]float64, len(s.Statics))}
	w.answers = make([]answer, len(s.Blocks))
	for block := range s.Blocks {
		w.order = append(w.order, block)
	}
	if w.pricer, err = newOracleStages(model, s.program, settings, owned); err != nil {
		return nil, err
	}
	if w.rule, err = build(ruleKind, settings.Branching, owned); err != nil {
		return nil, err
	}
	if w.runHeuristics, err = bindHeuristics(w, model, settings.Heuristics, owned); err != nil {
		return nil, err
	}
	if w.separate, err = bindSeparators(w, model, settings.Separators, owned); err != nil {
		return nil, err
	}
	if w.stabilizers, err = buildAll(stabilizerKind, settings.Stabilizers, owned); err != nil {
		return nil, err
	}
	if w.master.engine, err = newEngine(s.settings.engine, w.stabilizers, owned); err != nil {
		return nil, err
	}
	for _, stabilizer := range slices.Backward(w.stabilizers) {
		if box, ok := stabilizer.instance.(DualBox); ok {
			w.box = named[DualBox]{stabilizer.identity, box}
		}
		if starter, ok := stabilizer.instance.(WarmStarter); ok {
			w.starter = named[WarmStarter]{stabilizer.identity, starter}
		}
	}
	return w, nil
}
