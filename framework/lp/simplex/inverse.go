package simplex

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
)

// inverse is the inverse of the basis, stored by column.
type inverse struct {
	cells    []float64
	stride   int // the padded length of a column
	factored bool
	updates  int // pivots since it was built
}

func (inv *inverse) column(k int) []float64 { return inv.cells[k*inv.stride:][:inv.stride] }

// aligned returns n zeros that start on a cache line, in old's memory if it has room.
func aligned(old []float64, n int) []float64 {
	if cap(old) >= n {
		old = old[:n]
		clear(old)
		return old
	}
	const line = 64
	fresh := make([]float64, n+n/8+line/8)
	skip := -uintptr(unsafe.Pointer(&fresh[0])) % line / 8
	return fresh[skip:][:n]
}

// factor builds the inverse by Gauss-Jordan elimination with partial pivoting:
// from the basis of logicals, it pivots in one column after another. A column
// that depends on earlier ones is left out, and its row keeps its logical.
func (s *solver) factor(ctx context.Context) error {
	m := len(s.logicals)
	s.stride = kernel.Padded(m)
	s.cells = aligned(s.cells, s.stride*s.stride)
	s.basic = s.basic[:0]
	free := s.freeRows[:0]
	taken := s.takenRows[:0]
	for i := range m {
		s.column(i)[i] = 1
		s.basic = append(s.basic, ^id(i))
		if s.logicals[i].position != lp.Basic {
			free = append(free, int32(i))
		}
	}
	for j := range s.columns {
		v := &s.columns[j]
		if v.position != lp.Basic {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		s.transform(v)
		best := -1
		size := minPivot / 10
		for k, i := range free {
			if a := math.Abs(s.alpha[i]); a > size {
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
		s.basic[row] = id(j)
		for _, k := range taken { // the other columns are still unit vectors
			s.eliminate(int(k), int(row))
		}
	}
	for _, i := range free {
		s.logicals[i].position = lp.Basic
	}
	s.freeRows, s.takenRows = free, taken
	s.factored = true
	s.updates = 0
	s.weightsStale = true
	return nil
}

// eliminate updates column k of the inverse for a pivot on alpha[row].
func (s *solver) eliminate(k, row int) {
	column := s.column(k)
	scaled := column[row] / s.alpha[row]
	if math.Abs(column[row]) > kernel.Negligible {
		kernel.Axpy(column, s.alpha, -scaled)
	}
	column[row] = scaled
}

// border extends the inverse for a new last row, whose logical is basic.
func (s *solver) border(entries lp.Vector) {
	m := len(s.basic)
	if m == s.stride {
		old := s.inverse
		s.stride = kernel.Padded(m + 1)
		s.cells = aligned(nil, s.stride*s.stride)
		for k := range m {
			copy(s.column(k), old.column(k))
		}
	}
	s.rhs = aligned(s.rhs, s.stride)
	for k, j := range entries.Index {
		if s.columns[j].position == lp.Basic {
			s.rhs[slices.Index(s.basic, id(j))] = entries.At(k)
		}
	}
	for k := range m {
		s.column(k)[m] = -kernel.Dot(s.column(k), s.rhs)
	}
	s.column(m)[m] = 1
	s.basic = append(s.basic, ^id(m))
	s.weightsStale = true
	s.updates++
}

// transform sets alpha to the inverse times a variable's column.
func (s *solver) transform(v *variable) {
	rows := s.rows[:0]
	for _, offset := range s.ones(v) {
		if offset != 0 {
			rows = append(rows, rowAt(offset))
		}
	}
	factors := s.allOnes
	if len(v.extra) > 0 {
		factors = s.factors[:len(rows)]
		copy(factors, s.allOnes)
		for _, e := range v.extra {
			rows = append(rows, e.row)
			factors = append(factors, e.value)
		}
	}
	kernel.Combine(s.alpha, s.cells, rows, factors)
}

// transformDense sets product to the inverse times a dense vector.
func (s *solver) transformDense(product, dense []float64) {
	rows := s.rows[:0]
	factors := s.factors[:0]
	for i, value := range dense {
		if value != 0 {
			rows = append(rows, int32(i))
			factors = append(factors, value)
		}
	}
	kernel.Combine(product, s.cells, rows, factors)
}

// drifted reports whether the basis times alpha misses the column that alpha was made from.
func (s *solver) drifted(v *variable) bool {
	clear(s.rhs)
	s.addTo(s.rhs, v, -1)
	return s.misses(s.alpha)
}

// misses reports whether rhs plus the basis times x is too far from zero. It overwrites rhs.
func (s *solver) misses(x []float64) bool {
	size := max(1, largest(s.rhs), largest(x))
	for i, v := range s.basic {
		if x[i] != 0 {
			s.addTo(s.rhs, s.variable(v), x[i])
		}
	}
	return !(largest(s.rhs) <= maxResidual*size)
}

// largest returns the greatest magnitude in x, or NaN if x holds one.
func largest(x []float64) float64 {
	var bits uint64 // magnitudes are ordered as their bits are, with NaN last
	for _, value := range x {
		bits = max(bits, math.Float64bits(math.Abs(value)))
	}
	return math.Float64frombits(bits)
}
