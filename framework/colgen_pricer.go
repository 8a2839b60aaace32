package framework

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"
)

// pricer prices all blocks for one master. It decides which oracle stage sees which block, and checks the answers.
type pricer struct {
	search  *search
	master  *master
	oracles oracles
	meter   *meter
	team    team

	// order holds the blocks in the order in which they are priced.
	order []int
	core  core
	// answers holds the latest answer for each block.
	answers []answer
	// offers holds the entries of the offers of the current round.
	offers arena
	// maxListableRoom is the greatest room at which enumeration is worth a try, or 0 if enumeration has not failed yet.
	maxListableRoom float64
	// maxFixableRoom is the same for fixing.
	maxFixableRoom float64
}

func newPricer(m *master, oracles oracles, team team) *pricer {
	p := &pricer{search: team.search, master: m, oracles: oracles, meter: m.meter, team: team, answers: make([]answer, len(m.program.Blocks))}
	p.core.leavesAt = make([]int, len(m.program.Blocks))
	for block := range m.program.Blocks {
		p.order = append(p.order, block)
	}
	return p
}

// pricingMode says what a pricing is for.
type pricingMode struct {
	// warmStarting says that the master has no duals yet, so that the priced duals decide which columns improve.
	warmStarting bool
	// needsProof says that hasty answers are not enough if they hold no improving column.
	needsProof bool
	// rough asks only the blocks of the core, and for no proof.
	rough bool
}

// blockProfits is what a pricing has shown of each block.
type blockProfits struct {
	// proved is an upper bound on the profit, or +Inf.
	proved []float64
	// found is the profit of the best column, or the cutoff if no column exceeds the cutoff.
	found []float64
	// best is that column. It is zero if there is none.
	best []Offer
}

// Partial pricing asks for extraColumns more columns than a solution has, and for at least minColumns.
const (
	extraColumns = 4
	minColumns   = 12
)

// price asks the oracles stage by stage, until some column improves the master or every block is proved.
// It fills in Found, Improving and Effort of the pricing.
func (p *pricer) price(ctx context.Context, duals []float64, mode pricingMode) (*Pricing, blockProfits, error) {
	r := p.master.region
	partial := p.search.options.partialPricing
	effortBefore := p.meter.pricingEffort
	q := r.query(duals, p.master.costs.weight())
	if partial && r.program.MaxColumns > 0 {
		q.enough = max(r.maxColumns+extraColumns, minColumns)
	}
	q.rough = mode.rough
	if !r.enumerated() {
		if err := p.narrow(ctx, q, 0, false); err != nil {
			return nil, blockProfits{}, err
		}
	}
	pricing := &Pricing{}
	profits, open := p.unpricedBlocks(duals)
	if mode.rough {
		open = p.core.choose(open, r.blocks, q.enough)
	}

	// With partial pricing, every stage is asked in haste. The last stage then gets a full pass, if a proof is needed.
	stages := p.oracles.stages()
	passes := stages
	if partial && mode.needsProof && !mode.rough {
		passes++
	}
	for pass := 0; pass < passes && len(open) > 0 && pricing.Improving == 0; pass++ {
		stage := min(pass, stages-1)
		q.hasty = partial && pass < stages
		err := p.askStage(ctx, stage, q, open)
		if err == nil {
			err = p.collect(open, duals, mode, profits, pricing)
		}
		if err != nil {
			return nil, profits, p.oracles.stage(stage).blame(err)
		}
		open = slices.DeleteFunc(open, func(block int) bool {
			askedCutoff := r.cutoff(block, duals) + p.answers[block].raised
			return profits.proved[block] <= max(profits.found[block], askedCutoff)+p.master.costs.tolerance()
		})
	}
	slices.SortStableFunc(pricing.Found, func(a, b Offer) int { return cmp.Compare(a.PricedCost, b.PricedCost) })
	pricing.Effort = p.meter.pricingEffort - effortBefore
	if q.enough > 0 {
		p.promote(pricing.Found)
	}
	return pricing, profits, nil
}

// narrow prepares the problems of a query, and counts the effort of that.
func (p *pricer) narrow(ctx context.Context, q *query, room float64, listing bool) error {
	effort, err := p.oracles.narrow(ctx, q, room, listing)
	p.meter.addPricingEffort(effort)
	return err
}

// unpricedBlocks returns what is known of the profits before any oracle is asked, and the blocks that need pricing.
func (p *pricer) unpricedBlocks(duals []float64) (profits blockProfits, open []int) {
	r := p.master.region
	profits = blockProfits{
		proved: make([]float64, len(r.blocks)),
		found:  make([]float64, len(r.blocks)),
		best:   make([]Offer, len(r.blocks)),
	}
	open = make([]int, 0, len(r.blocks))
	for _, block := range p.order {
		if r.blocks[block].Max <= 0 {
			profits.proved[block] = math.Inf(-1)
			profits.found[block] = math.Inf(-1)
			continue
		}
		profits.proved[block] = math.Inf(1)
		profits.found[block] = r.cutoff(block, duals)
		open = append(open, block)
	}
	return profits, open
}

