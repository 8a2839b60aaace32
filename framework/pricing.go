package framework

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"
)

// price prices every block at the given duals, stage by stage until a column improves the master.
func (w *worker) price(ctx context.Context, duals []float64) (*Pricing, error) {
	defer w.clockPricing(time.Now())
	m, pricing, before := w.master, &Pricing{}, w.pricingEffort
	// proved is an upper bound on each block's profit, and found what it is known to reach.
	proved, found := make([]float64, len(m.blocks)), make([]float64, len(m.blocks))
	best, open := make([]Offer, len(m.blocks)), make([]int, 0, len(m.blocks))
	for _, block := range w.order {
		proved[block], found[block] = math.Inf(-1), math.Inf(-1)
		if m.blocks[block].Max > 0 {
			proved[block], found[block], open = math.Inf(1), m.cutoff(block, duals), append(open, block)
		}
	}
	q := m.ask(duals, m.weight)
	if w.settings.PartialPricing && m.MaxColumns > 0 {
		q.enough = max(m.maxColumns+extraColumns, minColumns)
	}
	for pass := 0; len(open) > 0 && pricing.Improving == 0; pass++ {
		stage, last := pass, w.pricer.stages()-1
		// After the hasty passes, the last stage gets a full one, unless no proof depends on it.
		if q.hasty = w.settings.PartialPricing && pass <= last; pass > last {
			if stage = last; pass > last+1 || !w.settings.PartialPricing || w.opening || w.heuristic != "" {
				break
			}
		}
		err := w.askStage(ctx, stage, q, open)
		for k := 0; k < len(open) && err == nil; k++ {
			block := open[k]
			if bound, ok := w.answers[block].proof.Bound(); ok {
				proved[block] = min(proved[block], bound)
			}
			err = w.collect(block, duals, proved[block], &best[block], pricing)
			found[block] = m.cutoff(block, duals) - best[block].PricedCost
		}
		if err != nil {
			return nil, identity{oracleKind, w.pricer.stageName(stage)}.blame(err)
		}
		open = slices.DeleteFunc(open, func(block int) bool {
			return proved[block] <= max(found[block], m.cutoff(block, duals)+w.answers[block].raised)+m.tolerance()
		})
	}
	if err := w.checkProofs(duals, proved); err != nil {
		return nil, err
	}
	slices.SortStableFunc(pricing.Found, func(a, b Offer) int { return cmp.Compare(a.PricedCost, b.PricedCost) })
	if pricing.Effort = w.pricingEffort - before; q.enough > 0 {
		w.promote(pricing.Found)
	}
	return pricing, w.conclude(pricing, duals, proved, found, best)
}

// Partial pricing asks for a few more columns than a solution has.
const extraColumns, minColumns = 4, 12

func (w *worker) clockPricing(start time.Time) { w.stats.PricingTime += time.Since(start) }

// countPricing counts one problem, and the steps that an oracle took on it.
func (w *worker) countPricing(work int64) {
	w.stats.OracleWork += work
	effort := 300 + 12*float64(len(w.Rows)) + 35*float64(work)
	w.stats.Effort, w.pricingEffort = w.stats.Effort+effort, w.pricingEffort+effort
}

// askStage fills w.answers for the given blocks.
func (w *worker) askStage(ctx context.Context, stage int, q *question, blocks []int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if q.enumerated() {
		effort := float64((20 + 3*len(q.measured)) * q.scan(blocks, w.answers))
		w.stats.Effort += effort
		w.pricingEffort += effort
		return nil
	}
	err := w.share(ctx, len(blocks), func(ctx context.Context, helper *worker, part, parts int) error {
		mine := make([]int, 0, len(blocks)/parts+1)
		for k := part; k < len(blocks); k += parts {
			mine = append(mine, blocks[k])
		}
		return helper.pricer.solve(ctx, stage, q, mine, w.answers)
	})
	for _, block := range blocks {
		w.countPricing(w.answers[block].work)
	}
	return err
}

// promote has the blocks of these columns priced first next time, as they will raise the cutoff soonest.
func (w *worker) promote(found []Offer) {
	promoted, order := make([]bool, len(w.order)), make([]int, 0, len(found))
	for _, offer := range found {
		if !promoted[offer.Block] {
			promoted[offer.Block], order = true, append(order, offer.Block)
		}
	}
	w.order = slices.Insert(slices.DeleteFunc(w.order, func(block int) bool { return promoted[block] }), 0, order...)
}

// collect checks the columns of a block's answer against its limits and its proof, and adds the useful ones to the pricing.
func (w *worker) collect(block int, duals []float64, proved float64, best *Offer, pricing *Pricing) error {
	m := w.master
	for _, c := range w.answers[block].columns {
		if !m.allows(c) {
			return fmt.Errorf("its column %v of block %d breaks a branching decision", c.value, block)
		}
		w.costStep.note(c.cost)
		m.rowScales.noteColumn(c.rows)
		offer := w.offer(c, duals)
		cutoff := m.cutoff(block, duals)
		if profit := cutoff - offer.PricedCost; m.refutes(c, profit, proved, duals) {
			w.refuted.Store(true)
			return fmt.Errorf("it claims that no profit in block %d exceeds %g, but the column %v has %g", block, proved, c.value, profit)
		}
		if offer.PricedCost >= 0 {
			continue
		}
		if offer.PricedCost < best.PricedCost {
			*best = offer
		}
		if pricing.Found = append(pricing.Found, offer); offer.improves {
			pricing.Improving++
		}
	}
	return nil
}

func (w *worker) offer(c *column, priced []float64) Offer {
	m := w.master
	offer := Offer{Block: c.block, Cost: m.weight * c.cost, Rows: m.entries(c, &w.offers), column: c}
	if offer.PricedCost = offer.Cost - offer.Rows.Dot(priced); w.opening {
		offer.ReducedCost, offer.improves = offer.PricedCost, offer.PricedCost < 0
		return offer
	}
	offer.ReducedCost = offer.Cost - offer.Rows.Dot(m.duals)
	// An engine's tolerance can leave a live column with a negative reduced cost.
	offer.improves = offer.ReducedCost < -m.tolerance() && !m.holds(c)
	return offer
}
