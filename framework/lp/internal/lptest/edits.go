package lptest

import (
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// randomEdit returns a valid edit of p of any kind. It adds rows or columns only while p has fewer than size.
func randomEdit(r *rand.Rand, p *Program, size int) func(Editor) {
	m, n := len(p.Rows), len(p.Columns)
	lower, upper := randomBounds(r, randomInteger(r, 1))
	switch kind := r.IntN(9); {
	case kind <= 1 && m < size:
		rows := Random(r, r.IntN(3), 0).Rows
		for k := range rows {
			rows[k].Entries = randomVector(r, n)
		}
		return func(e Editor) { e.AddRows(rows) }
	case kind <= 3 && n < size:
		columns := Random(r, m, r.IntN(4)).Columns
		return func(e Editor) { e.AddColumns(columns) }
	case kind == 4:
		indices := randomSubset(r, m, r.IntN(4))
		return func(e Editor) { e.DeleteRows(indices) }
	case kind == 6 && m > 0:
		i := r.IntN(m)
		return func(e Editor) { e.SetRowBounds(i, lower, upper) }
	case kind == 7 && n > 0:
		j := r.IntN(n)
		return func(e Editor) { e.SetColumnBounds(j, lower, upper) }
	case kind == 8 && n > 0:
		j, cost := r.IntN(n), randomInteger(r, 5)
		return func(e Editor) { e.SetCost(j, cost) }
	}
	indices := randomSubset(r, n, r.IntN(4))
	return func(e Editor) { e.DeleteColumns(indices) }
}

// remedy returns an edit that ends p's status: it boxes the columns of an
// unbounded program, and widens the rows of an infeasible one to hold a point.
func remedy(p *Program, status lp.Status) func(Editor) {
	rows, columns := slices.Clone(p.Rows), slices.Clone(p.Columns)
	if status == lp.Unbounded {
		return func(e Editor) {
			for j, column := range columns {
				e.SetColumnBounds(j, max(column.Lower, -10), min(column.Upper, 10))
			}
		}
	}
	activities := make([]float64, len(rows))
	for _, column := range columns {
		column.Entries.AddTo(activities, min(max(0, column.Lower), column.Upper))
	}
	return func(e Editor) {
		for i, row := range rows {
			e.SetRowBounds(i, min(row.Lower, activities[i]), max(row.Upper, activities[i]))
		}
	}
}

// randomBasis returns a basis with the right number of members, none, all, or any number.
func randomBasis(r *rand.Rand, p *Program) lp.Basis {
	m, all := len(p.Rows), len(p.Rows)+len(p.Columns)
	positions := make([]lp.Position, all)
	for k := range positions {
		positions[k] = []lp.Position{lp.AtLower, lp.AtUpper}[r.IntN(2)]
	}
	for _, k := range randomSubset(r, all, []int{m, m, 0, all, r.IntN(all + 1)}[r.IntN(5)]) {
		positions[k] = lp.Basic
	}
	return lp.Basis{Rows: positions[:m:m], Columns: positions[m:]}
}

// randomSubset returns up to count ascending indices below size.
func randomSubset(r *rand.Rand, size, count int) []int {
	indices := r.Perm(size)[:min(size, count)]
	slices.Sort(indices)
	return indices
}
