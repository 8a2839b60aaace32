package framework

import (
	"cmp"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/compensated"
)

// lagrangian is the optimum of the Lagrangian relaxation of the linking rows.
type lagrangian struct {
	// bound is safe: it is value, less a margin for rounding.
	bound, value float64
	// terms is the sum of the magnitudes that the oracles' roundings are relative to.
	terms float64
	// counts holds how often each block is used.
	counts []int
	// statics holds the value of each static variable.
	statics []float64
	// marginal is what one more column would earn. It is the best dual of MaxColumns, negated.
	marginal float64
}

// certificate is a pricing in which every block was proved. Reduced costs can be read from it.
type certificate struct {
	duals, profits []float64
	relaxed        lagrangian
}

// maxListedUses keeps Pricing.Used short where a block's Max stands for no limit.
const maxListedUses = 1 << 12

// evaluate fills in the bound and the subgradient of a pricing, and returns the relaxation behind that bound.
func (g *generation) evaluate(pricing *Pricing, duals []float64, profits blockProfits) lagrangian {
	m := g.master
	isProved := !slices.Contains(profits.proved, math.Inf(1))
	upper := profits.proved
	if !isProved {
		upper = profits.found
	}
	relaxed := m.relax(duals, upper)
	if m.costs.precise && g.pricedExactly(duals[:m.region.linking()], relaxed) {
		relaxed.bound = relaxed.value
	}
	pricing.Duals = m.region.completeDuals(duals, upper, relaxed)
	pricing.Bound = math.Inf(-1)
	if isProved && !math.IsNaN(relaxed.bound) {
		pricing.Bound = relaxed.bound
	}

	// Where a proof is loose, or is a raised cutoff, the columns that were found say more about the direction.
	reached := relaxed
	if isProved && len(pricing.Found) > 0 {
		reached = m.relax(duals, profits.found)
	}
	pricing.Estimate = reached.bound
	activity := m.region.staticActivity(relaxed)
	for block, count := range reached.counts {
		if profits.best[block].column == nil {
			continue
		}
		profits.best[block].Rows.AddTo(activity, float64(count))
		for range min(count, maxListedUses) {
			pricing.Used = append(pricing.Used, profits.best[block])
		}
	}
	pricing.Activity = activity[:m.region.linking()]
	pricing.Subgradient = m.region.subgradient(duals, pricing.Activity)
	return relaxed
}

// relax solves the Lagrangian relaxation, given an upper bound on each block's profit. The result bounds every solution of the
// region, for any duals of the right signs. In the Farkas phase, a positive bound proves that the region has no solution.
func (m *master) relax(duals, profits []float64) lagrangian {
	r := m.region
	out := lagrangian{counts: make([]int, len(r.blocks)), statics: make([]float64, len(r.statics)), terms: m.dualTerms(duals)}
	// The sum is compensated, so the costs of static variables need no margin, however large they are.
	var sum compensated.Sum
	sum.AddProduct(m.costs.weight(), r.fixedCost)
	summands := 0
	for i, row := range r.rows[:r.linking()] {
		if duals[i] > 0 {
			sum.AddProduct(duals[i], row.Lower)
			summands++
		} else if duals[i] < 0 {
			sum.AddProduct(duals[i], row.Upper)
			summands++
		}
	}
	m.relaxStatics(duals, &sum, &out)
	if !r.chooseBlocks(profits, &out) {
		out.bound, out.value = math.Inf(1), math.Inf(1)
		return out
	}
	for j, count := range out.counts {
		if count > 0 {
			sum.AddProduct(-float64(count), profits[j])
			out.terms += float64(count) * math.Abs(profits[j])
		}
	}
	out.value = sum.Value()
	out.bound = out.value - m.margin(out, summands)
	return out
}

// engineDualError is the relative error that an LP engine may leave in the reduced cost of a basic variable.
const engineDualError = 2e-9

// relaxStatics puts each static variable at its better bound, and adds its reduced cost to the sum.
func (m *master) relaxStatics(duals []float64, sum *compensated.Sum, out *lagrangian) {
	for i, bounds := range m.region.statics {
		cost, dualTerms := m.staticReducedCost(i, duals)
		at := bounds.Lower
		if cost.Value() < 0 {
			at = bounds.Upper
		}
		// An infinite bound needs a reduced cost of the right sign, which an LP engine gives only up to rounding.
		// The variable is then taken to stay near the values that it has had.
		if !finite(at) && math.Abs(cost.Value()) <= engineDualError*dualTerms {
			at = min(max(0, bounds.Lower), bounds.Upper)
			sum.AddProduct(-math.Abs(cost.Value()), 2*m.staticExtents[i])
			out.terms += dualTerms * m.staticExtents[i]
		}
		out.statics[i] = at
		sum.AddMultiple(cost, at)
		if finite(at) {
			out.terms += dualTerms * math.Abs(at)
		}
	}
}

// staticReducedCost returns the reduced cost of a static variable, and the sum of the magnitudes of the duals' terms in that cost.
func (m *master) staticReducedCost(i int, duals []float64) (cost compensated.Sum, dualTerms float64) {
	s := &m.program.Statics[i]
	cost.Add(m.costs.weight() * m.program.sign * s.Cost)
	for k, row := range s.Rows.Index {
		cost.AddProduct(-duals[row], s.Rows.At(k))
		dualTerms += math.Abs(duals[row] * s.Rows.At(k))
	}
	return cost, dualTerms
}

