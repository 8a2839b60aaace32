package frameworktest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

const (
	// roundingShare is the error, relative to the terms of a profit, by which a claim may be wrong.
	roundingShare = 1e-9
	// exactnessShare is how loose an exact answer may be. It is wider, because a safe proof adds a margin of its own.
	exactnessShare = 1e-7
	// maxKnown limits the columns that are remembered for a block, since every request recomputes their profits.
	maxKnown = 32
	// maxForced limits the variables of a fixing that get a call of the reference each.
	maxForced = 8
	// listLimit is the limit that an Enumerator is given.
	listLimit = 500
)

// knownColumn is a valid column.
type knownColumn[C any] struct {
	column C
	framework.Description
}

// witness is a column that a request allows, with its profit.
type witness[C any] struct {
	knownColumn[C]
	profit float64
}

// evaluate checks a column against a request.
func (c *oracleChecker[P, C]) evaluate(request *framework.Request, column C) (witness[C], error) {
	profit, err := framework.Profit(c.model, request, column)
	if err != nil {
		return witness[C]{}, err
	}
	completed := column
	if completer, ok := c.model.(framework.Completer[C]); ok {
		completed = completer.Complete(request, column)
	}
	description, err := c.model.Describe(request.Block, completed)
	c.largestCost = max(c.largestCost, math.Abs(description.Cost))
	for k := range description.Rows.Index {
		c.largestEntry = max(c.largestEntry, math.Abs(description.Rows.At(k)))
	}
	return witness[C]{knownColumn[C]{column, description}, profit}, err
}

// remember keeps a column of a block, in place of the oldest one if there are many.
func (c *oracleChecker[P, C]) remember(block int, column knownColumn[C]) {
	if slices.ContainsFunc(c.known[block], column.sameEntries) {
		return
	}
	if len(c.known[block]) == maxKnown {
		c.known[block] = c.known[block][1:]
	}
	c.known[block] = append(c.known[block], column)
}

func (k knownColumn[C]) sameEntries(other knownColumn[C]) bool {
	return sameVector(k.Rows, other.Rows) && sameVector(k.Variables, other.Variables)
}

func sameVector(a, b lp.Vector) bool {
	differs := func(i int) bool { return entry(a, i) != entry(b, i) }
	return !slices.ContainsFunc(a.Index, differs) && !slices.ContainsFunc(b.Index, differs)
}

// terms estimates the sum of the magnitudes in the profit of a column.
func (c *oracleChecker[P, C]) terms(request *framework.Request) float64 {
	terms := math.Abs(request.CostWeight) * c.largestCost
	for _, dual := range request.Duals {
		terms += math.Abs(dual) * max(c.largestEntry, 1)
	}
	for _, quantity := range request.Quantities {
		terms += math.Abs(quantity.Dual)
	}
	return terms
}

// lowCutoff is a cutoff that the best column of a request should exceed, if the request allows any column.
func (c *oracleChecker[P, C]) lowCutoff(request *framework.Request) float64 {
	return -2*c.terms(request) - 1
}

// witnesses returns the reference's columns for a request, and the known columns that the request allows.
func (c *oracleChecker[P, C]) witnesses(request *framework.Request) ([]witness[C], *OracleError[C]) {
	fail := func(err error) ([]witness[C], *OracleError[C]) {
		return nil, &OracleError[C]{Request: request, Err: fmt.Errorf("%w: %w", errReference, err)}
	}
	request = request.Clone()
	request.Hasty = false
	answer, err := ask(c, request, c.reference.Price)
	if err != nil {
		return fail(err)
	}
	bound, proved := answer.Proof.Bound()
	if !proved {
		return fail(errors.New("it gave no proof"))
	}
	var all []witness[C]
	for _, column := range answer.Columns {
		found, err := c.evaluate(request, column)
		if err != nil {
			return fail(err)
		}
		all = append(all, found)
	}
	fresh := len(all)
	for _, known := range c.known[request.Block] {
		if profit, err := framework.Profit(c.model, request, known.column); err == nil {
			all = append(all, witness[C]{known, profit})
		}
	}
	for _, found := range all[:fresh] {
		c.remember(request.Block, found.knownColumn)
	}
	if best := bestOf(all); best.profit > max(bound, request.Cutoff)+roundingShare*c.terms(request) {
		return fail(fmt.Errorf("it claims that no profit exceeds %g, but the column %v has %g", bound, best.column, best.profit))
	}
	return all, nil
}

// bestOf returns the witness of greatest profit. Its profit is −Inf if there is none.
func bestOf[C any](witnesses []witness[C]) witness[C] {
	best := witness[C]{profit: math.Inf(-1)}
	for _, w := range witnesses {
		if w.profit > best.profit {
			best = w
		}
	}
	return best
}

