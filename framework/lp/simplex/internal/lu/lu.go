// Package lu keeps a sparse LU factorisation of a simplex basis through its pivots.
//
// The factors are numbered by position, which is the order of elimination. The update of Forrest and Tomlin (1972)
// moves the row and the column of one position to a new, last position. Here the old position stays behind,
// with a reciprocal pivot of 0 that cancels whatever a solve puts there. So an update only appends, and can be undone.
package lu

import "math"

// Entry is a nonzero of a sparse vector.
type Entry struct {
	Index int32
	Value float64
}

// negligible is the magnitude up to which the result of a subtraction is taken to be zero.
// Below it, the rounding errors of the updates would pass for nonzeros, and make a third of a solve's work.
const negligible = 1e-12

// Factors is the factorisation of a square matrix. The zero value is ready for [Factors.Factor].
type Factors struct {
	// Steps counts the entries that all calls have visited, as a deterministic measure of time.
	Steps int

	// lower holds L and the row transformations of the updates. Its diagonal is 1.
	lower triangle
	// upper holds the transpose of U, whose diagonal is given by reciprocals.
	upper       triangle
	reciprocals []float64

	// A row enters a solve at one position for good. An update moves a column to another position.
	rowPosition, columnPosition []int32
	// rowAt is −1 at the positions of updates.
	rowAt, columnAt []int32

	// scales holds the factor by which DivideColumn has divided each column since the column came into the factors.
	scales []float64

	work workspace
	// spike is the last column given to SolveEntering, and eta the last row given to SolveLeaving, each after the first of its two factors.
	spike, eta []Entry
	halfway    []Entry

	elimination elimination
}

// SolveEntering is [Factors.Solve] for the column that [Factors.Update] will put into the matrix.
func (f *Factors) SolveEntering(x, column []Entry) []Entry {
	f.spike = f.solveLower(f.spike[:0], column)
	return f.solveUpper(x, f.spike)
}

// Solve appends to x the solution of Bx = b. This is FTRAN.
func (f *Factors) Solve(x, b []Entry) []Entry {
	f.halfway = f.solveLower(f.halfway[:0], b)
	return f.solveUpper(x, f.halfway)
}

// SolveLeaving is [Factors.SolveTransposed] for the unit vector of the column that [Factors.Update] will replace.
func (f *Factors) SolveLeaving(y []Entry, column int) []Entry {
	f.eta = f.solveUpperTransposed(f.eta[:0], []Entry{{int32(column), 1}})
	return f.solveLowerTransposed(y, f.eta)
}

// SolveTransposed appends to y the solution of yB = c. This is BTRAN.
func (f *Factors) SolveTransposed(y, c []Entry) []Entry {
	f.halfway = f.solveUpperTransposed(f.halfway[:0], c)
	return f.solveLowerTransposed(y, f.halfway)
}

