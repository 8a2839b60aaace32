package lu

import (
	"context"
	"math"
)

const (
	// threshold is the least ratio between a pivot and the largest entry of its column.
	threshold = 0.1
	// searchLimit is the number of rows and columns after which the search for a pivot takes the best so far (Zlatev, 1980).
	searchLimit = 4
	// eliminationSteps is the cost of one entry of a column that a pivot changes.
	eliminationSteps = 4
)

// nucleus is the active submatrix that is left after the singletons.
type nucleus struct {
	columns [][]Entry
	// rows holds the columns of each row's entries. A list may also name columns that have lost their entry, and name
	// a column twice, because removing those at once would take time in the square of a long row.
	rows                      [][]int32
	rowBuckets, columnBuckets buckets
	// multipliers is the pivot column over the pivot, and is zero between pivots.
	multipliers []float64
	// visits holds, for each row, the last value of visit at which a column had an entry there.
	visits []int32
	visit  int32
}

// eliminateNucleus is Gaussian elimination with the pivots of Markowitz (1957), as in Suhl and Suhl (1990).
// It drops the entries that cancel, which are many where columns are similar sets.
func (f *Factors) eliminateNucleus(ctx context.Context) error {
	e := &f.elimination
	e.loadNucleus()
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		best := e.findPivot()
		f.Steps += best.steps
		if best.column < 0 {
			return nil
		}
		f.eliminate(best.row, best.column, best.value)
	}
}

func (e *elimination) loadNucleus() {
	n := &e.nucleus
	rows := len(e.rowPosition)
	columns := len(e.columnPosition)
	n.columns = emptied(n.columns, columns)
	n.rows = emptied(n.rows, rows)
	n.multipliers = filled(n.multipliers, rows, 0)
	n.visits = filled(n.visits, rows, 0)
	n.visit = 0
	n.rowBuckets.reset(rows, max(rows, columns))
	n.columnBuckets.reset(columns, max(rows, columns))
	for j := range int32(columns) {
		if e.columnPosition[j] >= 0 {
			continue
		}
		for _, entry := range e.columns.list(j) {
			if e.rowPosition[entry.Index] < 0 {
				n.columns[j] = append(n.columns[j], entry)
				n.rows[entry.Index] = append(n.rows[entry.Index], j)
			}
		}
		n.columnBuckets.move(j, int32(len(n.columns[j])))
	}
	for i, row := range n.rows {
		e.rowCounts[i] = int32(len(row))
		n.rowBuckets.move(int32(i), e.rowCounts[i])
	}
}

// pivotSearch holds the best pivot so far. Its merit is the most fill that it can cause.
type pivotSearch struct {
	row, column int32
	value       float64
	merit       int
	searched    int
	steps       int
}

func (s *pivotSearch) consider(row, column int32, value, largest float64, merit int) {
	size := math.Abs(value)
	if size <= minPivot || size < threshold*largest {
		return
	}
	if merit < s.merit || merit == s.merit && size > math.Abs(s.value) {
		s.row = row
		s.column = column
		s.value = value
		s.merit = merit
	}
}

// done reports whether to stop, when the rows and columns that are left have at least count entries.
func (s *pivotSearch) done(count int) bool {
	return s.column >= 0 && (s.searched >= searchLimit || s.merit <= (count-1)*(count-1))
}

// findPivot searches the shortest columns and rows. The column of its result is −1 if there is no pivot.
func (e *elimination) findPivot() pivotSearch {
	n := &e.nucleus
	s := pivotSearch{column: -1, merit: math.MaxInt}
	for count := 1; count < len(n.columnBuckets.first); count++ {
		for j := n.columnBuckets.first[count]; j >= 0; j = n.columnBuckets.next[j] {
			e.searchColumn(&s, j)
			if s.done(count) {
				return s
			}
		}
		for i := n.rowBuckets.first[count]; i >= 0; i = n.rowBuckets.next[i] {
			e.searchRow(&s, i)
			if s.done(count) {
				return s
			}
		}
		if s.searched == n.columnBuckets.size+n.rowBuckets.size {
			break
		}
	}
	return s
}

