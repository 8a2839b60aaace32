package depthfirst

import (
	"math"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// stop is an item with bounds on what it and those after it can add, at several multiples of the multipliers.
// Small multiples are tight where much room is left, and large ones where little is.
type stop struct {
	profit, cost   float64
	low, mid, high float64
	item, triples  int32
	// next is the stop that follows if the item is taken, and end the one that follows if its subtree is skipped.
	next, end int32
	// place is the item's place in depth-first order. childBefore is the place before which the
	// next item must be taken: the end of the subtree, if the item only pays through its children.
	place, childBefore int32
}

const (
	// noItem is the item of a dead end, which is a stop that no set passes.
	noItem = -1
	// anywhere is a childBefore that restricts nothing.
	anywhere = math.MaxInt32
)

func (o *Oracle) weightOf(k int32) []int64 { return o.weights[int(k)*len(o.room):][:len(o.room)] }

const lowMultiple, highMultiple = 0.5, 1.75

// layOut drops the items whose choice would cost more than the level's gap, and puts better children first.
func (o *Oracle) layOut(level int, gap float64) {
	n := len(o.Items)
	o.keys, o.firstChild, o.nextItem = o.keys[:0], knapsack.Resize(o.firstChild, n+1), knapsack.Resize(o.nextItem, n)
	o.firstChild[0] = -1 // shifted by one, for the roots' parent
	for _, i := range o.itemsOf(level) {
		o.firstChild[i+1] = -1
		if o.loss[i] < gap && !o.chosen[i] && !o.isMerged(i) {
			o.keys = append(o.keys, uint64(orderedBits(float32(o.worth[i])))<<32|uint64(^uint32(i)))
		}
	}
	slices.Sort(o.keys)
	for _, key := range o.keys {
		i := int32(^uint32(key))
		first := &o.firstChild[0]
		if parent := o.contractedParent(i); parent >= 0 && !o.chosen[parent] {
			first = &o.firstChild[parent+1]
		}
		o.nextItem[i], *first = *first, i
	}
	o.listStops()
}

// listStops writes the stops in the order in which the children are linked.
func (o *Oracle) listStops() {
	o.stops, o.weights = o.stops[:0], o.weights[:0]
	o.appendChildren(-1)
	o.stops = append(o.stops, stop{place: anywhere})
	o.boundStops()
}

// boundStops sets the bounds of the stops, from the last to the first.
func (o *Oracle) boundStops() {
	for k := len(o.stops) - 2; k >= 0; k-- {
		s := &o.stops[k]
		if s.item == noItem {
			s.low, s.mid, s.high = closed, closed, closed
			continue
		}
		take, skip := &o.stops[s.next], &o.stops[s.end]
		s.low = larger(skip.low, s.profit-lowMultiple*s.cost+take.low)
		s.mid = larger(skip.mid, s.profit-s.cost+take.mid)
		s.high = larger(skip.high, s.profit-highMultiple*s.cost+take.high)
	}
}

// larger is max without its care for NaN.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// orderedBits maps numbers to whole ones in the same order.
func orderedBits(x float32) uint32 {
	bits := math.Float32bits(x)
	return bits ^ (uint32(int32(bits)>>31) | 1<<31)
}

func (o *Oracle) appendChildren(parent int32) {
	for i := o.firstChild[parent+1]; i >= 0; i = o.nextItem[i] {
		at := int32(len(o.stops))
		o.stops = append(o.stops, stop{profit: o.contractedProfit(i), cost: o.cost[i], item: i, triples: o.first[i], next: at + 1, place: at, childBefore: anywhere})
		o.weights = append(o.weights, o.Weight(int(i))...)
		o.appendChildren(i)
		s := &o.stops[at]
		s.end = int32(len(o.stops))
		if s.profit <= 0 && o.listing == 0 && !o.Short {
			s.childBefore = s.end
		}
	}
}