// refutation is the fault that a witness shows in a claim.
func refutation[C any](request *framework.Request, w witness[C], claim string, args ...any) *OracleError[C] {
	err := fmt.Errorf("%s, but the column %v has the profit %g", fmt.Sprintf(claim, args...), w.column, w.profit)
	return &OracleError[C]{Request: request, Witness: []C{w.column}, Err: err}
}

// check puts a request to every method of the oracle that a search may call.
func (c *oracleChecker[P, C]) check(oracle framework.Oracle[P, C], request *framework.Request) *OracleError[C] {
	c.lastFixing = framework.Fixing{}
	witnesses, fault := c.witnesses(request)
	if fault != nil {
		return fault
	}
	for _, price := range pricingMethods(oracle) {
		answer, err := ask(c, request, price)
		if err != nil {
			return &OracleError[C]{Request: request, Err: err}
		}
		if fault := c.checkAnswer(request, answer, bestOf(witnesses)); fault != nil {
			return fault
		}
	}
	if fixer, ok := framework.As[framework.Fixer[P]](oracle); ok {
		if fault := c.checkFixer(fixer, request, witnesses); fault != nil {
			return fault
		}
	}
	if enumerator, ok := framework.As[framework.Enumerator[P, C]](oracle); ok {
		return c.checkEnumerator(enumerator, request, witnesses)
	}
	return nil
}

// pricingMethods returns Price, and the method that a search would call in its place, given one problem.
func pricingMethods[P, C any](oracle framework.Oracle[P, C]) []framework.OracleFunc[P, C] {
	single := func(answers []framework.Answer[C], err error) (framework.Answer[C], error) {
		if err != nil {
			return framework.Answer[C]{}, err
		}
		if len(answers) != 1 {
			return framework.Answer[C]{}, fmt.Errorf("it gave %d answers to 1 problem", len(answers))
		}
		return answers[0], nil
	}
	methods := []framework.OracleFunc[P, C]{oracle.Price}
	switch oracle := oracle.(type) {
	case framework.Sweeper[P, C]:
		methods = append(methods, func(ctx context.Context, problem *P) (framework.Answer[C], error) {
			return single(oracle.PriceSweep(ctx, &framework.Sweep[P]{Problems: []*P{problem}}))
		})
	case framework.BatchOracle[P, C]:
		methods = append(methods, func(ctx context.Context, problem *P) (framework.Answer[C], error) {
			return single(oracle.PriceBatch(ctx, []*P{problem}))
		})
	}
	return methods
}

// checkAnswer checks the columns, the proof and the exactness of an answer, given the best column above the cutoff.
func (c *oracleChecker[P, C]) checkAnswer(request *framework.Request, answer framework.Answer[C], best witness[C]) *OracleError[C] {
	fail := func(format string, args ...any) *OracleError[C] {
		return &OracleError[C]{Request: request, Err: fmt.Errorf(format, args...)}
	}
	var own []witness[C]
	for _, column := range answer.Columns {
		found, err := c.evaluate(request, column)
		if err != nil {
			return fail("%w", err)
		}
		own = append(own, found)
	}
	rounding := roundingShare * c.terms(request)
	slack := exactnessShare * c.terms(request)
	for _, found := range own {
		if found.profit < request.Cutoff-rounding {
			return fail("its column %v has the profit %g, which is below the cutoff", found.column, found.profit)
		}
		if found.profit > max(best.profit, request.Cutoff)+slack {
			return fail("%w: it missed the column %v, which has the profit %g", errReference, found.column, found.profit)
		}
	}

	bound, proved := answer.Proof.Bound()
	if math.IsNaN(bound) {
		return fail("its proof is NaN")
	}
	if proved && bound < request.Cutoff-rounding {
		// The proof makes a claim about the columns below the cutoff too.
		lower := request.Clone()
		lower.Cutoff = max(bound, c.lowCutoff(request))
		below, fault := c.witnesses(lower)
		if fault != nil {
			return fault
		}
		best = bestOf(append(below, best))
	}
	if best := bestOf(append(own, best)); proved && best.profit > bound+rounding {
		return refutation(request, best, "it claims that no profit exceeds %g", bound)
	}

	reached := max(bestOf(own).profit, request.Cutoff)
	switch {
	case c.heuristic || request.Hasty:
		return nil
	case best.profit > reached+slack:
		return refutation(request, best, "it found no profit above %g", reached)
	case !proved:
		return fail("it gave no proof; check an oracle that need not be exact with the option Heuristic")
	case bound > reached+slack+exactnessShare*math.Abs(reached):
		return fail("its proof is loose: it bounds the profit by %g, but no profit exceeds %g", bound, reached)
	}
	return nil
}

