package sector

import (
	"cmp"
	"slices"
)

// trim removes the overlaps that serve nothing, farthest first: a vertex leaves a sector if another
// holds it and no member's path needs it. That never raises a cost, and makes a clearer map.
func (n *Network) trim(sectors []Sector) []Sector {
	type member struct {
		sector int
		node   int32
	}
	var members []member
	holders := make([]int, n.size())
	trees := make([]*Tree, len(sectors))
	children := make(map[member]int)
	for i, s := range sectors {
		t := n.treeHolding(s)
		trees[i] = t
		for k, v := range t.Vertex {
			if _, held := slices.BinarySearch(s.Vertices, int(v)); held {
				members = append(members, member{i, int32(k)})
				holders[v]++
				children[member{i, t.Parent[k]}]++
			}
		}
	}
	tree := func(m member) *Tree { return trees[m.sector] }
	slices.SortStableFunc(members, func(a, b member) int {
		return cmp.Or(cmp.Compare(tree(b).Distance[b.node], tree(a).Distance[a.node]), cmp.Compare(b.node, a.node))
	})
	kept := make([][]int, len(sectors))
	for _, m := range members {
		if t := tree(m); holders[t.Vertex[m.node]] > 1 && children[m] == 0 {
			holders[t.Vertex[m.node]]--
			children[member{m.sector, t.Parent[m.node]}]--
		} else {
			kept[m.sector] = append(kept[m.sector], int(m.node))
		}
	}
	var trimmed []Sector
	for i, nodes := range kept {
		if len(nodes) > 0 {
			trimmed = append(trimmed, trees[i].Sector(nodes))
		}
	}
	return trimmed
}

// treeHolding returns a part of a valid sector's tree that holds the sector.
func (n *Network) treeHolding(s Sector) *Tree {
	b := n.ball(s.Center, 0, 2*len(s.Vertices))
	for !b.isWhole() && !b.holds(s.Vertices) {
		b = n.ball(s.Center, 0, 4*b.Len())
	}
	return b.Tree
}
