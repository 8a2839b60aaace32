package framework

import (
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// snapshot is what a solved master hands down to the next: its basis, its most promising columns and its best duals.
type snapshot struct {
	// columns starts with the basic columns, and basic is their number.
	columns []*column
	basic   int
	statics []lp.Position
	// rows and center are laid out like the rows of the master's region. Either may be nil.
	rows   []lp.Position
	center []float64
	// boxSides holds, for each row whose dual a box held, the side of the basic artificial variable, and else 0. It may be nil.
	boxSides []int8
	// measured holds the decision or cut of each row that follows the model's rows.
	measured []Decision
	// abandoned says that the master was not solved.
	abandoned bool
	// approximate says that the master still used its box.
	approximate bool
	// masterEffort and pricingEffort are as in Opening.
	masterEffort, pricingEffort float64
	// settled is as in Round.
	settled bool
}

// snapshot returns the snapshot of a solved master. The columns that it leaves out go to the pool.
func (m *master) snapshot() *snapshot {
	basis := m.solution.Basis
	s := &snapshot{statics: slices.Clone(basis.Columns[:m.firstArtificial()]), rows: m.rowPositions(), measured: m.region.measured}
	s.boxSides = m.boxSides()
	nonbasic, barred := m.nonbasicColumns()
	kept := min(len(nonbasic), m.spareColumns())
	s.basic = len(m.live) - len(nonbasic) - len(barred)
	s.columns = make([]*column, 0, s.basic+kept)
	for k, at := range basis.Columns[m.firstLive():] {
		if at == lp.Basic {
			s.columns = append(s.columns, m.live[k].column)
		}
	}
	for _, k := range nonbasic[:kept] {
		s.columns = append(s.columns, m.live[k].column)
	}
	for _, k := range nonbasic[kept:] {
		m.pool.add(m.live[k].column, m.poolSize())
	}
	return s
}

// rowPositions returns the position in the basis of each row of the region.
func (m *master) rowPositions() []lp.Position {
	basis := m.solution.Basis
	positions := make([]lp.Position, len(m.engineRow))
	for i, row := range m.engineRow {
		positions[i] = lp.Basic
		if row >= 0 {
			positions[i] = basis.Rows[row]
		}
	}
	for k, a := range m.artificials {
		if basis.Columns[m.firstArtificial()+k] == lp.Basic { // The row's own slack spans the same line.
			positions[a.row] = lp.Basic
		}
	}
	return positions
}

// rowOf returns the snapshot's number for a row of a region, or −1.
func (s *snapshot) rowOf(row int, r *region) int {
	switch {
	case row < r.modelRows():
		return row
	case row >= r.linking():
		return row + len(s.measured) - len(r.measured)
	}
	if k := slices.Index(s.measured, r.measured[row-r.modelRows()]); k >= 0 {
		return r.modelRows() + k
	}
	return -1
}

// rowPosition returns the position in the basis of a row of a region. A new row is basic.
func (s *snapshot) rowPosition(row int, r *region) lp.Position {
	if i := s.rowOf(row, r); i >= 0 && s.rows != nil {
		return s.rows[i]
	}
	return lp.Basic
}

// centerIn returns the snapshot's best duals in the rows of a region, or nil.
func (s *snapshot) centerIn(r *region) []float64 {
	if s.center == nil {
		return nil
	}
	duals := make([]float64, len(r.rows))
	for row := range duals {
		if i := s.rowOf(row, r); i >= 0 {
			duals[row] = r.rows[row].signed(s.center[i])
		}
	}
	return duals
}

// withoutBasis returns a snapshot that suits any node.
func (s *snapshot) withoutBasis() *snapshot {
	return &snapshot{columns: s.columns, center: s.center, measured: s.measured, abandoned: s.abandoned, settled: s.settled}
}

// lightened returns the least that still gives a quick start: the basis, or the duals if there is no basis.
func (s *snapshot) lightened() *snapshot {
	if s.rows == nil || s.center == nil && len(s.columns) == s.basic {
		return s
	}
	return &snapshot{columns: slices.Clone(s.columns[:s.basic]), basic: s.basic, statics: s.statics, rows: s.rows, measured: s.measured, settled: s.settled}
}
