package depthfirst

import (
	"math"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

const unlimited = 1 << 56

var closed = math.Inf(-1)

// relaxation bounds the gain at each level. Level 0 holds the sets of items without a penalty. Each
// further level belongs to one item with a penalty, and holds the sets in which that item is the last of order.
type relaxation struct {
	// order lists the items by penalty, parents first. The first free of them have none.
	order  []int32
	free   int
	bounds []float64

	// At the last multipliers: what each item's weight costs, and the best reduced profit of a subtree with that root.
	cost, worth []float64
	roomWorth   float64

	above       []int32
	keys        []uint64
	chosen      []bool
	trial, step []float64
	// relaxed holds the multipliers at which all levels were last bounded.
	relaxed []float64
}

func (o *Oracle) rankLevels(p *sector.Problem) {
	n, items := len(o.Items), o.Items
	o.cost, o.worth, o.chosen = knapsack.Resize(o.cost, n), knapsack.Resize(o.worth, n), knapsack.Resize(o.chosen, n)
	o.linkTriples()
	o.order = o.order[:0]
	if len(p.Penalty) == 0 {
		for i := range int32(n) {
			o.order = append(o.order, i)
		}
	} else {
		for _, node := range o.historyOf(p).nodesByDistance(p.Tree) {
			if i := o.ItemAt(node); i >= 0 {
				o.order = append(o.order, i)
			}
		}
	}
	o.free = 0
	for o.free < n && items[o.order[o.free]].Penalty == 0 {
		o.free++
	}
	o.bounds = knapsack.Resize(o.bounds, 1+n-o.free)
	for level := range o.bounds {
		o.bounds[level] = math.Inf(1)
	}
}

// itemsOf returns the items that the sets of a level may hold.
func (o *Oracle) itemsOf(level int) []int32 { return o.order[:o.free+level] }

// lastOf returns the item that they all hold, or −1, and its penalty.
func (o *Oracle) lastOf(level int) (item int32, penalty float64) {
	if level == 0 {
		return -1, 0
	}
	item = o.order[o.free+level-1]
	return item, o.Items[item].Penalty
}

func (o *Oracle) reduceProfits(multipliers []float64, items []int32) {
	o.roomWorth = knapsack.Cost(multipliers, o.Room)
	if o.Short {
		o.roomWorth += o.leewayWorth(multipliers)
	}
	o.work += int64(len(items) / 4)
	weights := o.Weights()
	if len(multipliers) == 2 { // the usual case is worth a loop of its own
		first, second := multipliers[0], multipliers[1]
		for _, i := range items {
			o.cost[i] = first*float64(weights[2*i]) + second*float64(weights[2*i+1])
			o.worth[i] = o.Items[i].Profit - o.cost[i]
		}
		return
	}
	for _, i := range items {
		o.cost[i] = knapsack.Cost(multipliers, o.Weight(int(i)))
		o.worth[i] = o.Items[i].Profit - o.cost[i]
	}
}

// relax solves the relaxation of one level, and returns its bound.
func (o *Oracle) relax(multipliers []float64, level int) (bound float64) {
	o.reduceProfits(multipliers, o.itemsOf(level))
	last, penalty := o.lastOf(level)
	bound = o.roomWorth*(1+roundingMargin) + o.gather(o.itemsOf(level)) - penalty
	for i := last; i >= 0; i = o.Items[i].Parent {
		bound -= larger(0, -o.worth[i])
	}
	o.bounds[level] = min(o.bounds[level], bound)
	return bound
}

// relaxAll bounds every level in one pass. Items join level by level, and each passes what it gains up to
// its ancestors. One whose subtree has become worth taking passes on all from then on, and so is skipped.
func (o *Oracle) relaxAll(multipliers []float64) {
	items, worth := o.Items, o.worth
	o.reduceProfits(multipliers, o.order)
	total := o.roomWorth*(1+roundingMargin) + o.gather(o.itemsOf(0))
	o.bounds[0] = min(o.bounds[0], total)
	if len(o.bounds) == 1 {
		return
	}
	o.above = knapsack.Resize(o.above, len(items))
	for i := range items {
		o.above[i] = items[i].Parent
	}
	for level, i := range o.order[o.free:] {
		// forced is what the item adds to total if it must be held, and gain what it adds if it may be.
		forced, gain := worth[i], larger(0, worth[i])
		for at, steps := i, 0; gain > 0 || steps < 3; steps++ { // further ancestors could only lower the bound
			next := o.above[at]
			for next >= 0 && worth[next] >= 0 {
				next = o.above[next]
			}
			o.above[at], at = next, next
			if at < 0 {
				break
			}
			forced, worth[at] = forced+worth[at], worth[at]+gain
			gain = larger(0, worth[at])
		}
		if bound := total + forced - items[i].Penalty; bound < o.bounds[level+1] {
			o.bounds[level+1] = bound
		}
		total += gain
	}
	o.work += int64(len(items) / 4)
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

// improve takes subgradient steps on a level's bound. Unless that closes the
// level, it ends with the relaxation at the best multipliers that it saw.
func (o *Oracle) improve(multipliers []float64, level, steps int) {
	o.trial, o.step = append(o.trial[:0], multipliers...), knapsack.Resize(o.step, len(multipliers))
	best, pace := math.Inf(1), 1.0
	_, penalty := o.lastOf(level)
	for ; ; steps-- {
		bound := o.relax(o.trial, level)
		if bound < best {
			best = bound
			copy(multipliers, o.trial)
		} else {
			pace /= 2
		}
		if o.bounds[level] <= o.Threshold() {
			return
		}
		norm := 0.0
		if steps > 0 {
			var fits bool
			norm, fits = o.subgradient(level)
			if o.listing == 0 && fits {
				o.offerChosen(level)
			}
		}
		if norm == 0 {
			if !slices.Equal(o.trial, multipliers) {
				o.relax(multipliers, level)
			}
			return
		}
		// Polyak's step aims at the gain to beat, but not at less than half of what the items gain now.
		// Where a minimum is missed, they may gain nothing yet.
		gains := math.Abs(bound+penalty) + math.Abs(o.roomWorth)
		if o.Short {
			gains += math.Abs(o.Threshold() + penalty)
		}
		length := pace * min(1.2*(bound-o.Threshold()), gains/2) / norm
		for r, room := range o.Room {
			next := o.trial[r] + length*o.step[r]/float64(room+1)
			if next*o.trial[r] < 0 || next < 0 && !o.needs(r, o.Room) { // The bound has a kink at 0.
				next = 0
			}
			o.trial[r] = next
		}
	}
}

// subgradient sets step to each resource's relative excess in the last relaxation, and returns its squared length.
// It reports whether that relaxation's solution is safely within the capacities.
func (o *Oracle) subgradient(level int) (norm float64, fits bool) {
	clear(o.step)
	o.markPath(level)
	for _, i := range o.itemsOf(level) {
		parent := o.Items[i].Parent
		o.chosen[i] = o.chosen[i] || o.worth[i] > 0 && (parent < 0 || o.chosen[parent])
		if o.chosen[i] {
			for r, weight := range o.Weight(int(i)) {
				o.step[r] += float64(weight)
			}
		}
	}
	fits = true
	for r, room := range o.Room {
		o.step[r] = (o.step[r] - float64(room)) / float64(room+1)
		fits = fits && o.step[r] <= -1e-9
		if o.needs(r, o.Room) {
			o.step[r] = twoSidedExcess(o.step[r], float64(o.Leeway[r])/float64(room+1), o.trial[r])
		} else if o.step[r] <= 0 && o.trial[r] == 0 {
			continue
		}
		norm += o.step[r] * o.step[r]
	}
	return norm, fits
}

// markPath sets chosen for the level's last item and its ancestors, and for no other.
func (o *Oracle) markPath(level int) {
	clear(o.chosen)
	for i, _ := o.lastOf(level); i >= 0; i = o.Items[i].Parent {
		o.chosen[i] = true
	}
}

// offerChosen offers the last relaxation's solution, which must fit.
func (o *Oracle) offerChosen(level int) {
	o.taken = o.taken[:0]
	for _, i := range o.itemsOf(level) {
		if o.chosen[i] {
			o.taken = append(o.taken, i)
		}
	}
	o.Offer(o.taken)
}
