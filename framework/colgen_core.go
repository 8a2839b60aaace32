package framework

// Where blocks are many and MaxColumns lets few be used, most pricings are rough: they ask only a core of blocks, and for no proof, as
// Caprara, Fischetti and Toth (1999) do with the columns of a set covering problem. A full pricing then confirms the best of them.

import (
	"context"
	"slices"
)

// core holds the blocks that had good columns lately.
type core struct {
	// pricings counts them all, and leavesAt holds the number of the one at which each block leaves the core.
	pricings int
	leavesAt []int
	// fullEffort and roughEffort are moving averages for the two kinds of pricing, and lastRough is the number of the last rough one.
	fullEffort, roughEffort float64
	lastRough               int
}

const (
	// A block stays for usedStay pricings if the Lagrangian solution uses it, and for foundStay if it is among the next best.
	usedStay  = 30
	foundStay = 15
	// The other blocks take turns. A pricing asks guestsPerColumn of them for each column that it wants, and at most one in leastTurn.
	guestsPerColumn = 2
	leastTurn       = 20
	// Rough pricings that did not pay are tried again after roughRetry pricings.
	roughRetry = 20
	// effortWeight is the weight of the last pricing in an average of efforts.
	effortWeight = 0.3
)

// Rough pricings pay if a full one takes more than leastRoughEffort, and they take less than roughShare of it. Tests change both.
var leastRoughEffort, roughShare = 1e6, 0.7

// choose keeps, in place, the blocks that a rough pricing asks.
func (c *core) choose(open []int, blocks []Block, columns int) []int {
	turn := max(leastTurn, len(blocks)/(guestsPerColumn*columns))
	return slices.DeleteFunc(open, func(block int) bool {
		return !c.holds(block) && (block+c.pricings)%turn != 0 && blocks[block].Min == 0
	})
}

func (c *core) holds(block int) bool {
	return c.pricings < c.leavesAt[block]
}

// note takes the blocks with the best columns into the core, and counts the effort.
func (c *core) note(pricing *Pricing, rough bool) {
	c.pricings++
	for _, offer := range pricing.Found[:min(len(pricing.Found), len(pricing.Used)+extraColumns)] {
		c.leavesAt[offer.Block] = max(c.leavesAt[offer.Block], c.pricings+foundStay)
	}
	for _, offer := range pricing.Used {
		c.leavesAt[offer.Block] = c.pricings + usedStay
	}
	if rough {
		c.roughEffort += effortWeight * (pricing.Effort - c.roughEffort)
		c.lastRough = c.pricings
	} else {
		c.fullEffort += effortWeight * (pricing.Effort - c.fullEffort)
	}
}

// mayBeRough reports whether rough pricings are possible, and pay.
func (g *generation) mayBeRough() bool {
	m := g.master
	return g.search.options.partialPricing && m.program.MaxColumns > 0 &&
		m.costs.phase == costPhase && !m.costs.precise && !m.region.enumerated() &&
		g.generator.pricer.core.pays()
}

// pays reports whether full pricings are expensive, and rough ones much cheaper. Where they were not, they get another try now and then.
func (c *core) pays() bool {
	return c.fullEffort > leastRoughEffort && (c.roughEffort < roughShare*c.fullEffort || c.pricings-c.lastRough > roughRetry)
}

// priceRound prices roughly where that pays. Only a full pricing can show that nothing improves the master.
func (g *generation) priceRound(ctx context.Context, duals []float64) (*Pricing, error) {
	if g.mayBeRough() && g.center.duals != nil {
		pricing, err := g.price(ctx, duals, true)
		if err != nil || pricing.Improving > 0 || !slices.Equal(duals, g.master.duals) {
			return pricing, err
		}
	}
	return g.price(ctx, duals, false)
}

const (
	// A rough centre is confirmed once it promises promisingShare of the way from the bound to the master's value,
	// or once the work since the last full pricing is worth overdueRatio of them.
	promisingShare = 0.9
	overdueRatio   = 6
)

// confirmCenter prices every block at a rough stability centre, if that is due.
func (g *generation) confirmCenter(ctx context.Context, round *Round) error {
	if !g.center.rough {
		return nil
	}
	promising := g.center.value-g.bound >= promisingShare*(g.master.value-g.bound) || g.search.incumbents.prunable(g.center.value)
	overdue := g.generator.meter.effort()-g.confirmedAt > overdueRatio*g.generator.pricer.core.fullEffort
	if !promising && !overdue && !g.pullHasConverged() {
		return nil
	}
	pricing, err := g.price(ctx, g.withLowCutoffs(g.center.duals), false)
	if err != nil {
		return err
	}
	selected, err := g.generator.stabilizers.selectColumns(ctx, round, pricing)
	g.enter(selected...)
	return err
}

// withLowCutoffs returns the duals of a centre, with cutoffs so low that each block that the centre uses gives its column.
// At the centre's own duals, those columns have a reduced cost of exactly 0.
func (g *generation) withLowCutoffs(duals []float64) []float64 {
	const lowering = 0.9999
	r := g.master.region
	lowered := slices.Clone(duals)
	lowered[r.linking()] *= lowering
	for block, b := range r.blocks {
		row := r.blockRow(block)
		lowered[row] = max(0, lowered[row])
		if b.Min > 0 {
			lowered[row] += g.master.costs.typical
		}
	}
	return lowered
}
