package frameworktest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/branchprice/bp/framework"
)

const (
	// searchNodes is enough nodes for requests with several decisions.
	searchNodes = 30
	// searchFactor is the number of requests that the search may make for each one that is kept.
	searchFactor = 20
	// maxDecisions is the greatest number of limits, of pairs and of quantities in a random request.
	maxDecisions = 3
)

// searchRequests solves the model for a while with the reference, and returns an even sample of the requests, in order.
func (c *oracleChecker[P, C]) searchRequests(reference framework.Component[framework.Oracle[P, C]]) ([]*framework.Request, error) {
	ctx, cancel := context.WithTimeout(context.Background(), c.patience)
	defer cancel()
	var sample []*framework.Request
	r := newRandom(c.seed)
	seen := 0
	_, err := framework.Solve(ctx, c.model, framework.Settings[P, C]{
		Oracles: []framework.Component[framework.Oracle[P, C]]{reference},
		Stabilizers: []framework.Component[framework.Stabilizer]{
			framework.Define("all", "every improving column enters", func() framework.Stabilizer { return enterAll{} }),
		},
		Branching: framework.Define("random", "any candidate", func() framework.BranchingRule { return randomRule{r} }),
		NodeLimit: searchNodes,
		AfterProblem: func(request *framework.Request, _ *P) {
			seen++
			if seen > searchFactor*c.trials {
				cancel()
			}
			k := r.IntN(seen)
			if len(sample) < c.trials {
				sample = append(sample, request.Clone())
			} else if k < c.trials { // This is reservoir sampling.
				sample = append(slices.Delete(sample, k, k+1), request.Clone())
			}
		},
	})
	return sample, err
}

type enterAll struct{}

func (enterAll) Reset() {}

func (enterAll) Select(_ context.Context, _ *framework.Round, offers []framework.Offer) ([]int, error) {
	chosen := make([]int, len(offers))
	for k := range chosen {
		chosen[k] = k
	}
	return chosen, nil
}

type randomRule struct{ random }

func (r randomRule) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	return pick(r.random, node.Candidates).Split(), nil
}

func pick[T any](r random, items []T) T { return items[r.IntN(len(items))] }

// oneIn is true once in n times.
func (r random) oneIn(n int) bool { return r.IntN(n) == 0 }

// randomRequest returns a request like those of a search. Its decisions are drawn around
// a known column, since the decisions of a search never contradict each other.
func (c *oracleChecker[P, C]) randomRequest(r random, searched []*framework.Request) (*framework.Request, *OracleError[C]) {
	request := &framework.Request{Block: r.IntN(len(c.master.Blocks)), CostWeight: 1, Hasty: r.oneIn(8)}
	if c.master.Maximize {
		request.CostWeight = -1
	}
	if r.oneIn(6) {
		request.CostWeight = 0
	}
	size := c.dualSize(request.Block) * math.Exp(r.NormFloat64())
	request.Duals = c.randomDuals(r, size, searched)
	if known := c.known[request.Block]; len(known) > 0 {
		anchor := pick(r, known)
		if c.master.Blocks[request.Block].Max == 1 && r.oneIn(2) {
			request.Limits = randomLimits(r, anchor, known)
		}
		if c.master.Pairs && r.oneIn(2) {
			request.Pairs = c.randomPairs(r, anchor)
		}
		if r.oneIn(2) {
			request.Quantities = c.randomQuantities(r, size)
		}
	}

	request.Cutoff = c.lowCutoff(request)
	witnesses, fault := c.witnesses(request)
	if fault != nil || len(witnesses) == 0 {
		return request, fault
	}
	optimum := bestOf(witnesses).profit
	request.Cutoff = optimum + size*pick(r, []float64{-10, -3, -1, -0.3, -0.1, -1e-3, 0, 1e-3, 1})
	return request, nil
}

// dualSize is the size at which the duals just pay for the known columns of a block.
func (c *oracleChecker[P, C]) dualSize(block int) float64 {
	var cost, entries float64
	for _, known := range c.known[block] {
		cost += math.Abs(known.Cost)
		for k := range known.Rows.Index {
			entries += math.Abs(known.Rows.At(k))
		}
	}
	if cost == 0 || entries == 0 {
		return cmp.Or(c.largestCost, 1)
	}
	return cost / entries
}

// randomDuals draws new duals of about the given size, or shakes those of a request of the search.
func (c *oracleChecker[P, C]) randomDuals(r random, size float64, searched []*framework.Request) []float64 {
	if len(searched) > 0 && r.oneIn(3) {
		duals := slices.Clone(pick(r, searched).Duals)
		for i := range duals {
			duals[i] *= 0.5 + r.Float64()
		}
		return duals
	}
	duals := make([]float64, len(c.master.Rows))
	withTies := r.oneIn(4)
	for i, row := range c.master.Rows {
		multiple := 2 * r.Float64()
		if withTies {
			multiple = math.Round(multiple)
		}
		switch {
		case multiple == 0 || r.oneIn(6):
		case row.Sense == framework.AtMost || row.Sense == framework.Exactly && r.oneIn(4):
			duals[i] = -multiple * size
		default:
			duals[i] = multiple * size
		}
	}
	return duals
}

// randomLimits returns limits on different variables, each of which parts the anchor from another known column.
func randomLimits[C any](r random, anchor knownColumn[C], known []knownColumn[C]) (limits []framework.Limit) {
	for range 1 + r.IntN(maxDecisions) {
		other := pick(r, known)
		variables := slices.Concat(anchor.Variables.Index, other.Variables.Index)
		if len(variables) == 0 {
			continue
		}
		i := pick(r, variables)
		value := entry(anchor.Variables, i)
		switch {
		case slices.ContainsFunc(limits, func(l framework.Limit) bool { return l.Variable == i }):
		case value < entry(other.Variables, i):
			limits = append(limits, framework.Limit{Variable: i, Upper: value})
		case value > 0:
			limits = append(limits, framework.Limit{Variable: i, Lower: value, Upper: math.Inf(1)})
		}
	}
	return limits
}

