package simplex

import (
	"context"
	"math"
	"slices"
	"unsafe"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
)

// reserve sizes the scratch memory, so that pivots allocate nothing.
func (s *solver) reserve() {
	m, n := kernel.Padded(len(s.logicals)), kernel.Padded(s.slots())
	for _, v := range []*[]float64{&s.alpha.values, &s.tau, &s.rhs, &s.duals} {
		*v = aligned(*v, m)
	}
	s.pairs = aligned(s.pairs, 2*len(s.logicals)+2)
	s.pivotRow.values = aligned(s.pivotRow.values, n)
	s.crossRow = aligned(s.crossRow, n)
	s.values.resize(len(s.logicals))
	s.reduced.resize(s.slots())
	s.basis.reserve()
}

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

// recompute derives values and reduced costs from the unperturbed program. If
// asked to verify them, it rebuilds an inverse that has drifted.
func (s *solver) recompute(ctx context.Context, verify bool) error {
	for {
		if !s.factored {
			s.storeWeights()
			s.loaded = false
			if err := s.basis.factor(ctx); err != nil {
				return err
			}
			s.factored = true
			s.updates = 0
		}
		if !s.loaded {
			s.load()
		}
		s.computeValues()
		s.computeReducedCosts()
		if !verify || s.accurate() {
			return ctx.Err()
		}
		s.factored = false
	}
}

// load lays the variables out by row and by slot.
func (s *solver) load() {
	for i, v := range s.basic {
		s.values.Lower[i] = s.variable(v).lower
		s.values.Upper[i] = s.variable(v).upper
		s.values.Weight[i] = 1
	}
	n := s.slots()
	s.nonbasic = slices.Grow(s.nonbasic[:0], n)[:n]
	s.spans = slices.Grow(s.spans[:0], n)[:n]
	s.weighted = s.weighted[:0]
	s.extras = 0
	slot := 0
	sparse := s.isSparse()
	for v := ^id(len(s.logicals) - 1); v < id(len(s.columns)); v++ {
		variable := s.variable(v)
		if len(variable.extra) > 0 {
			s.weighted = append(s.weighted, v)
			s.extras += len(variable.extra)
		}
		switch {
		case sparse && v < 0:
			slot = len(s.columns) + int(^v)
		case sparse:
			slot = int(v)
		case variable.position == lp.Basic:
			continue
		}
		s.occupy(slot, v)
		s.reduced.Weight[slot] = variable.weight
		slot++
	}
	s.linkTwins()
	s.loaded = true
	s.effort += layoutEffort * float64(n)
}

// slots returns the number of slots. Products by row need a fixed slot for each variable, so with a sparse basis
// every column and then every logical has one. The slots of the basic variables are then never chosen.
func (s *solver) slots() int {
	if s.isSparse() {
		return len(s.columns) + len(s.logicals)
	}
	return len(s.columns)
}

// occupy puts a variable into a slot, with the signs that its reduced cost may have at an optimum.
func (s *solver) occupy(slot int, v id) {
	variable := s.variable(v)
	s.nonbasic[slot] = v
	s.spans[slot] = variable.ones
	variable.slot = int32(slot)
	lower, upper := 0.0, 0.0
	switch {
	case variable.lower == variable.upper || variable.position == lp.Basic:
		lower, upper = math.Inf(-1), math.Inf(1)
	case variable.position == lp.AtUpper:
		lower = math.Inf(-1)
	case !math.IsInf(variable.lower, -1):
		upper = math.Inf(1)
	}
	s.reduced.Lower[slot], s.reduced.Upper[slot] = lower, upper
}

// storeWeights keeps the primal weights for the next solve.
func (s *solver) storeWeights() {
	if !s.loaded {
		return
	}
	for slot, v := range s.nonbasic {
		s.variable(v).weight = s.reduced.Weight[slot]
	}
}

// sumNonbasic sets rhs to factor times the part of Ax + s that lies outside the basis.
func (s *solver) sumNonbasic(factor float64) {
	clear(s.rhs)
	for _, v := range s.nonbasic {
		variable := s.variable(v)
		if value := variable.value(); value != 0 && variable.position != lp.Basic {
			s.addTo(s.rhs, variable, factor*value)
		}
	}
}

func (s *solver) computeValues() {
	s.sumNonbasic(-1)
	s.basis.solve(s.values.Value, s.rhs)
	s.values.touchAll()
}

func (s *solver) computeReducedCosts() {
	costs := s.tau
	clear(costs)
	for i, v := range s.basic {
		costs[i] = s.variable(v).cost
	}
	s.basis.solveTransposed(s.duals, costs)
	for k := range s.basic {
		s.pairs[offsetOf(k)] = s.duals[k]
	}
	s.multiplyPairs(s.pivotRow.values, s.crossRow)
	s.pivotRow.full = true
	for slot, v := range s.nonbasic {
		s.reduced.Value[slot] = s.variable(v).cost - s.pivotRow.values[slot]
	}
	s.reduced.touchAll()
	s.effort += s.pricingEffort() + layoutEffort*float64(len(s.nonbasic))
	// Reduced costs are differences of duals, and no more exact than those.
	s.dualTolerance = max(s.primalTolerance, dualNoise*largest(s.duals))
}

