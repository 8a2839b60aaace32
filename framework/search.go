package framework

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/branchprice/bp/framework/lp"
)

// search is what the threads of one call of Solve share. It has none of the model's types.
type search struct {
	// These fields do not change while the threads run.
	program *program
	options options
	workers []*worker
	owned   *instances

	// These fields are safe for use by several threads.
	incumbents *incumbents
	tree       *tree
	reporter   *reporter
	// rootDuals holds the best duals of the root before any cut, for Scope.RootDuals.
	rootDuals atomic.Pointer[[]float64]
}

// options holds the Settings that do not depend on the model's types.
type options struct {
	rootOnly       bool
	partialPricing bool
	fixing         bool
	enumeration    bool
	nodeLimit      int
	gap            float64
	engine         Component[lp.Solver]
	oracleNames    []string
}

func optionsOf[P, C any](settings *Settings[P, C]) options {
	o := options{
		rootOnly:       settings.RootOnly,
		partialPricing: settings.PartialPricing,
		fixing:         settings.Fixing,
		enumeration:    settings.Enumeration,
		nodeLimit:      settings.NodeLimit,
		gap:            settings.Gap,
		engine:         settings.LP,
	}
	if o.engine.Build == nil {
		o.engine = BuiltinLP()
	}
	for _, oracle := range settings.Oracles {
		o.oracleNames = append(o.oracleNames, oracle.Name)
	}
	return o
}

// newSearch checks the settings and the master, and builds the components of every thread.
func newSearch[P, C any](model Model[P, C], settings *Settings[P, C], owned *instances) (*search, error) {
	if err := settings.validate(); err != nil {
		return nil, fmt.Errorf("invalid settings: %w", err)
	}
	p, err := programOf(model)
	if err != nil {
		return nil, err
	}
	s := &search{
		program:    p,
		options:    optionsOf(settings),
		owned:      owned,
		incumbents: newIncumbents(p, settings.Cutoff),
		reporter:   &reporter{observers: settings.Observers},
	}
	threads := max(1, settings.Threads)
	s.tree = newTree(s, threads)
	if settings.NodeOrder.Build != nil {
		order, err := build(orderKind, settings.NodeOrder, owned)
		if err != nil {
			return nil, err
		}
		s.tree.queue.order = guardedOrder(order)
	}
	for thread := range threads {
		w, err := newWorker(s, thread, model, settings)
		if err != nil {
			return nil, err
		}
		s.workers = append(s.workers, w)
	}
	s.turnOffUnsupported()
	return s, nil
}

// turnOffUnsupported turns off the techniques that no oracle supports, and says so.
func (s *search) turnOffUnsupported() {
	oracles := s.workers[0].generator.pricer.oracles
	if s.options.fixing && !oracles.canFix() {
		s.options.fixing = false
		s.reporter.notice("reduced-cost fixing is off: no oracle supports it")
	}
	if s.options.enumeration && !oracles.canEnumerate() {
		s.options.enumeration = false
		s.reporter.notice("enumeration is off: no oracle supports it")
	}
}

// run searches the tree with all workers. Afterwards the tree knows what ended the search.
func (s *search) run(ctx context.Context, firstColumns func(context.Context) ([]*column, error)) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	// The first error ends the search for all workers.
	work := func(w *worker) {
		err := w.work(ctx)
		s.tree.leave(err)
		if err != nil {
			cancel()
		}
	}
	if err := s.prepare(ctx, firstColumns); err != nil {
		s.tree.leave(err)
		return
	}
	var running sync.WaitGroup
	for _, w := range s.workers[1:] {
		running.Go(func() { work(w) })
	}
	work(s.workers[0])
	running.Wait()
}

// prepare gives the root the model's first columns, and lets the heuristics look for a first solution.
func (s *search) prepare(ctx context.Context, firstColumns func(context.Context) ([]*column, error)) (err error) {
	defer recoverAs(&err)
	columns, err := firstColumns(ctx)
	if err != nil {
		return err
	}
	s.tree.giveRootColumns(columns)
	for _, c := range columns {
		s.incumbents.costStep.note(c.cost)
	}
	for _, w := range s.workers {
		w.generator.master.costs.guessFrom(columns)
	}
	if s.options.rootOnly {
		return nil
	}
	return s.workers[0].runHeuristics(ctx, nil)
}

// completeStats adds to the totals what the workers and their stabilizers still hold. The workers must have ended.
func (s *search) completeStats() (err error) {
	for _, w := range s.workers {
		w.flush()
		s.reporter.update(func(totals *Stats) {
			err = errors.Join(err, w.generator.stabilizers.tally(totals))
		})
	}
	return err
}