// chooseBlocks uses each block as often as it must be used, and then the most profitable blocks as often
// as MaxColumns allows. It reports false if a block that must be used has no column.
func (r *region) chooseBlocks(profits []float64, out *lagrangian) bool {
	left := r.maxColumns
	profitable := make([]int, 0, len(r.blocks))
	for j, b := range r.blocks {
		out.counts[j] = b.Min
		left -= b.Min
		if b.Min > 0 && math.IsInf(profits[j], -1) {
			return false
		}
		if profits[j] > 0 && b.Max > b.Min {
			profitable = append(profitable, j)
		}
	}
	slices.SortFunc(profitable, func(a, b int) int { return cmp.Or(cmp.Compare(profits[b], profits[a]), a-b) })
	for _, j := range profitable {
		more := min(left, r.blocks[j].Max-r.blocks[j].Min)
		out.counts[j] += more
		left -= more
		if left == 0 && r.program.MaxColumns > 0 {
			out.marginal = profits[j]
			break
		}
	}
	return true
}

// dualTerms adds up the magnitudes that the linking duals put into a bound, through the right-hand sides and through the profits.
func (m *master) dualTerms(duals []float64) (terms float64) {
	for i, row := range m.region.rows[:m.region.linking()] {
		if duals[i] > 0 {
			terms += duals[i] * (math.Abs(row.Lower) + m.rowScales.coefficient(i))
		} else if duals[i] < 0 {
			terms -= duals[i] * (math.Abs(row.Upper) + m.rowScales.coefficient(i))
		}
	}
	return terms
}

const (
	// oracleTolerance is the error, relative to the terms of a bound, that an oracle is forgiven where that costs nothing.
	oracleTolerance = 1e-12
	// maxIntegralMargin is a margin that is still small enough to vanish when a bound is rounded up.
	maxIntegralMargin = 1.0 / 16
)

// margin is what a bound gives up to cover the errors of floating point. It is at least the worst error of
// an oracle that adds up so many summands. Where a larger margin costs nothing, it also covers oracleTolerance.
func (m *master) margin(relaxed lagrangian, summands int) float64 {
	if !finite(relaxed.value) {
		return 0
	}
	needed := float64(summands+4) * epsilon / 2 * relaxed.terms
	generous := oracleTolerance * relaxed.terms
	switch {
	case m.costs.phase == farkasPhase:
	case m.program.Integral:
		generous = min(generous, maxIntegralMargin)
	default:
		generous = 0 // The bound is not rounded up, so a small error in it stays small.
	}
	return max(needed, generous) + epsilon*math.Abs(relaxed.value)
}

// completeDuals returns a copy of the duals, in which MaxColumns and the blocks have the duals that give the relaxation's bound.
func (r *region) completeDuals(duals, profits []float64, relaxed lagrangian) []float64 {
	complete := slices.Clone(duals)
	complete[r.linking()] = -relaxed.marginal
	for j, profit := range profits {
		row := r.blockRow(j)
		complete[row] = r.rows[row].signed(relaxed.marginal - profit)
		if !finite(complete[row]) {
			complete[row] = 0
		}
	}
	return complete
}

// staticActivity returns what the static variables of the relaxation's solution put into each row.
func (r *region) staticActivity(relaxed lagrangian) []float64 {
	activity := make([]float64, len(r.rows))
	for i, value := range relaxed.statics {
		if finite(value) {
			r.program.Statics[i].Rows.AddTo(activity, value)
		}
	}
	return activity
}

// subgradient returns by how much an activity misses each linking row.
func (r *region) subgradient(duals, activity []float64) []float64 {
	g := make([]float64, len(duals))
	for i, row := range r.rows[:len(activity)] {
		switch {
		case duals[i] > 0 || activity[i] < row.Lower:
			g[i] = row.Lower - activity[i]
		case duals[i] < 0 || activity[i] > row.Upper:
			g[i] = row.Upper - activity[i]
		}
	}
	return g
}

// stabilityCenter holds the duals of the best bound, or the duals of the best estimate while nothing is proved.
type stabilityCenter struct {
	duals  []float64
	value  float64
	proved bool
	// rough says that the value is the estimate of a rough pricing. It counts until the next full pricing.
	rough bool
}

// moveCenter makes a pricing the stability centre, if it is better. The heuristics then get its solution and its duals.
func (g *generation) moveCenter(pricing *Pricing, relaxed lagrangian, rough bool) {
	next := stabilityCenter{duals: pricing.Duals, value: pricing.Bound, proved: true}
	if math.IsInf(pricing.Bound, -1) {
		next = stabilityCenter{duals: pricing.Duals, value: pricing.Estimate, rough: rough}
	}
	if rough {
		if g.center.duals != nil && next.value > g.center.value {
			g.center = next
		}
		return
	}
	g.center = g.confirmed
	g.confirmedAt = g.generator.meter.effort()
	better := g.center.duals == nil || next.value > g.center.value || next.proved && !g.center.proved
	if !better {
		return
	}
	g.center, g.confirmed = next, next
	if g.master.costs.phase == farkasPhase {
		return
	}
	hint := point{statics: relaxed.statics}
	for _, offer := range pricing.Used {
		hint.uses = append(hint.uses, use{offer.column, 1})
	}
	g.generator.hint.best = hint
	r := g.master.region
	if !g.task.diving() && g.task.node.isRoot() && len(r.measured) == 0 {
		g.search.rootDuals.Store(new(pricing.Duals[:r.modelRows()]))
	}
}
