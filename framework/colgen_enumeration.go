package framework

import (
	"context"
	"math"
	"slices"
)

const (
	// maxListed is the most columns that a node lists. Scanning more would be slower than pricing.
	maxListed = 20000
	// A failed enumeration is expensive, so the next one waits for retryShare of the room that failed.
	// That limit grows by retryGrowth at each node that waits, because other nodes may have fewer columns.
	retryShare  = 0.75
	retryGrowth = 1.002
)

// enumerated reports whether every open block has its columns listed.
func (r *region) enumerated() bool {
	for block, b := range r.blocks {
		if b.Max > 0 {
			return r.fixing(block).listed != nil // The blocks are listed all at once.
		}
	}
	return false
}

// enumerate puts the columns above the cutoffs into the fixings, if those columns are few (Baldacci, Christofides and Mingozzi, 2008).
func (p *pricer) enumerate(ctx context.Context, q *query, room float64, cutoffs []float64, fixings []*fixing) error {
	if p.maxListableRoom > 0 && room > p.maxListableRoom {
		p.maxListableRoom *= retryGrowth
		return nil
	}
	if err := p.narrow(ctx, q, room, true); err != nil {
		return err
	}
	lists := make([][]*column, len(fixings))
	count := 0
	for block, f := range fixings {
		if f.closed {
			continue
		}
		listed, complete, err := p.oracles.enumerate(ctx, q, block, cutoffs[block], maxListed-count)
		p.countProblem(q, listed.work)
		count += len(listed.columns)
		if err != nil || !complete || count > maxListed {
			p.maxListableRoom = retryShare * room
			return err
		}
		lists[block] = listed.columns
	}
	p.meter.stats.Enumerations++
	p.meter.stats.Effort += listingEffort * float64(count)
	for block, columns := range lists {
		if !fixings[block].closed {
			slices.SortStableFunc(columns, byHash)
			fixings[block] = fixings[block].withColumns(q, columns, math.Inf(-1))
		}
	}
	return nil
}

// shortenLists drops the listed columns that no longer exceed their cutoff.
func (p *pricer) shortenLists(q *query, blocks []int, cutoffs []float64, fixings []*fixing) {
	for _, block := range blocks {
		f := fixings[block]
		p.meter.stats.Effort += filteringEffort * float64(len(f.listed))
		fixings[block] = f.withColumns(q, slices.Clone(f.listed), cutoffs[block])
	}
}

// withColumns returns the fixing with a list of those columns that the region allows and that exceed the cutoff.
// It overwrites the given slice.
func (f *fixing) withColumns(q *query, columns []*column, cutoff float64) *fixing {
	var scratch arena
	columns = slices.DeleteFunc(columns, func(c *column) bool {
		return q.profit(c, &scratch) <= cutoff || !q.region.withinLimits(c)
	})
	switch len(columns) {
	case 0:
		return closedBlock
	case len(f.listed):
		return f
	}
	return &fixing{needed: f.needed, listed: slices.Clone(columns)}
}

// scan prices blocks by their lists, and returns the number of columns that it looked at.
func (q *query) scan(blocks []int, answers []answer) (scanned int) {
	var scratch arena
	for _, block := range blocks {
		listed := q.region.fixing(block).listed
		scanned += len(listed)
		var best *column
		bestProfit := math.Inf(-1)
		for _, c := range listed {
			if profit := q.profit(c, &scratch); profit > bestProfit && q.region.withinLimits(c) {
				best, bestProfit = c, profit
			}
		}
		answers[block] = answer{columns: answers[block].columns[:0], proof: ProfitAtMost(bestProfit)}
		if bestProfit > q.cutoff(block) {
			answers[block].columns = append(answers[block].columns, best)
		}
	}
	return scanned
}
