package depthfirst

import (
	"math"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// beam is forward dynamic programming over the stops. It suits the problems in which several capacities bind, because there
// a depth-first search meets many sets that another dominates. Each stop keeps only the states with the best bounds.
// The best bound that it drops then bounds the level, and if it drops none, it is exact.
type beam struct {
	// waiting holds the states that have reached each stop, by descending first room.
	waiting [][]state
	// trails and rooms are indexed by state.trail. rooms holds a value for each resource.
	trails []trail
	rooms  []int64

	// spareLists holds the memory of lists that no stop needs any more.
	spareLists [][]state
	moved      []state
	staircase  []state
	ranked     []float64
}

// state is a set of the stops before some stop.
type state struct {
	// first and second are its room in the first and the last resource.
	first, second int64
	profit, bound float64
	// halfHeld holds the tracked triples of which it has a single item.
	halfHeld tripleSet
	trail    int32
}

// trail is the last item of a set, and the trail of the set without that item.
type trail struct{ item, before int32 }

// widenBeam runs wider and wider beams, since each raises the threshold of the next. It reports whether the level is closed.
func (o *Oracle) widenBeam(level int, profit float64, widest int) bool {
	for width := max(leastWidth, widest/(growth*growth)); width <= widest; width *= growth {
		open := o.runBeam(profit, width)
		if o.budget < 0 || o.watch.Err() != nil || o.beamIsFull() {
			return false
		}
		o.bounds[level] = min(o.bounds[level], open)
		if open <= o.Threshold() {
			return true
		}
	}
	return false
}

func (o *Oracle) beamIsFull() bool { return len(o.trails) > maxTrails }

// runBeam looks for the best set with up to so many states at each stop. It returns a bound on the gain of the sets that it left open.
func (o *Oracle) runBeam(profit float64, width int) (open float64) {
	o.startBeam(profit)
	open = closed
	best := state{profit: profit}
	if !o.Suffices(o.room) {
		best.profit = closed
	}
	needed := larger(o.Threshold()-o.offset, best.profit)
	for k := range int32(len(o.stops) - 1) {
		if len(o.waiting[k]) == 0 {
			continue
		}
		o.work += int64(len(o.waiting[k]))
		if o.watch.Ended(len(o.waiting[k])) || o.beamIsFull() {
			open = math.Inf(1)
			break
		}
		states, dropped := o.keepBest(o.undominated(k, needed), width)
		open = larger(open, dropped+o.offset)

		o.moved = o.moved[:0]
		for _, s := range states {
			if !o.take(&s, k) {
				continue
			}
			if s.profit > best.profit && o.Suffices(o.roomOf(&s)) {
				best = s
				needed = larger(needed, s.profit+o.Slack())
			}
			o.moveIfPromising(s, o.stops[k].next, needed)
		}
		o.deliver(o.stops[k].next)
		for _, s := range states {
			o.moveIfPromising(s, o.stops[k].end, needed)
		}
		o.deliver(o.stops[k].end)
		o.release(k)
	}
	if o.Improves(best.profit + o.offset) {
		o.reachTrail(best.trail)
	}
	return open
}

func (o *Oracle) startBeam(profit float64) {
	for len(o.waiting) < len(o.stops) {
		o.waiting = append(o.waiting, nil)
	}
	for k := range int32(len(o.stops)) {
		o.release(k)
	}
	o.trails = append(o.trails[:0], trail{})
	o.rooms = append(o.rooms[:0], o.room...)
	o.waiting[0] = append(o.emptyList(), state{first: o.room[0], second: o.room[len(o.room)-1], profit: profit, bound: math.Inf(1), halfHeld: o.halfHeld})
}

func (o *Oracle) roomOf(s *state) []int64 { return o.rooms[int(s.trail)*len(o.room):][:len(o.room)] }

// take adds the item of stop k to a state, if the item fits.
func (o *Oracle) take(s *state, k int32) bool {
	weight := o.weightOf(k)
	room := o.roomOf(s)
	if !knapsack.Fits(weight, room) {
		return false
	}
	for r, w := range weight {
		o.rooms = append(o.rooms, room[r]-w)
	}
	o.trails = append(o.trails, trail{o.stops[k].item, s.trail})
	s.trail = int32(len(o.trails) - 1)
	s.first -= weight[0]
	s.second -= weight[len(weight)-1]
	s.profit += o.stops[k].profit - o.dueFor(s.halfHeld&o.of[k])
	s.halfHeld ^= o.of[k]
	return true
}

// moveIfPromising appends a state to moved, if it can still exceed the needed profit from stop k on.
func (o *Oracle) moveIfPromising(s state, k int32, needed float64) {
	room := o.roomOf(&s)
	for i := len(o.fronts) - 1; i >= 0; i-- {
		f := &o.fronts[i]
		bound := s.profit + f.best(k, f.roomOf(room))
		if bound <= needed {
			return
		}
		if bound < s.bound {
			s.bound = bound
		}
	}
	o.moved = append(o.moved, s)
}

// deliver merges the moved states into those that wait at stop k.
func (o *Oracle) deliver(k int32) {
	if len(o.moved) == 0 {
		return
	}
	merged := o.emptyList()
	earlier := o.waiting[k]
	for _, s := range o.moved {
		for len(earlier) > 0 && earlier[0].first >= s.first {
			merged = append(merged, earlier[0])
			earlier = earlier[1:]
		}
		merged = append(merged, s)
	}
	merged = append(merged, earlier...)
	o.release(k)
	o.waiting[k] = merged
	o.moved = o.moved[:0]
}

// longestSpareList is the most states of a list whose memory is kept. Lists pass from stop to stop, so in time all would be as long as the longest.
const longestSpareList = 1024

// release empties the list of stop k.
func (o *Oracle) release(k int32) {
	if size := cap(o.waiting[k]); size > 0 && size <= longestSpareList {
		o.spareLists = append(o.spareLists, o.waiting[k])
	}
	o.waiting[k] = nil
}

func (o *Oracle) emptyList() []state {
	last := len(o.spareLists) - 1
	if last < 0 {
		return nil
	}
	list := o.spareLists[last]
	o.spareLists = o.spareLists[:last]
	return list[:0]
}

// undominated keeps, in place, the promising states that no earlier state matches in profit and in every room.
// The staircase holds the earlier states that are best in profit and second room, by descending room and so by ascending profit.
func (o *Oracle) undominated(k int32, needed float64) []state {
	states := o.waiting[k]
	if o.Short {
		states = o.withoutTwins(states, k)
	}
	kept := states[:0]
	stairs := o.staircase[:0]
	for _, s := range states {
		if s.bound <= needed {
			continue
		}
		above := stepsWithRoom(stairs, s.second)
		if above > 0 && stairs[above-1].profit >= s.profit {
			if !o.dominates(&stairs[above-1], &s, k) {
				kept = append(kept, s)
			}
			continue
		}
		kept = append(kept, s)
		below := above
		for below < len(stairs) && stairs[below].profit <= s.profit {
			below++
		}
		if above > 0 && stairs[above-1].second == s.second {
			above--
		}
		stairs = slices.Replace(stairs, above, below, s)
	}
	o.staircase = stairs
	return kept
}

// dominates completes the test of a state at stop k against one that matches it in profit and in two rooms.
func (o *Oracle) dominates(better, s *state, k int32) bool {
	if len(o.room) > 2 && !knapsack.Fits(o.roomOf(s), o.roomOf(better)) {
		return false
	}
	if o.Short && !o.isNoShorter(o.roomOf(better), o.roomOf(s)) {
		return false
	}
	return better.profit-o.dueFor(better.halfHeld&^s.halfHeld&o.ahead[k]) >= s.profit
}

// stepsWithRoom counts the steps of a staircase that have at least some second room.
func stepsWithRoom(stairs []state, room int64) int {
	low, high := 0, len(stairs)
	for low < high {
		if middle := (low + high) / 2; stairs[middle].second >= room {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// keepBest keeps, in place and in order, the states with the best bounds. It returns the best bound that it drops.
func (o *Oracle) keepBest(states []state, width int) (kept []state, dropped float64) {
	if len(states) <= width {
		return states, closed
	}
	o.ranked = o.ranked[:0]
	for _, s := range states {
		o.ranked = append(o.ranked, s.bound)
	}
	slices.Sort(o.ranked)
	best := o.ranked[len(states)-width:]
	dropped = o.ranked[len(states)-width-1]
	ties := 0
	for ties < width && best[ties] == dropped {
		ties++
	}
	kept = states[:0]
	for _, s := range states {
		if s.bound == dropped && ties > 0 {
			ties--
		} else if s.bound <= dropped {
			continue
		}
		kept = append(kept, s)
	}
	return kept, dropped
}

// reachTrail keeps the items taken together with those of a trail.
func (o *Oracle) reachTrail(at int32) {
	required := len(o.taken)
	for ; at > 0; at = o.trails[at].before {
		o.taken = append(o.taken, o.trails[at].item)
	}
	o.reach()
	o.taken = o.taken[:required]
}