func (e *elimination) searchColumn(s *pivotSearch, j int32) {
	column := e.nucleus.columns[j]
	_, largest := lookUp(column, -1)
	for _, entry := range column {
		s.consider(entry.Index, j, entry.Value, largest, (len(column)-1)*int(e.rowCounts[entry.Index]-1))
	}
	s.searched++
	s.steps += eliminationSteps * len(column)
}

func (e *elimination) searchRow(s *pivotSearch, i int32) {
	n := &e.nucleus
	for _, j := range n.rows[i] {
		column := n.columns[j]
		merit := (len(column) - 1) * int(e.rowCounts[i]-1)
		if len(column) > 0 && merit < s.merit {
			value, largest := lookUp(column, i)
			s.consider(i, j, value, largest, merit)
			s.steps += eliminationSteps * len(column)
		}
	}
	s.searched++
}

// lookUp returns a column's value in a row, and its greatest magnitude.
func lookUp(column []Entry, row int32) (value, largest float64) {
	for _, e := range column {
		if e.Index == row {
			value = e.Value
		}
		if size := math.Abs(e.Value); size > largest {
			largest = size
		}
	}
	return value, largest
}

// eliminate moves the pivot's column to L and its row to U, and subtracts their product from the nucleus.
func (f *Factors) eliminate(row, column int32, pivot float64) {
	e := &f.elimination
	n := &e.nucleus
	lower := &f.lower.columns
	start := len(lower.entries)
	for _, entry := range n.columns[column] {
		if entry.Index != row {
			lower.entries = append(lower.entries, Entry{entry.Index, entry.Value / pivot})
			n.multipliers[entry.Index] = entry.Value / pivot
			e.rowCounts[entry.Index]--
		}
	}
	multipliers := lower.entries[start:]
	n.columns[column] = n.columns[column][:0]
	n.columnBuckets.move(column, 0)
	n.rowBuckets.move(row, 0)

	for _, j := range n.rows[row] {
		value := n.remove(row, j)
		if value == 0 {
			continue
		}
		f.upper.columns.entries = append(f.upper.columns.entries, Entry{j, value})
		f.Steps += eliminationSteps * (len(n.columns[j]) + len(multipliers))
		if len(multipliers) > 0 {
			e.subtract(j, multipliers, value)
		}
		n.columnBuckets.move(j, int32(len(n.columns[j])))
	}
	for _, entry := range multipliers {
		n.multipliers[entry.Index] = 0
		n.rowBuckets.move(entry.Index, e.rowCounts[entry.Index])
	}
	e.columnPosition[column] = f.closePosition(row, pivot)
}

// remove takes the entry of a row out of column j, and returns its value, or 0.
func (n *nucleus) remove(row, j int32) float64 {
	column := n.columns[j]
	for k, entry := range column {
		if entry.Index == row {
			column[k] = column[len(column)-1]
			n.columns[j] = column[:len(column)-1]
			return entry.Value
		}
	}
	return 0
}

// subtract subtracts a multiple of the multipliers from column j.
func (e *elimination) subtract(j int32, multipliers []Entry, factor float64) {
	n := &e.nucleus
	n.visit++
	visit, visits, dense := n.visit, n.visits, n.multipliers
	column := n.columns[j]
	kept := 0
	for _, entry := range column {
		visits[entry.Index] = visit
		change := factor * dense[entry.Index]
		entry.Value -= change
		if math.Abs(entry.Value) <= cancellation*math.Abs(change) {
			e.rowCounts[entry.Index]--
			continue
		}
		column[kept] = entry
		kept++
	}
	column = column[:kept]
	for _, entry := range multipliers {
		if visits[entry.Index] != visit {
			column = append(column, Entry{entry.Index, -factor * entry.Value})
			n.rows[entry.Index] = append(n.rows[entry.Index], j)
			e.rowCounts[entry.Index]++
		}
	}
	n.columns[j] = column
}

// cancellation is the ratio between a difference and its terms up to which the difference is a rounding error.
const cancellation = 1e-14