// askStage fills p.answers for the given blocks. Idle threads take a share of the blocks.
func (p *pricer) askStage(ctx context.Context, stage int, q *query, blocks []int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if q.region.enumerated() {
		p.meter.countScan(q.scan(blocks, p.answers), len(q.quantities))
		return nil
	}
	d := newDeal(blocks, q.enough)
	err := p.team.share(ctx, len(blocks), func(ctx context.Context, helper *generator, part, parts int) error {
		return helper.pricer.oracles.price(ctx, stage, q, d, part, parts, p.answers)
	})
	for _, block := range blocks {
		p.countProblem(q, p.answers[block].work)
	}
	return err
}

// everyNth returns the items first, first + n, first + 2n and so on.
func everyNth(items []int, first, n int) []int {
	taken := make([]int, 0, len(items)/n+1)
	for k := first; k < len(items); k += n {
		taken = append(taken, items[k])
	}
	return taken
}

// collect takes the proofs of some blocks' answers, and adds their columns of negative reduced cost to the pricing.
func (p *pricer) collect(blocks []int, duals []float64, mode pricingMode, profits blockProfits, pricing *Pricing) error {
	for _, block := range blocks {
		// A rough problem may lack the best column, so its proof says nothing of the block.
		if bound, ok := p.answers[block].proof.Bound(); ok && !mode.rough {
			profits.proved[block] = min(profits.proved[block], bound)
		}
		for _, c := range p.answers[block].columns {
			offer, err := p.checkedOffer(c, duals, profits.proved[block], mode)
			if err != nil {
				return err
			}
			if offer.PricedCost >= 0 {
				continue
			}
			pricing.Found = append(pricing.Found, offer)
			if offer.improves {
				pricing.Improving++
			}
			if offer.PricedCost < profits.best[block].PricedCost {
				profits.best[block] = offer
			}
		}
		profits.found[block] = p.master.region.cutoff(block, duals) - profits.best[block].PricedCost
	}
	return nil
}

// checkedOffer checks an oracle's column against the decisions of the region and against the proof of its block.
func (p *pricer) checkedOffer(c *column, duals []float64, proved float64, mode pricingMode) (Offer, error) {
	m := p.master
	if !m.region.allows(c) {
		return Offer{}, fmt.Errorf("its column %v of block %d breaks a branching decision", c.value, c.block)
	}
	p.search.incumbents.costStep.note(c.cost)
	m.rowScales.noteColumn(c.rows)
	offer := p.offer(c, duals, mode)
	if profit := m.region.cutoff(c.block, duals) - offer.PricedCost; m.refutes(c, profit, proved, duals) {
		p.search.tree.withdrawBounds()
		return Offer{}, fmt.Errorf("it claims that no profit in block %d exceeds %g, but the column %v has %g", c.block, proved, c.value, profit)
	}
	return offer, nil
}

// offer computes the reduced costs of a column, at the priced duals and at the master's duals.
func (p *pricer) offer(c *column, priced []float64, mode pricingMode) Offer {
	m := p.master
	offer := Offer{Block: c.block, Cost: m.costs.weight() * c.cost, Rows: m.region.entries(c, &p.offers), column: c}
	offer.PricedCost = offer.Cost - offer.Rows.Dot(priced)
	if mode.warmStarting {
		offer.ReducedCost = offer.PricedCost
		offer.improves = offer.PricedCost < 0
		return offer
	}
	offer.ReducedCost = offer.Cost - offer.Rows.Dot(m.duals)
	// An engine's tolerance can leave a live column with a negative reduced cost.
	offer.improves = offer.ReducedCost < -m.costs.tolerance() && !m.holds(c)
	return offer
}

// promote moves the blocks of these columns to the front of the order, as they will raise the cutoff soonest next time.
func (p *pricer) promote(found []Offer) {
	promoted := make([]bool, len(p.order))
	front := make([]int, 0, len(found))
	for _, offer := range found {
		if !promoted[offer.Block] {
			promoted[offer.Block] = true
			front = append(front, offer.Block)
		}
	}
	rest := slices.DeleteFunc(p.order, func(block int) bool { return promoted[block] })
	p.order = slices.Insert(rest, 0, front...)
}

func (p *pricer) countProblem(q *query, work int64) {
	p.meter.countProblem(len(p.search.program.Rows)-int(q.omitted.Swap(0)), work)
}

// clock is deferred with the time at which some pricing started.
func (p *pricer) clock(start time.Time) { p.meter.stats.PricingTime += time.Since(start) }
