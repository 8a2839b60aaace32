package framework

import (
	"math"
	"time"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/compensated"
)

// master is the restricted master of a region, held in an LP engine. Its variables are, in order, the static
// variables, the artificial variables, which keep the master feasible at a penalty, and the live columns.
type master struct {
	program *program
	region  *region
	engine  *engine
	meter   *meter

	costs     costs
	rowScales rowScales
	// staticExtents holds the greatest magnitude that each static variable has had in a solution.
	staticExtents []float64

	// engineRow holds the engine's row for each row of the region, or −1. Most blocks
	// never reach their Max, so their rows are left out until a solution breaks them.
	engineRow      []int
	engineRowCount int
	artificials    []artificial
	live           []liveColumn
	liveByHash     hashIndex
	pool           pool
	// start is kept until the first solve.
	start start
	// purgedAt is the value at the last purge. Purging only after the value has fallen rules out cycles.
	purgedAt float64

	// solution is the last optimum, in the engine's scale. It is valid until the master changes.
	solution *lp.Solution
	// value and duals are those of that optimum, in the model's costs and the region's rows.
	value float64
	duals []float64
	// shortfall is the sum of its artificial variables.
	shortfall float64

	// probing says that a probe has run since the master was loaded. The optimum is then probeBase, at probeBasis.
	probing    bool
	probeBase  float64
	probeBasis lp.Basis

	// effort is the engine's effort since the search began.
	effort float64

	// The other fields only save allocations.
	scratch    arena
	batch      []lp.Column
	blockUsage []float64
}

// artificial is a variable that makes up for what a row lacks.
type artificial struct {
	row int
	// coefficient is the row's unit, of either sign.
	coefficient float64
	// pulls marks the variable that draws the row's dual to its anchor. It has either sign, and is at most costs.pull in magnitude.
	pulls bool
}

// liveColumn is a column that the engine holds.
type liveColumn struct {
	*column
	// barred marks a column that the region excludes. Such a column stays at 0 until it has left the basis.
	barred bool
}

func newMaster(p *program, engine *engine, meter *meter) *master {
	return &master{program: p, engine: engine, meter: meter, rowScales: newRowScales(p), staticExtents: make([]float64, len(p.Statics))}
}

// load starts over with a region, and with the columns and the basis of an earlier master.
func (m *master) load(r *region, from *snapshot) {
	m.region = r
	m.costs.restart()
	m.fill(from)
}

// refill loads the engine again with the live columns, after the unit of a row has changed.
func (m *master) refill() {
	from := &snapshot{}
	for _, c := range m.live {
		from.columns = append(from.columns, c.column)
	}
	m.fill(from)
}

// fill puts the region's rows, and the columns and the basis of an earlier master, into the engine.
func (m *master) fill(from *snapshot) {
	defer m.clock(time.Now())
	for _, c := range from.columns {
		m.rowScales.noteColumn(c.rows)
	}
	m.rowScales.changed = false
	m.purgedAt = math.Inf(1)
	m.probing = false
	m.engine.Clear()
	var basis lp.Basis
	basis.Rows = m.fillRows(from)
	basis.Columns = m.fillColumns(from)
	m.engine.SetBasis(basis)
	m.start = start{basis, from}
}

// fillRows gives the engine the rows that it needs, lists their artificial variables, and returns their positions in the basis.
func (m *master) fillRows(from *snapshot) (positions []lp.Position) {
	r := m.region
	m.engineRow = m.engineRow[:0]
	m.artificials = m.artificials[:0]
	constants := m.constantActivity()
	var rows []lp.Row
	for i, row := range r.rows {
		at := from.rowPosition(i, r)
		isSlackBlock := i > r.linking() && at == lp.Basic && row.Lower <= 0
		isFree := !finite(row.Lower) && !finite(row.Upper)
		if isSlackBlock || isFree || r.metByFixedColumns(i) {
			m.engineRow = append(m.engineRow, -1)
			continue
		}
		m.engineRow = append(m.engineRow, len(rows))
		unit := m.rowScales.unit(i)
		if i < len(constants) {
			row = Range{row.Lower - constants[i].Value(), row.Upper - constants[i].Value()}
		}
		rows = append(rows, lp.Row{Lower: row.Lower / unit, Upper: row.Upper / unit})
		positions = append(positions, at)

		isLinking := i < r.linking()
		boxed := isLinking && m.costs.boxable
		if finite(row.Lower) || boxed {
			m.artificials = append(m.artificials, artificial{row: i, coefficient: unit})
		}
		if finite(row.Upper) && isLinking || boxed {
			m.artificials = append(m.artificials, artificial{row: i, coefficient: -unit})
		}
		if boxed {
			m.artificials = append(m.artificials, artificial{row: i, coefficient: unit, pulls: true})
		}
	}
	m.engineRowCount = len(rows)
	m.engine.AddRows(rows)
	return positions
}

// isConstant reports whether variable j is a static variable that the region fixes. The engine does not see its entries:
// within the engine's tolerance on its bounds, a huge coefficient could still meet a row.
func (m *master) isConstant(j int) bool {
	return j < m.firstArtificial() && m.region.statics[j].Lower == m.region.statics[j].Upper
}

