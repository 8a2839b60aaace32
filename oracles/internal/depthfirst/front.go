package depthfirst

import (
	"math"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// front solves a surrogate relaxation, in which a mix of the capacities takes the place of all of them.
// For each stop it lists the Pareto-optimal sets of the stops from there on (Nemhauser and Ullmann, 1969). The lists bound what
// a search can still add. Unlike multipliers, they see that items are whole. With one resource, they are exact.
type front struct {
	// mix holds the weight of a unit of each resource. The room at the start of the search weighs about fullRoom.
	// A negative weight stands for the resource's minimum, and leeway is what such weights add to every room.
	mix    []float64
	leeway float64
	// unit is the profit for which a label's 1 stands.
	unit float64
	// The labels of stop k run from ends[k+1] to ends[k], by ascending weight and profit.
	labels []label
	ends   []int32
}

// label is a set, with its weight rounded down and its profit rounded up. Whole numbers
// let the loops below choose by bit masks, where a processor could not predict a branch.
type label struct{ weight, profit int64 }

const (
	// fullRoom is small enough that the error of a mixed weight stays far below 1.
	fullRoom = 1 << 40
	// fullProfit is the number of units in the magnitudes of all profits together.
	fullProfit = 1 << 60
)

// roomOf returns the mix of a room, rounded up.
func (f *front) roomOf(room []int64) int64 { return int64(knapsack.Cost(f.mix, room)+f.leeway) + 2 }

// weightOf returns the mix of a weight, rounded down. A weight that cannot fit is capped.
func (f *front) weightOf(weight []int64) int64 {
	return int64(math.Floor(max(-2*fullRoom, min(knapsack.Cost(f.mix, weight), 2*fullRoom))))
}

func (f *front) labelsOf(k int32) []label { return f.labels[f.ends[k+1]:f.ends[k]] }

// best returns the most that the stops from k on can add within a mixed room.
// It may return less where even the most would not lift a set above the threshold.
func (f *front) best(k int32, room int64) float64 {
	labels := f.labelsOf(k)
	if len(labels) == 0 || labels[0].weight > room {
		return math.Inf(-1)
	}
	low := 0
	for size := len(labels); size > 1; size -= size >> 1 {
		low += size >> 1 &^ int(below(room, labels[low+size>>1].weight))
	}
	return float64(labels[low].profit) * f.unit
}

// below returns a mask of ones if a < b, and 0 otherwise.
func below(a, b int64) int64 { return (a - b) >> 63 }

// approach bounds the stops before one stop: its reduced profit at three prices of the mixed room.
type approach [3]float64

// approachMultiples turn the worth of the room into those prices.
var approachMultiples = approach{0.6, 1, 1.5}

// fillFront lists the labels of a front whose mix is set. A label is dropped if it cannot be part of a set with more than
// the needed profit. A list that exceeds the limit is thinned, which loosens its bounds.
func (o *Oracle) fillFront(f *front, needed, roomWorth float64, limit int) {
	room := f.roomOf(o.room)
	o.labelStops(f)
	var prices approach
	for i, multiple := range approachMultiples {
		prices[i] = multiple * roomWorth / fullRoom / f.unit
	}
	o.boundApproaches(prices, float64(room))

	// The stops before a set may give room back.
	for _, item := range o.stopLabels {
		room -= min(0, item.weight)
	}
	last := int32(len(o.stops) - 1)
	f.ends = knapsack.Resize(f.ends, len(o.stops)+1)
	f.labels = append(f.labels[:0], label{})
	f.ends[last+1] = 0
	f.ends[last] = 1
	for k := last - 1; k >= 0; k-- {
		s := &o.stops[k]
		start := len(f.labels)
		if s.item == noItem {
			f.ends[k] = int32(start)
			continue
		}
		skipping := f.labelsOf(s.end)
		taking := f.labelsOf(s.next)

		f.labels = slices.Grow(f.labels, len(skipping)+len(taking))
		merged := merge(f.labels[start:cap(f.labels)], skipping, taking, o.stopLabels[k], room)
		kept := keepPromising(merged, &prices, &o.approaches[k], needed/f.unit)
		if len(kept) > limit {
			kept = thin(kept)
		}
		f.labels = f.labels[:start+len(kept)]
		f.ends[k] = int32(len(f.labels))
	}
	o.work += int64(len(f.labels)/labelsPerStep + len(o.stops))
	o.watch.Count(len(f.labels) / labelsPerStep)
}

// labelsPerStep labels take about as long as one node of a search.
const labelsPerStep = 4

// labelStops chooses the unit of a front, and gives each stop the label of its item alone.
func (o *Oracle) labelStops(f *front) {
	total := 0.0
	for k := range o.stops {
		total += math.Abs(o.stops[k].profit)
	}
	f.unit = max(total/fullProfit, 1e-300)
	o.stopLabels = knapsack.Resize(o.stopLabels, len(o.stops)-1)
	for k := range o.stopLabels {
		weight := o.weights[k*len(f.mix):][:len(f.mix)]
		o.stopLabels[k] = label{f.weightOf(weight), int64(math.Ceil(o.stops[k].profit / f.unit))}
	}
}

// boundApproaches finds the best way to reach each stop at each price, and adds the price of the whole room.
func (o *Oracle) boundApproaches(prices approach, room float64) {
	o.approaches = knapsack.Resize(o.approaches, len(o.stops))
	for k := range o.approaches {
		o.approaches[k] = approach{closed, closed, closed}
	}
	for i, price := range prices {
		o.approaches[0][i] = price * room
	}
	for k, item := range o.stopLabels {
		here, taken, skipped := &o.approaches[k], &o.approaches[o.stops[k].next], &o.approaches[o.stops[k].end]
		for i, price := range prices {
			taken[i] = larger(taken[i], here[i]+float64(item.profit)-price*float64(item.weight))
			skipped[i] = larger(skipped[i], here[i])
		}
	}
}

// merge writes the undominated labels that either skip an item, or take it and still fit.
func merge(into, skipping, taking []label, item label, room int64) []label {
	for len(taking) > 0 && taking[len(taking)-1].weight+item.weight > room {
		taking = taking[:len(taking)-1]
	}
	best := int64(-2 * fullProfit)
	var count, i, j int
	for i < len(skipping) && j < len(taking) {
		next := skipping[i]
		taken := label{taking[j].weight + item.weight, taking[j].profit + item.profit}
		takes := below(taken.weight, next.weight)
		next.weight += (taken.weight - next.weight) & takes
		next.profit += (taken.profit - next.profit) & takes
		i += 1 + int(takes)
		j -= int(takes)
		into[count] = next
		count -= int(below(best, next.profit))
		best = max(best, next.profit)
	}
	for _, l := range taking[j:] {
		into[count] = label{l.weight + item.weight, l.profit + item.profit}
		count -= int(below(best, l.profit+item.profit))
	}
	for i < len(skipping) && skipping[i].profit <= best {
		i++
	}
	return into[:count+copy(into[count:], skipping[i:])]
}

// keepPromising drops, in place, the labels that do not exceed the needed profit with the best approach at some price.
func keepPromising(labels []label, prices, before *approach, needed float64) []label {
	count := 0
	low, mid, high := needed-before[0], needed-before[1], needed-before[2]
	for _, l := range labels {
		labels[count] = l
		weight, profit := float64(l.weight), float64(l.profit)
		// A sign bit is set where the label exceeds what it needs.
		signs := math.Float64bits(low+prices[0]*weight-profit) & math.Float64bits(mid+prices[1]*weight-profit) & math.Float64bits(high+prices[2]*weight-profit)
		count += int(signs >> 63)
	}
	return labels[:count]
}

// thin replaces, in place, each pair of labels by one that dominates both.
func thin(labels []label) []label {
	half := (len(labels) + 1) / 2
	for i := range half {
		labels[i] = label{labels[2*i].weight, labels[min(2*i+1, len(labels)-1)].profit}
	}
	return labels[:half]
}
