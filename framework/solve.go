package framework

import (
	"context"
	"errors"
	"fmt"

	"github.com/branchprice/bp/internal/memory"
)

// Solve searches for the best solution of a model by branch-and-price.
//
// The end of ctx is not an error: the result then holds the best solution and the best bound so far. If the
// model or the settings are faulty, the result is nil. If a component fails during the search, Solve returns
// an error that holds a [ComponentError], together with a result whose status claims no proof.
func Solve[P, C any](ctx context.Context, model Model[P, C], settings Settings[P, C]) (result *Result[C], err error) {
	var owned instances
	defer func() { err = errors.Join(err, owned.close()) }()
	s, err := newSearch(model, &settings, &owned)
	if err != nil {
		return nil, err
	}
	return solveWith(ctx, s, model, &settings)
}

func solveWith[P, C any](ctx context.Context, s *search, model Model[P, C], settings *Settings[P, C]) (*Result[C], error) {
	store, err := newStore(s, model, settings.Codec, settings.Checkpoints)
	if err != nil {
		return nil, fmt.Errorf("invalid settings: %w", err)
	}
	if err := store.openTree(); err != nil {
		return nil, err
	}
	if err := admitStart(s, model, settings.Start); err != nil {
		return nil, fmt.Errorf("the starting solution: %w", err)
	}

	ctx, stopWatching := memory.Watch(ctx, settings.MemoryLimit, s.tree.saveMemory)
	finishSaving := store.keepSaving()
	s.run(ctx, func(ctx context.Context) ([]*column, error) { return firstColumns(ctx, model, s.program) })
	statsErr := s.completeStats()
	saveErr := finishSaving()
	outcome := s.tree.conclude(ctx)
	stopWatching()

	counters, countErr := s.owned.counters()
	result := &Result[C]{Status: outcome.status, Stop: outcome.stop, Reason: outcome.reason, Progress: s.tree.progress(), Counters: counters}
	if s.incumbents.exists() {
		result.Solution = solutionOf[C](s.incumbents.solution())
	}
	return result, errors.Join(outcome.err, statsErr, saveErr, countErr)
}

// admitStart checks and keeps Settings.Start, unless it is nil.
func admitStart[P, C any](s *search, model Model[P, C], start *Solution[C]) error {
	if start == nil {
		return nil
	}
	pt, err := pointOf(model, s.program, *start)
	if err != nil {
		return err
	}
	return s.admit(pt, "start")
}

// firstColumns returns the checked columns of a Starter.
func firstColumns[P, C any](ctx context.Context, model Model[P, C], p *program) (columns []*column, _ error) {
	starter, ok := model.(Starter[C])
	if !ok {
		return nil, nil
	}
	for block := range p.Blocks {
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
