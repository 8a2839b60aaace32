package framework

import (
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// rowScales gives each of the model's rows a unit, by which the master divides the row. The LP engine's absolute
// tolerances then suit rows in grams as well as rows in tonnes. Columns are not known in advance,
// so a unit follows the numbers that its row has shown so far.
type rowScales struct {
	// seen holds the least and the greatest magnitude, other than 0, in each row.
	seen []Range
	// units holds a power of two for each row. It is nil while all of them are 1.
	units []float64
	// greatest holds the greatest magnitude that a generated column has in each row.
	greatest []float64
	// fractional says that some generated column has a coefficient that is not whole.
	fractional bool
	// changed says that the engine still holds some row in an earlier unit.
	changed bool
}

// unitBits is the step between units, as a power of two. Wide steps keep changes rare.
const unitBits = 6

func newRowScales(p *program) rowScales {
	s := rowScales{seen: make([]Range, len(p.Rows)), greatest: make([]float64, len(p.Rows))}
	for i, row := range p.Rows {
		s.seen[i] = Range{math.Inf(1), 0}
		s.noteMagnitude(i, math.Abs(row.RHS))
	}
	for _, static := range p.Statics {
		for k, i := range static.Rows.Index {
			s.noteMagnitude(i, math.Abs(static.Rows.At(k)))
		}
	}
	return s
}

// noteColumn takes account of the coefficients of a generated column.
func (s *rowScales) noteColumn(rows lp.Vector) {
	for k, i := range rows.Index {
		magnitude := math.Abs(rows.At(k))
		if magnitude == s.greatest[i] {
			continue
		}
		s.greatest[i] = max(s.greatest[i], magnitude)
		s.fractional = s.fractional || magnitude != math.Floor(magnitude)
		s.noteMagnitude(i, magnitude)
	}
}

func (s *rowScales) noteMagnitude(row int, magnitude float64) {
	seen := &s.seen[row]
	if magnitude == 0 || seen.Lower <= magnitude && magnitude <= seen.Upper {
		return
	}
	*seen = Range{min(seen.Lower, magnitude), max(seen.Upper, magnitude)}
	unit := unitFor(*seen)
	if unit == s.unit(row) {
		return
	}
	for len(s.units) < len(s.seen) {
		s.units = append(s.units, 1)
	}
	s.units[row] = unit
	s.changed = true
}

// unitFor scales a row only if all its numbers are small, or all are large. Large numbers stay
// a step above 1, so that the engine still sees a row of whole numbers miss by 1.
func unitFor(seen Range) float64 {
	steps := 0
	if seen.Upper < 1 {
		steps = math.Ilogb(seen.Upper) / unitBits
	} else if seen.Lower > 1 {
		steps = max(0, math.Ilogb(seen.Lower)/unitBits-1)
	}
	return math.Ldexp(1, steps*unitBits)
}

// unit returns the unit of any row of a region. The rows after the model's count whole things, and have the unit 1.
func (s *rowScales) unit(row int) float64 {
	if row < len(s.units) {
		return s.units[row]
	}
	return 1
}

// coefficient estimates the greatest magnitude that any column has in a row of a region.
func (s *rowScales) coefficient(row int) float64 {
	if row < len(s.greatest) {
		return max(s.greatest[row], s.unit(row))
	}
	return 1
}

// scaled returns a column's entries in the units of their rows.
func (s *rowScales) scaled(entries lp.Vector) lp.Vector {
	if s.units == nil {
		return entries
	}
	values := make([]float64, len(entries.Index))
	for k, i := range entries.Index {
		values[k] = entries.At(k) / s.unit(i)
	}
	return lp.Vector{Index: entries.Index, Value: values}
}
