package framework

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// pricer runs one thread's oracles, and hides the model's types from column generation.
type pricer interface {
	stages() int
	stageName(stage int) string
	// solve gives some blocks to one stage, and writes its answers by block.
	solve(ctx context.Context, stage int, q *question, blocks []int, answers []answer) error
	// fixEach and enumerate ask about the columns of a block above a cutoff. They need canFix and canEnumerate.
	fixEach(ctx context.Context, q *question, blocks []int, first, step int, cutoffs []float64, fixings []Fixing) error
	enumerate(ctx context.Context, q *question, block int, cutoff float64, limit int) (answer, bool, error)
	canFix() bool
	canEnumerate() bool
	// lacking returns a stage that does not support the requirement, or −1.
	lacking(requirement string) int
}

// question is what the pricing problems of all blocks are made from.
type question struct {
	*region
	duals      []float64
	weight     float64
	quantities []PricedQuantity
	// enough is the number of blocks with a column after which only better ones are wanted; 0 is no limit.
	enough int
	hasty  bool
}

func (r *region) ask(duals []float64, weight float64) *question {
	q := &question{region: r, duals: duals, weight: weight}
	for k, d := range r.measured {
		q.quantities = append(q.quantities, PricedQuantity{d.Quantity, duals[len(r.Rows)+k]})
	}
	return q
}

func (q *question) profit(c *column, a *arena) float64 {
	return q.region.profit(c, q.weight, q.duals, a)
}

// answer is an Answer whose columns have been checked.
type answer struct {
	columns []*column
	proof   Proof
	work    int64
	// raised is by how much the cutoff was above the block's own.
	raised float64
}

// oracleStages is the pricer of a model.
type oracleStages[P, C any] struct {
	model   Model[P, C]
	program *program
	oracles []named[Oracle[P, C]]
	// fixer and enumerator are the last stages that are one, or have a nil instance.
	fixer        named[Fixer[P]]
	enumerator   named[Enumerator[P, C]]
	problems     []P // by block
	request      Request
	afterProblem func(*Request, *P)
	scratch      arena
}

func newOracleStages[P, C any](model Model[P, C], p *program, settings *Settings[P, C], owned *instances) (pricer, error) {
	oracles, err := buildAll(oracleKind, settings.Oracles, owned)
	o := &oracleStages[P, C]{model: model, program: p, oracles: oracles, afterProblem: settings.AfterProblem, problems: make([]P, len(p.Blocks))}
	for _, oracle := range oracles {
		if fixer, ok := As[Fixer[P]](oracle.instance); ok {
			o.fixer = named[Fixer[P]]{oracle.identity, fixer}
		}
		if enumerator, ok := As[Enumerator[P, C]](oracle.instance); ok {
			o.enumerator = named[Enumerator[P, C]]{oracle.identity, enumerator}
		}
	}
	return o, err
}

func (o *oracleStages[P, C]) stages() int                { return len(o.oracles) }
func (o *oracleStages[P, C]) stageName(stage int) string { return o.oracles[stage].name }
func (o *oracleStages[P, C]) canFix() bool               { return o.fixer.instance != nil }
func (o *oracleStages[P, C]) canEnumerate() bool         { return o.enumerator.instance != nil }

// lacking asks every stage, as the proof of any may close a block.
func (o *oracleStages[P, C]) lacking(requirement string) int {
	return slices.IndexFunc(o.oracles, func(oracle named[Oracle[P, C]]) bool {
		defer oracle.blamePanic()
		capable, ok := As[Capable](oracle.instance)
		return requirement != "" && (!ok || !capable.Supports(requirement))
	})
}

func (o *oracleStages[P, C]) requestFor(q *question, block int, cutoff float64) *Request {
	o.request = Request{
		Block: block, Duals: q.duals[:len(q.Rows)], CostWeight: q.weight*q.sign + 0, Quantities: q.quantities,
		Limits: q.limits[block], Pairs: q.pairs, Excluded: q.fixing(block).excluded, Cutoff: cutoff, Hasty: q.hasty,
	}
	return &o.request
}

