package framework

import (
	"context"
	"math"
	"slices"
)

// maxListed is the most columns that a node lists. Scanning more would be slower than pricing.
const maxListed = 20000

// enumerated reports whether every open block has its columns listed.
func (r *region) enumerated() bool {
	for block, b := range r.blocks {
		if b.Max > 0 {
			return r.fixing(block).listed != nil // blocks are listed all at once
		}
	}
	return false
}

// enumerate lists the columns above the cutoffs, if they are few (Baldacci, Christofides and Mingozzi, 2008).
// A failure is costly, so the worker keeps below the room at which it last failed.
func (w *worker) enumerate(ctx context.Context, q *question, room float64, cutoffs []float64, fixings []*fixing) error {
	if w.listableRoom > 0 && room > w.listableRoom {
		w.listableRoom *= 1.002
		return nil
	}
	lists, left := make([][]*column, len(fixings)), maxListed
	for block, f := range fixings {
		if f.closed {
			continue
		}
		listed, complete, err := w.pricer.enumerate(ctx, q, block, cutoffs[block], left)
		w.countPricing(listed.work)
		if left -= len(listed.columns); err != nil || !complete || left < 0 {
			w.listableRoom = 0.75 * room
			return err
		}
		lists[block] = listed.columns
	}
	w.stats.Enumerations++
	w.stats.Effort += 1000 * float64(maxListed-left)
	for block, columns := range lists {
		if !fixings[block].closed {
			slices.SortStableFunc(columns, byHash)
			fixings[block] = fixings[block].withColumns(q, columns, math.Inf(-1))
		}
	}
	return nil
}

// withColumns returns the fixing with a list of those columns that the region allows and that exceed the cutoff.
func (f *fixing) withColumns(q *question, columns []*column, cutoff float64) *fixing {
	var scratch arena
	columns = slices.DeleteFunc(columns, func(c *column) bool { return q.profit(c, &scratch) <= cutoff || !q.withinLimits(c) })
	switch len(columns) {
	case 0:
		return closedBlock
	case len(f.listed):
		return f
	}
	return &fixing{needed: f.needed, listed: slices.Clone(columns)}
}

// scan prices blocks by their lists, and returns the number of columns that it looked at.
func (q *question) scan(blocks []int, answers []answer) (scanned int) {
	var scratch arena
	for _, block := range blocks {
		var best *column
		most := math.Inf(-1)
		for _, c := range q.fixing(block).listed {
			if profit := q.profit(c, &scratch); profit > most && q.withinLimits(c) {
				best, most = c, profit
			}
		}
		scanned += len(q.fixing(block).listed)
		if answers[block] = (answer{columns: answers[block].columns[:0], proof: ProfitAtMost(most)}); most > q.cutoff(block, q.duals) {
			answers[block].columns = append(answers[block].columns, best)
		}
	}
	return scanned
}
