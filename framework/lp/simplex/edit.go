package simplex

import (
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
)

func (s *solver) Clear() {
	s.edits.Clear()
	s.columns = s.columns[:0]
	s.logicals = s.logicals[:0]
	s.index = s.index[:0]
	s.garbage = 0
	s.factored = false
	s.sparse.rowwise.valid = false
}

func (s *solver) AddColumns(columns []lp.Column) {
	if !s.edits.AddColumns(columns) {
		return
	}
	for i := range columns {
		c := &columns[i]
		s.columns = append(s.columns, variable{cost: c.Cost})
		v := &s.columns[len(s.columns)-1]
		v.setBounds(c.Lower, c.Upper)
		s.setEntries(v, c.Entries)
		s.effort += copyEffort * float64(len(c.Entries.Index))
		s.sparse.rowwise.addColumn(&s.matrix, len(s.columns)-1)
	}
}

// AddRows makes the new logicals basic, which borders the inverse without refactoring.
func (s *solver) AddRows(rows []lp.Row) {
	if !s.edits.AddRows(rows) {
		return
	}
	if len(rows) > 1 && s.wantsSparse() && !s.isSparse() { // The next solve will not use the inverse.
		s.factored = false
	}
	for _, row := range rows {
		i := len(s.logicals)
		s.logicals = append(s.logicals, variable{lower: -row.Upper, upper: -row.Lower, position: lp.Basic})
		s.setEntries(&s.logicals[i], lp.Vector{Index: []int{i}})
		for k, j := range row.Entries.Index {
			if value := row.Entries.At(k); value != 0 {
				s.addEntry(&s.columns[j], i, value)
			}
		}
	}
	s.sparse.rowwise.addRows(rows)
	if s.factored {
		s.basis.border(rows)
		s.updates += len(rows)
	}
}

func (s *solver) DeleteRows(indices []int) {
	if !s.edits.DeleteRows(indices) || len(indices) == 0 {
		return
	}
	newRow := renumbering(len(s.logicals), indices)
	s.logicals = without(s.logicals, indices)
	s.pack(newRow)
	s.factored = false
	s.sparse.rowwise.valid = false
}

func (s *solver) DeleteColumns(indices []int) {
	if !s.edits.DeleteColumns(indices) || len(indices) == 0 {
		return
	}
	for _, j := range indices {
		s.garbage += kernel.Group * int(s.columns[j].ones.Groups)
		if s.columns[j].position == lp.Basic {
			s.factored = false
		}
	}
	if s.factored {
		for i, v := range s.basic {
			before, _ := slices.BinarySearch(indices, int(v))
			s.basic[i] -= id(before)
		}
	}
	s.columns = without(s.columns, indices)
	s.sparse.rowwise.valid = false
	if 2*s.garbage > len(s.index) {
		s.pack(nil)
	}
}

func (s *solver) SetRowBounds(row int, lower, upper float64) {
	if s.edits.SetRowBounds(row, lower, upper) {
		s.logicals[row].setBounds(-upper, -lower)
	}
}

func (s *solver) SetColumnBounds(column int, lower, upper float64) {
	if s.edits.SetColumnBounds(column, lower, upper) {
		s.columns[column].setBounds(lower, upper)
	}
}

func (s *solver) SetCost(column int, cost float64) {
	if s.edits.SetCost(column, cost) {
		s.columns[column].cost = cost
	}
}

func (s *solver) SetBasis(basis lp.Basis) {
	if !s.edits.SetBasis(basis) {
		return
	}
	place := func(v *variable, at lp.Position) {
		if (at == lp.Basic) != (v.position == lp.Basic) {
			s.factored = false
		}
		v.position = at
		if at != lp.Basic {
			v.rest(at)
		}
	}
	for i, at := range basis.Rows {
		place(&s.logicals[i], mirrored(at))
	}
	for j, at := range basis.Columns {
		place(&s.columns[j], at)
	}
}

// mirrored converts between the position of a row's activity and that of its logical, which is its negative.
func mirrored(at lp.Position) lp.Position {
	switch at {
	case lp.AtLower:
		return lp.AtUpper
	case lp.AtUpper:
		return lp.AtLower
	default:
		return at
	}
}

// renumbering gives each of n items its index after the deletions, or −1.
func renumbering(n int, deleted []int) []int {
	numbers := make([]int, n)
	gone := 0
	for i := range numbers {
		numbers[i] = i - gone
		if gone < len(deleted) && deleted[gone] == i {
			numbers[i] = -1
			gone++
		}
	}
	return numbers
}

func without(variables []variable, deleted []int) []variable {
	kept := variables[:deleted[0]]
	for k, j := range deleted {
		end := len(variables)
		if k+1 < len(deleted) {
			end = deleted[k+1]
		}
		kept = append(kept, variables[j+1:end]...)
	}
	return kept
}
