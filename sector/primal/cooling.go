package primal

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// score ranks layouts: first by how far they break the rules, and then by their cost.
type score struct{ excess, cost float64 }

// noise is the relative error that sums of distances may gather as vertices come and go.
const noise = 1e-9

func (a score) beats(b score) bool {
	if math.Abs(a.excess-b.excess) > noise || (a.excess == 0) != (b.excess == 0) {
		return a.excess < b.excess
	}
	return a.cost < b.cost-noise*math.Abs(b.cost)
}

func (l *layout) scoreOf(sectors ...int32) (total score) {
	for _, s := range sectors {
		total.excess += l.excess(&l.parts[s])
		total.cost += l.cost(&l.parts[s])
	}
	return total
}

// cooler anneals a region, and remembers the best state that it has passed through.
type cooler struct {
	*walk
	// shares holds about the mean demands of a vertex.
	shares []float64
	// ceiling is the highest price under intricate rules until a run has cooled, in units.
	ceiling float64

	// scores holds that of each sector, and current their sum over the region. overloaded counts the sectors with an excess.
	scores     []score
	current    score
	overloaded int

	best     score
	outlines []outline
	// unsaved lists the sectors that differ from their outlines.
	unsaved   []int32
	isUnsaved []bool
}

const (
	// cold is the last temperature, in units.
	cold = 0.08
	// A period of one temperature and one set of prices has an effort of about periodEffort for each vertex.
	periodEffort = 200
	// Prices are in units for the demand of an average vertex. They start at random from lowStart to highStart, and never fall below leastPrice.
	lowStart, highStart = 0.8, 8
	leastPrice          = 0.2
	// No price exceeds highestPrice. Under intricate rules none exceeds intricatePrice until the run
	// has cooled, since a breach may be beyond all small moves, and a high price then only ruins the shapes.
	highestPrice, intricatePrice = 1e4, 3
	// A period multiplies the price of a broken capacity by priceRise, and any other by priceFall.
	priceRise = 1.03
	priceFall = 0.995
	// A run of fewer than usualPeriods moves its prices faster.
	usualPeriods = 300
	// rent is what the demand of an average vertex costs, in units, in a region that is nearly full.
	rent = 1
	// Under Radius and Diameter the energy counts sumWeight of each distance, and radiusWeight of the cost for each vertex.
	sumWeight    = 0.02
	radiusWeight = 0.12
)

func newCooler(w *walk) *cooler {
	sectors := len(w.parts)
	return &cooler{
		walk:      w,
		ceiling:   intricatePrice,
		shares:    make([]float64, len(w.rents)),
		scores:    make([]score, sectors),
		outlines:  make([]outline, sectors),
		isUnsaved: make([]bool, sectors),
	}
}

// cool walks for some effort while the temperature falls from hot. It leaves the region in its best state, and returns the score of that.
func (c *cooler) cool(ctx context.Context, effort int, hot float64) score {
	c.weigh()
	c.begin()
	period := max(1, effort/2000, min(periodEffort*max(len(c.vertices), 30), effort/40))
	periods := effort/period + 1
	temperature := hot * c.unit
	cooling := math.Pow(cold/hot, 1/float64(periods))
	ceiling := float64(highestPrice)
	if c.intricate {
		ceiling = c.ceiling
	}
	haste := max(1, usualPeriods/float64(periods))
	for k := 0; k < periods && ctx.Err() == nil; k++ {
		c.wander(period, temperature)
		c.adjustPrices(math.Pow(priceRise, haste), math.Pow(priceFall, haste), ceiling)
		temperature *= cooling
	}
	for k := 0; k < max(periods/8, 20) && c.overloaded > 0 && ctx.Err() == nil; k++ {
		c.adjustPrices(1.5, 1, highestPrice)
		c.wander(period, temperature)
	}
	c.restore(c.region, c.outlines)
	c.polish(ctx)
	return c.scoreOf(c.region...)
}

// begin takes the region's state as the best.
func (c *cooler) begin() {
	for _, s := range c.unsaved {
		c.isUnsaved[s] = false
	}
	c.unsaved = c.unsaved[:0]
	for _, s := range c.region {
		c.save(s, &c.outlines[s])
	}
	c.best = c.scoreOf(c.region...)
}

// wander walks for some effort at one temperature.
func (c *cooler) wander(effort int, temperature float64) {
	c.overloaded = 0
	for _, s := range c.region {
		c.scores[s] = c.scoreOf(s)
		if c.scores[s].excess > 0 {
			c.overloaded++
		}
	}
	c.current = c.scoreOf(c.region...)
	// One sector at a time keeps the moves within the processor's cache.
	for _, s := range c.region {
		c.survey(s)
		for end := c.effort + effort*(len(c.parts[s].owned)+1)/(len(c.vertices)+len(c.region)); c.effort < end; {
			if c.step(s, temperature) {
				c.record()
			}
		}
	}
}

