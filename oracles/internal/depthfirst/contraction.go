package depthfirst

import (
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// contraction merges into its parent each item that loses nothing and weighs next to nothing. Without those weights,
// a best set holds such an item whenever it holds the parent, so the search need not try their subsets.
// Leaving weights out is a relaxation, which is exact as long as the sets that it finds truly fit.
type contraction struct {
	// overloaded says that the search has found a set that fits only without the weights of the merged items.
	overloaded bool
	// merged lists those items, parents first. The slices by item hold only while it is not empty.
	merged []int32
	// head is, by item, the item itself, or the nearest ancestor that is not merged, or −1.
	head []int32
	// mergedProfit is an item's profit with that of the descendants merged into it.
	mergedProfit []float64

	spare    []int64
	inSet    []bool
	expanded []int32
}

// lightShare is the most that the light items together may use of a scarce resource.
const lightShare = 1.0 / 256

// lightWeight returns the greatest weight of an item in a resource at which all such items use at most a share of the room.
func (o *Oracle) lightWeight(resource int, share float64) int64 {
	return int64(share * float64(o.Room[resource]) / float64(max(1, len(o.Items))))
}

// hasLightItem is a quick test that spares most problems the contraction.
func (o *Oracle) hasLightItem() bool {
	weights := o.Weights()[:len(o.Items)*len(o.Room)]
	for r := range o.Room {
		light := o.lightWeight(r, lightShare)
		for at := r; at < len(weights); at += len(o.Room) {
			if weights[at] <= light {
				return true
			}
		}
	}
	return len(o.Room) == 0
}

// contract finds the merged items of a level, which use at most a share of each scarce resource.
// A search that lists all sets merges none.
func (o *Oracle) contract(level int, share float64) {
	o.merged = o.merged[:0]
	if o.listing > 0 || !o.hasLightItem() {
		return
	}
	items := o.itemsOf(level)
	o.head = knapsack.Resize(o.head, len(o.Items))
	o.mergedProfit = knapsack.Resize(o.mergedProfit, len(o.Items))
	o.spare = append(o.spare[:0], o.Room...)
	for _, i := range items {
		o.head[i] = i
		o.mergedProfit[i] = o.Items[i].Profit
		knapsack.Use(o.Weight(int(i)), o.spare)
	}
	for _, i := range slices.Backward(items) {
		if o.mergedProfit[i] < 0 || o.first[i] != 0 || !o.isLight(i, share) {
			continue
		}
		o.merged = append(o.merged, i)
		if parent := o.Items[i].Parent; parent >= 0 {
			o.mergedProfit[parent] += o.mergedProfit[i]
		}
	}
	slices.Reverse(o.merged)
	for _, i := range o.merged {
		o.head[i] = o.contractedParent(i)
	}
}

// isLight disregards the resources that suffice for all the items of the level.
// Leaving out a weight that counts toward a minimum would be no relaxation.
func (o *Oracle) isLight(item int32, share float64) bool {
	for r, weight := range o.Weight(int(item)) {
		if o.spare[r] < 0 && weight > o.lightWeight(r, share) || weight > 0 && o.needs(r, o.Room) {
			return false
		}
	}
	return true
}

func (o *Oracle) isMerged(item int32) bool { return len(o.merged) > 0 && o.head[item] != item }

// contractedParent returns an item's nearest ancestor that is not merged, or −1.
func (o *Oracle) contractedParent(item int32) int32 {
	parent := o.Items[item].Parent
	if parent < 0 || len(o.merged) == 0 {
		return parent
	}
	return o.head[parent]
}

func (o *Oracle) contractedProfit(item int32) float64 {
	if len(o.merged) == 0 {
		return o.Items[item].Profit
	}
	return o.mergedProfit[item]
}

// expand returns a set of items with those that were merged into them, and whether it still fits.
func (o *Oracle) expand(items []int32) (expanded []int32, fits bool) {
	if len(o.merged) == 0 {
		return items, true
	}
	o.inSet = knapsack.Resize(o.inSet, len(o.Items))
	clear(o.inSet)
	for _, i := range items {
		o.inSet[i] = true
	}
	o.expanded = append(o.expanded[:0], items...)
	for _, i := range o.merged {
		if !o.inSet[i] && o.inSet[o.head[i]] { // one without a head is required, and so in the set
			o.expanded = append(o.expanded, i)
		}
	}
	o.spare = append(o.spare[:0], o.Room...)
	for _, i := range o.expanded {
		knapsack.Use(o.Weight(int(i)), o.spare)
	}
	return o.expanded, !slices.ContainsFunc(o.spare, func(spare int64) bool { return spare < 0 })
}
