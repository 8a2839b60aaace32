package framework

// This file holds every call of an oracle, with the fallbacks of its optional interfaces.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
)

// oracles runs the oracle stages of one thread. It hides the model's types from column generation.
type oracles interface {
	stages() int
	stage(stage int) identity
	// narrow prepares a query for the oracles of all threads. The arguments are as in Narrowing.
	narrow(ctx context.Context, q *query, room float64, listing bool) (effort float64, err error)
	// price gives one part of a deal to one stage, and writes the answers by block.
	price(ctx context.Context, stage int, q *query, d *deal, part, parts int, answers []answer) error

	canFix() bool
	// fix asks what no column above the cutoff has, for each of some blocks. The cutoffs and the fixings are by block.
	fix(ctx context.Context, q *query, blocks []int, cutoffs []float64, fixings []Fixing) error

	canEnumerate() bool
	// enumerate lists the columns of a block above a cutoff, and reports whether the list is complete.
	enumerate(ctx context.Context, q *query, block int, cutoff float64, limit int) (answer, bool, error)

	// lacking returns a stage that does not support a separator's requirement, or −1.
	lacking(requirement string) int
}

// query is what the pricing problems of all blocks are made from.
type query struct {
	region *region
	duals  []float64
	// weight is the weight of the costs: 1, or 0 in the Farkas phase.
	weight     float64
	quantities []PricedQuantity
	// binding holds the quantities whose dual is not 0, and bindingDuals their duals. A profit needs no other quantity.
	binding      []Quantity
	bindingDuals []float64
	// enough is as in Sweep.
	enough       int
	hasty, rough bool
	// narrowed is the function that a Narrower gave for the query, or nil.
	narrowed any
	// omitted counts the rows that it left out of the problems, until the meter has taken account of them.
	omitted atomic.Int64
}

func (r *region) query(duals []float64, weight float64) *query {
	q := &query{region: r, duals: duals, weight: weight}
	for k, d := range r.measured {
		dual := duals[r.modelRows()+k]
		q.quantities = append(q.quantities, PricedQuantity{d.Quantity, dual})
		if dual != 0 {
			q.binding = append(q.binding, d.Quantity)
			q.bindingDuals = append(q.bindingDuals, dual)
		}
	}
	return q
}

// profit is the profit of a column at the query's duals.
func (q *query) profit(c *column, a *arena) float64 {
	profit := c.rows.Dot(q.duals) - q.weight*c.cost
	for k, amount := range q.region.program.amounts(q.binding, c, a) {
		profit += q.bindingDuals[k] * amount
	}
	return profit
}

func (q *query) cutoff(block int) float64 { return q.region.cutoff(block, q.duals) }

func (q *query) modelDuals() []float64 { return q.duals[:q.region.modelRows()] }

// answer is an Answer whose columns have been checked.
type answer struct {
	columns []*column
	proof   Proof
	work    int64
	// raised is by how much partial pricing raised the cutoff above the block's own.
	raised float64
}

// oracleStages implements oracles for a model.
type oracleStages[P, C any] struct {
	model   Model[P, C]
	program *program
	oracles []named[Oracle[P, C]]
	// fixer and enumerator are the last stages with those interfaces. Their instance is nil if no stage has the interface.
	fixer        named[Fixer[P]]
	enumerator   named[Enumerator[P, C]]
	afterProblem func(*Request, *P)
	// narrower is nil unless every stage supports it.
	narrower Narrower[P]

	// problems holds the latest problem of each block, so that the model can reuse its memory.
	problems []P
	request  Request
	scratch  arena
}

func newOracleStages[P, C any](model Model[P, C], p *program, settings *Settings[P, C], owned *instances) (oracles, error) {
	built, err := buildAll(oracleKind, settings.Oracles, owned)
	if err != nil {
		return nil, err
	}
	o := &oracleStages[P, C]{model: model, program: p, oracles: built, afterProblem: settings.AfterProblem, problems: make([]P, len(p.Blocks))}
	for _, oracle := range built {
		if fixer, ok := As[Fixer[P]](oracle.instance); ok {
			o.fixer = named[Fixer[P]]{oracle.identity, fixer}
		}
		if enumerator, ok := As[Enumerator[P, C]](oracle.instance); ok {
			o.enumerator = named[Enumerator[P, C]]{oracle.identity, enumerator}
		}
	}
	if settings.Narrower != nil && o.lacking(settings.Narrower.Requirement()) < 0 {
		o.narrower = settings.Narrower
	}
	return o, nil
}

