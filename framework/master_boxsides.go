package framework

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// In a degenerate master, a box holds many duals at one of its sides, and their artificial variables are basic.
// A master that starts with the rows' slacks in their place needs about a pivot for each. But without a box, an artificial
// variable would put the penalty into the duals. So the sides are handed down apart from the basis, and restored once the box is known.

// isBoxSide reports whether an artificial variable keeps a dual in the box.
func (m *master) isBoxSide(a artificial) bool { return m.artificialCost(a) != m.costs.penalty }

// boxSides returns the box sides of the last solution, as a snapshot holds them.
func (m *master) boxSides() []int8 {
	if !m.costs.hasBox() {
		return nil
	}
	sides := make([]int8, m.region.linking())
	for k, a := range m.artificials {
		if m.solution.Basis.Columns[m.firstArtificial()+k] == lp.Basic && m.isBoxSide(a) {
			sides[a.row] = a.sign()
		}
	}
	return sides
}

func (a artificial) sign() int8 { return int8(math.Copysign(1, a.coefficient)) }

// start is the basis that a master was filled with, and the snapshot that it came from.
type start struct {
	basis lp.Basis
	from  *snapshot
}

// restoreBoxSides makes the snapshot's box sides basic, before the first solve.
func (m *master) restoreBoxSides() {
	basis, from := m.start.basis, m.start.from
	m.start = start{}
	if from == nil || from.boxSides == nil || !m.costs.hasBox() {
		return
	}
	added := m.variableCount() - len(basis.Columns)
	basis.Columns = append(basis.Columns, slices.Repeat([]lp.Position{lp.AtLower}, added)...)
	for k, a := range m.artificials {
		if !m.isBoxSide(a) {
			continue
		}
		if i := from.rowOf(a.row, m.region); i >= 0 && from.boxSides[i] == a.sign() {
			basis.Rows[m.engineRow[a.row]] = lp.AtLower
			basis.Columns[m.firstArtificial()+k] = lp.Basic
		}
	}
	m.engine.SetBasis(basis)
}
