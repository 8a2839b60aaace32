package requests

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// This file makes the variants of a request with which the audit looks for columns, and shrinks a counterexample.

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

// Between forces about half of the variables of a good column, and one of another column. In a block that has no
// variables to branch on, it keeps a row of each column together instead, if the model takes pairs.
func (c Case[P, C]) Between(random *rand.Rand, good, other framework.Description) pricing.Case[P, C] {
	master := c.model.Master()
	if master.Blocks[c.request.Block].Max == 1 && len(other.Variables.Index) > 0 {
		return c.changed(func(r *framework.Request) {
			force(r, other.Variables, random.IntN(len(other.Variables.Index)))
			for k := range good.Variables.Index {
				if random.IntN(2) == 0 {
					force(r, good.Variables, k)
				}
			}
		})
	}
	if !master.Pairs || len(good.Rows.Index) == 0 || len(other.Rows.Index) == 0 {
		return nil
	}
	i := good.Rows.Index[random.IntN(len(good.Rows.Index))]
	j := other.Rows.Index[random.IntN(len(other.Rows.Index))]
	once := framework.Row{Sense: framework.Exactly, RHS: 1}
	if i == j || master.Rows[i] != once || master.Rows[j] != once {
		return nil
	}
	return c.changed(func(r *framework.Request) {
		r.Pairs = append(r.Pairs, framework.Pair{I: min(i, j), J: max(i, j), Together: true})
	})
}

// force keeps the variable at position k of a vector at its value or above, unless the request already limits that variable.
func force(r *framework.Request, variables lp.Vector, k int) {
	variable := variables.Index[k]
	limited := slices.ContainsFunc(r.Limits, func(limit framework.Limit) bool { return limit.Variable == variable })
	if !limited && !r.Excluded.Has(variable) {
		r.Limits = append(r.Limits, framework.Limit{Variable: variable, Lower: variables.At(k), Upper: math.Inf(1)})
	}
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