func (o *oracleStages[P, C]) narrow(ctx context.Context, q *query, room float64, listing bool) (effort float64, err error) {
	if o.narrower == nil {
		return 0, nil
	}
	round := &Narrowing{Duals: q.modelDuals(), CostWeight: o.costWeight(q), Quantities: q.quantities, Rough: q.rough, Room: room, Listing: listing}
	for _, b := range q.region.blocks {
		round.Blocks += min(b.Max, 1)
	}
	q.narrowed, err = o.narrower.Narrow(ctx, round)
	return round.Effort, err
}

func (o *oracleStages[P, C]) costWeight(q *query) float64 {
	return q.weight*o.program.sign + 0 // Adding 0 turns −0 into 0.
}

func (o *oracleStages[P, C]) stages() int              { return len(o.oracles) }
func (o *oracleStages[P, C]) stage(stage int) identity { return o.oracles[stage].identity }
func (o *oracleStages[P, C]) canFix() bool             { return o.fixer.instance != nil }
func (o *oracleStages[P, C]) canEnumerate() bool       { return o.enumerator.instance != nil }

// lacking asks every stage, because the proof of any stage may close a block.
func (o *oracleStages[P, C]) lacking(requirement string) int {
	if requirement == "" {
		return -1
	}
	return slices.IndexFunc(o.oracles, func(oracle named[Oracle[P, C]]) bool {
		defer oracle.blamePanic()
		capable, ok := As[Capable](oracle.instance)
		return !ok || !capable.Supports(requirement)
	})
}

// requestFor returns a request that is valid until the next call.
func (o *oracleStages[P, C]) requestFor(q *query, block int, cutoff float64) *Request {
	o.request = Request{
		Block:      block,
		Duals:      q.modelDuals(),
		CostWeight: o.costWeight(q),
		Limits:     q.region.limits[block],
		Pairs:      q.region.pairs,
		Excluded:   q.region.fixing(block).excluded,
		Quantities: q.quantities,
		Cutoff:     cutoff,
		Hasty:      q.hasty,
		Rough:      q.rough,
	}
	return &o.request
}

// problem has the model write the pricing problem of a block. The problem is valid until the next call for any block.
func (o *oracleStages[P, C]) problem(q *query, block int, cutoff float64) *P {
	if q.narrowed != nil { // One problem serves all blocks, and stays in the processor's cache.
		return o.write(q, block, cutoff, &o.problems[0])
	}
	return o.write(q, block, cutoff, &o.problems[block])
}

// allProblems has the model write the pricing problems of some blocks, to be used together.
func (o *oracleStages[P, C]) allProblems(ctx context.Context, q *query, blocks []int, cutoff func(block int) float64) ([]*P, error) {
	problems := make([]*P, len(blocks))
	for k, block := range blocks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		problems[k] = o.write(q, block, cutoff(block), &o.problems[block])
	}
	return problems, nil
}

func (o *oracleStages[P, C]) write(q *query, block int, cutoff float64, problem *P) *P {
	request := o.requestFor(q, block, cutoff)
	if narrowed, ok := q.narrowed.(func(*Request, *P) int); ok {
		q.omitted.Add(int64(len(o.program.Rows) - narrowed(request, problem)))
	} else {
		o.model.Problem(request, problem)
	}
	if o.afterProblem != nil {
		o.afterProblem(request, problem)
	}
	return problem
}

func (o *oracleStages[P, C]) price(ctx context.Context, stage int, q *query, d *deal, part, parts int, answers []answer) (err error) {
	defer recoverAs(&err)
	oracle := o.oracles[stage].instance
	if sweeper, ok := oracle.(Sweeper[P, C]); ok {
		return o.priceSweep(ctx, sweeper, q, everyNth(d.blocks, part, parts), answers)
	}
	if batch, ok := oracle.(BatchOracle[P, C]); ok && len(d.blocks) > part {
		return o.priceBatch(ctx, batch, q, everyNth(d.blocks, part, parts), answers)
	}
	return o.priceEach(ctx, oracle, q, d, answers)
}

// priceEach prices one block after the other. Once enough blocks have a column, their profits raise the later cutoffs.
func (o *oracleStages[P, C]) priceEach(ctx context.Context, oracle Oracle[P, C], q *query, d *deal, answers []answer) error {
	for block := range d.take {
		if err := ctx.Err(); err != nil {
			return err
		}
		cutoff := q.cutoff(block)
		if q.region.blocks[block].Min == 0 {
			cutoff = max(cutoff, d.floor())
		}
		given, err := oracle.Price(ctx, o.problem(q, block, cutoff))
		if err != nil {
			return err
		}
		if err := o.acceptPriced(q, block, given, &answers[block]); err != nil {
			return err
		}
		answers[block].raised = cutoff - q.cutoff(block)
		if columns := answers[block].columns; q.enough > 0 && len(columns) > 0 {
			d.add(q.profit(columns[0], &o.scratch))
		}
	}
	return nil
}

