package framework

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
)

// pricer runs the oracles, and hides the model's types from column generation.
type pricer interface {
	stages() int
	stageName(stage int) string
	// pose makes the pricing problems of the given blocks.
	pose(r *region, blocks []int, duals []float64, weight float64)
	// solve gives the problems last posed to one stage, and writes its answers by block.
	solve(ctx context.Context, stage int, blocks []int, answers []answer) error
}

// answer is an Answer whose columns have been checked.
type answer struct {
	columns []*column
	proof   Proof
	work    int64
}

// oracleStages is the pricer of a model.
type oracleStages[P, C any] struct {
	model    Model[P, C]
	program  *program
	names    []string
	threads  [][]Oracle[P, C] // by thread, then by stage
	problems []P              // by block
	request  Request
}

func newOracleStages[P, C any](model Model[P, C], p *program, components []Component[Oracle[P, C]], threads int, owned *closers) (pricer, error) {
	o := &oracleStages[P, C]{model: model, program: p, problems: make([]P, len(p.Blocks))}
	o.threads = make([][]Oracle[P, C], max(1, min(threads, len(p.Blocks))))
	for _, component := range components {
		o.names = append(o.names, component.Name)
		for t := range o.threads {
			oracle, err := build(component, owned)
			if err != nil {
				return nil, fmt.Errorf("oracle %w", err)
			}
			o.threads[t] = append(o.threads[t], oracle)
		}
	}
	return o, nil
}

func (o *oracleStages[P, C]) stages() int                { return len(o.names) }
func (o *oracleStages[P, C]) stageName(stage int) string { return o.names[stage] }

func (o *oracleStages[P, C]) pose(r *region, blocks []int, duals []float64, weight float64) {
	request := &o.request
	request.Duals, request.CostWeight, request.Quantities = duals[:len(r.Rows)], weight*r.sign+0, request.Quantities[:0]
	for k, q := range r.measured {
		request.Quantities = append(request.Quantities, PricedQuantity{q, duals[len(r.Rows)+k]})
	}
	for _, block := range blocks {
		request.Block, request.Limits, request.Cutoff = block, r.limits[block], r.cutoff(block, duals)
		o.model.Problem(request, &o.problems[block])
	}
}

func (o *oracleStages[P, C]) solve(ctx context.Context, stage int, blocks []int, answers []answer) error {
	if len(o.threads) == 1 {
		return o.solveShare(ctx, o.threads[0][stage], blocks, answers)
	}
	shares := make([][]int, len(o.threads))
	for _, block := range blocks {
		shares[block%len(shares)] = append(shares[block%len(shares)], block)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var (
		running sync.WaitGroup
		once    sync.Once
		first   error
	)
	work := func(t int) {
		if err := o.solveShare(ctx, o.threads[t][stage], shares[t], answers); err != nil {
			once.Do(func() { first = err })
			cancel(err)
		}
	}
	for t := 1; t < len(shares); t++ {
		running.Go(func() { work(t) })
	}
	work(0)
	running.Wait()
	return first
}

func (o *oracleStages[P, C]) solveShare(ctx context.Context, oracle Oracle[P, C], blocks []int, answers []answer) (err error) {
	defer recoverAs(&err)
	if batch, ok := oracle.(BatchOracle[P, C]); ok && len(blocks) > 0 {
		return o.solveBatch(ctx, batch, blocks, answers)
	}
	for _, block := range blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		given, err := oracle.Price(ctx, &o.problems[block])
		if err == nil {
			err = o.accept(block, given, &answers[block])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *oracleStages[P, C]) solveBatch(ctx context.Context, oracle BatchOracle[P, C], blocks []int, answers []answer) error {
	problems := make([]*P, len(blocks))
	for k, block := range blocks {
		problems[k] = &o.problems[block]
	}
	given, err := oracle.PriceBatch(ctx, problems)
	if err == nil && len(given) != len(blocks) {
		err = fmt.Errorf("it gave %d answers to %d problems", len(given), len(blocks))
	}
	for k := 0; k < len(blocks) && err == nil; k++ {
		err = o.accept(blocks[k], given[k], &answers[blocks[k]])
	}
	return err
}

func (o *oracleStages[P, C]) accept(block int, given Answer[C], into *answer) error {
	if math.IsNaN(given.Proof.bound) {
		return errors.New("its proof is NaN")
	}
	*into = answer{columns: into.columns[:0], proof: given.Proof, work: given.Work}
	for _, value := range given.Columns {
		c, err := describe(o.model, o.program, block, value)
		if err != nil {
			return err
		}
		into.columns = append(into.columns, c)
	}
	return nil
}

// guarded calls a component, so that its panic comes back where the error is given the component's name.
func guarded[T any](call func() (T, error)) (_ T, err error) {
	defer recoverAs(&err)
	return call()
}

// recoverAs turns a component's panic into an error, so that the search can still hand over what it has.
func recoverAs(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
	}
}
