package simplex

import (
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// rowwise is a copy of the columns' entries by row. It follows additions, and is built again after a deletion.
type rowwise struct {
	rows  []matrixRow
	valid bool
}

// matrixRow lists the columns with an entry of 1 apart from the others, as a variable does with its rows.
type matrixRow struct {
	ones  []int32
	extra []lu.Entry
}

func (r *rowwise) build(m *matrix) {
	r.rows = slices.Grow(r.rows[:0], len(m.logicals))[:len(m.logicals)]
	for i, row := range r.rows {
		r.rows[i] = matrixRow{row.ones[:0], row.extra[:0]}
	}
	r.valid = true
	for j := range m.columns {
		r.addColumn(m, j)
	}
}

func (r *rowwise) addColumn(m *matrix, j int) {
	if !r.valid {
		return
	}
	v := &m.columns[j]
	for _, offset := range m.ones(v) {
		if offset != 0 {
			row := &r.rows[rowAt(offset)]
			row.ones = append(row.ones, int32(j))
		}
	}
	for _, e := range v.extra {
		row := &r.rows[e.Index]
		row.extra = append(row.extra, lu.Entry{Index: int32(j), Value: e.Value})
	}
}

func (r *rowwise) addRows(rows []lp.Row) {
	if !r.valid {
		return
	}
	for _, row := range rows {
		var added matrixRow
		for k, j := range row.Entries.Index {
			if value := row.Entries.At(k); value == 1 {
				added.ones = append(added.ones, int32(j))
			} else {
				added.extra = append(added.extra, lu.Entry{Index: int32(j), Value: value})
			}
		}
		r.rows = append(r.rows, added)
	}
}

// entriesMet counts the entries in the rows where y has a nonzero.
func (r *rowwise) entriesMet(y []lu.Entry) (count int) {
	for _, e := range y {
		row := &r.rows[e.Index]
		count += 1 + len(row.ones) + len(row.extra)
	}
	return count
}

// multiply adds y times the matrix to product, in which the logicals start at firstLogical.
func (r *rowwise) multiply(product []float64, y []lu.Entry, firstLogical int) {
	logicals := product[firstLogical:]
	for _, e := range y {
		row := &r.rows[e.Index]
		for _, j := range row.ones {
			product[j] += e.Value
		}
		for _, other := range row.extra {
			product[other.Index] += e.Value * other.Value
		}
		logicals[e.Index] += e.Value
	}
}

// collect follows multiply. It moves the nonzeros of product to a list, and so leaves product zero.
func (r *rowwise) collect(nonzeros []lu.Entry, product []float64, y []lu.Entry, firstLogical int) []lu.Entry {
	take := func(j int32) {
		if value := product[j]; value != 0 {
			product[j] = 0
			nonzeros = append(nonzeros, lu.Entry{Index: j, Value: value})
		}
	}
	for _, e := range y {
		row := &r.rows[e.Index]
		for _, j := range row.ones {
			take(j)
		}
		for _, other := range row.extra {
			take(other.Index)
		}
		take(int32(firstLogical) + e.Index)
	}
	return nonzeros
}
