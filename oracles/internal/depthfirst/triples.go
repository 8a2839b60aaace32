package depthfirst

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Supports implements [framework.Capable]. The search charges a triple when it takes its second item.
// Unless the stops are unfolded for that triple, the bounds leave out what is yet to be charged, and so stay valid.
func (o *Oracle) Supports(requirement string) bool {
	return requirement == sector.TripleRequirement || requirement == sector.BallRequirement || requirement == sector.MinimumRequirement
}

// charges links each item to its triples.
type charges struct {
	first []int32 // by item; 0 for none
	links []link  // from 1
	held  []int8  // by triple
	// due is, by triple, the penalty that the profits of the stops leave out.
	due []float64
	tripleBits
}

type link struct{ triple, next int32 }

func (o *Oracle) linkTriples() {
	o.first, o.links, o.held = knapsack.Resize(o.first, len(o.Items)), append(o.links[:0], link{}), knapsack.Resize(o.held, len(o.Triples))
	clear(o.first)
	clear(o.held)
	for t, triple := range o.Triples {
		for _, i := range triple.Nodes {
			if i >= 0 {
				o.links, o.first[i] = append(o.links, link{int32(t), o.first[i]}), int32(len(o.links))
			}
		}
	}
}

// hold counts an item in its triples, and returns what that costs.
func (o *Oracle) hold(first int32) (charge float64) {
	for at := first; at != 0; at = o.links[at].next {
		t := o.links[at].triple
		o.held[t]++
		if o.held[t]+o.Triples[t].Required == 2 {
			charge += o.due[t]
		}
	}
	return charge
}

func (o *Oracle) drop(first int32) {
	for at := first; at != 0; at = o.links[at].next {
		o.held[o.links[at].triple]--
	}
}

// startCharges makes every penalty due, and drops all counts.
func (o *Oracle) startCharges() {
	clear(o.held)
	o.due = o.due[:0]
	for t := range o.Triples {
		o.due = append(o.due, o.Triples[t].Penalty)
	}
}

// tripleSet is a set of the tracked triples, with a bit for each.
type tripleSet uint64

const maxTracked = 64

// tripleBits lets a set of stops remember the triples of which it holds a single item. Taking an item flips the bits of its triples.
// The third item sets a bit again, which does no harm, as no item of that triple is left.
type tripleBits struct {
	// tracked holds the triple of each bit.
	tracked []int32
	// of holds the triples of each stop's item, and ahead those of that stop and all later ones.
	of, ahead []tripleSet
	// halfHeld holds the triples of which the required items hold one.
	halfHeld tripleSet

	bitOf   []tripleSet
	atStops []int8
	counted []bool
}

// findOpenTriples sets tracked to the triples that the search may yet have to charge, the greatest penalty first.
func (o *Oracle) findOpenTriples() {
	o.tracked = o.tracked[:0]
	o.atStops = knapsack.Resize(o.atStops, len(o.Triples))
	o.counted = knapsack.Resize(o.counted, len(o.links))
	clear(o.atStops)
	clear(o.counted)
	for k := range o.stops {
		for at := o.stops[k].triples; at != 0 && !o.counted[at]; at = o.links[at].next {
			o.counted[at] = true // An item may have several stops.
			o.atStops[o.links[at].triple]++
		}
	}
	for t := range o.Triples {
		if held := o.held[t] + o.Triples[t].Required; o.due[t] > 0 && held < 2 && held+o.atStops[t] >= 2 {
			o.tracked = append(o.tracked, int32(t))
		}
	}
	slices.SortFunc(o.tracked, func(s, t int32) int { return cmp.Or(cmp.Compare(o.due[t], o.due[s]), int(s-t)) })
}

// assignBits fills in the sets for the tracked triples, of which there are at most maxTracked.
func (o *Oracle) assignBits() {
	o.bitOf = knapsack.Resize(o.bitOf, len(o.Triples))
	clear(o.bitOf)
	o.halfHeld = 0
	for bit, t := range o.tracked {
		o.bitOf[t] = 1 << bit
		o.halfHeld |= tripleSet(o.held[t]+o.Triples[t].Required) << bit
	}
	o.of = knapsack.Resize(o.of, len(o.stops))
	o.ahead = knapsack.Resize(o.ahead, len(o.stops))
	var ahead tripleSet
	for k := len(o.stops) - 1; k >= 0; k-- {
		o.of[k] = 0
		for at := o.stops[k].triples; at != 0; at = o.links[at].next {
			o.of[k] |= o.bitOf[o.links[at].triple]
		}
		ahead |= o.of[k]
		o.ahead[k] = ahead
	}
}

// trackAllTriples gives each open triple a bit, and reports whether there are bits enough.
func (o *Oracle) trackAllTriples() bool {
	o.findOpenTriples()
	if len(o.tracked) > maxTracked {
		return false
	}
	o.assignBits()
	return true
}

// dueFor adds up the penalties of some tracked triples.
func (o *Oracle) dueFor(triples tripleSet) (sum float64) {
	for ; triples != 0; triples &= triples - 1 {
		sum += o.due[o.tracked[bits.TrailingZeros64(uint64(triples))]]
	}
	return sum
}
