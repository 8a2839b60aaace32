// Package lptest tests LP engines: [Run] holds one to the contract of
// [lp.Solver], and [Compare] holds two to the same answers.
//
// No answer is taken on trust. An optimum is verified by its optimality
// conditions, and any other status by the verified optima of auxiliary programs.
package lptest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/branchprice/bp/framework/lp"
)

var inf = math.Inf(1)

// Editor is the part of [lp.Solver] that changes the program.
type Editor interface {
	AddRows(rows []lp.Row)
	AddColumns(columns []lp.Column)
	DeleteRows(indices []int)
	DeleteColumns(indices []int)
	SetRowBounds(row int, lower, upper float64)
	SetColumnBounds(column int, lower, upper float64)
	SetCost(column int, cost float64)
}

// Program is a plain linear program. It is an [Editor] that expects valid edits.
type Program struct {
	Rows    []lp.Row    // without entries
	Columns []lp.Column // with the whole matrix
}

// Load adds the program to an empty editor.
func (p *Program) Load(to Editor) {
	to.AddRows(p.Rows)
	to.AddColumns(p.Columns)
}

// AddRows mirrors [lp.Solver.AddRows].
func (p *Program) AddRows(rows []lp.Row) {
	for _, row := range rows {
		for k, j := range row.Entries.Index {
			appendEntry(&p.Columns[j].Entries, len(p.Rows), row.Entries.At(k))
		}
		p.Rows = append(p.Rows, lp.Row{Lower: row.Lower, Upper: row.Upper})
	}
}

// AddColumns mirrors [lp.Solver.AddColumns].
func (p *Program) AddColumns(columns []lp.Column) {
	for _, column := range columns {
		column.Entries = lp.Vector{Index: slices.Clone(column.Entries.Index), Value: slices.Clone(column.Entries.Value)}
		p.Columns = append(p.Columns, column)
	}
}

// DeleteRows mirrors [lp.Solver.DeleteRows].
func (p *Program) DeleteRows(indices []int) {
	p.Rows = without(p.Rows, indices)
	for j, column := range p.Columns {
		var kept lp.Vector
		for k, i := range column.Entries.Index {
			if before, deleted := slices.BinarySearch(indices, i); !deleted {
				appendEntry(&kept, i-before, column.Entries.At(k))
			}
		}
		p.Columns[j].Entries = kept
	}
}

// DeleteColumns mirrors [lp.Solver.DeleteColumns].
func (p *Program) DeleteColumns(indices []int) { p.Columns = without(p.Columns, indices) }

// SetRowBounds mirrors [lp.Solver.SetRowBounds].
func (p *Program) SetRowBounds(row int, lower, upper float64) {
	p.Rows[row].Lower, p.Rows[row].Upper = lower, upper
}

// SetColumnBounds mirrors [lp.Solver.SetColumnBounds].
func (p *Program) SetColumnBounds(column int, lower, upper float64) {
	p.Columns[column].Lower, p.Columns[column].Upper = lower, upper
}

// SetCost mirrors [lp.Solver.SetCost].
func (p *Program) SetCost(column int, cost float64) { p.Columns[column].Cost = cost }

// String lists a small program, and gives the size of a large one.
func (p *Program) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%d rows, %d columns", len(p.Rows), len(p.Columns))
	if len(p.Rows)+len(p.Columns) > 40 {
		return text.String()
	}
	for i, row := range p.Rows {
		fmt.Fprintf(&text, "\nrow %d: [%v, %v]", i, row.Lower, row.Upper)
	}
	for j, c := range p.Columns {
		fmt.Fprintf(&text, "\ncolumn %d: [%v, %v], cost %v, entries %v", j, c.Lower, c.Upper, c.Cost, c.Entries)
	}
	return text.String()
}

// appendEntry leaves Value nil for as long as it can, so that engines meet both forms of a vector.
func appendEntry(v *lp.Vector, index int, value float64) {
	if v.Value == nil && value != 1 {
		v.Value = slices.Repeat([]float64{1}, len(v.Index))
	}
	v.Index = append(v.Index, index)
	if v.Value != nil {
		v.Value = append(v.Value, value)
	}
}

func without[T any](items []T, indices []int) []T {
	for _, i := range slices.Backward(indices) {
		items = slices.Delete(items, i, i+1)
	}
	return items
}
