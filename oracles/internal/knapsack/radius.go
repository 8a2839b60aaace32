package knapsack

import "slices"

// sorting is the scratch memory of SortByRadius.
type sorting struct {
	order      []uint64
	reach      []int32
	place      []int32
	nextPlace  []int32
	oldItems   []Item
	oldWeights []int64
}

// RankPenalties sets Levels, and each item's Level. The levels are the radii that a sector may have.
func (k *Knapsack) RankPenalties() {
	k.Levels = append(k.Levels[:0], 0)
	for i := range k.Items {
		if penalty := k.Items[i].Penalty; penalty > 0 {
			k.Levels = append(k.Levels, penalty)
		}
	}
	if len(k.Levels) == 1 {
		return
	}
	slices.Sort(k.Levels)
	k.Levels = slices.Compact(k.Levels)
	for i := range k.Items {
		level, _ := slices.BinarySearch(k.Levels, k.Items[i].Penalty)
		k.Items[i].Level = int32(level)
	}
}

// SortByRadius renumbers the items in the depth-first order that visits children by
// decreasing radius of their subtrees (section 3.3.2.2). RankPenalties must have run.
func (k *Knapsack) SortByRadius() {
	n, resources := len(k.Items), len(k.Room)
	if len(k.Levels) == 1 {
		return
	}
	k.reach, k.order = Resize(k.reach, n), Resize(k.order, n)
	clear(k.reach)
	for i := n - 1; i >= 0; i-- {
		k.reach[i] = max(k.reach[i], k.Items[i].Level)
		if parent := k.Items[i].Parent; parent >= 0 {
			k.reach[parent] = max(k.reach[parent], k.reach[i])
		}
		k.order[i] = uint64(len(k.Levels)-int(k.reach[i]))<<32 | uint64(i)
	}
	slices.Sort(k.order) // Farthest reach first, then by index: so a parent precedes its children.

	k.oldItems, k.Items = k.Items, Resize(k.oldItems, n)
	k.oldWeights, k.weights = k.weights, Resize(k.oldWeights, n*resources)
	// Both are indexed by old item + 1, so that 0 stands for the parent of the roots.
	k.place, k.nextPlace = Resize(k.place, n+1), Resize(k.nextPlace, n+1)
	k.place[0], k.nextPlace[0] = -1, 0
	for _, key := range k.order {
		old := int32(uint32(key))
		item := k.oldItems[old]
		at, size := k.nextPlace[item.Parent+1], item.End-old
		k.nextPlace[item.Parent+1] += size
		k.place[old+1], k.nextPlace[old+1] = at, at+1
		item.Parent, item.End = k.place[item.Parent+1], at+size
		k.Items[at] = item
		copy(k.Weight(int(at)), k.oldWeights[int(old)*resources:])
	}
}
