package depthfirst

// An unfolding has up to two to the power of the half-decided triples copies of a stop. Siblings may be decided in any order,
// so this file orders them to keep those triples few, as Bergman et al. (2012) order the variables of a decision diagram.

import (
	"math/bits"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// ordering is the state of that greedy choice.
type ordering struct {
	// within holds, by item, the tracked triples that have an item in its subtree, and own those of the item itself.
	within, own []tripleSet
	// seen holds the triples of the items that have their place.
	seen tripleSet
	// unplaced is a stack of the siblings that have no place yet.
	unplaced []int32
}

// reorder lays the stops out again, so that each of the triples with the greatest penalties spans few of them.
func (o *Oracle) reorder() {
	o.findOpenTriples()
	o.tracked = o.tracked[:min(len(o.tracked), maxTracked)]
	o.assignBits()
	o.own = knapsack.Resize(o.own, len(o.Items))
	o.within = knapsack.Resize(o.within, len(o.Items))
	for k := int32(len(o.stops)) - 2; k >= 0; k-- {
		s := &o.stops[k]
		within := o.of[k]
		for child := k + 1; child < s.end; child = o.stops[child].end {
			within |= o.within[o.stops[child].item]
		}
		o.own[s.item] = o.of[k]
		o.within[s.item] = within
	}
	o.seen = 0
	o.orderChildren(-1, 0)
	o.listStops()
}

// orderChildren links the children of an item in a new order. The triples in later have an item after the parent's subtree.
func (o *Oracle) orderChildren(parent int32, later tripleSet) {
	first := len(o.unplaced)
	for i := o.firstChild[parent+1]; i >= 0; i = o.nextItem[i] {
		o.unplaced = append(o.unplaced, i)
	}
	link := &o.firstChild[parent+1]
	for len(o.unplaced) > first {
		siblings := o.unplaced[first:]
		best, after := o.narrowest(siblings, later)
		i := siblings[best]
		copy(siblings[best:], siblings[best+1:])
		o.unplaced = o.unplaced[:len(o.unplaced)-1]
		*link = i
		link = &o.nextItem[i]
		o.seen |= o.own[i]
		o.orderChildren(i, after)
	}
	*link = -1
}

// narrowest returns the index of the sibling after whose subtree the fewest triples are half decided, and the triples that remain after it.
// Of equally good siblings it takes the one that goes on with most of those triples, and then the first.
func (o *Oracle) narrowest(siblings []int32, later tripleSet) (best int, after tripleSet) {
	var once, twice tripleSet
	for _, i := range siblings {
		twice |= once & o.within[i]
		once |= o.within[i]
	}
	least := 0
	for k, i := range siblings {
		within := o.within[i]
		remaining := later | twice | once&^within
		score := maxTracked*bits.OnesCount64(uint64((o.seen|within)&remaining)) - bits.OnesCount64(uint64(o.seen&within))
		if k == 0 || score < least {
			best, least, after = k, score, remaining
		}
	}
	o.work += int64(len(siblings) / 8)
	return best, after
}
