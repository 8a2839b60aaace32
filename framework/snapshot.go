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
	// rows and center are laid out as in the region, whose rows after the model's are measured. Either may be nil.
	rows     []lp.Position
	center   []float64
	measured []Decision
	// abandoned says that the master was not solved.
	abandoned bool
	// settled is as in Round.
	settled bool
}

// rowOf returns the snapshot's number for a row of a region, or −1.
func (s *snapshot) rowOf(row int, r *region) int {
	switch {
	case row < len(r.Rows):
		return row
	case row >= r.linking():
		return row + len(s.measured) - len(r.measured)
	}
	if k := slices.Index(s.measured, r.measured[row-len(r.Rows)]); k >= 0 {
		return len(r.Rows) + k
	}
	return -1
}

func (s *snapshot) rowPosition(row int, r *region) lp.Position {
	if i := s.rowOf(row, r); i >= 0 && s.rows != nil {
		return s.rows[i]
	}
	return lp.Basic
}

// centerIn returns the snapshot's best duals in the rows of a region, or nil.
func (s *snapshot) centerIn(r *region) []float64 {
	if s.center == nil {
		return nil
	}
	duals := make([]float64, len(r.rows))
	for row := range duals {
		if i := s.rowOf(row, r); i >= 0 {
			duals[row] = r.rows[row].signed(s.center[i])
		}
	}
	return duals
}

// spareColumns is how many columns outside the basis are worth their share of each pivot.
func (m *master) spareColumns() int { return 30 + 3*m.linking() }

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
		rows:    make([]lp.Position, len(m.rows)), measured: m.measured,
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
		if cost := m.cutoff(c.block, m.duals) - m.profit(c, m.weight, m.duals, &m.scratch); cost < math.Min(costs[c.block], -m.tolerance()) && m.allows(c) {
			best[c.block], costs[c.block] = c, cost
		}
	}
	return m.pool.take(func(c *column) bool { return c == best[c.block] })
}