// record scores the last move, and saves the state if it is the best.
func (c *cooler) record() {
	for _, s := range c.changed {
		c.effort += 15
		before, after := c.scores[s], c.scoreOf(s)
		c.scores[s] = after
		c.current.excess += after.excess - before.excess
		c.current.cost += after.cost - before.cost
		if before.excess > 0 {
			c.overloaded--
		}
		if after.excess > 0 {
			c.overloaded++
		}
		if !c.isUnsaved[s] {
			c.isUnsaved[s] = true
			c.unsaved = append(c.unsaved, s)
		}
	}
	if c.overloaded == 0 {
		c.current.excess = 0
	}
	if !c.current.beats(c.best) {
		return
	}
	c.best = c.current
	for _, s := range c.unsaved {
		c.save(s, &c.outlines[s])
		c.isUnsaved[s] = false
	}
	c.unsaved = c.unsaved[:0]
}

// weigh sets the units, the weights and the first prices.
func (c *cooler) weigh() {
	n := float64(len(c.vertices))
	sectors := float64(len(c.region))
	c.unit = 0
	for _, s := range c.region {
		c.unit += c.parts[s].sum / n
	}
	if !(c.unit > 0) {
		c.unit = 1
	}
	c.sumWeight, c.radiusWeight = 1, 0
	// A little of the sum keeps sectors round, where the radius or the diameter alone would not care.
	if c.objective == sector.Radius || c.objective == sector.Diameter {
		c.sumWeight, c.radiusWeight = sumWeight, radiusWeight*n/sectors
	}
	for r, demand := range c.net.Demand {
		c.shares[r] = c.scales[r] * sectors / n
		fullness := 0.0
		for _, v := range c.vertices {
			fullness += float64(demand[v]) / n / c.shares[r]
		}
		c.rents[r] = rent * min(max(4*(fullness-0.7), 0.05), 1) * c.unit / c.shares[r]
	}
	c.setPrices(between(c.random, lowStart, highStart))
}

// setPrices makes a rule that is broken by an average vertex cost so many units.
func (c *cooler) setPrices(units float64) {
	for _, s := range c.region {
		for r, share := range c.shares {
			c.prices[s][r] = units * c.unit / share
		}
		for k := range otherPrices {
			c.prices[s][len(c.shares)+k] = units * c.unit
		}
	}
}

// adjustPrices raises those of broken rules, up to a ceiling, and lowers the others.
func (c *cooler) adjustPrices(up, down, ceiling float64) {
	adjust := func(price *float64, base float64, broken bool) {
		if broken {
			*price = min(*price*up, ceiling*base)
		} else {
			*price = max(*price*down, leastPrice*base)
		}
	}
	for _, s := range c.region {
		p := &c.parts[s]
		for r, share := range c.shares {
			adjust(&c.prices[s][r], c.unit/share, c.breach(p, r, p.load[r]) > 0)
		}
		others := c.prices[s][len(c.shares):]
		adjust(&others[overlapPrice], c.unit, c.overlap(p) > 0)
		adjust(&others[overreachPrice], c.unit, p.far > 0)
	}
}

// polish descends by the true cost, without breaking a rule that holds. It gives vertices
// to the sectors next door and tries the centres next door, for as long as that gains and ctx lasts.
func (c *cooler) polish(ctx context.Context) {
	clear(c.rents)
	if c.radiusWeight > 0 {
		c.sumWeight = 1e-6
	}
	c.setPrices(1e6)
	for gained := true; gained; {
		gained = false
		for _, s := range c.region {
			if ctx.Err() != nil {
				return
			}
			gained = c.descend(s, -1e-7*c.unit) || gained
		}
	}
}

// descend makes the moves at a sector that change the energy by less than a limit, and reports whether there were any.
func (w *walk) descend(s int32, limit float64) (gained bool) {
	w.survey(s)
	for _, v := range w.parts[s].border {
		for _, u := range w.near[v] {
			gained = w.tryTransfer(v, w.owner[u], limit) || gained
		}
	}
	for _, v := range slices.Clone(w.parts[s].pads) {
		gained = w.tryPad(s, v, limit) || gained
	}
	for _, center := range w.near[w.parts[s].center] {
		gained = w.recenter(s, center, limit) || gained
	}
	return gained
}

// tryTransfer gives a vertex to a sector if that changes the energy by less than a limit.
func (w *walk) tryTransfer(v, to int32, limit float64) bool {
	if w.intricate {
		return w.tryCascade(v, to, limit)
	}
	t := w.spare
	if !w.appraise(t, v, to) || t.change >= limit {
		return false
	}
	w.apply(t, t.to)
	return true
}