// constantActivity returns what the fixed static variables put into each of the model's rows, or nil if there are none.
func (m *master) constantActivity() (activity []compensated.Sum) {
	for j, static := range m.program.Statics {
		if !m.isConstant(j) {
			continue
		}
		if activity == nil {
			activity = make([]compensated.Sum, m.region.modelRows())
		}
		for k, i := range static.Rows.Index {
			activity[i].AddProduct(m.region.statics[j].Lower, static.Rows.At(k))
		}
	}
	return activity
}

// fillColumns gives the engine all variables, and returns their positions in the basis.
func (m *master) fillColumns(from *snapshot) []lp.Position {
	positions := make([]lp.Position, m.firstLive(), m.firstLive()+len(from.columns))
	copy(positions, from.statics)
	m.live = m.live[:0]
	for k, c := range from.columns {
		at := lp.AtLower
		if k < from.basic {
			at = lp.Basic
		}
		if allowed := m.region.allows(c); allowed || at == lp.Basic {
			m.live = append(m.live, liveColumn{column: c, barred: !allowed})
			positions = append(positions, at)
		}
	}
	m.liveByHash.rebuild(m.live)
	m.passVariables(0)
	return positions
}

// firstArtificial is the index of the first artificial variable, and so the number of static variables.
func (m *master) firstArtificial() int { return len(m.program.Statics) }

// firstLive is the index of the first live column.
func (m *master) firstLive() int { return m.firstArtificial() + len(m.artificials) }

func (m *master) variableCount() int { return m.firstLive() + len(m.live) }

// variable returns variable j, in the region's rows and the model's costs.
func (m *master) variable(j int, a *arena) lp.Column {
	v := lp.Column{Cost: m.cost(j), Upper: math.Inf(1)}
	switch {
	case j >= m.firstLive():
		c := m.live[j-m.firstLive()]
		v.Entries = m.region.entries(c.column, a)
		if c.barred {
			v.Upper = 0
		}
	case j >= m.firstArtificial():
		art := m.artificials[j-m.firstArtificial()]
		v.Entries = a.single(art.row, art.coefficient)
		if art.pulls {
			v.Lower, v.Upper = -m.costs.pull, m.costs.pull
		}
	default:
		v.Lower, v.Upper = m.region.statics[j].Lower, m.region.statics[j].Upper
		v.Entries = m.program.Statics[j].Rows
	}
	return v
}

// passVariables gives the engine the variables from the index first on.
func (m *master) passVariables(first int) {
	m.scratch.reset()
	m.batch = m.batch[:0]
	for j := first; j < m.variableCount(); j++ {
		v := m.variable(j, &m.scratch)
		v.Cost = m.engineCost(j)
		if m.isConstant(j) {
			v.Entries = lp.Vector{}
		}
		v.Entries = m.rowScales.scaled(v.Entries)
		if j >= m.firstArtificial() { // A static variable is only in the model's rows, which keep their numbers.
			v.Entries = m.renumber(v.Entries)
		}
		m.batch = append(m.batch, v)
	}
	m.engine.AddColumns(m.batch)
}

// renumber converts entries, in place, from the region's rows to the engine's rows.
func (m *master) renumber(v lp.Vector) lp.Vector {
	kept := 0
	for k, i := range v.Index {
		if m.engineRow[i] < 0 {
			continue
		}
		v.Index[kept] = m.engineRow[i]
		if v.Value != nil {
			v.Value[kept] = v.Value[k]
		}
		kept++
	}
	v.Index = v.Index[:kept]
	if v.Value != nil {
		v.Value = v.Value[:kept]
	}
	return v
}

// holds reports whether the master has the column, or a column that it cannot tell from this one.
func (m *master) holds(c *column) bool {
	for k := *m.liveByHash.chain(c.hash); k >= 0; k = m.liveByHash.previous[k] {
		if live := m.live[k]; !live.barred && m.region.alike(live.column, c) {
			return true
		}
	}
	return false
}

// accepts reports whether a column is allowed and new.
func (m *master) accepts(c *column) bool { return m.region.allows(c) && !m.holds(c) }

// add enters those columns that are allowed and new, and returns their number.
func (m *master) add(columns []*column) int {
	first := m.variableCount()
	for _, c := range columns {
		if m.accepts(c) {
			m.live = append(m.live, liveColumn{column: c})
			m.liveByHash.addLast(m.live)
			m.rowScales.noteColumn(c.rows)
		}
	}
	added := m.variableCount() - first
	if m.rowScales.changed {
		m.refill()
		return added
	}
	defer m.clock(time.Now())
	m.passVariables(first)
	return added
}

// clock is deferred with the time at which some work in the engine started.
func (m *master) clock(start time.Time) { m.meter.stats.MasterTime += time.Since(start) }

func (m *master) countSolve(pivots int) {
	effort, counted := m.engine.takeEffort()
	if !counted {
		effort = guessSolveEffort(pivots, m.engineRowCount, m.variableCount())
	}
	m.meter.countSolve(pivots, effort)
	m.effort += effort
}