// multiplyPairs sets firsts and seconds to each slot's column times the two vectors of pairs.
func (s *solver) multiplyPairs(firsts, seconds []float64) {
	kernel.Products(firsts, seconds, s.spans, s.index, s.pairs)
	for _, j := range s.weighted {
		v := &s.columns[j]
		if v.position == lp.Basic && !s.isSparse() {
			continue
		}
		first, second := firsts[v.slot], seconds[v.slot]
		for _, e := range v.extra {
			pair := s.pairs[offsetOf(int(e.Index)):]
			first += e.Value * pair[0]
			second += e.Value * pair[1]
		}
		firsts[v.slot], seconds[v.slot] = first, second
	}
}

// accurate checks the residuals of the values and duals just computed. A fresh inverse is as good as it gets.
func (s *solver) accurate() bool {
	if s.updates == 0 {
		return true
	}
	allowed := max(tolerance, maxDualResidual*largest(s.duals))
	for _, v := range s.basic {
		if variable := s.variable(v); !(math.Abs(variable.cost-s.dot(variable, s.pairs)) <= allowed) {
			return false
		}
	}
	s.sumNonbasic(1)
	return !s.misses(s.values.Value)
}

// exchange swaps the variable in a slot, which has moved by step, with the basic variable of a row.
// That variable leaves at the given bound, with the given reduced cost and weight.
func (s *solver) exchange(slot, row int, step float64, at lp.Position, cost, weight float64) {
	entering, leaving := s.nonbasic[slot], s.basic[row]
	s.enter(entering, row, step)
	s.variable(leaving).position = at
	s.swapSlots(entering, leaving, cost, weight)
	s.updates++
	s.solution.Pivots++
	s.effort += pivotEffort
}

// enter makes a variable basic in a row, after it has moved by step.
func (s *solver) enter(v id, row int, step float64) {
	in := s.variable(v)
	s.values.Value[row] = in.value() + step
	s.values.Lower[row] = in.lower
	s.values.Upper[row] = in.upper
	s.values.touch(row)
	in.position = lp.Basic
	s.basic[row] = v
}

// swapSlots closes the slot of a variable that has entered, and opens one for the variable that has left.
func (s *solver) swapSlots(entered, left id, cost, weight float64) {
	slot := int(s.variable(entered).slot)
	if s.isSparse() {
		s.occupy(slot, entered)
		s.reduced.touch(slot)
		slot = int(s.variable(left).slot)
	}
	s.occupy(slot, left)
	s.reduced.Value[slot] = cost
	s.reduced.Weight[slot] = weight
	s.reduced.touch(slot)
}

// doubtful reports whether to rebuild the inverse before a pivot.
func (s *solver) doubtful(entering *variable, row int) bool {
	if s.updates == 0 {
		return false
	}
	pivot := math.Abs(s.alpha.values[row])
	return pivot < tinyPivot || (pivot < smallPivot || s.updates%checkInterval == 0) && s.drifted(entering)
}

// drifted reports whether the basis times alpha misses the column that alpha was made from.
func (s *solver) drifted(v *variable) bool {
	clear(s.rhs)
	s.addTo(s.rhs, v, -1)
	return s.misses(s.alpha.values)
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

// perturb moves the values that lie on a bound, or beyond one, inward by a small random amount.
func (s *solver) perturb(r *ranges, size float64) {
	r.touchAll()
	for i, value := range r.Value {
		lower, upper := r.Lower[i], r.Upper[i]
		switch {
		case value-lower < size/2:
			r.Value[i] = min(lower+size*s.jitter(), lower/2+upper/2)
		case upper-value < size/2:
			r.Value[i] = max(upper-size*s.jitter(), lower/2+upper/2)
		}
	}
}

func (s *solver) report() *lp.Solution {
	out := &s.solution
	m := len(s.logicals)
	n := len(s.columns)
	out.Status = lp.Optimal
	out.Objective = 0
	out.Duals = s.duals[:m]
	out.Values, out.ReducedCosts = aligned(out.Values, n), aligned(out.ReducedCosts, n)
	out.Basis.Rows = slices.Grow(out.Basis.Rows[:0], m)[:m]
	out.Basis.Columns = slices.Grow(out.Basis.Columns[:0], n)[:n]
	for i, v := range s.basic {
		out.Basis.Rows[i] = mirrored(s.logicals[i].position)
		if out.Basis.Rows[i] == lp.AtUpper && math.IsInf(s.logicals[i].lower, -1) { // a free row
			out.Basis.Rows[i] = lp.AtLower
		}
		if v >= 0 {
			out.Values[v] = s.values.Value[i]
		}
	}
	for j := range s.columns {
		v := &s.columns[j]
		out.Basis.Columns[j] = v.position
		if v.position != lp.Basic {
			out.Values[j] = v.value()
			out.ReducedCosts[j] = s.reduced.Value[v.slot]
		}
		out.Objective += v.cost * out.Values[j]
	}
	return out
}
