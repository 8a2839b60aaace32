package depthfirst

import (
	"math"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// search is the state of the depth-first search at one level.
type search struct {
	// stops holds the items that can still matter, in depth-first order, and then an end mark.
	stops   []stop
	weights []int64
	room    []int64
	taken   []int32
	// offset turns a sum of profits into a bound on a gain.
	offset float64
	budget int64
	tables []table
	memo
	// listing, unless it is 0, asks for all sets above the threshold, up to that many.
	listing    int
	listed     []int32
	listedEnds []int

	loss                 []float64
	firstChild, nextItem []int32
	watch                knapsack.Watch
	work                 int64
}

// stop is an item with bounds on what it and those after it can add, at several multiples of the multipliers.
// Small multiples are tight where much room is left, and large ones where little is.
type stop struct {
	profit, cost       float64
	low, mid, high     float64
	item, end, triples int32
}

const lowMultiple, highMultiple = 0.5, 1.75

// explore searches the sets of a level, and reports whether the budget of nodes was enough.
// The last relaxation must be that of this level and these multipliers.
func (o *Oracle) explore(multipliers []float64, level int, budget, cells int64) bool {
	gap := o.weighLosses(level)
	if gap <= 0 {
		return true
	}
	o.room, o.taken, o.budget = append(o.room[:0], o.Room...), o.taken[:0], budget
	clear(o.held)
	profit, roomWorth := 0.0, o.roomWorth
	for _, i := range o.itemsOf(level) {
		// An item is required, too, if leaving it out would cost more than the gap.
		if parent := o.Items[i].Parent; !o.chosen[i] && (o.worth[i] < gap || parent >= 0 && !o.chosen[parent]) {
			continue
		}
		o.chosen[i] = true
		if !knapsack.Fits(o.Weight(int(i)), o.room) {
			return true
		}
		knapsack.Use(o.Weight(int(i)), o.room)
		o.taken, profit, roomWorth = append(o.taken, i), profit+o.Items[i].Profit-o.hold(o.first[i]), roomWorth-o.cost[i]
	}
	o.layOut(level, gap)
	o.fillTables(multipliers, cells)
	o.startMemo(budget)
	o.descend(0, profit, roomWorth)
	o.work += budget - o.budget + int64(len(o.stops))
	return o.budget >= 0 && o.watch.Err() == nil
}

// weighLosses sets what each item takes from the last relaxation's bound, and returns that bound's lead over the threshold.
// The items of the level's path are marked as chosen, and lose nothing.
func (o *Oracle) weighLosses(level int) (gap float64) {
	_, penalty := o.lastOf(level)
	o.offset = highMultiple*roundingMargin*o.roomWorth - penalty
	gap, o.loss = o.roomWorth+o.offset-o.Threshold(), knapsack.Resize(o.loss, len(o.Items))
	o.markPath(level)
	for _, i := range o.itemsOf(level) {
		switch parent := o.Items[i].Parent; {
		case o.chosen[i]:
			o.loss[i], gap = 0, gap+o.Items[i].Profit-o.cost[i]
		case parent < 0 || o.chosen[parent]:
			o.loss[i], gap = larger(0, -o.worth[i]), gap+larger(0, o.worth[i])
		default:
			o.loss[i] = larger(0, -o.worth[i]) + o.loss[parent]
		}
	}
	return gap
}

// layOut drops the items whose choice would cost more than the level's gap, and puts better children first.
func (o *Oracle) layOut(level int, gap float64) {
	n := len(o.Items)
	o.keys, o.firstChild, o.nextItem = o.keys[:0], knapsack.Resize(o.firstChild, n+1), knapsack.Resize(o.nextItem, n)
	o.firstChild[0] = -1 // shifted by one, for the roots' parent
	for _, i := range o.itemsOf(level) {
		if o.firstChild[i+1] = -1; o.loss[i] < gap && !o.chosen[i] {
			o.keys = append(o.keys, uint64(orderedBits(float32(o.worth[i])))<<32|uint64(^uint32(i)))
		}
	}
	slices.Sort(o.keys)
	for _, key := range o.keys {
		i := int32(^uint32(key))
		first := &o.firstChild[0]
		if parent := o.Items[i].Parent; parent >= 0 && !o.chosen[parent] {
			first = &o.firstChild[parent+1]
		}
		o.nextItem[i], *first = *first, i
	}
	o.stops, o.weights = o.stops[:0], o.weights[:0]
	o.appendChildren(-1)
	o.stops = append(o.stops, stop{})
	for k := len(o.stops) - 2; k >= 0; k-- {
		s, take := &o.stops[k], &o.stops[k+1]
		skip := &o.stops[s.end]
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
		at := len(o.stops)
		o.stops, o.weights = append(o.stops, stop{profit: o.Items[i].Profit, cost: o.cost[i], item: i, triples: o.first[i]}), append(o.weights, o.Weight(int(i))...)
		o.appendChildren(i)
		o.stops[at].end = int32(len(o.stops))
	}
}

// descend decides the stops from k on, taking before skipping, and then looks at the set as it stands.
func (o *Oracle) descend(k int32, profit, roomWorth float64) {
	resources := len(o.room)
	for last := int32(len(o.stops) - 1); k < last && o.promising(k, profit, roomWorth); k = o.stops[k].end {
		s, weight := &o.stops[k], o.weights[int(k)*resources:][:resources]
		if !knapsack.Fits(weight, o.room) {
			continue
		}
		if len(o.slots) > 0 && o.dominated(k, profit) {
			break
		}
		if o.budget--; o.budget < 0 || o.watch.Ended(1) {
			break
		}
		knapsack.Use(weight, o.room)
		o.taken = append(o.taken, s.item)
		o.descend(k+1, profit+s.profit-o.hold(s.triples), roomWorth-s.cost)
		o.drop(s.triples)
		o.taken = o.taken[:len(o.taken)-1]
		knapsack.Release(weight, o.room)
	}
	if o.Improves(profit + o.offset) {
		o.reach()
	}
}

func (o *Oracle) promising(k int32, profit, roomWorth float64) bool {
	s, needed := &o.stops[k], o.Threshold()-o.offset-profit
	for i := range o.tables {
		t := &o.tables[i]
		if room := o.room[t.resource]; t.cells[int(k)*t.width+int(room>>t.shift)]+roomWorth-t.multiplier*float64(room) <= needed {
			return false
		}
	}
	return s.mid+roomWorth > needed && s.low+lowMultiple*roomWorth > needed && s.high+highMultiple*roomWorth > needed
}

// reach keeps the items taken.
func (o *Oracle) reach() {
	var full bool
	if o.listing > 0 {
		o.listed = append(o.listed, o.taken...)
		o.listedEnds = append(o.listedEnds, len(o.listed))
		full = len(o.listedEnds) >= o.listing
	} else {
		o.Offer(o.taken)
		full = o.satisfied()
	}
	if full && o.budget >= 0 {
		o.work, o.budget = o.work-o.budget-1, -1
	}
}
