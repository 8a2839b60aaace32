package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// denseBasis keeps the inverse of the basis as a dense matrix. A pivot costs time in the square of the rows,
// but runs in vector registers, and exact steepest edges come almost free.
type denseBasis struct {
	*solver
	cells        []float64 // by column
	stride       int       // the padded length of a column
	weightsStale bool      // of the primal weights, which dual pivots do not update

	// Scratch by row.
	rho, factors, allOnes     []float64
	rows, freeRows, takenRows []int32
}

func (d *denseBasis) column(k int) []float64 { return d.cells[k*d.stride:][:d.stride] }

// countColumns counts the effort of a pass over so many columns of the inverse.
func (d *denseBasis) countColumns(columns int) {
	d.effort += inverseEntryEffort * float64(columns*d.stride)
}

func (d *denseBasis) reserve() {
	m := kernel.Padded(len(d.logicals))
	d.alpha.full = true
	d.alpha.nonzeros = d.alpha.nonzeros[:0]
	d.pivotRow.full = true
	d.rho = aligned(d.rho, m)
	d.rows = slices.Grow(d.rows[:0], 2*m)
	d.factors = slices.Grow(d.factors[:0], 2*m)
	for len(d.allOnes) < 2*m {
		d.allOnes = append(d.allOnes, 1)
	}
}

// factor builds the inverse by Gauss-Jordan elimination with partial pivoting:
// from the basis of logicals, it pivots in one column after another. A column
// that depends on earlier ones is left out, and its row keeps its logical.
func (d *denseBasis) factor(ctx context.Context) error {
	m := len(d.logicals)
	d.stride = kernel.Padded(m)
	d.cells = aligned(d.cells, d.stride*d.stride)
	d.basic = d.basic[:0]
	free := d.freeRows[:0]
	taken := d.takenRows[:0]
	for i := range m {
		d.column(i)[i] = 1
		d.basic = append(d.basic, ^id(i))
		if d.logicals[i].position != lp.Basic {
			free = append(free, int32(i))
		}
	}
	for j := range d.columns {
		v := &d.columns[j]
		if v.position != lp.Basic {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		d.transform(v)
		best := -1
		size := minPivot / 10
		for k, i := range free {
			if a := math.Abs(d.alpha.values[i]); a > size {
				best, size = k, a
			}
		}
		if best < 0 {
			v.rest(lp.AtLower)
			continue
		}
		row := free[best]
		free[best] = free[len(free)-1]
		free = free[:len(free)-1]
		taken = append(taken, row)
		d.basic[row] = id(j)
		d.countColumns(len(taken))
		for _, k := range taken { // the other columns are still unit vectors
			d.eliminate(int(k), int(row))
		}
	}
	for _, i := range free {
		d.logicals[i].position = lp.Basic
	}
	d.freeRows, d.takenRows = free, taken
	d.weightsStale = true
	return nil
}

// eliminate updates column k of the inverse for a pivot on alpha[row].
func (d *denseBasis) eliminate(k, row int) {
	column := d.column(k)
	scaled := column[row] / d.alpha.values[row]
	if math.Abs(column[row]) > kernel.Negligible {
		kernel.Axpy(column, d.alpha.values, -scaled)
	}
	column[row] = scaled
}

func (d *denseBasis) border(rows []lp.Row) {
	for _, row := range rows {
		d.borderRow(row.Entries)
	}
	d.weightsStale = d.weightsStale || len(rows) > 0
}

func (d *denseBasis) borderRow(entries lp.Vector) {
	m := len(d.basic)
	if m == d.stride {
		old := d.cells
		d.stride = kernel.Padded(m + 1)
		d.cells = aligned(nil, d.stride*d.stride)
		for k := range m {
			copy(d.column(k), old[k*m:][:m])
		}
	}
	d.rhs = aligned(d.rhs, d.stride)
	for k, j := range entries.Index {
		if d.columns[j].position == lp.Basic {
			d.rhs[slices.Index(d.basic, id(j))] = entries.At(k)
		}
	}
	for k := range m {
		d.column(k)[m] = -kernel.Dot(d.column(k), d.rhs)
	}
	d.column(m)[m] = 1
	d.basic = append(d.basic, ^id(m))
}

func (d *denseBasis) scaleRow(row int, factor float64) {
	for k := range d.basic {
		d.cells[k*d.stride+row] *= factor
	}
}

func (d *denseBasis) solve(x, b []float64) {
	rows := d.rows[:0]
	factors := d.factors[:0]
	for i, value := range b {
		if value != 0 {
			rows = append(rows, int32(i))
			factors = append(factors, value)
		}
	}
	kernel.Combine(x, d.cells, rows, factors)
	d.countColumns(len(rows))
}

func (d *denseBasis) solveTransposed(y, c []float64) {
	d.countColumns(len(d.basic))
	for k := range d.basic {
		y[k] = 0
		if d.logicals[k].position != lp.Basic {
			y[k] = kernel.Dot(d.column(k), c)
		}
	}
}

// primalWeights gives each slot that lacks it the squared length of its edge.
func (d *denseBasis) primalWeights(ctx context.Context) error {
	for slot, v := range d.nonbasic {
		if d.weightsStale || d.reduced.Weight[slot] == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			d.transform(d.variable(v))
			d.reduced.Weight[slot] = 1 + d.alpha.squaredNorm()
		}
	}
	d.weightsStale = false
	return nil
}