func (f *Factors) solveLower(result, b []Entry) []Entry {
	for _, e := range b {
		f.work.add(f.rowPosition[e.Index], e.Value)
	}
	result = f.forward(result, &f.lower, nil)
	// What is left at an old position has already been passed on to the new one.
	kept := result[:0]
	for _, e := range result {
		if f.reciprocals[e.Index] != 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

func (f *Factors) solveUpper(x, b []Entry) []Entry {
	f.work.load(b)
	x = f.backward(x[:0], &f.upper, f.reciprocals)
	for k, e := range x {
		column := f.columnAt[e.Index]
		x[k] = Entry{column, e.Value * f.scales[column]}
	}
	return x
}

func (f *Factors) solveUpperTransposed(result, c []Entry) []Entry {
	for _, e := range c {
		f.work.add(f.columnPosition[e.Index], e.Value*f.scales[e.Index])
	}
	return f.forward(result, &f.upper, f.reciprocals)
}

func (f *Factors) solveLowerTransposed(y, c []Entry) []Entry {
	f.work.load(c)
	y = f.backward(y[:0], &f.lower, nil)
	return renumber(y, f.rowAt)
}

// renumber gives each entry a new index, and drops those whose new index is negative.
func renumber(v []Entry, newIndex []int32) []Entry {
	kept := v[:0]
	for _, e := range v {
		if i := newIndex[e.Index]; i >= 0 {
			kept = append(kept, Entry{i, e.Value})
		}
	}
	return kept
}

// maxPivotError is the relative difference between two ways to compute a pivot, above which the factors have lost their accuracy.
const maxPivotError = 1e-8

// Update replaces the column of the last SolveLeaving by that of the last SolveEntering, whose solution had the given pivot there.
// If it reports false, the factors are no longer accurate.
func (f *Factors) Update(column int, pivot float64) bool {
	old := f.columnPosition[column]
	// The eta is a row of the inverse of U. Scaled to 1 at the old position, it eliminates the rest of that row of U.
	oldDiagonal := 1 / (f.reciprocals[old] * f.scales[column])
	f.scales[column] = 1
	for k, e := range f.eta {
		f.eta[k].Value = -e.Value * oldDiagonal
		f.work.values[e.Index] = e.Value
	}
	product := 0.0
	for _, e := range f.spike {
		product += e.Value * f.work.values[e.Index]
	}
	for _, e := range f.eta {
		f.work.values[e.Index] = 0
	}
	f.reciprocals[old] = 0
	f.columnPosition[column] = f.appendPosition(f.eta, f.spike, pivot*oldDiagonal, -1, int32(column))
	return math.Abs(product-pivot) <= maxPivotError*math.Abs(pivot)
}

// DivideColumn divides a column of the matrix by a number.
func (f *Factors) DivideColumn(column int, divisor float64) { f.scales[column] *= divisor }

// Border adds a last row, whose entries are indexed by column, and a last column, which is the unit vector of that row.
func (f *Factors) Border(row []Entry) {
	last := int32(len(f.rowPosition))
	f.halfway = f.solveUpperTransposed(f.halfway[:0], row)
	position := f.appendPosition(f.halfway, nil, 1, last, last)
	f.rowPosition = append(f.rowPosition, position)
	f.scales = append(f.scales, 1)
	f.columnPosition = append(f.columnPosition, position)
}

// appendPosition gives L a last row and U a last column, and returns their position.
func (f *Factors) appendPosition(rowOfL, columnOfU []Entry, diagonal float64, row, column int32) int32 {
	f.lower.appendRow(rowOfL)
	f.upper.appendRow(columnOfU)
	f.reciprocals = append(f.reciprocals, 1/diagonal)
	f.rowAt = append(f.rowAt, row)
	f.columnAt = append(f.columnAt, column)
	f.work.reserve(len(f.reciprocals))
	f.Steps += appendSteps * (len(rowOfL) + len(columnOfU))
	return int32(len(f.reciprocals) - 1)
}

// Checkpoint is a state of the factors, which lasts until the next call of Factor.
type Checkpoint struct {
	reciprocals, scales []float64
	columnPosition      []int32
}

// Save stores the state of the factors in c.
func (f *Factors) Save(c *Checkpoint) {
	c.reciprocals = append(c.reciprocals[:0], f.reciprocals...)
	c.scales = append(c.scales[:0], f.scales...)
	c.columnPosition = append(c.columnPosition[:0], f.columnPosition...)
}

// Restore undoes every Update and Border since c was saved.
func (f *Factors) Restore(c *Checkpoint) {
	positions := len(c.reciprocals)
	f.lower.truncate(positions)
	f.upper.truncate(positions)
	f.reciprocals = append(f.reciprocals[:0], c.reciprocals...)
	f.columnPosition = append(f.columnPosition[:0], c.columnPosition...)
	f.rowPosition = f.rowPosition[:len(c.columnPosition)]
	f.scales = append(f.scales[:0], c.scales...)
	f.rowAt = f.rowAt[:positions]
	f.columnAt = f.columnAt[:positions]
}

// Nonzeros returns the number of entries in the factors.
func (f *Factors) Nonzeros() int {
	return len(f.lower.rows.entries) + len(f.upper.rows.entries) + len(f.reciprocals)
}
