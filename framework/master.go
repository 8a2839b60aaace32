package framework

import (
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// master is the restricted master of a region, held in an LP engine. Its variables are the static
// ones, then the artificial ones, which keep it feasible at a penalty, then the live columns.
type master struct {
	*region
	engine lp.Solver
	stats  *Stats
	costs

	// lpRow is the engine's row for each of the region's, or −1. Most blocks never
	// reach their Max, so their rows are left out until a solution breaks them.
	lpRow       []int
	lpRows      int
	artificials []artificial
	live        []liveColumn
	pool        pool
	// purgedAt is the value at the last purge. Purging only after it has fallen rules out cycles.
	purgedAt float64

	// The last optimum. solution is in the engine's scale, and holds until the master changes.
	solution *lp.Solution
	value    float64
	duals    []float64
	// shortfall is the sum of the artificial variables.
	shortfall float64

	// probeable says that the master was loaded for probes, and has the optimum probeBase at probeBasis.
	probeable  bool
	probeBase  float64
	probeBasis lp.Basis

	// effort is the engine's, since the search began.
	effort  float64
	scratch arena
	batch   []lp.Column
	usage   []float64 // by block
}

type artificial struct {
	row  int
	sign float64
}

type liveColumn struct {
	*column
	// barred marks a column that the region excludes, and that stays at 0 until it has left the basis.
	barred bool
}

// load starts over with a region, and the columns and basis of an earlier master.
func (m *master) load(r *region, from *snapshot) {
	defer m.clock(time.Now())
	m.region, m.purgedAt, m.raised, m.weight = r, math.Inf(1), false, 1
	m.box, m.probeable = nil, false
	m.engine.Clear()
	m.lpRow, m.lpRows, m.artificials, m.live = m.lpRow[:0], 0, m.artificials[:0], m.live[:0]
	var (
		rows  []lp.Row
		basis lp.Basis
	)
	for i, row := range r.rows {
		at, isBlock := from.rowPosition(i, r), i > r.linking()
		if isBlock && at == lp.Basic && row.Lower <= 0 || !finite(row.Lower) && !finite(row.Upper) || r.met(i) {
			m.lpRow = append(m.lpRow, -1)
			continue
		}
		m.lpRow, m.lpRows = append(m.lpRow, m.lpRows), m.lpRows+1
		rows, basis.Rows = append(rows, lp.Row{Lower: row.Lower, Upper: row.Upper}), append(basis.Rows, at)
		boxed := m.boxable && i < r.linking()
		if finite(row.Lower) || boxed {
			m.artificials = append(m.artificials, artificial{i, 1})
		}
		if finite(row.Upper) && i < r.linking() || boxed {
			m.artificials = append(m.artificials, artificial{i, -1})
		}
	}
	m.engine.AddRows(rows)

	basis.Columns = make([]lp.Position, m.firstLive(), m.firstLive()+len(from.columns))
	copy(basis.Columns, from.statics)
	for k, c := range from.columns {
		at := lp.AtLower
		if k < from.basic {
			at = lp.Basic
		}
		if allowed := r.allows(c); allowed || at == lp.Basic {
			m.live, basis.Columns = append(m.live, liveColumn{c, !allowed}), append(basis.Columns, at)
		}
	}
	m.pass(0)
	m.engine.SetBasis(basis)
}

func (m *master) firstLive() int { return len(m.statics) + len(m.artificials) }

func (m *master) variables() int { return m.firstLive() + len(m.live) }

// variable returns variable j in the region's rows and the model's costs.
func (m *master) variable(j int, a *arena) lp.Column {
	v := lp.Column{Cost: m.cost(j), Upper: math.Inf(1)}
	switch first := m.firstLive(); {
	case j >= first:
		c := m.live[j-first]
		if v.Entries = m.entries(c.column, a); c.barred {
			v.Upper = 0
		}
	case j >= len(m.statics):
		art := m.artificials[j-len(m.statics)]
		a.index, a.value = append(a.index, art.row), append(a.value, art.sign)
		v.Entries = lp.Vector{Index: a.index[len(a.index)-1:], Value: a.value[len(a.value)-1:]}
	default:
		v.Lower, v.Upper, v.Entries = m.statics[j].Lower, m.statics[j].Upper, m.Statics[j].Rows
	}
	return v
}

// pass gives the engine the variables from start on.
func (m *master) pass(start int) {
	m.scratch.reset()
	m.batch = m.batch[:0]
	for j := start; j < m.variables(); j++ {
		v := m.variable(j, &m.scratch)
		v.Cost *= m.scale
		if j >= len(m.statics) { // the model's rows have the same numbers in the engine
			v.Entries = m.renumber(v.Entries)
		}
		m.batch = append(m.batch, v)
	}
	m.engine.AddColumns(m.batch)
}

// renumber converts entries, in place, from the region's rows to the engine's.
func (m *master) renumber(v lp.Vector) lp.Vector {
	kept := 0
	for k, i := range v.Index {
		if m.lpRow[i] < 0 {
			continue
		}
		if v.Index[kept] = m.lpRow[i]; v.Value != nil {
			v.Value[kept] = v.Value[k]
		}
		kept++
	}
	if v.Index = v.Index[:kept]; v.Value != nil {
		v.Value = v.Value[:kept]
	}
	return v
}

func (m *master) holds(c *column) bool {
	return slices.ContainsFunc(m.live, func(l liveColumn) bool { return l.hash == c.hash && l.equals(c) })
}

// add enters those columns that are new and allowed, and returns their number.
func (m *master) add(columns []*column) int {
	start := m.variables()
	for _, c := range columns {
		if m.allows(c) && !m.holds(c) {
			m.live = append(m.live, liveColumn{column: c})
		}
	}
	defer m.clock(time.Now())
	m.pass(start)
	return m.variables() - start
}

func (m *master) clock(start time.Time) { m.stats.MasterTime += time.Since(start) }

// countPivots counts those of one solve, which costs a few more in itself.
func (m *master) countPivots(pivots int) {
	m.stats.Pivots += int64(pivots)
	effort := float64(pivots+4) * (500 + 0.25*float64(m.lpRows*m.lpRows) + 8*float64(m.variables()))
	m.stats.Effort, m.effort = m.stats.Effort+effort, m.effort+effort
}
