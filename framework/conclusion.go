package framework

import (
	"math"
	"slices"
)

// evidence is a proved pricing, from which reduced costs can be read.
type evidence struct {
	duals, profits []float64
	relaxed
}

// conclude works out the bound and the subgradient of a pricing.
func (w *worker) conclude(pricing *Pricing, duals, proved, found []float64, best []Offer) error {
	m := w.master
	profits, isProved := proved, !slices.Contains(proved, math.Inf(1))
	if !isProved {
		profits = found
	}
	x := m.relax(duals, profits, m.weight)
	if m.sharp && w.pricedExactly(duals[:m.linking()], x) {
		x.bound = x.value
	}
	pricing.Bound, pricing.Estimate, pricing.Duals = math.Inf(-1), x.bound, m.completeDuals(duals, profits, x)
	if isProved && !math.IsNaN(x.bound) {
		pricing.Bound = x.bound
	}
	// Where a proof is loose, or is a raised cutoff, the columns that were found say more of the direction.
	reached := x
	if isProved && len(pricing.Found) > 0 {
		reached = m.relax(duals, found, m.weight)
		pricing.Estimate = reached.bound
	}
	for block, count := range reached.counts {
		for ; count > 0 && best[block].column != nil; count-- {
			pricing.Used = append(pricing.Used, best[block])
		}
	}
	pricing.Activity = m.activity(pricing.Used, x)
	pricing.Subgradient = m.subgradient(duals, pricing.Activity)

	if w.center.offer(pricing) && m.weight != 0 {
		w.hint = point{statics: x.statics}
		for _, offer := range pricing.Used {
			w.hint.uses = append(w.hint.uses, use{offer.column, 1})
		}
		if w.heuristic == "" && w.node.parent < 0 && len(m.measured) == 0 {
			duals := pricing.Duals[:len(m.Rows)]
			w.rootDuals.Store(&duals)
		}
	}
	if m.weight != 0 && finite(pricing.Bound) && (w.evidence == nil || x.bound > w.evidence.bound) {
		w.evidence = &evidence{slices.Clone(pricing.Duals), proved, x}
	}
	return w.recordBound(pricing.Bound)
}

// center holds the duals of the best bound, or of the best estimate while nothing is proved.
type center struct {
	duals  []float64
	value  float64
	proved bool
}

func (c *center) offer(pricing *Pricing) (taken bool) {
	proved := !math.IsInf(pricing.Bound, -1)
	value := pricing.Estimate
	if proved {
		value = pricing.Bound
	}
	if taken = c.duals == nil || value > c.value || proved && !c.proved; taken {
		*c = center{pricing.Duals, value, proved}
	}
	return taken
}
