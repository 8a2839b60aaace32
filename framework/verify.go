package framework

import (
	"errors"
	"fmt"
	"slices"
)

// Verify checks a solution against the master, and against the model's [Verifier] if the model has one.
// It returns the value of the solution, in the model's sense and Unit. These are the checks that [Solve] makes of every solution.
func Verify[P, C any](model Model[P, C], solution Solution[C]) (value float64, err error) {
	defer recoverAs(&err)
	p, err := programOf(model)
	if err != nil {
		return 0, err
	}
	pt, err := pointOf(model, p, solution)
	if err != nil {
		return 0, err
	}
	if err := p.check(pt); err != nil {
		return 0, fmt.Errorf("invalid solution: %w", err)
	}
	cost, rounding := p.costOf(pt, newCostStep(p))
	if p.Integral {
		cost, _, err = p.wholeCost(cost, rounding)
		if err != nil {
			return 0, err
		}
	}
	if err := p.verify(p.merged(pt)); err != nil {
		return 0, fmt.Errorf("the model refuses the solution: %w", err)
	}
	return p.external(cost), nil
}

// Profit returns the profit of an oracle's column in the pricing problem that a request asks for.
// Like the search, it first lets a [Completer] complete the column, and then asks Describe and the [Measurer].
// It returns an error if the column is invalid, or breaks the Limits, Pairs or Excluded of the request.
func Profit[P, C any](model Model[P, C], request *Request, column C) (_ float64, err error) {
	defer recoverAs(&err)
	p, err := programOf(model)
	if err != nil {
		return 0, err
	}
	if err := p.checkRequest(request); err != nil {
		return 0, fmt.Errorf("invalid request: %w", err)
	}
	if completer, ok := model.(Completer[C]); ok {
		column = completer.Complete(request, column)
	}
	c, err := describe(model, p, request.Block, column)
	if err != nil {
		return 0, err
	}
	if err := request.admits(c); err != nil {
		return 0, fmt.Errorf("the column %v of block %d %w", column, request.Block, err)
	}
	quantities := make([]Quantity, len(request.Quantities))
	for k, priced := range request.Quantities {
		quantities[k] = priced.Quantity
	}
	profit := c.rows.Dot(request.Duals) - request.CostWeight*p.sign*c.cost
	for k, amount := range p.amounts(quantities, c, &arena{}) {
		profit += request.Quantities[k].Dual * amount
	}
	return profit, nil
}

// Clone returns a deep copy of the request, which stays valid after the call that was given the request.
func (r *Request) Clone() *Request {
	clone := *r
	clone.Duals = slices.Clone(r.Duals)
	clone.Limits = slices.Clone(r.Limits)
	clone.Pairs = slices.Clone(r.Pairs)
	clone.Excluded = IndexSet{slices.Clone(r.Excluded.words)}
	clone.Quantities = slices.Clone(r.Quantities)
	return &clone
}

func (p *program) checkRequest(r *Request) error {
	switch {
	case r.Block < 0 || r.Block >= len(p.Blocks):
		return fmt.Errorf("there is no block %d", r.Block)
	case len(r.Duals) != len(p.Rows):
		return fmt.Errorf("it has %d duals for %d rows", len(r.Duals), len(p.Rows))
	case len(r.Quantities) > 0 && p.measure == nil:
		return errors.New("it has quantities, but the model is no Measurer")
	}
	return nil
}

// admits returns an error that says which restriction of the request a column breaks, or nil.
func (r *Request) admits(c *column) error {
	for _, limit := range r.Limits {
		if value := c.variable(limit.Variable); value < limit.Lower || value > limit.Upper {
			return fmt.Errorf("breaks a limit: its variable %d is %g, not from %g to %g", limit.Variable, value, limit.Lower, limit.Upper)
		}
	}
	for _, pair := range r.Pairs {
		switch {
		case pair.allows(c):
		case pair.Together:
			return fmt.Errorf("breaks a pair: it holds only one of the rows %d and %d", pair.I, pair.J)
		default:
			return fmt.Errorf("breaks a pair: it holds both of the rows %d and %d", pair.I, pair.J)
		}
	}
	for k, i := range c.variables.Index {
		if r.Excluded.Has(i) && c.variables.At(k) != 0 {
			return fmt.Errorf("uses the excluded variable %d", i)
		}
	}
	return nil
}
