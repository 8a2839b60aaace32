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
	engine *engine
	stats  *Stats
	costs
	rowScales rowScales
	// staticExtents holds the greatest magnitude that each static variable has had in a solution.
	staticExtents []float64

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
	row int
	// coefficient is the row's unit, of either sign.
	coefficient float64
}

type liveColumn struct {
	*column
	// barred marks a column that the region excludes, and that stays at 0 until it has left the basis.
	barred bool
}

// load starts over with a region, and the columns and basis of an earlier master.
func (m *master) load(r *region, from *snapshot) {
	m.region, m.raised, m.sharp, m.weight, m.box = r, false, false, 1, nil
	m.fill(from)
}

// fill puts the region's rows and the columns and basis of an earlier master into the engine.
func (m *master) fill(from *snapshot) {
	defer m.clock(time.Now())
	r := m.region
	for _, c := range from.columns {
		m.rowScales.noteColumn(c.rows)
	}
	m.purgedAt, m.probeable, m.rowScales.changed = math.Inf(1), false, false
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
		unit := m.rowScales.unit(i)
		rows = append(rows, lp.Row{Lower: row.Lower / unit, Upper: row.Upper / unit})
		basis.Rows = append(basis.Rows, at)
		boxed := m.boxable && i < r.linking()
		if finite(row.Lower) || boxed {
			m.artificials = append(m.artificials, artificial{i, unit})
		}
		if finite(row.Upper) && i < r.linking() || boxed {
			m.artificials = append(m.artificials, artificial{i, -unit})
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
		a.index, a.value = append(a.index, art.row), append(a.value, art.coefficient)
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
		v.Cost, v.Entries = m.engineCost(j), m.rowScales.scaled(v.Entries)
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

// holds reports whether the master has the column, or one that it cannot tell from it.
func (m *master) holds(c *column) bool {
	return slices.ContainsFunc(m.live, func(l liveColumn) bool { return l.hash == c.hash && !l.barred && m.alike(l.column, c) })
}

// add enters those columns that are new and allowed, and returns their number.
func (m *master) add(columns []*column) int {
	start := m.variables()
	for _, c := range columns {
		if m.allows(c) && !m.holds(c) {
			m.live = append(m.live, liveColumn{column: c})
			m.rowScales.noteColumn(c.rows)
		}
	}
	added := m.variables() - start
	if m.rowScales.changed {
		m.refill()
		return added
	}
	defer m.clock(time.Now())
	m.pass(start)
	return added
}

// refill loads the engine again with the live columns, after the unit of a row has changed.
func (m *master) refill() {
	from := &snapshot{}
	for _, c := range m.live {
		from.columns = append(from.columns, c.column)
	}
	m.fill(from)
}

func (m *master) clock(start time.Time) { m.stats.MasterTime += time.Since(start) }

// countPivots counts those of one solve, which costs a few more in itself.
func (m *master) countPivots(pivots int) {
	m.stats.Pivots += int64(pivots)
	effort := float64(pivots+4) * (500 + 0.25*float64(m.lpRows*m.lpRows) + 8*float64(m.variables()))
	m.stats.Effort, m.effort = m.stats.Effort+effort, m.effort+effort
}