func (o *oracleStages[P, C]) pose(q *question, block int, cutoff float64) *P {
	request := o.requestFor(q, block, cutoff)
	o.model.Problem(request, &o.problems[block])
	if o.afterProblem != nil {
		o.afterProblem(request, &o.problems[block])
	}
	return &o.problems[block]
}

func (o *oracleStages[P, C]) complete(q *question, block int, given Answer[C]) Answer[C] {
	if completer, ok := o.model.(Completer[C]); ok {
		for k, value := range given.Columns {
			given.Columns[k] = completer.Complete(o.requestFor(q, block, q.cutoff(block, q.duals)), value)
		}
	}
	return given
}

func (o *oracleStages[P, C]) solve(ctx context.Context, stage int, q *question, blocks []int, answers []answer) (err error) {
	defer recoverAs(&err)
	oracle := o.oracles[stage].instance
	if sweeper, ok := oracle.(Sweeper[P, C]); ok {
		return o.solveSweep(ctx, sweeper, q, blocks, answers)
	}
	if batch, ok := oracle.(BatchOracle[P, C]); ok && len(blocks) > 0 {
		return o.solveBatch(ctx, batch, q, blocks, answers)
	}
	var best []float64 // the greatest profits so far, ascending
	for _, block := range blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		cutoff := q.cutoff(block, q.duals)
		if q.enough > 0 && len(best) == q.enough && q.blocks[block].Min == 0 {
			cutoff = max(cutoff, best[0])
		}
		given, err := oracle.Price(ctx, o.pose(q, block, cutoff))
		if err == nil {
			err = o.accept(block, o.complete(q, block, given), &answers[block])
		}
		if err != nil {
			return err
		}
		answers[block].raised = cutoff - q.cutoff(block, q.duals)
		if columns := answers[block].columns; q.enough > 0 && len(columns) > 0 {
			profit := q.profit(columns[0], &o.scratch)
			at, _ := slices.BinarySearch(best, profit)
			best = slices.Insert(best, at, profit)
			best = best[max(0, len(best)-q.enough):]
		}
	}
	return nil
}

func (o *oracleStages[P, C]) fix(ctx context.Context, q *question, block int, cutoff float64) (Fixing, error) {
	fixing, err := guarded(func() (Fixing, error) { return o.fixer.instance.Fix(ctx, o.pose(q, block, cutoff)) })
	if err == nil && slices.ContainsFunc(fixing.Zero, func(i int) bool { return i < 0 }) {
		err = errors.New("it fixes a variable with a negative index")
	}
	if err != nil {
		return Fixing{}, o.fixer.blame(err)
	}
	return fixing, nil
}

func (o *oracleStages[P, C]) enumerate(ctx context.Context, q *question, block int, cutoff float64, limit int) (answer, bool, error) {
	var complete bool
	given, err := guarded(func() (given Answer[C], err error) {
		given, complete, err = o.enumerator.instance.Enumerate(ctx, o.pose(q, block, cutoff), limit)
		return given, err
	})
	listed := answer{work: given.Work}
	if err == nil && complete {
		err = o.accept(block, given, &listed)
	}
	if err != nil {
		err = o.enumerator.blame(err)
	}
	return listed, complete, err
}

func (o *oracleStages[P, C]) solveBatch(ctx context.Context, oracle BatchOracle[P, C], q *question, blocks []int, answers []answer) error {
	problems := make([]*P, len(blocks))
	for k, block := range blocks {
		problems[k] = o.pose(q, block, q.cutoff(block, q.duals))
	}
	given, err := oracle.PriceBatch(ctx, problems)
	if err == nil && len(given) != len(blocks) {
		err = fmt.Errorf("it gave %d answers to %d problems", len(given), len(blocks))
	}
	for k := 0; k < len(blocks) && err == nil; k++ {
		err = o.accept(blocks[k], o.complete(q, blocks[k], given[k]), &answers[blocks[k]])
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
