package sector

import (
	"cmp"
	"slices"
)

// trim removes the overlaps that serve nothing, farthest first: a vertex leaves a sector if another
// holds it and no member's path needs it. That never raises a cost, and makes a clearer map.
// A vertex stays where a rule needs it.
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
	rest := remainder{net: n, sectors: slices.Clone(sectors), count: len(sectors)}
	for _, m := range members {
		if t := tree(m); holders[t.Vertex[m.node]] > 1 && children[m] == 0 && rest.giveUp(m.sector, int(t.Vertex[m.node])) {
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

// remainder is what the rules need to know of a cover that is being trimmed.
type remainder struct {
	net *Network
	// sectors lose their vertices only if there are minimums.
	sectors []Sector
	count   int
}

// giveUp takes a vertex from a sector, and reports whether the rules allowed that. The sector goes with its centre.
func (r *remainder) giveUp(sector, vertex int) bool {
	s := &r.sectors[sector]
	if vertex == s.Center {
		if r.count <= r.net.MinSectors || r.net.centerRule(vertex) == CenterRequired {
			return false
		}
		r.count--
		return true
	}
	if r.net.Minimum == nil {
		return true
	}
	fewer := slices.DeleteFunc(slices.Clone(s.Vertices), func(v int) bool { return v == vertex })
	if !r.net.Suffices(fewer) {
		return false
	}
	s.Vertices = fewer
	return true
}

// treeHolding returns a part of a valid sector's tree that holds the sector.
func (n *Network) treeHolding(s Sector) *Tree {
	b := n.ball(s.Center, 0, 2*len(s.Vertices))
	for !b.isWhole() && !b.holds(s.Vertices) {
		b = n.ball(s.Center, 0, 4*b.Len())
	}
	return b.Tree
}