// dualWeights gives each row of the inverse its squared length.
func (d *denseBasis) dualWeights() {
	d.countColumns(len(d.basic))
	clear(d.values.Weight[:len(d.basic)])
	for k := range d.basic {
		kernel.AddSquares(d.values.Weight, d.column(k))
	}
}

func (d *denseBasis) transform(v *variable) {
	rows := d.rows[:0]
	for _, offset := range d.ones(v) {
		if offset != 0 {
			rows = append(rows, rowAt(offset))
		}
	}
	factors := d.allOnes
	if len(v.extra) > 0 {
		factors = d.factors[:len(rows)]
		copy(factors, d.allOnes)
		for _, e := range v.extra {
			rows = append(rows, e.Index)
			factors = append(factors, e.Value)
		}
	}
	kernel.Combine(d.alpha.values, d.cells, rows, factors)
	d.countColumns(len(rows))
}

// primalPivot keeps the weights exact. They need crossRow, which is alpha times the tableau, and comes with the pivot row.
func (d *denseBasis) primalPivot(row int, cost, weight float64) {
	pivot := d.alpha.values[row]
	d.countColumns(len(d.basic))
	kernel.Eliminate(d.cells, d.alpha.values, row, d.pairs[2:])
	d.price()
	d.reduced.step(d.pivotRow.values, d.crossRow, -cost/pivot, -2/pivot, weight/(pivot*pivot), 1)
}

func (d *denseBasis) invertRow(row int) float64 {
	rho, pairs := d.rho, d.pairs
	for k := range d.basic {
		rho[k] = d.cells[k*d.stride+row]
		pairs[offsetOf(k)] = rho[k]
	}
	return kernel.Dot(rho, rho)
}

func (d *denseBasis) combineRows(multiples []lu.Entry) {
	for k := range d.basic {
		column := d.column(k)
		sum := 0.0
		for _, e := range multiples {
			sum += e.Value * column[e.Index]
		}
		d.pairs[offsetOf(k)] = sum
	}
}

func (d *denseBasis) price() {
	d.multiplyPairs(d.pivotRow.values, d.crossRow)
	d.effort += d.pricingEffort()
}

// dualPivot keeps the weights exact. They need tau, which is the inverse times rho.
func (d *denseBasis) dualPivot(row int, excess, weight float64) {
	pivot := d.alpha.values[row]
	d.countColumns(len(d.basic))
	kernel.EliminateKnown(d.cells, d.alpha.values, row, d.rho[:len(d.basic)], d.tau)
	d.values.step(d.alpha.values, d.tau, -excess/pivot, -2/pivot, weight/(pivot*pivot), minDualWeight)
	d.weightsStale = true
}

func (d *denseBasis) refresh(context.Context) bool { return true }

func (d *denseBasis) copyFrom(from *denseBasis) {
	if cap(d.cells) < len(from.cells) {
		d.cells = aligned(nil, len(from.cells))
	}
	d.cells = append(d.cells[:0], from.cells...)
	d.stride = from.stride
}
