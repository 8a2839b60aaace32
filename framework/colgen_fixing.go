package framework

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

// fixing is what reduced costs have shown of a block. It holds for all solutions that the search still wants, and never changes.
type fixing struct {
	// closed says that no such solution has a column of the block, and needed that every such solution has one.
	closed, needed bool
	// excluded holds the variables of the block that are 0 in all such solutions.
	excluded IndexSet
	// listed, if it is not nil, holds every column that such a solution may have, in the order of their hashes.
	listed []*column
}

var (
	unfixed     = &fixing{}
	closedBlock = &fixing{closed: true}
)

func (r *region) fixing(block int) *fixing {
	if r.restrictions.fixings == nil {
		return unfixed
	}
	return r.restrictions.fixings[block]
}

func (f *fixing) allows(p *program, c *column) bool {
	if f.listed != nil {
		return f.lists(p, c)
	}
	if f.excluded.words == nil {
		return true
	}
	for k, i := range c.variables.Index {
		if f.excluded.Has(i) && c.variables.At(k) != 0 {
			return false
		}
	}
	return true
}

func (f *fixing) lists(p *program, c *column) bool {
	first, _ := slices.BinarySearchFunc(f.listed, c, byHash)
	for k := first; k < len(f.listed) && f.listed[k].hash == c.hash; k++ {
		if p.same(f.listed[k], c) {
			return true
		}
	}
	return false
}

func byHash(a, b *column) int { return cmp.Compare(a.hash, b.hash) }

// fixByReducedCosts returns the fixings of a region, with all that the region's best bound adds. A solution that holds
// a column costs at least that bound, plus the amount by which the column earns less than the column that it displaces.
func (p *pricer) fixByReducedCosts(ctx context.Context, relaxed *relaxation) ([]*fixing, error) {
	r := relaxed.region
	proof := relaxed.certificate
	options := &p.search.options
	target := p.search.incumbents.target()
	if proof == nil || !finite(target) || !options.fixing && !options.enumeration {
		return r.restrictions.fixings, nil
	}
	defer p.clock(time.Now())
	p.search.tree.discard(target)
	room := target - proof.relaxed.bound
	cutoffs := proof.cutoffs(room)

	fixings := make([]*fixing, len(r.blocks))
	var open []int
	for block, b := range r.blocks {
		if b.Max == 0 || proof.profits[block] <= cutoffs[block] {
			fixings[block] = closedBlock
			continue
		}
		fixings[block] = r.fixing(block)
		open = append(open, block)
	}

	q := r.query(proof.duals, costPhase.weight())
	if r.enumerated() {
		p.shortenLists(q, open, cutoffs, fixings)
	}
	if !r.enumerated() && options.fixing {
		if err := p.askFixer(ctx, q, room, open, cutoffs, fixings); err != nil {
			return nil, err
		}
	}
	if !r.enumerated() && options.enumeration {
		if err := p.enumerate(ctx, q, room, cutoffs, fixings); err != nil {
			return nil, err
		}
	}
	if options.fixing {
		proof.markNeeded(r, room, fixings)
	}
	return fixings, nil
}

// cutoffs returns, for each block, the profit that a column must exceed to worsen the bound by less than room.
func (c *certificate) cutoffs(room float64) []float64 {
	cutoffs := make([]float64, len(c.profits))
	for block := range cutoffs {
		displaced := c.relaxed.marginal
		if c.relaxed.counts[block] > 0 {
			displaced = c.profits[block]
		}
		cutoffs[block] = displaced - room
	}
	return cutoffs
}

// askFixer adds to the fixings of some blocks what the Fixer rules out. Idle threads take a share of the blocks.
func (p *pricer) askFixer(ctx context.Context, q *query, room float64, blocks []int, cutoffs []float64, fixings []*fixing) error {
	if p.maxFixableRoom > 0 && room > p.maxFixableRoom {
		return nil
	}
	effortBefore := p.meter.pricingEffort
	if err := p.narrow(ctx, q, room, false); err != nil {
		return err
	}
	answers := make([]Fixing, len(fixings))
	err := p.team.share(ctx, len(blocks), func(ctx context.Context, helper *generator, part, parts int) error {
		return helper.pricer.oracles.fix(ctx, q, everyNth(blocks, part, parts), cutoffs, answers)
	})
	for _, block := range blocks {
		p.countProblem(q, answers[block].Work)
		if answers[block].NoColumn {
			fixings[block] = closedBlock
			p.meter.stats.Fixed++
			continue
		}
		old := fixings[block]
		if zero := slices.DeleteFunc(answers[block].Zero, old.excluded.Has); len(zero) > 0 {
			fixings[block] = &fixing{needed: old.needed, excluded: old.excluded.With(zero...)}
			p.meter.stats.Fixed += len(zero)
		}
	}
	open := 0
	for _, block := range blocks {
		if !answers[block].NoColumn {
			open++
		}
	}
	if float64(open) > futileShare*float64(len(fixings)) && p.meter.pricingEffort-effortBefore > costlyFixing {
		p.maxFixableRoom = room * fixingRetry
	}
	return err
}

// Fixing that takes more than the effort costlyFixing, and leaves over futileShare of all blocks open,
// waits until the room has shrunk by the factor fixingRetry.
const costlyFixing, futileShare, fixingRetry = 1e8, 0.9, 0.6

// markNeeded marks the blocks without which the bound would prune the region.
func (c *certificate) markNeeded(r *region, room float64, fixings []*fixing) {
	// substitute is the greatest profit of a column that could take the place of a used one.
	substitute := 0.0
	for block, b := range r.blocks {
		if c.relaxed.counts[block] < b.Max {
			substitute = math.Max(substitute, c.profits[block])
		}
	}
	for block, b := range r.blocks {
		if b.Min == 0 && c.relaxed.counts[block] > 0 && c.profits[block]-substitute >= room {
			marked := *fixings[block]
			marked.needed = true
			fixings[block] = &marked
		}
	}
}
