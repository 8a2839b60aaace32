package depthfirst

import (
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
	// budget is the number of nodes that the search may yet visit. A negative one stops the fronts and the beam too.
	budget int64
	surrogates
	beam
	contraction
	unfolding
	ordering
	// listing, unless it is 0, asks for all sets above the threshold, up to that many.
	listing    int
	listed     []int32
	listedEnds []int

	loss                 []float64
	firstChild, nextItem []int32
	watch                knapsack.Watch
	work                 int64
}

// explore searches the sets of a level, and reports whether the effort was enough.
// The last relaxation must be that of this level and these multipliers.
func (o *Oracle) explore(multipliers []float64, level int, allowed effort) bool {
	complete := o.exploreContracted(multipliers, level, allowed, lightShare)
	if o.overloaded {
		return o.exploreContracted(multipliers, level, allowed, 0)
	}
	return complete
}

// exploreContracted is explore with items merged that use at most a share of each scarce resource.
func (o *Oracle) exploreContracted(multipliers []float64, level int, allowed effort, share float64) bool {
	o.overloaded = false
	gap := o.weighLosses(level)
	if gap <= 0 {
		return true
	}
	o.contract(level, share)
	profit, roomWorth, fits := o.takeRequired(level, gap)
	if !fits {
		return true
	}
	o.layOut(level, gap)
	o.work += int64(len(o.stops))
	o.fronts = o.fronts[:0]
	if len(o.stops) <= fewStops && o.listing == 0 {
		return o.searchDepthFirst(profit, roomWorth, 1<<fewStops)
	}
	o.budget = 0
	if len(o.Triples) > 0 && len(o.stops) > 1 && allowed.copies > 0 {
		o.reorder()
		o.unfold(o.Threshold()-o.offset-profit-roomWorth, min(allowed.copies*len(o.stops), maxCopies))
		o.bounds[level] = min(o.bounds[level], max(o.Threshold(), o.offset+profit+roomWorth+o.stops[0].mid))
		if o.bounds[level] <= o.Threshold() {
			return true
		}
	}
	o.startSurrogates(multipliers)
	for more := len(o.room) > 0; more && len(o.fronts) < allowed.fronts && o.budget >= 0; {
		var bound float64
		bound, more = o.addFront(profit, roomWorth, min(allowed.labels, 1+maxLabels/len(o.stops)))
		o.bounds[level] = min(o.bounds[level], bound)
		if bound <= o.Threshold() && o.budget >= 0 {
			return true
		}
	}
	switch {
	case o.budget < 0:
		return false
	case allowed.width == 0 || len(o.fronts) == 0 || !o.trackAllTriples():
		return o.searchDepthFirst(profit, roomWorth, allowed.nodes)
	case o.Short && !o.rough: // Short of a minimum few sets dominate others, so the beam comes second.
		complete := o.searchDepthFirst(profit, roomWorth, allowed.nodes)
		if complete || o.overloaded || o.satisfied() {
			return complete
		}
		o.budget = 0
		return o.widenBeam(level, profit, allowed.width)
	}
	complete := o.widenBeam(level, profit, allowed.width)
	if complete || !o.beamIsFull() || o.budget < 0 {
		return complete
	}
	return o.searchDepthFirst(profit, roomWorth, allowed.nodes)
}

// searchDepthFirst visits up to so many nodes, and reports whether that was enough.
func (o *Oracle) searchDepthFirst(profit, roomWorth float64, nodes int64) bool {
	o.budget = nodes
	o.descend(0, anywhere, profit, roomWorth)
	o.work += nodes - o.budget
	return o.budget >= 0 && o.watch.Err() == nil
}

// takeRequired starts a search with the items that its sets must hold, and marks them as chosen.
func (o *Oracle) takeRequired(level int, gap float64) (profit, roomWorth float64, fits bool) {
	o.room = append(o.room[:0], o.Room...)
	o.taken = o.taken[:0]
	o.startCharges()
	roomWorth = o.roomWorth
	for _, i := range o.itemsOf(level) {
		if !o.chosen[i] && !o.isRequired(i, gap) {
			continue
		}
		o.chosen[i] = true
		o.taken = append(o.taken, i)
		profit = profit + o.Items[i].Profit - o.hold(o.first[i])
		if o.isMerged(i) {
			continue
		}
		if !knapsack.Fits(o.Weight(int(i)), o.room) {
			return 0, 0, false
		}
		knapsack.Use(o.Weight(int(i)), o.room)
		roomWorth -= o.cost[i]
	}
	return profit, roomWorth, true
}

// isRequired reports whether an item goes with a chosen parent, or would cost more than the gap to leave out.
// The gap says nothing of the child of a merged item, as a set may lack both.
func (o *Oracle) isRequired(item int32, gap float64) bool {
	parent := o.Items[item].Parent
	if parent >= 0 && !o.chosen[parent] {
		return false
	}
	return o.isMerged(item) || o.worth[item] >= gap && (parent < 0 || !o.isMerged(parent))
}

// weighLosses sets what each item takes from the last relaxation's bound, and returns that bound's lead over the threshold.
// The items of the level's path are marked as chosen, and lose nothing.
func (o *Oracle) weighLosses(level int) (gap float64) {
	_, penalty := o.lastOf(level)
	o.offset = highMultiple*roundingMargin*larger(0, o.roomWorth) - penalty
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

// descend decides the stops from k on, taking before skipping, and then looks at the set as it stands.
// If before is a place, it only tries the sets that take one of the stops from k up to there: the
// last item taken does not pay for itself, so a set with none of its children is dominated.
func (o *Oracle) descend(k, before int32, profit, roomWorth float64) {
	for ; o.stops[k].place < before && o.promising(k, profit, roomWorth); k = o.stops[k].end {
		s, weight := &o.stops[k], o.weightOf(k)
		if !knapsack.Fits(weight, o.room) {
			continue
		}
		o.budget--
		if o.budget < 0 || o.watch.Ended(1) {
			break
		}
		knapsack.Use(weight, o.room)
		o.taken = append(o.taken, s.item)
		o.descend(s.next, s.childBefore, profit+s.profit-o.hold(s.triples), roomWorth-s.cost)
		o.drop(s.triples)
		o.taken = o.taken[:len(o.taken)-1]
		knapsack.Release(weight, o.room)
	}
	if before == anywhere && o.Improves(profit+o.offset) && o.Suffices(o.room) {
		o.reach()
	}
}

func (o *Oracle) promising(k int32, profit, roomWorth float64) bool {
	s, needed := &o.stops[k], o.Threshold()-o.offset-profit
	if s.mid+roomWorth <= needed || s.low+lowMultiple*roomWorth <= needed || s.high+highMultiple*roomWorth <= needed {
		return false
	}
	for i := len(o.fronts) - 1; i >= 0; i-- {
		if f := &o.fronts[i]; f.best(k, f.roomOf(o.room)) <= needed {
			return false
		}
	}
	return true
}

// reach keeps the items taken.
func (o *Oracle) reach() {
	var full bool
	if o.listing > 0 {
		o.listed = append(o.listed, o.taken...)
		o.listedEnds = append(o.listedEnds, len(o.listed))
		full = len(o.listedEnds) >= o.listing
	} else {
		items, fits := o.expand(o.taken)
		if fits {
			o.Offer(items)
		} else {
			o.overloaded = true
		}
		full = o.overloaded || o.satisfied()
	}
	if full && o.budget >= 0 {
		o.work -= o.budget // The search counts its whole budget as spent.
		o.budget = -1
	}
}
