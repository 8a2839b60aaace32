// Package requests audits and records the pricing problems of any model, by the requests that they were made from.
// The model rebuilds a problem from its request, and Describe gives the profit of a column, so a user writes nothing for this.
package requests

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/audit"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// The audit finds these methods at run time.
var _ audit.Explorer[any, any] = Case[any, any]{}

// Case is a request to a model.
type Case[P, C any] struct {
	model     framework.Model[P, C]
	request   *framework.Request
	witnesses []C
	// terms is the greatest sum of the magnitudes in the profit of a column that the case was weighed with.
	terms float64
}

// NewCase returns the case of a request, which it keeps. The witnesses are columns that a recording stores beside it.
func NewCase[P, C any](model framework.Model[P, C], request *framework.Request, witnesses ...C) Case[P, C] {
	return Case[P, C]{model: model, request: request, witnesses: witnesses}
}

// Problem has the model make the problem anew.
func (c Case[P, C]) Problem() *P {
	var p P
	c.model.Problem(c.request, &p)
	return &p
}

// Block implements [pricing.Case].
func (c Case[P, C]) Block() int { return c.request.Block }

// Cutoff implements [pricing.Case].
func (c Case[P, C]) Cutoff() float64 { return c.request.Cutoff }

// Hasty implements [pricing.Case].
func (c Case[P, C]) Hasty() bool { return c.request.Hasty }

// Requirements is empty, as a request does not say which of its quantities are cuts.
func (c Case[P, C]) Requirements() []string { return nil }

// leastCost keeps the magnitude above 0 where all duals are 0, and the terms within a column's cost cancel.
const leastCost = 1e-3

// Magnitude is the sum of the magnitudes of the duals, or else that of the terms of a column that was weighed, if that is greater.
func (c Case[P, C]) Magnitude() float64 {
	sum := leastCost * math.Abs(c.request.CostWeight)
	for _, dual := range c.request.Duals {
		sum += math.Abs(dual)
	}
	for _, q := range c.request.Quantities {
		sum += math.Abs(q.Dual)
	}
	return max(sum, c.terms)
}

// Weighing returns the case with a magnitude that covers a column. Large coefficients make its terms far greater than the duals.
func (c Case[P, C]) Weighing(column C) pricing.Case[P, C] {
	description, err := c.Describe(column)
	if err != nil {
		return c
	}
	sum := math.Abs(c.request.CostWeight * description.Cost)
	for k, row := range description.Rows.Index {
		sum += math.Abs(c.request.Duals[row] * description.Rows.At(k))
	}
	c.terms = max(c.terms, sum)
	return c
}

// Describe returns the model's description of a column that is valid for the case.
func (c Case[P, C]) Describe(column C) (framework.Description, error) {
	if _, err := c.Profit(column); err != nil {
		return framework.Description{}, err
	}
	if completer, ok := c.model.(framework.Completer[C]); ok {
		column = completer.Complete(c.request, column)
	}
	return c.model.Describe(c.request.Block, column)
}

// MayExceed is false only if the profit of a column is at most a bound. It is much faster than Profit, which also checks the column.
func (c Case[P, C]) MayExceed(column C, description framework.Description, bound float64) bool {
	if _, completes := c.model.(framework.Completer[C]); completes {
		return true // Another request may complete the column otherwise.
	}
	r := c.request
	profit := description.Rows.Dot(r.Duals) - r.CostWeight*description.Cost
	if measurer, ok := c.model.(framework.Measurer[C]); ok && len(r.Quantities) > 0 {
		quantities := make([]framework.Quantity, len(r.Quantities))
		for k, priced := range r.Quantities {
			quantities[k] = priced.Quantity
		}
		amounts := make([]float64, len(quantities))
		measurer.Measure(quantities, r.Block, column, amounts)
		for k, amount := range amounts {
			profit += r.Quantities[k].Dual * amount
		}
	}
	return profit > bound
}

// Profit implements [pricing.Case].
func (c Case[P, C]) Profit(column C) (float64, error) {
	return framework.Profit(c.model, c.request, column)
}

// Show writes a column as JSON, or as package fmt does if JSON shows nothing of it.
func (c Case[P, C]) Show(column C) string {
	text, err := json.Marshal(column)
	if err != nil || string(text) == "{}" {
		return fmt.Sprintf("%+v", column)
	}
	return string(text)
}

// changed returns a copy whose request has been changed.
func (c Case[P, C]) changed(change func(*framework.Request)) Case[P, C] {
	c.request = c.request.Clone()
	c.request.Hasty = false
	change(c.request)
	return c
}

// WithCutoff implements [pricing.Case].
func (c Case[P, C]) WithCutoff(cutoff float64) pricing.Case[P, C] {
	return c.changed(func(r *framework.Request) { r.Cutoff = cutoff })
}

// WithVariable implements [pricing.Case].
func (c Case[P, C]) WithVariable(variable int) pricing.Case[P, C] {
	return c.changed(func(r *framework.Request) {
		r.Limits = append(r.Limits, framework.Limit{Variable: variable, Lower: 1, Upper: math.Inf(1)})
	})
}

// WithWitness returns the case with a column that a recording stores beside it.
func (c Case[P, C]) WithWitness(column C) pricing.Case[P, C] {
	c.witnesses = []C{column}
	return c
}

// Witnesses returns the columns that were stored beside the case.
func (c Case[P, C]) Witnesses() []C { return c.witnesses }

// String states the request, without its duals of 0.
func (c Case[P, C]) String() string {
	r := c.request
	var duals []string
	for i, dual := range r.Duals {
		if dual != 0 {
			duals = append(duals, fmt.Sprintf("row %d: %g", i, dual))
		}
	}
	lines := []string{
		fmt.Sprintf("The request: block %d, cost weight %g, cutoff %g", r.Block, audit.Unsigned(r.CostWeight), audit.Unsigned(r.Cutoff)),
		"  duals: " + cmp.Or(strings.Join(duals, ", "), "all 0"),
	}
	list := func(name string, items any) {
		if shown := fmt.Sprintf("%+v", items); shown != "[]" {
			lines = append(lines, "  "+name+": "+shown)
		}
	}
	list("limits", r.Limits)
	list("pairs", r.Pairs)
	list("excluded", slices.Collect(r.Excluded.All()))
	list("quantities", r.Quantities)
	return strings.Join(lines, "\n")
}