// aboveCutoff returns the witnesses that exceed the cutoff by more than rounding.
func (c *oracleChecker[P, C]) aboveCutoff(request *framework.Request, witnesses []witness[C]) []witness[C] {
	least := request.Cutoff + roundingShare*c.terms(request)
	return slices.DeleteFunc(slices.Clone(witnesses), func(w witness[C]) bool { return w.profit <= least })
}

func (c *oracleChecker[P, C]) checkFixer(fixer framework.Fixer[P], request *framework.Request, witnesses []witness[C]) *OracleError[C] {
	fixing, err := ask(c, request, fixer.Fix)
	if err == nil && slices.ContainsFunc(fixing.Zero, func(i int) bool { return i < 0 }) {
		err = errors.New("it fixes a variable with a negative index")
	}
	if err != nil {
		return &OracleError[C]{Request: request, Err: fmt.Errorf("in Fix: %w", err)}
	}
	witnesses = slices.Concat(witnesses, c.referenceList(request), c.forcedColumns(request, fixing.Zero))
	for _, w := range c.aboveCutoff(request, witnesses) {
		if fixing.NoColumn {
			return refutation(request, w, "Fix claims that no column exceeds the cutoff")
		}
		for _, i := range fixing.Zero {
			if entry(w.Variables, i) != 0 {
				return refutation(request, w, "Fix claims that no column above the cutoff has variable %d", i)
			}
		}
	}
	c.lastFixing = fixing
	return nil
}

// forcedColumns asks the reference for the best column with each of some variables. Only a block with a Max of 1 takes limits.
func (c *oracleChecker[P, C]) forcedColumns(request *framework.Request, variables []int) (found []witness[C]) {
	if c.master.Blocks[request.Block].Max != 1 {
		return nil
	}
	r := newRandom(math.Float64bits(request.Cutoff))
	for _, k := range r.Perm(len(variables))[:min(len(variables), maxForced)] {
		forced := request.Clone()
		forced.Hasty = false
		forced.Limits = append(forced.Limits, framework.Limit{Variable: variables[k], Lower: 1, Upper: math.Inf(1)})
		// The new limit may contradict the others, which no search does. So the reference may fail here without blame.
		if answer, err := ask(c, forced, c.reference.Price); err == nil {
			found = append(found, c.validOnes(request, answer.Columns)...)
		}
		if c.hung {
			break
		}
	}
	return found
}

// referenceList returns columns above the cutoff, if the reference is an Enumerator.
func (c *oracleChecker[P, C]) referenceList(request *framework.Request) []witness[C] {
	enumerator, ok := framework.As[framework.Enumerator[P, C]](c.reference)
	if !ok {
		return nil
	}
	listed, err := c.list(enumerator, request)
	if err != nil {
		return nil
	}
	return c.validOnes(request, listed.columns)
}

func (c *oracleChecker[P, C]) validOnes(request *framework.Request, columns []C) (valid []witness[C]) {
	for _, column := range columns {
		if w, err := c.evaluate(request, column); err == nil {
			valid = append(valid, w)
		}
	}
	return valid
}

// listing is the answer of an Enumerator.
type listing[C any] struct {
	columns  []C
	complete bool
}

func (c *oracleChecker[P, C]) list(enumerator framework.Enumerator[P, C], request *framework.Request) (listing[C], error) {
	return ask(c, request, func(ctx context.Context, problem *P) (listing[C], error) {
		answer, complete, err := enumerator.Enumerate(ctx, problem, listLimit)
		return listing[C]{answer.Columns, complete}, err
	})
}

func (c *oracleChecker[P, C]) checkEnumerator(enumerator framework.Enumerator[P, C], request *framework.Request, witnesses []witness[C]) *OracleError[C] {
	fail := func(err error) *OracleError[C] {
		return &OracleError[C]{Request: request, Err: fmt.Errorf("in Enumerate: %w", err)}
	}
	listed, err := c.list(enumerator, request)
	if err != nil {
		return fail(err)
	}
	if !listed.complete {
		return nil
	}
	var own []witness[C]
	for _, column := range listed.columns {
		found, err := c.evaluate(request, column)
		if err != nil {
			return fail(err)
		}
		own = append(own, found)
	}
	rounding := roundingShare * c.terms(request)
	for _, w := range c.aboveCutoff(request, slices.Concat(witnesses, c.referenceList(request))) {
		standsFor := func(found witness[C]) bool {
			return found.profit >= w.profit-rounding && found.sameEntries(w.knownColumn)
		}
		if !slices.ContainsFunc(own, standsFor) {
			return refutation(request, w, "Enumerate claims that only its %d columns exceed the cutoff", len(own))
		}
	}
	return nil
}
