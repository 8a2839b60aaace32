// Package requests audits and records the pricing problems of any model, by the requests that they were made from.
// The model rebuilds a problem from its request, and Describe gives the profit of a column, so a user writes nothing for this.
package requests

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// Case is a request to a model.
type Case[P, C any] struct {
	model     framework.Model[P, C]
	request   *framework.Request
	witnesses []C
}

// NewCase returns the case of a request, which it keeps. The witnesses are columns that a recording stores beside it.
func NewCase[P, C any](model framework.Model[P, C], request *framework.Request, witnesses ...C) Case[P, C] {
	return Case[P, C]{model, request, witnesses}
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

// Magnitude is the sum of the magnitudes of the duals.
func (c Case[P, C]) Magnitude() (sum float64) {
	for _, dual := range c.request.Duals {
		sum += math.Abs(dual)
	}
	for _, q := range c.request.Quantities {
		sum += math.Abs(q.Dual)
	}
	return sum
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

// Neighbour scales each dual at random, which keeps its sign, and lowers the cutoff so that some column is found.
func (c Case[P, C]) Neighbour(random *rand.Rand) pricing.Case[P, C] {
	return c.changed(func(r *framework.Request) {
		greatest := 0.0
		for i, dual := range r.Duals {
			greatest = max(greatest, math.Abs(dual))
			r.Duals[i] *= 0.5 + random.Float64()
			if random.IntN(5) == 0 {
				r.Duals[i] = 0
			}
		}
		r.Cutoff -= 2 * greatest
	})
}

// Simplifications counts the ways of [Case.Simpler].
func (c Case[P, C]) Simplifications() int { return len(c.simplifications()) }

// Simpler rounds a dual, sets one to 0, or drops a decision. The ways are meant to be tried from the last to
// the first: one that is applied leaves the numbers of the earlier ones as they are.
func (c Case[P, C]) Simpler(way int) pricing.Case[P, C] {
	simpler := c.changed(c.simplifications()[way])
	if reflect.DeepEqual(simpler.request, c.request) {
		return nil
	}
	return simpler
}

func (c Case[P, C]) simplifications() (ways []func(*framework.Request)) {
	for i := range c.request.Duals {
		ways = append(ways, func(r *framework.Request) {
			r.Duals[i], _ = strconv.ParseFloat(strconv.FormatFloat(r.Duals[i], 'e', 1, 64), 64)
		})
	}
	for i := range c.request.Duals {
		ways = append(ways, func(r *framework.Request) { r.Duals[i] = 0 })
	}
	ways = append(ways, func(r *framework.Request) { r.Excluded = framework.IndexSet{} })
	for k := range c.request.Limits {
		ways = append(ways, func(r *framework.Request) { r.Limits = slices.Delete(r.Limits, k, k+1) })
	}
	for k := range c.request.Pairs {
		ways = append(ways, func(r *framework.Request) { r.Pairs = slices.Delete(r.Pairs, k, k+1) })
	}
	for k := range c.request.Quantities {
		ways = append(ways, func(r *framework.Request) { r.Quantities = slices.Delete(r.Quantities, k, k+1) })
	}
	return ways
}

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
		fmt.Sprintf("The request: block %d, cost weight %g, cutoff %g", r.Block, r.CostWeight, r.Cutoff),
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
