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
func (g *generator) price(ctx context.Context, duals []float64) (*Pricing, error) {
	defer func(start time.Time) { g.stats.PricingTime += time.Since(start) }(time.Now())
	m, pricing := g.master, &Pricing{}
	// proved is an upper bound on each block's profit, and found what it is known to reach.
	proved, found := make([]float64, len(m.blocks)), make([]float64, len(m.blocks))
	best, open := make([]Offer, len(m.blocks)), make([]int, 0, len(m.blocks))
	for block, b := range m.blocks {
		proved[block], found[block] = math.Inf(-1), math.Inf(-1)
		if b.Max > 0 {
			proved[block], found[block], open = math.Inf(1), m.cutoff(block, duals), append(open, block)
		}
	}
	g.pricer.pose(m.region, open, duals, m.weight)
	for stage := 0; stage < g.pricer.stages() && len(open) > 0 && pricing.Improving == 0; stage++ {
		err := g.pricer.solve(ctx, stage, open, g.answers)
		for k := 0; k < len(open) && err == nil; k++ {
			block := open[k]
			g.stats.OracleWork += g.answers[block].work
			if bound, ok := g.answers[block].proof.Bound(); ok {
				proved[block] = min(proved[block], bound)
			}
			err = g.collect(block, duals, proved[block], &best[block], pricing)
			found[block] = m.cutoff(block, duals) - best[block].PricedCost
		}
		if err != nil {
			return nil, fmt.Errorf("oracle %s: %w", g.pricer.stageName(stage), err)
		}
		open = slices.DeleteFunc(open, func(block int) bool { return proved[block] <= found[block]+m.tolerance() })
	}
	if err := g.checkProofs(duals, proved); err != nil {
		return nil, err
	}
	slices.SortStableFunc(pricing.Found, func(a, b Offer) int { return cmp.Compare(a.PricedCost, b.PricedCost) })

	profits, isProved := proved, !slices.Contains(proved, math.Inf(1))
	if !isProved {
		profits = found
	}
	x := m.relax(duals, profits, m.weight)
	pricing.Duals, pricing.Subgradient = m.completeDuals(duals, profits, x), m.subgradient(duals, best, x)
	pricing.Bound, pricing.Estimate = math.Inf(-1), x.bound
	if isProved && !math.IsNaN(x.bound) {
		pricing.Bound = x.bound
	}
	return pricing, g.recordBound(pricing.Bound)
}

// collect checks the columns of a block's answer against its limits and its proof, and adds the useful ones to the pricing.
func (g *generator) collect(block int, duals []float64, proved float64, best *Offer, pricing *Pricing) error {
	m := g.master
	for _, c := range g.answers[block].columns {
		if !m.allows(c) {
			return fmt.Errorf("its column %v of block %d breaks a branching decision", c.value, block)
		}
		g.search.noteCost(c.cost)
		offer := g.offer(c, duals)
		cutoff := m.cutoff(block, duals)
		if profit := cutoff - offer.PricedCost; profit > proved+m.tolerance()+1e-9*(math.Abs(profit)+math.Abs(offer.Cost)) {
			g.search.refuted = true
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

func (g *generator) offer(c *column, priced []float64) Offer {
	m := g.master
	offer := Offer{Block: c.block, Cost: m.weight * c.cost, Rows: m.entries(c, &g.offers), column: c}
	offer.ReducedCost, offer.PricedCost = offer.Cost-offer.Rows.Dot(m.duals), offer.Cost-offer.Rows.Dot(priced)
	// An engine's tolerance can leave a live column with a negative reduced cost.
	offer.improves = offer.ReducedCost < -m.tolerance() && !m.holds(c)
	return offer
}

// checkProofs tries the proofs on the columns that the master uses. That catches
// the oracle that answers NoColumn when it means that none exceeds the cutoff.
func (g *generator) checkProofs(duals, proved []float64) error {
	m := g.master
	for k, weight := range m.solution.Values[m.firstLive():] {
		c := m.live[k]
		if weight <= 0 || c.barred {
			continue
		}
		cutoff := m.cutoff(c.block, duals)
		profit := cutoff - m.reducedCost(c.column, m.weight, duals)
		if profit > proved[c.block]+m.tolerance()+1e-9*(math.Abs(profit)+math.Abs(cutoff)+math.Abs(m.weight*c.cost)) {
			return g.refute(fmt.Errorf("no profit in block %d should exceed %g, but the column %v has %g", c.block, proved[c.block], c.value, profit))
		}
	}
	return nil
}

func (g *generator) refute(evidence error) error {
	names := make([]string, g.pricer.stages())
	for stage := range names {
		names[stage] = g.pricer.stageName(stage)
	}
	g.search.refuted = true
	return fmt.Errorf("the proofs of the oracles %v are wrong: %w", names, evidence)
}

// recordBound keeps a Lagrangian bound, unless the master's own solution refutes it.
func (g *generator) recordBound(bound float64) error {
	m := g.master
	if m.feasible() && bound > m.value+1e4*m.tolerance() {
		return g.refute(fmt.Errorf("they give a bound of %g, but known columns reach %g", m.external(bound), m.external(m.value)))
	}
	g.roundBound = max(g.roundBound, bound)
	g.phaseBound = max(g.phaseBound, bound)
	if m.weight != 0 {
		g.bound = max(g.bound, bound)
	}
	return nil
}
