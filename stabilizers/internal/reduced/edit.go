package reduced

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/lpcheck"
)

// program is the whole linear program, with its last solution.
type program struct {
	rows      []framework.Range
	duals     []float64     // by row
	positions []lp.Position // by row
	columns   []column
	// edits keeps the first invalid edit. The inner engine sees only part of each edit, so it cannot be left to refuse those.
	edits lpcheck.Edits
}

type column struct {
	lp.Column
	value    float64
	position lp.Position
	// hinted says that SetBasis has put the column in use since the last solve.
	hinted bool
}

func (c column) inUse() bool { return c.hinted || math.Abs(c.value) > tolerance }

// optional reports whether leaving the column out is the same as holding it at its lower bound.
func (c column) optional() bool { return c.Lower == 0 }

// Clear implements [lp.Solver].
func (e *Engine) Clear() {
	e.program = program{rows: e.rows[:0], duals: e.duals[:0], positions: e.positions[:0], columns: e.columns[:0]}
	e.forgetGroups()
}

func (e *Engine) forgetGroups() {
	e.groups = nil
	e.loaded = false
}

// AddRows implements [lp.Solver].
func (e *Engine) AddRows(rows []lp.Row) {
	if !e.edits.AddRows(rows) {
		return
	}
	for _, row := range rows {
		i := len(e.rows)
		e.rows = append(e.rows, framework.Range{Lower: row.Lower, Upper: row.Upper})
		e.duals = append(e.duals, 0)
		e.positions = append(e.positions, lp.Basic)
		for k, j := range row.Entries.Index {
			addEntry(&e.columns[j].Entries, i, row.Entries.At(k))
		}
		e.forgetGroups()
	}
}

func addEntry(v *lp.Vector, index int, value float64) {
	if v.Value == nil && value != 1 {
		v.Value = slices.Repeat([]float64{1}, len(v.Index))
	}
	v.Index = append(v.Index, index)
	if v.Value != nil {
		v.Value = append(v.Value, value)
	}
}

// AddColumns implements [lp.Solver].
func (e *Engine) AddColumns(columns []lp.Column) {
	if !e.edits.AddColumns(columns) {
		return
	}
	start := len(e.columns)
	for _, c := range columns {
		c.Entries = lp.Vector{Index: slices.Clone(c.Entries.Index), Value: slices.Clone(c.Entries.Value)}
		e.columns = append(e.columns, column{Column: c})
	}
	if e.loaded {
		e.pass(start)
	}
}

// DeleteRows implements [lp.Solver].
func (e *Engine) DeleteRows(indices []int) {
	if !e.edits.DeleteRows(indices) || len(indices) == 0 {
		return
	}
	e.rows, e.duals, e.positions = without(e.rows, indices), without(e.duals, indices), without(e.positions, indices)
	for j := range e.columns {
		var kept lp.Vector
		v := &e.columns[j].Entries
		for k, i := range v.Index {
			if before, deleted := slices.BinarySearch(indices, i); !deleted {
				addEntry(&kept, i-before, v.At(k))
			}
		}
		*v = kept
	}
	e.forgetGroups()
}

// DeleteColumns implements [lp.Solver].
func (e *Engine) DeleteColumns(indices []int) {
	if e.edits.DeleteColumns(indices) && len(indices) > 0 {
		e.columns = without(e.columns, indices)
		e.loaded = false
	}
}

// without removes the items at some ascending indices, in place.
func without[T any](items []T, indices []int) []T {
	kept := items[:0]
	for i, item := range items {
		if len(indices) > 0 && indices[0] == i {
			indices = indices[1:]
		} else {
			kept = append(kept, item)
		}
	}
	return kept
}

// SetRowBounds implements [lp.Solver].
func (e *Engine) SetRowBounds(row int, lower, upper float64) {
	if e.edits.SetRowBounds(row, lower, upper) {
		e.rows[row] = framework.Range{Lower: lower, Upper: upper}
		e.forgetGroups()
	}
}

// SetColumnBounds implements [lp.Solver].
func (e *Engine) SetColumnBounds(j int, lower, upper float64) {
	if !e.edits.SetColumnBounds(j, lower, upper) {
		return
	}
	e.columns[j].Lower, e.columns[j].Upper = lower, upper
	if k, held := e.innerColumn(j); held {
		e.inner.SetColumnBounds(k, lower, upper)
	} else if !e.columns[j].optional() {
		e.loaded = false
	}
}

// SetCost implements [lp.Solver].
func (e *Engine) SetCost(j int, cost float64) {
	if !e.edits.SetCost(j, cost) {
		return
	}
	e.columns[j].Cost = cost
	if k, held := e.innerColumn(j); held {
		e.inner.SetCost(k, cost)
	}
}

func (e *Engine) innerColumn(j int) (index int, held bool) {
	index, held = slices.BinarySearch(e.compatible, j)
	return index, held && e.loaded
}

// SetBasis implements [lp.Solver]. The next groups are those that its columns cover alike.
func (e *Engine) SetBasis(basis lp.Basis) {
	if !e.edits.SetBasis(basis) {
		return
	}
	copy(e.positions, basis.Rows)
	for j, at := range basis.Columns {
		c := &e.columns[j]
		c.value = 0
		c.position = at
		c.hinted = at != lp.AtLower
	}
	e.forgetGroups()
}
