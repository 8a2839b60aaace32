package simplex

import (
	"math"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// id names a variable: column j is j, and the logical of row i is ^i.
type id int32

// variable is a column or a logical. Its entries of 1 are an index list, as are those of 2 by standing twice, which
// is all that most columns of a master have; the others are in extra.
type variable struct {
	cost, lower, upper float64
	weight             float64 // primal steepest edge; 0 if unknown
	ones               kernel.Span
	extra              []lu.Entry
	twin               id // the next in the ring of its twins
	position           lp.Position
	slot               int32
}

// value returns the value of a variable outside the basis.
func (v *variable) value() float64 {
	switch {
	case v.position == lp.AtUpper:
		return v.upper
	case math.IsInf(v.lower, -1):
		return 0
	}
	return v.lower
}

// rest puts a variable outside the basis, at the given bound or else at the one that it has.
func (v *variable) rest(at lp.Position) {
	switch {
	case math.IsInf(v.upper, 1):
		v.position = lp.AtLower
	case math.IsInf(v.lower, -1) || at == lp.AtUpper:
		v.position = lp.AtUpper
	default:
		v.position = lp.AtLower
	}
}

func (v *variable) setBounds(lower, upper float64) {
	v.lower, v.upper = lower, upper
	if v.position != lp.Basic {
		v.rest(v.position)
	}
}

// matrix stores the variables.
type matrix struct {
	columns, logicals []variable
	// index holds the index lists, as offsets into a vector of pairs, and padded with zeros.
	index, spare []uint32
	garbage      int  // the entries of index that no variable uses
	weighted     []id // the columns with extra entries
	extras       int  // the number of those entries
}

func offsetOf(row int) uint32   { return uint32(2 * (row + 1)) }
func rowAt(offset uint32) int32 { return int32(offset/2) - 1 }

func (m *matrix) variable(v id) *variable {
	if v < 0 {
		return &m.logicals[^v]
	}
	return &m.columns[v]
}

// nonzeros returns about the number of entries.
func (m *matrix) nonzeros() int { return len(m.index) - m.garbage + m.extras }

func (m *matrix) ones(v *variable) []uint32 {
	return m.index[v.ones.Start:][:kernel.Group*v.ones.Groups]
}

// closeList pads the list that begins at start, to at least one group.
func (m *matrix) closeList(start int) kernel.Span {
	for len(m.index) == start || len(m.index)%kernel.Group != 0 {
		m.index = append(m.index, 0)
	}
	return kernel.Span{Start: int32(start), Groups: int32((len(m.index) - start) / kernel.Group)}
}

func (m *matrix) setEntries(v *variable, entries lp.Vector) {
	start := len(m.index)
	for k, row := range entries.Index {
		switch value := entries.At(k); value {
		case 0:
		case 1:
			m.index = append(m.index, offsetOf(row))
		case 2:
			m.index = append(m.index, offsetOf(row), offsetOf(row))
		default:
			v.extra = append(v.extra, lu.Entry{Index: int32(row), Value: value})
		}
	}
	v.ones = m.closeList(start)
}

func (m *matrix) addEntry(v *variable, row int, value float64) {
	if value != 1 {
		v.extra = append(v.extra, lu.Entry{Index: int32(row), Value: value})
		return
	}
	list := m.ones(v)
	for k := len(list) - kernel.Group; k < len(list); k++ {
		if list[k] == 0 {
			list[k] = offsetOf(row)
			return
		}
	}
	start := len(m.index)
	m.garbage += len(list)
	m.index = append(append(m.index, list...), offsetOf(row))
	v.ones = m.closeList(start)
}

// pack rewrites the index lists without garbage. If newRow is not nil, it gives each row's new number, or −1.
func (m *matrix) pack(newRow []int) {
	old := m.index
	m.index = m.spare[:0]
	m.spare = old
	m.garbage = 0
	for _, variables := range [][]variable{m.logicals, m.columns} {
		for j := range variables {
			v := &variables[j]
			start := len(m.index)
			list := old[v.ones.Start:][:kernel.Group*v.ones.Groups]
			if newRow == nil {
				m.index = append(m.index, list...)
				v.ones.Start = int32(start)
				continue
			}
			for _, offset := range list {
				if offset != 0 && newRow[rowAt(offset)] >= 0 {
					m.index = append(m.index, offsetOf(newRow[rowAt(offset)]))
				}
			}
			v.ones = m.closeList(start)
			kept := v.extra[:0]
			for _, e := range v.extra {
				if row := newRow[e.Index]; row >= 0 {
					kept = append(kept, lu.Entry{Index: int32(row), Value: e.Value})
				}
			}
			v.extra = kept
		}
	}
}

// addTo adds factor times a variable's column to a dense vector.
func (m *matrix) addTo(dense []float64, v *variable, factor float64) {
	for _, offset := range m.ones(v) {
		if offset != 0 {
			dense[rowAt(offset)] += factor
		}
	}
	for _, e := range v.extra {
		dense[e.Index] += factor * e.Value
	}
}

// dot multiplies a variable's column by the first vector of pairs.
func (m *matrix) dot(v *variable, pairs []float64) float64 {
	sum := 0.0
	for _, offset := range m.ones(v) {
		sum += pairs[offset]
	}
	for _, e := range v.extra {
		sum += e.Value * pairs[offsetOf(int(e.Index))]
	}
	return sum
}

// appendEntries appends a variable's column, with one entry for each row.
func (m *matrix) appendEntries(entries []lu.Entry, v *variable) []lu.Entry {
	last := uint32(0)
	for _, offset := range m.ones(v) {
		switch offset {
		case 0:
		case last:
			entries[len(entries)-1].Value++
		default:
			entries = append(entries, lu.Entry{Index: rowAt(offset), Value: 1})
		}
		last = offset
	}
	return append(entries, v.extra...)
}
