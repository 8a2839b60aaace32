package framework

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

// fixing is what reduced costs have shown of a block, for all solutions that the search still wants. It never changes.
type fixing struct {
	// closed says that none has a column of the block, and needed that all have.
	closed, needed bool
	excluded       IndexSet
	// listed, if it is not nil, holds every column that they may have, by hash.
	listed []*column
}

var unfixed, closedBlock = &fixing{}, &fixing{closed: true}

func (r *restrictions) fixing(block int) *fixing {
	if r.fixings == nil {
		return unfixed
	}
	return r.fixings[block]
}

func (f *fixing) allows(p *program, c *column) bool {
	if f.listed != nil {
		at, _ := slices.BinarySearchFunc(f.listed, c, byHash)
		for ; at < len(f.listed) && f.listed[at].hash == c.hash; at++ {
			if p.same(f.listed[at], c) {
				return true
			}
		}
		return false
	}
	for k := 0; k < len(c.variables.Index) && f.excluded.words != nil; k++ {
		if f.excluded.Has(c.variables.Index[k]) && c.variables.At(k) != 0 {
			return false
		}
	}
	return true
}

func byHash(a, b *column) int { return cmp.Compare(a.hash, b.hash) }

// fixByReducedCosts returns the region's fixings, with all that its best bound adds. A solution that
// holds a column costs at least that bound, plus what the column earns less than the one it displaces.
func (w *worker) fixByReducedCosts(ctx context.Context, x *relaxation) ([]*fixing, error) {
	r, e, target := x.region, x.evidence, w.target()
	if e == nil || !finite(target) || !w.settings.Fixing && !w.settings.Enumeration {
		return r.fixings, nil
	}
	defer w.clockPricing(time.Now())
	w.locked(func() { w.discard(target) })
	room := target - e.bound
	cutoffs, fixings := make([]float64, len(r.blocks)), make([]*fixing, len(r.blocks))
	var open []int
	for block, b := range r.blocks {
		if cutoffs[block] = e.marginal - room; e.counts[block] > 0 {
			cutoffs[block] = e.profits[block] - room
		}
		if fixings[block] = r.fixing(block); b.Max == 0 || e.profits[block] <= cutoffs[block] {
			fixings[block] = closedBlock
		} else {
			open = append(open, block)
		}
	}
	q := r.ask(e.duals, 1)
	var err error
	switch {
	case r.enumerated():
		for _, block := range open {
			w.stats.Effort += 30 * float64(len(fixings[block].listed))
			fixings[block] = fixings[block].withColumns(q, slices.Clone(fixings[block].listed), cutoffs[block])
		}
	case w.settings.Fixing:
		err = w.askFixer(ctx, q, open, cutoffs, fixings)
	}
	if err == nil && w.settings.Enumeration && !r.enumerated() {
		err = w.enumerate(ctx, q, room, cutoffs, fixings)
	}
	if w.settings.Fixing {
		e.markNeeded(r, room, fixings)
	}
	return fixings, err
}

func (w *worker) askFixer(ctx context.Context, q *question, blocks []int, cutoffs []float64, fixings []*fixing) error {
	answers := make([]Fixing, len(blocks))
	err := w.share(ctx, len(blocks), func(ctx context.Context, helper *worker, part, parts int) error {
		return helper.pricer.fixEach(ctx, q, blocks, part, parts, cutoffs, answers)
	})
	for k, block := range blocks {
		w.countPricing(answers[k].Work)
		old := fixings[block]
		if zero := slices.DeleteFunc(answers[k].Zero, old.excluded.Has); answers[k].NoColumn {
			fixings[block] = closedBlock
			w.stats.Fixed++
		} else if len(zero) > 0 {
			fixings[block] = &fixing{needed: old.needed, excluded: old.excluded.With(zero...)}
			w.stats.Fixed += len(zero)
		}
	}
	return err
}

// markNeeded finds the blocks without which the bound would be hopeless.
func (e *evidence) markNeeded(r *region, room float64, fixings []*fixing) {
	substitute := 0.0
	for block, b := range r.blocks {
		if e.counts[block] < b.Max {
			substitute = math.Max(substitute, e.profits[block])
		}
	}
	for block, b := range r.blocks {
		if b.Min == 0 && e.counts[block] > 0 && e.profits[block]-substitute >= room {
			f := *fixings[block]
			f.needed, fixings[block] = true, &f
		}
	}
}
