package framework

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// setBox prices the artificial variables so that the duals stay in the box, near an anchor. A nil box frees the duals.
func (m *master) setBox(box []Range, anchor []float64) {
	c := &m.costs
	if len(box) == 0 {
		m.setPull(0)
	}
	anchor = anchor[:len(box)]
	if slices.Equal(box, c.box) && slices.Equal(anchor, c.anchor) {
		return
	}
	c.box = append(c.box[:0], box...)
	c.anchor = append(c.anchor[:0], anchor...)
	for j := m.firstArtificial(); j < m.firstLive(); j++ {
		m.engine.SetCost(j, m.engineCost(j))
	}
}

// setPull makes each dual pay so much for each unit of its distance from the anchor.
func (m *master) setPull(pull float64) {
	if pull == m.costs.pull {
		return
	}
	m.costs.pull = pull
	for k, a := range m.artificials {
		if a.pulls {
			m.engine.SetColumnBounds(m.firstArtificial()+k, -pull, pull)
		}
	}
}

// In a degenerate master, a box holds many duals at one of its sides or at the anchor, and their artificial variables are basic.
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
			sides[a.row] = a.side()
		}
	}
	return sides
}

// side tells the three artificial variables of a row apart. It is never 0.
func (a artificial) side() int8 {
	if a.pulls {
		return 2
	}
	return int8(math.Copysign(1, a.coefficient))
}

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
		if i := from.rowOf(a.row, m.region); i >= 0 && from.boxSides[i] == a.side() {
			basis.Rows[m.engineRow[a.row]] = lp.AtLower
			basis.Columns[m.firstArtificial()+k] = lp.Basic
		}
	}
	m.engine.SetBasis(basis)
}