// randomPairs returns pairs that the anchor respects. They are of the rows that Master.Pairs names.
func (c *oracleChecker[P, C]) randomPairs(r random, anchor knownColumn[C]) (pairs []framework.Pair) {
	var items []int
	for i, row := range c.master.Rows {
		hasStatic := slices.ContainsFunc(c.master.Statics, func(s framework.Static) bool { return slices.Contains(s.Rows.Index, i) })
		if row == (framework.Row{Sense: framework.Exactly, RHS: 1}) && !hasStatic {
			items = append(items, i)
		}
	}
	held := slices.DeleteFunc(slices.Clone(items), func(i int) bool { return entry(anchor.Rows, i) == 0 })
	if len(held) == 0 {
		return nil
	}
	for range 1 + r.IntN(maxDecisions) {
		i := pick(r, held)
		j := pick(r, pick(r, [][]int{held, items}))
		pair := framework.Pair{I: min(i, j), J: max(i, j), Together: slices.Contains(held, j)}
		if i != j && !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// randomQuantities prices some of the quantities that a Measurer sees in a mix of known columns.
func (c *oracleChecker[P, C]) randomQuantities(r random, size float64) (priced []framework.PricedQuantity) {
	measurer, ok := c.model.(framework.Measurer[C])
	if !ok {
		return nil
	}
	mix := framework.Solution[C]{Statics: make([]float64, len(c.master.Statics))}
	for block, known := range c.known {
		for _, k := range r.Perm(len(known))[:min(len(known), 2)] {
			mix.Columns = append(mix.Columns, framework.Use[C]{Block: block, Column: known[k].column, Weight: 0.1 + 0.3*r.Float64()})
		}
	}
	quantities := measurer.Quantities(mix)
	for _, k := range r.Perm(len(quantities))[:min(len(quantities), 1+r.IntN(maxDecisions))] {
		priced = append(priced, framework.PricedQuantity{Quantity: quantities[k], Dual: size * r.NormFloat64()})
	}
	return priced
}

// shrinkRequest simplifies the request of a fault for as long as a new instance of the oracle still fails.
func (c *oracleChecker[P, C]) shrinkRequest(fault *OracleError[C]) *OracleError[C] {
	started := time.Now()
	for shrunk := true; shrunk; {
		shrunk = false
		for _, edit := range simplifications(fault.Request, c.lowCutoff(fault.Request)) {
			if c.hung || time.Since(started) > c.patience {
				return fault
			}
			simpler := fault.Request.Clone()
			if !edit(simpler) {
				continue
			}
			if next := c.checkAfresh(simpler); next != nil {
				fault = next
				shrunk = true
			}
		}
	}
	return fault
}

// simplifications lists edits of a request, each of which reports whether it changed anything.
// The later edits still apply after the earlier ones. No sequence of edits is endless.
func simplifications(request *framework.Request, lowCutoff float64) (edits []func(*framework.Request) bool) {
	edits = append(edits,
		func(r *framework.Request) bool { return replace(&r.Hasty, false) },
		// Under a low cutoff, a fault survives more changes of the duals.
		func(r *framework.Request) bool {
			return r.Cutoff > lowCutoff && replace(&r.Cutoff, oneDigit(2*lowCutoff))
		},
		func(r *framework.Request) bool {
			had := len(slices.Collect(r.Excluded.All())) > 0
			r.Excluded = framework.IndexSet{}
			return had
		},
	)
	for k := range slices.Backward(request.Limits) {
		edits = append(edits, func(r *framework.Request) bool { return remove(&r.Limits, k) })
	}
	for k := range slices.Backward(request.Pairs) {
		edits = append(edits, func(r *framework.Request) bool { return remove(&r.Pairs, k) })
	}
	for k := range slices.Backward(request.Quantities) {
		edits = append(edits, func(r *framework.Request) bool { return remove(&r.Quantities, k) })
	}
	for i := range request.Duals {
		edits = append(edits,
			func(r *framework.Request) bool { return replace(&r.Duals[i], 0) },
			func(r *framework.Request) bool { return replace(&r.Duals[i], oneDigit(r.Duals[i])) },
		)
	}
	return edits
}

func replace[T comparable](place *T, value T) (changed bool) {
	changed = *place != value
	*place = value
	return changed
}

func remove[T any](items *[]T, k int) bool {
	*items = slices.Delete(*items, k, k+1)
	return true
}

// oneDigit rounds a number to one significant digit.
func oneDigit(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 0, 64), 64)
	return rounded
}

// formatRequest leaves out the restrictions that a request does not have.
func formatRequest(r *framework.Request) string {
	text := fmt.Sprintf("Block %d, Duals %v, CostWeight %g, Cutoff %g", r.Block, r.Duals, r.CostWeight, r.Cutoff)
	if len(r.Limits) > 0 {
		text += fmt.Sprintf(", Limits %+v", r.Limits)
	}
	if len(r.Pairs) > 0 {
		text += fmt.Sprintf(", Pairs %+v", r.Pairs)
	}
	if excluded := slices.Collect(r.Excluded.All()); len(excluded) > 0 {
		text += fmt.Sprintf(", Excluded %v", excluded)
	}
	if len(r.Quantities) > 0 {
		text += fmt.Sprintf(", Quantities %+v", r.Quantities)
	}
	if r.Hasty {
		text += ", Hasty"
	}
	return text
}
