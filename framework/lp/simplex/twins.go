package simplex

import (
	"math"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// Twins are variables whose only entry is in the same row: its logical and its artificial variables. Together they give the
// row's activity a piecewise linear cost, and so hold its dual in a box. One twin can take over from another in the basis
// without a pivot. That gives the long steps of Barrodale and Roberts (1973), which are the bound flips of the dual program.

// singleton returns the only entry of a variable's column, if it has just one.
func (m *matrix) singleton(v *variable) (lu.Entry, bool) {
	list := m.ones(v)
	switch {
	case list[1] != 0:
	case list[0] != 0 && len(v.extra) == 0:
		return lu.Entry{Index: rowAt(list[0]), Value: 1}, true
	case list[0] == 0 && len(v.extra) == 1:
		return v.extra[0], true
	}
	return lu.Entry{}, false
}

// linkTwins joins the twins of each row in a ring. Any other variable is a ring by itself.
func (m *matrix) linkTwins() {
	for i := range m.logicals {
		m.logicals[i].twin = ^id(i)
	}
	for j := range m.columns {
		v := &m.columns[j]
		v.twin = id(j)
		if entry, ok := m.singleton(v); ok {
			logical := &m.logicals[entry.Index]
			v.twin = logical.twin
			logical.twin = id(j)
		}
	}
}

// twinRatio returns how far twin w must move to do what a move of v by 1 does.
func (m *matrix) twinRatio(v, w id) float64 {
	own, _ := m.singleton(m.variable(v))
	other, _ := m.singleton(m.variable(w))
	return own.Value / other.Value
}

// successor returns the cheapest twin that can go on without end in place of the basic variable of a row, when that moves in a
// direction of 1 or −1. Its price is the further cost of a unit of that move, and is infinite if there is no such twin.
func (s *solver) successor(row int, direction float64) (best id, price float64) {
	v := s.basic[row]
	price = math.Inf(1)
	for w := s.variable(v).twin; w != v; w = s.variable(w).twin {
		twin := s.variable(w)
		rate := direction * s.twinRatio(v, w)
		endless := rate > 0 && math.IsInf(twin.upper, 1) || rate < 0 && math.IsInf(twin.lower, -1)
		if cost := rate * s.reduced.Value[twin.slot]; endless && cost < price {
			best, price = w, cost
		}
	}
	return best, price
}

// handOver replaces the basic variable of a row by a twin, and puts it at its upper bound if direction is positive, and else at its lower.
// The reduced costs still lack the change of the basic cost, which it notes in costChanges.
func (s *solver) handOver(row int, twin id, direction float64) {
	v := s.basic[row]
	out, in := s.variable(v), s.variable(twin)
	ratio := s.twinRatio(v, twin)
	out.position = lp.AtLower
	if direction > 0 {
		out.position = lp.AtUpper
	}
	s.costChanges = append(s.costChanges, lu.Entry{Index: int32(row), Value: s.reduced.Value[in.slot]})
	s.enter(twin, row, ratio*(s.values.Value[row]-out.value()))
	s.swapSlots(twin, v, 0, 1+ratio*ratio)
	s.basis.scaleRow(row, ratio)
	s.alpha.scale(row, ratio)
}

// longStep continues the ratio test of the primal simplex from the row that blocks the variable in a slot. It passes the bound of
// each basic variable that a twin can replace, as long as the objective still falls. It returns the row that blocks then, or −1.
func (s *solver) longStep(slot, row int, direction float64) int {
	entering := s.variable(s.nonbasic[slot])
	slope := direction * s.reduced.Value[slot]
	s.costChanges = s.costChanges[:0]
	for row >= 0 {
		rate := -direction * s.alpha.values[row]
		twin, price := s.successor(row, math.Copysign(1, rate))
		slope += max(0, price) * math.Abs(rate)
		flipsFirst := s.values.Room(row, -rate) >= (entering.upper-entering.lower)*math.Abs(rate)
		if slope >= -s.dualTolerance || flipsFirst {
			break
		}
		s.handOver(row, twin, rate)
		row = s.values.blocking(&s.alpha, direction, s.primalTolerance/2, minPivot)
	}
	if len(s.costChanges) > 0 {
		s.basis.combineRows(s.costChanges)
		s.basis.price()
		s.reduced.add(&s.pivotRow, -1)
	}
	return row
}

// crash makes a start feasible without pivots, as far as boxes allow: twins take over from the basic variables that are out of bounds
// or dominated. Where a twin costs a penalty far above the duals, the row is left to the dual simplex, which then takes fewer pivots.
func (s *solver) crash() {
	widest := s.greatestBoxedDual()
	s.costChanges = s.costChanges[:0]
	for row := range s.basic {
		direction := s.values.violation(row)
		if direction == 0 {
			s.replaceDominated(row)
			continue
		}
		if twin, width := s.boxSide(row, direction); width < widest {
			s.handOver(row, twin, direction)
		}
	}
	if len(s.costChanges) > 0 {
		s.computeReducedCosts()
	}
}

// boxSide returns the successor of a basic variable in a direction, and the width of the box in which the twins hold the row's dual.
func (s *solver) boxSide(row int, direction float64) (twin id, width float64) {
	twin, forward := s.successor(row, direction)
	_, backward := s.successor(row, -direction)
	return twin, forward + min(0, backward)
}

// greatestBoxedDual returns the greatest magnitude that its box forces on the dual of a violated row. It is 0 if every box holds 0.
func (s *solver) greatestBoxedDual() (greatest float64) {
	for row := range s.basic {
		direction := s.values.violation(row)
		if direction == 0 {
			continue
		}
		if twin, width := s.boxSide(row, direction); !math.IsInf(width, 1) {
			greatest = max(greatest, math.Abs(s.variable(twin).cost)-width)
		}
	}
	return greatest
}

// replaceDominated lets a twin take the whole value of a basic variable, if that is cheaper.
func (s *solver) replaceDominated(row int) {
	if twin, price := s.successor(row, 1); price < -s.dualTolerance && !math.IsInf(s.values.Lower[row], -1) {
		s.handOver(row, twin, -1)
		return
	}
	if twin, price := s.successor(row, -1); price < -s.dualTolerance && !math.IsInf(s.values.Upper[row], 1) {
		s.handOver(row, twin, 1)
	}
}