func (o *oracleStages[P, C]) priceBatch(ctx context.Context, oracle BatchOracle[P, C], q *query, blocks []int, answers []answer) error {
	problems, err := o.allProblems(ctx, q, blocks, q.cutoff)
	if err != nil {
		return err
	}
	given, err := oracle.PriceBatch(ctx, problems)
	if err != nil {
		return err
	}
	if len(given) != len(blocks) {
		return fmt.Errorf("it gave %d answers to %d problems", len(given), len(blocks))
	}
	for k, block := range blocks {
		if err := o.acceptPriced(q, block, given[k], &answers[block]); err != nil {
			return err
		}
	}
	return nil
}

func (o *oracleStages[P, C]) priceSweep(ctx context.Context, oracle Sweeper[P, C], q *query, blocks []int, answers []answer) error {
	problems, err := o.allProblems(ctx, q, blocks, q.cutoff)
	if err != nil {
		return err
	}
	sweep := &Sweep[P]{Problems: problems, Duals: q.modelDuals(), Enough: q.enough}
	for k, block := range blocks {
		if q.region.blocks[block].Min > 0 {
			sweep.Required = append(sweep.Required, k)
		}
	}
	given, err := oracle.PriceSweep(ctx, sweep)
	if err != nil {
		return err
	}
	if len(given) != len(blocks) {
		return fmt.Errorf("it gave %d answers to %d problems", len(given), len(blocks))
	}
	// Going through the sweep again shows how far the oracle was allowed to raise each cutoff.
	return sweep.Each(func(k int, floor float64) (float64, error) {
		block := blocks[k]
		if err := o.acceptPriced(q, block, given[k], &answers[block]); err != nil {
			return 0, err
		}
		answers[block].raised = max(0, floor-q.cutoff(block))
		if len(answers[block].columns) == 0 {
			return math.Inf(-1), nil
		}
		return q.profit(answers[block].columns[0], &o.scratch), nil
	})
}

// acceptPriced lets a Completer complete the columns of an answer, and then accepts the answer.
func (o *oracleStages[P, C]) acceptPriced(q *query, block int, given Answer[C], into *answer) error {
	if completer, ok := o.model.(Completer[C]); ok {
		for k, value := range given.Columns {
			given.Columns[k] = completer.Complete(o.requestFor(q, block, q.cutoff(block)), value)
		}
	}
	return o.accept(block, given, into)
}

// accept has the model check each column of an answer.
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

func (o *oracleStages[P, C]) fix(ctx context.Context, q *query, blocks []int, cutoffs []float64, fixings []Fixing) error {
	return o.fixer.call(func() error {
		if sweeper, ok := o.fixer.instance.(SweepFixer[P]); ok {
			return o.fixSweep(ctx, sweeper, q, blocks, cutoffs, fixings)
		}
		for _, block := range blocks {
			fixing, err := o.fixer.instance.Fix(ctx, o.problem(q, block, cutoffs[block]))
			if err != nil {
				return err
			}
			if hasNegative(fixing.Zero) {
				return errors.New("it fixes a variable with a negative index")
			}
			fixings[block] = fixing
		}
		return nil
	})
}

func (o *oracleStages[P, C]) fixSweep(ctx context.Context, fixer SweepFixer[P], q *query, blocks []int, cutoffs []float64, fixings []Fixing) error {
	problems, err := o.allProblems(ctx, q, blocks, func(block int) float64 { return cutoffs[block] })
	if err != nil {
		return err
	}
	given, err := fixer.FixSweep(ctx, &Sweep[P]{Problems: problems, Duals: q.modelDuals()})
	if err != nil {
		return err
	}
	if len(given) != len(blocks) {
		return fmt.Errorf("it gave %d fixings for %d problems", len(given), len(blocks))
	}
	for k, block := range blocks {
		if hasNegative(given[k].Zero) {
			return fmt.Errorf("it fixes the variables %v, of which one is negative", given[k].Zero)
		}
		fixings[block] = given[k]
	}
	return nil
}

func hasNegative(indices []int) bool {
	return slices.ContainsFunc(indices, func(i int) bool { return i < 0 })
}

func (o *oracleStages[P, C]) enumerate(ctx context.Context, q *query, block int, cutoff float64, limit int) (listed answer, complete bool, err error) {
	err = o.enumerator.call(func() (err error) {
		var given Answer[C]
		given, complete, err = o.enumerator.instance.Enumerate(ctx, o.problem(q, block, cutoff), limit)
		listed.work = given.Work
		if err != nil || !complete {
			return err
		}
		return o.accept(block, given, &listed)
	})
	return listed, complete, err
}
