package primal

import (
	"cmp"
	"slices"
)

// difference is a connected group of the centres in which two sets of medians differ.
type difference struct {
	in, out []int32
	// change is that of the cost when the group alone is exchanged.
	change float64
}

// cross takes into the open centres each group of another set's centres that lowers the cost. It is a
// partition crossover: two good solutions differ in groups that lie apart, and each can be chosen on its own.
func (m *medians) cross(other []int32, otherService []service) {
	var more, fewer []difference
	for _, d := range m.differences(other, otherService) {
		d.change = m.exchange(d.in, d.out)
		if len(d.in) == len(d.out) && d.change < 0 {
			continue
		}
		m.exchange(d.out, d.in)
		switch len(d.in) - len(d.out) {
		case 1:
			more = append(more, d)
		case -1:
			fewer = append(fewer, d)
		}
	}
	// A group with one centre more needs a group with one centre fewer.
	byChange := func(a, b difference) int { return cmp.Compare(a.change, b.change) }
	slices.SortStableFunc(more, byChange)
	slices.SortStableFunc(fewer, byChange)
	for k := range min(len(more), len(fewer)) {
		in := slices.Concat(more[k].in, fewer[k].in)
		out := slices.Concat(more[k].out, fewer[k].out)
		if m.exchange(in, out) >= 0 {
			m.exchange(out, in)
		}
	}
}

// exchange opens some centres and closes others, and returns the change of the cost.
func (m *medians) exchange(in, out []int32) float64 {
	before := m.cost
	for _, c := range in {
		m.add(c)
	}
	for _, c := range out {
		m.remove(c)
	}
	return m.cost - before
}

// differences groups the centres that only one of the two sets has. Two are in one group if they serve the same vertex.
func (m *medians) differences(other []int32, otherService []service) (groups []difference) {
	n := len(m.service)
	m.effort += 20 * n
	differs := append(slices.Clone(m.isOpen), false)
	for _, c := range other {
		differs[c] = !differs[c]
	}
	leader := make([]int32, n)
	for c := range leader {
		leader[c] = int32(c)
	}
	find := func(c int32) int32 {
		for leader[c] != c {
			leader[c] = leader[leader[c]]
			c = leader[c]
		}
		return c
	}
	for v, s := range m.service {
		if c := otherService[v].center; differs[s.center] && differs[c] {
			leader[find(c)] = find(s.center)
		}
	}
	index := make(map[int32]int)
	for c := range int32(n) {
		if !differs[c] {
			continue
		}
		k, known := index[find(c)]
		if !known {
			k = len(groups)
			index[find(c)] = k
			groups = append(groups, difference{})
		}
		if m.isOpen[c] {
			groups[k].out = append(groups[k].out, c)
		} else {
			groups[k].in = append(groups[k].in, c)
		}
	}
	return groups
}
