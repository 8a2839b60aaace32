package depthfirst

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/knapsack"
)

const unlimited = math.MaxInt64

var (
	closed   = math.Inf(-1)
	noColumn = framework.NoColumn()
)

// relaxation bounds the gain at each level of penalty.
type relaxation struct {
	// order lists the items by level, parents first. Level l ends at levelEnd[l], and pays penalties[l].
	order     []int32
	levelEnd  []int32
	penalties []float64
	// bounds[l] bounds the gain of the sets whose highest level is l.
	bounds []float64

	// At the last multipliers: what each item's weight costs, and the best reduced profit of a subtree with that root.
	cost, worth []float64
	roomWorth   float64

	keys        []uint64
	chosen      []bool
	trial, step []float64
}

func (o *Oracle) rankLevels() {
	n, items := len(o.Items), o.Items
	o.order, o.cost, o.worth, o.chosen = knapsack.Resize(o.order, n), knapsack.Resize(o.cost, n), knapsack.Resize(o.worth, n), knapsack.Resize(o.chosen, n)
	o.linkTriples()
	sorted := true
	for i := range items {
		o.order[i] = int32(i)
		sorted = sorted && (i == 0 || items[i-1].Penalty <= items[i].Penalty)
	}
	if !sorted {
		o.sortByPenalty()
	}
	o.levelEnd, o.penalties, o.bounds = append(o.levelEnd[:0], 0), append(o.penalties[:0], 0), append(o.bounds[:0], math.Inf(1))
	for _, i := range o.order {
		last := len(o.penalties) - 1
		if items[i].Penalty != o.penalties[last] {
			o.levelEnd, o.penalties = append(o.levelEnd, o.levelEnd[last]), append(o.penalties, items[i].Penalty)
			o.bounds, last = append(o.bounds, math.Inf(1)), last+1
		}
		o.levelEnd[last]++
	}
}

// sortByPenalty sorts whole numbers that hold a penalty's leading bits, and then mends the few near ties.
func (o *Oracle) sortByPenalty() {
	const indexBits = 24
	o.keys = o.keys[:0]
	for i := range o.Items {
		o.keys = append(o.keys, math.Float64bits(o.Items[i].Penalty)>>indexBits<<indexBits|uint64(i))
	}
	slices.Sort(o.keys)
	for at, key := range o.keys {
		i := int32(key & (1<<indexBits - 1))
		for ; at > 0 && o.Items[o.order[at-1]].Penalty > o.Items[i].Penalty; at-- {
			o.order[at] = o.order[at-1]
		}
		o.order[at] = i
	}
}

// relax lowers the bounds of the levels up to top, and returns that of top at these multipliers.
// Items join level by level, and each passes what it gains up to its ancestors.
func (o *Oracle) relax(multipliers []float64, top int) (bound float64) {
	items, worth := o.Items, o.worth
	o.roomWorth = knapsack.Cost(multipliers, o.Room)
	total, start := o.roomWorth, int32(0)
	for level, end := range o.levelEnd[:top+1] {
		// A set of this level holds one of its items; the first level may hold none.
		entry := math.Inf(-1)
		for _, i := range o.order[start:end] {
			o.cost[i] = knapsack.Cost(multipliers, o.Weight(int(i)))
			worth[i] = items[i].Profit - o.cost[i]
			if worth[i] > entry {
				entry = worth[i]
			}
			if level == 0 {
				continue
			}
			gain := worth[i]
			for parent := items[i].Parent; gain > 0 && parent >= 0; parent = items[parent].Parent {
				if worth[parent] += gain; worth[parent] < gain {
					gain = worth[parent]
				}
			}
			if gain > 0 {
				total += gain
			}
		}
		if level == 0 {
			total, entry = total+o.gather(o.order[:end]), 0
		}
		bound, start = (total+min(entry, 0)-o.penalties[level])+roundingMargin*o.roomWorth, end
		if bound < o.bounds[level] {
			o.bounds[level] = bound
		}
	}
	return bound
}

// roundingMargin covers the error of sums that hold the price of the room, which can be far above the profits.
const roundingMargin = 1e-14

// gather adds up subtrees from the leaves, which is quicker than one item at a time.
func (o *Oracle) gather(order []int32) (total float64) {
	for _, i := range slices.Backward(order) {
		if worth := o.worth[i]; worth > 0 {
			if parent := o.Items[i].Parent; parent >= 0 {
				o.worth[parent] += worth
			} else {
				total += worth
			}
		}
	}
	return total
}

// improve takes subgradient steps on a level's bound, and leaves the best multipliers that it saw.
func (o *Oracle) improve(multipliers []float64, level, steps int) {
	o.trial, o.step = append(o.trial[:0], multipliers...), knapsack.Resize(o.step, len(multipliers))
	best, pace := math.Inf(1), 1.0
	for ; ; steps-- {
		bound := o.relax(o.trial, level)
		if bound < best {
			best = bound
			copy(multipliers, o.trial)
		} else {
			pace /= 2
		}
		if steps == 0 || o.bounds[level] <= o.Threshold() {
			return
		}
		norm := o.subgradient(level)
		if norm == 0 {
			return
		}
		// Polyak's step aims at the gain to beat, but not at less than half of what the items gain now.
		length := pace * min(1.2*(bound-o.Threshold()), (bound+o.penalties[level])/2) / norm
		for r, room := range o.Room {
			o.trial[r] = max(0, o.trial[r]+length*o.step[r]/float64(room+1))
		}
	}
}

// subgradient sets step to each resource's relative excess in the last relaxation, and returns its squared length.
func (o *Oracle) subgradient(level int) (norm float64) {
	clear(o.step)
	for _, i := range o.order[:o.levelEnd[level]] {
		parent := o.Items[i].Parent
		if o.chosen[i] = o.worth[i] > 0 && (parent < 0 || o.chosen[parent]); o.chosen[i] {
			for r, weight := range o.Weight(int(i)) {
				o.step[r] += float64(weight)
			}
		}
	}
	for r, room := range o.Room {
		if o.step[r] = (o.step[r] - float64(room)) / float64(room+1); o.step[r] < 0 && o.trial[r] == 0 {
			o.step[r] = 0
		}
		norm += o.step[r] * o.step[r]
	}
	return norm
}
