package framework

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// snapshot is what a solved master hands down: its basis and its most promising columns.
type snapshot struct {
	// columns starts with the basic ones.
	columns []*column
	basic   int
	statics []lp.Position
	// rows is laid out as in the region, of which linking says where the decisions end.
	rows    []lp.Position
	linking int
}

// rowPosition returns the position of a row of a region with the same decisions, and maybe more.
func (s *snapshot) rowPosition(row int, r *region) lp.Position {
	switch {
	case s.rows == nil || row >= s.linking && row < r.linking():
		return lp.Basic
	case row >= r.linking():
		row += s.linking - r.linking()
	}
	return s.rows[row]
}

// spareColumns is how many columns outside the basis are worth their share of each pivot.
func (m *master) spareColumns() int { return 30 + 2*m.linking() }

// idle lists the live columns outside the basis, from the least reduced cost up, and barred ones last.
func (m *master) idle() (columns []int, barred int) {
	first := m.firstLive()
	reduced := m.solution.ReducedCosts[first:]
	var last []int
	for k, at := range m.solution.Basis.Columns[first:] {
		switch {
		case at == lp.Basic:
		case m.live[k].barred:
			last = append(last, k)
		default:
			columns = append(columns, k)
		}
	}
	slices.SortFunc(columns, func(a, b int) int { return cmp.Or(cmp.Compare(reduced[a], reduced[b]), b-a) })
	return append(columns, last...), len(last)
}

func (m *master) snapshot() *snapshot {
	basis := m.solution.Basis
	s := &snapshot{
		statics: slices.Clone(basis.Columns[:len(m.statics)]),
		rows:    make([]lp.Position, len(m.rows)), linking: m.linking(),
	}
	for i, row := range m.lpRow {
		if s.rows[i] = lp.Basic; row >= 0 {
			s.rows[i] = basis.Rows[row]
		}
	}
	for k, a := range m.artificials {
		if basis.Columns[len(m.statics)+k] == lp.Basic { // the row's own slack spans the same line
			s.rows[a.row] = lp.Basic
		}
	}
	idle, barred := m.idle()
	kept := min(len(idle)-barred, m.spareColumns())
	s.columns = make([]*column, 0, len(m.live)-len(idle)+kept)
	for k, at := range basis.Columns[m.firstLive():] {
		if at == lp.Basic {
			s.columns = append(s.columns, m.live[k].column)
		}
	}
	s.basic = len(s.columns)
	for _, k := range idle[:kept] {
		s.columns = append(s.columns, m.live[k].column)
	}
	for _, k := range idle[kept : len(idle)-barred] {
		m.pool.add(m.live[k].column)
	}
	return s
}

// purge moves the least promising columns to the pool, if there are too many. It ends the last solution.
func (m *master) purge() {
	if len(m.live) <= m.lpRows+2*m.spareColumns() || m.value >= m.purgedAt-m.tolerance() {
		return
	}
	m.purgedAt = m.value
	idle, barred := m.idle()
	gone := idle[min(len(idle)-barred, m.spareColumns()):]
	slices.Sort(gone)
	for i, k := range gone {
		m.pool.add(m.live[k].column)
		m.live[k].column, gone[i] = nil, m.firstLive()+k
	}
	m.live = slices.DeleteFunc(m.live, func(c liveColumn) bool { return c.column == nil })
	defer m.clock(time.Now())
	m.engine.DeleteColumns(gone)
}

// recall returns, of the pool's columns that would improve the master, the best of each block.
func (m *master) recall() []*column {
	best, costs := make([]*column, len(m.blocks)), make([]float64, len(m.blocks))
	for _, c := range m.pool.columns {
		if cost := m.reducedCost(c, m.weight, m.duals); cost < math.Min(costs[c.block], -m.tolerance()) && m.allows(c) {
			best[c.block], costs[c.block] = c, cost
		}
	}
	return m.pool.take(func(c *column) bool { return c == best[c.block] })
}
