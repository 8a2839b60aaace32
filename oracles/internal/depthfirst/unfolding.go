package depthfirst

import (
	"cmp"
	"slices"
)

// unfolding turns the stops into a decision diagram (Bergman et al., 2016). It has a copy of a stop for each set of half-held triples
// with which a promising set can reach that stop. The profit of a copy includes the penalties that its item then incurs, so all bounds see them.
type unfolding struct {
	// arrivals holds, for each of the original stops, the ways to reach it.
	arrivals      [][]arrival
	copies        []stop
	copiedWeights []int64
}

// arrival is an arc from a copy, with the best reduced profit of the sets that follow the arc.
type arrival struct {
	halfHeld tripleSet
	worth    float64
	from     int32
	taken    bool
}

// unfold unfolds the stops for as many of the greatest penalties as keep them within so many copies.
// Only the sets whose stops add more than the needed reduced profit matter.
func (o *Oracle) unfold(needed float64, limit int) {
	o.findOpenTriples()
	for count := min(len(o.tracked), maxTracked); count > 0; count = count * 2 / 3 {
		o.tracked = o.tracked[:count]
		o.assignBits()
		fits := o.copyStops(needed, limit)
		o.work += int64(len(o.copies))
		if !fits {
			continue
		}
		o.stops, o.copies = o.copies, o.stops
		o.weights, o.copiedWeights = o.copiedWeights, o.weights
		o.boundStops()
		for _, t := range o.tracked {
			o.due[t] = 0
		}
		return
	}
}

// copyStops writes the copies for the tracked triples, and reports whether they stay within the limit.
func (o *Oracle) copyStops(needed float64, limit int) bool {
	for len(o.arrivals) < len(o.stops) {
		o.arrivals = append(o.arrivals, nil)
	}
	for k := range o.stops {
		o.arrivals[k] = o.arrivals[k][:0]
	}
	o.copies = o.copies[:0]
	o.copiedWeights = o.copiedWeights[:0]
	o.copyStop(0, o.halfHeld, 0, needed)
	last := int32(len(o.stops) - 1)
	for k := int32(1); k < last; k++ {
		arrivals := o.arrivals[k]
		slices.SortFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.halfHeld, b.halfHeld) })
		for len(arrivals) > 0 {
			halfHeld := arrivals[0].halfHeld
			worth := closed
			for ; len(arrivals) > 0 && arrivals[0].halfHeld == halfHeld; arrivals = arrivals[1:] {
				worth = larger(worth, arrivals[0].worth)
				o.connect(arrivals[0], int32(len(o.copies)))
			}
			o.copyStop(k, halfHeld, worth, needed)
		}
		if len(o.copies) > limit {
			return false
		}
	}
	o.endCopies()
	return true
}

// unconnected marks an arc that no promising set follows.
const unconnected = -1

// copyStop appends a copy of stop k, and sends its two arcs on.
func (o *Oracle) copyStop(k int32, halfHeld tripleSet, worth, needed float64) {
	s := o.stops[k]
	s.profit -= o.dueFor(halfHeld & o.of[k])
	from := int32(len(o.copies))
	o.send(s.end, arrival{halfHeld, worth, from, false}, needed)
	o.send(s.next, arrival{halfHeld ^ o.of[k], worth + s.profit - s.cost, from, true}, needed)
	s.next, s.end = unconnected, unconnected
	o.copies = append(o.copies, s)
	o.copiedWeights = append(o.copiedWeights, o.weightOf(k)...)
}

func (o *Oracle) send(to int32, a arrival, needed float64) {
	if a.worth+o.stops[to].mid > needed {
		a.halfHeld &= o.ahead[to]
		o.arrivals[to] = append(o.arrivals[to], a)
	}
}

func (o *Oracle) connect(a arrival, to int32) {
	if a.taken {
		o.copies[a.from].next = to
	} else {
		o.copies[a.from].end = to
	}
}

// endCopies appends a dead end, to which the unconnected arcs lead, and the end mark.
func (o *Oracle) endCopies() {
	deadEnd := int32(len(o.copies))
	for _, a := range o.arrivals[len(o.stops)-1] {
		o.connect(a, deadEnd+1)
	}
	for k := range o.copies {
		s := &o.copies[k]
		if s.next == unconnected {
			s.next = deadEnd
		}
		if s.end == unconnected {
			s.end = deadEnd
		}
	}
	o.copies = append(o.copies, stop{item: noItem, next: deadEnd + 1, end: deadEnd + 1}, o.stops[len(o.stops)-1])
	o.copiedWeights = append(o.copiedWeights, o.room...) // The weight of the dead end is never used.
}
