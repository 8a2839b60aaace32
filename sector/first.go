package sector

import (
	"container/heap"
	"slices"
)

// FirstColumns implements [framework.Starter]: a sector grown nearest first, and one grown farthest first (section 2.5.1).
func (m *Model) FirstColumns(block int) []Sector {
	if !m.net.hasTree(block) {
		return nil
	}
	if m.fewFirstColumns && !m.isSmall() {
		return m.sampleColumn(block)
	}
	t := m.wholeBall(block).Tree
	near, far := m.net.grow(t, 1), m.net.grow(t, -1)
	sectors := []Sector{near}
	if !slices.Equal(near.Vertices, far.Vertices) {
		sectors = append(sectors, far)
	}
	return slices.DeleteFunc(sectors, m.isInvalid)
}

// isInvalid reports whether a sector that was grown in its tree breaks a rule.
func (m *Model) isInvalid(s Sector) bool {
	if !m.net.Fits(s.Vertices) || !m.net.Suffices(s.Vertices) {
		return true
	}
	if m.objective != Diameter {
		return false
	}
	_, err := diameterOf(m.Spans(), s.Vertices)
	return err != nil
}

// sampleColumn gives some centres a sector of their nearest vertices. Such columns are of little use to
// a large master, but they show the search what a sector costs.
func (m *Model) sampleColumn(block int) []Sector {
	size := 1 + m.Size()/m.net.MaxSectors
	if block%size != 0 {
		return nil
	}
	near := m.net.grow(m.net.ball(block, 0, size).Tree, 1)
	if m.isInvalid(near) {
		return nil
	}
	return []Sector{near}
}

// grow adds the node of least signed distance whose parent is in, for as long as any fits.
func (n *Network) grow(t *Tree, sign float64) Sector {
	room, next := slices.Clone(n.Capacity), &frontier{tree: t, sign: sign, nodes: []int32{0}}
	var chosen []int
	for next.Len() > 0 {
		k := next.nodes[0]
		heap.Pop(next)
		fits := true
		for r := range room {
			fits = fits && n.Demand[r][t.Vertex[k]] <= room[r]
		}
		if !fits {
			continue
		}
		for r := range room {
			room[r] -= n.Demand[r][t.Vertex[k]]
		}
		chosen = append(chosen, int(k))
		for child := k + 1; child < t.End[k]; child = t.End[child] {
			next.nodes = append(next.nodes, child)
			heap.Fix(next, next.Len()-1)
		}
	}
	return t.Sector(chosen)
}

// frontier is a heap of nodes. Its Pop returns no value, which would be allocated.
type frontier struct {
	tree  *Tree
	sign  float64
	nodes []int32
}

func (f *frontier) Len() int      { return len(f.nodes) }
func (f *frontier) Swap(a, b int) { f.nodes[a], f.nodes[b] = f.nodes[b], f.nodes[a] }
func (f *frontier) Push(k any)    { f.nodes = append(f.nodes, k.(int32)) }
func (f *frontier) Pop() any      { f.nodes = f.nodes[:len(f.nodes)-1]; return nil }
func (f *frontier) Less(a, b int) bool {
	return f.sign*f.tree.Distance[f.nodes[a]] < f.sign*f.tree.Distance[f.nodes[b]]
}
