// Package lpcheck validates the edits of a linear program, so that every engine
// refuses the same ones in the same words.
package lpcheck

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// Edits follows the size of a program through its edits, and keeps the first fault.
// Each method reports whether the edit may go ahead. The zero value is an empty program.
type Edits struct {
	Rows, Columns int
	Err           error

	seen  []uint64 // the stamp of the last vector that held each index
	stamp uint64
}

// Clear returns to the empty program.
func (e *Edits) Clear() {
	e.Rows = 0
	e.Columns = 0
	e.Err = nil
}

// AddRows checks [lp.Solver.AddRows].
func (e *Edits) AddRows(rows []lp.Row) bool {
	for _, row := range rows {
		if !e.bounds("row", e.Rows, row.Lower, row.Upper) || !e.entries("row", e.Rows, row.Entries, e.Columns) {
			return false
		}
		e.Rows++
	}
	return e.Err == nil
}

// AddColumns checks [lp.Solver.AddColumns].
func (e *Edits) AddColumns(columns []lp.Column) bool {
	for i := range columns {
		c := &columns[i]
		j := e.Columns
		if !e.cost(j, c.Cost) || !e.bounds("column", j, c.Lower, c.Upper) || !e.entries("column", j, c.Entries, e.Rows) {
			return false
		}
		e.Columns++
	}
	return e.Err == nil
}

// DeleteRows checks [lp.Solver.DeleteRows].
func (e *Edits) DeleteRows(indices []int) bool { return e.remove("row", indices, &e.Rows) }

// DeleteColumns checks [lp.Solver.DeleteColumns].
func (e *Edits) DeleteColumns(indices []int) bool { return e.remove("column", indices, &e.Columns) }

// SetRowBounds checks [lp.Solver.SetRowBounds].
func (e *Edits) SetRowBounds(row int, lower, upper float64) bool {
	return e.exists("row", row, e.Rows) && e.bounds("row", row, lower, upper)
}

// SetColumnBounds checks [lp.Solver.SetColumnBounds].
func (e *Edits) SetColumnBounds(column int, lower, upper float64) bool {
	return e.exists("column", column, e.Columns) && e.bounds("column", column, lower, upper)
}

// SetCost checks [lp.Solver.SetCost].
func (e *Edits) SetCost(column int, cost float64) bool {
	return e.exists("column", column, e.Columns) && e.cost(column, cost)
}

// SetBasis checks [lp.Solver.SetBasis].
func (e *Edits) SetBasis(basis lp.Basis) bool {
	if len(basis.Rows) != e.Rows || len(basis.Columns) != e.Columns {
		return e.fail("a basis of %d rows and %d columns, for a program of %d and %d",
			len(basis.Rows), len(basis.Columns), e.Rows, e.Columns)
	}
	return e.Err == nil
}

func (e *Edits) remove(kind string, indices []int, count *int) bool {
	for k, i := range indices {
		if !e.exists(kind, i, *count) {
			return false
		}
		if k > 0 && i <= indices[k-1] {
			return e.fail("the %ss to delete are not in ascending order", kind)
		}
	}
	*count -= len(indices)
	return e.Err == nil
}

func (e *Edits) exists(kind string, index, count int) bool {
	if index < 0 || index >= count {
		return e.fail("there is no %s %d", kind, index)
	}
	return e.Err == nil
}

func (e *Edits) cost(column int, cost float64) bool {
	if !finite(cost) {
		return e.fail("column %d has cost %v", column, cost)
	}
	return e.Err == nil
}

func (e *Edits) bounds(kind string, index int, lower, upper float64) bool {
	if lower <= upper && lower < math.Inf(1) && upper > math.Inf(-1) {
		return e.Err == nil
	}
	return e.fail("%s %d has bounds [%v, %v]", kind, index, lower, upper)
}

func (e *Edits) entries(kind string, index int, v lp.Vector, size int) bool {
	if v.Value != nil && len(v.Value) != len(v.Index) {
		return e.fail("%s %d has %d indices and %d values", kind, index, len(v.Index), len(v.Value))
	}
	if len(e.seen) < size {
		e.seen = make([]uint64, 2*size)
	}
	e.stamp++
	for _, i := range v.Index {
		if i < 0 || i >= size || e.seen[i] == e.stamp {
			return e.fail("%s %d has an entry at %d, which is out of range or repeated", kind, index, i)
		}
		e.seen[i] = e.stamp
	}
	for _, value := range v.Value {
		if !finite(value) {
			return e.fail("%s %d has the entry %v", kind, index, value)
		}
	}
	return e.Err == nil
}

func (e *Edits) fail(format string, args ...any) bool {
	if e.Err == nil {
		e.Err = fmt.Errorf("lp: "+format, args...)
	}
	return false
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
