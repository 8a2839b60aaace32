package lu

import (
	"context"
	"math"
)

// minPivot is the magnitude up to which an entry cannot be a pivot.
const minPivot = 1e-10

// elimination is the state of a factorisation. Until it ends, the factors are indexed by row and by candidate column.
type elimination struct {
	columns *Lists
	rows    Lists
	// The counts are those of the active submatrix, which holds the rows and the columns without a pivot.
	rowCounts, columnCounts []int32
	// The positions are −1 in the active submatrix.
	rowPosition, columnPosition []int32
	queue                       []int32
	chosen                      []int32
	nucleus                     nucleus
}

// Factor factorises a matrix of the given size that it chooses from the candidate columns, which may be dependent, too few or too many.
// It returns the columns of that matrix: k stands for candidate k, and ^i for the unit vector of row i. Those
// complete the matrix. If the candidates are a basis, they keep their order. The result is valid until the next call.
func (f *Factors) Factor(ctx context.Context, size int, candidates *Lists) ([]int32, error) {
	e := &f.elimination
	e.start(size, candidates)
	f.lower.columns.Reset()
	f.upper.columns.Reset()
	f.reciprocals = f.reciprocals[:0]
	f.rowAt = f.rowAt[:0]
	f.work.reserve(size)
	f.Steps += factorSteps * (size + len(candidates.entries))

	f.eliminateColumnSingletons()
	f.eliminateRowSingletons()
	if err := f.eliminateNucleus(ctx); err != nil {
		return nil, err
	}
	f.numberColumns(size)
	f.scales = filled(f.scales, size, 1)
	f.rowPosition = append(f.rowPosition[:0], e.rowPosition...)
	f.lower.columns.renumber(e.rowPosition)
	f.upper.columns.renumber(e.columnPosition)
	f.lower.complete()
	f.upper.complete()
	f.Steps += factorSteps * f.Nonzeros()
	return e.chosen, nil
}

// factorSteps is the cost of the passes of a factorisation over one entry of the matrix or of the factors.
const factorSteps = 10

func (e *elimination) start(size int, candidates *Lists) {
	e.columns = candidates
	e.rows.transpose(candidates, size)
	e.rowPosition = filled(e.rowPosition, size, -1)
	e.columnPosition = filled(e.columnPosition, candidates.count(), -1)
	e.rowCounts = e.rows.appendLengths(e.rowCounts[:0])
	e.columnCounts = candidates.appendLengths(e.columnCounts[:0])
}

func (l *Lists) appendLengths(lengths []int32) []int32 {
	for k := range l.count() {
		lengths = append(lengths, l.starts[k+1]-l.starts[k])
	}
	return lengths
}

// renumber gives each entry a new index, and drops those whose new index is negative.
func (l *Lists) renumber(newIndex []int32) {
	kept := int32(0)
	start := int32(0)
	for k := range l.count() {
		end := l.starts[k+1]
		for _, e := range l.entries[start:end] {
			if i := newIndex[e.Index]; i >= 0 {
				l.entries[kept] = Entry{i, e.Value}
				kept++
			}
		}
		start = end
		l.starts[k+1] = kept
	}
	l.entries = l.entries[:kept]
}

// closePosition ends a pivot, whose column of L and row of U have been appended to the factors' entries.
func (f *Factors) closePosition(row int32, pivot float64) int32 {
	position := int32(len(f.reciprocals))
	f.lower.columns.closeList()
	f.upper.columns.closeList()
	f.reciprocals = append(f.reciprocals, 1/pivot)
	f.rowAt = append(f.rowAt, row)
	f.elimination.rowPosition[row] = position
	return position
}

// eliminateColumnSingletons pivots on the columns with one active entry, which cause no arithmetic.
func (f *Factors) eliminateColumnSingletons() {
	e := &f.elimination
	e.queue = appendSingletons(e.queue[:0], e.columnCounts, e.columnPosition)
	for next := 0; next < len(e.queue); next++ {
		column := e.queue[next]
		pivot := firstActive(e.columns.list(column), e.rowPosition)
		if math.Abs(pivot.Value) <= minPivot {
			continue
		}
		for _, other := range e.rows.list(pivot.Index) {
			if other.Index == column {
				continue
			}
			f.upper.columns.entries = append(f.upper.columns.entries, other)
			e.columnCounts[other.Index]--
			if e.columnCounts[other.Index] == 1 {
				e.queue = append(e.queue, other.Index)
			}
		}
		e.columnPosition[column] = f.closePosition(pivot.Index, pivot.Value)
	}
}

// eliminateRowSingletons pivots on the rows with one active entry, which cause no fill.
func (f *Factors) eliminateRowSingletons() {
	e := &f.elimination
	e.queue = appendSingletons(e.queue[:0], e.rowCounts, e.rowPosition)
	for next := 0; next < len(e.queue); next++ {
		row := e.queue[next]
		pivot := firstActive(e.rows.list(row), e.columnPosition)
		if math.Abs(pivot.Value) <= minPivot {
			continue
		}
		for _, other := range e.columns.list(pivot.Index) {
			if other.Index == row || e.rowPosition[other.Index] >= 0 {
				continue
			}
			f.lower.columns.entries = append(f.lower.columns.entries, Entry{other.Index, other.Value / pivot.Value})
			e.rowCounts[other.Index]--
			if e.rowCounts[other.Index] == 1 {
				e.queue = append(e.queue, other.Index)
			}
		}
		e.columnPosition[pivot.Index] = f.closePosition(row, pivot.Value)
	}
}

func appendSingletons(queue, counts, positions []int32) []int32 {
	for k, count := range counts {
		if count == 1 && positions[k] < 0 {
			queue = append(queue, int32(k))
		}
	}
	return queue
}

// firstActive returns the first entry whose index has no position, or an entry of 0.
func firstActive(list []Entry, positions []int32) Entry {
	for _, e := range list {
		if positions[e.Index] < 0 {
			return e
		}
	}
	return Entry{}
}

// numberColumns lists the candidates that have a pivot, and then a unit vector for each row that has none.
func (f *Factors) numberColumns(size int) {
	e := &f.elimination
	e.chosen = e.chosen[:0]
	f.columnPosition = f.columnPosition[:0]
	for k, position := range e.columnPosition {
		if position >= 0 {
			e.chosen = append(e.chosen, int32(k))
			f.columnPosition = append(f.columnPosition, position)
		}
	}
	for row := range int32(size) {
		if e.rowPosition[row] < 0 {
			e.chosen = append(e.chosen, ^row)
			f.columnPosition = append(f.columnPosition, f.closePosition(row, 1))
		}
	}
	f.columnAt = filled(f.columnAt, size, 0)
	for column, position := range f.columnPosition {
		f.columnAt[position] = int32(column)
	}
}
