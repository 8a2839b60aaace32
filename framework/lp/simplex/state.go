package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
)

// reserve sizes the scratch memory, so that pivots allocate nothing.
func (s *solver) reserve() {
	m, n := kernel.Padded(len(s.logicals)), kernel.Padded(len(s.columns))
	for _, v := range []*[]float64{&s.alpha, &s.rho, &s.tau, &s.rhs, &s.duals} {
		*v = aligned(*v, m)
	}
	s.pairs = aligned(s.pairs, 2*len(s.logicals)+2)
	s.rows, s.factors = slices.Grow(s.rows[:0], 2*m), slices.Grow(s.factors[:0], 2*m)
	for len(s.allOnes) < 2*m {
		s.allOnes = append(s.allOnes, 1)
	}
	s.pivotRow, s.crossRow = aligned(s.pivotRow, n), aligned(s.crossRow, n)
	resize(&s.values, len(s.logicals))
	resize(&s.reduced, len(s.columns))
}

// resize gives r room for n entries, with padding that no kernel picks.
func resize(r *kernel.Ranges, n int) {
	for _, v := range []*[]float64{&r.Value, &r.Lower, &r.Upper, &r.Weight} {
		*v = aligned(*v, kernel.Padded(n))
	}
	for i := n; i < len(r.Value); i++ {
		r.Lower[i] = math.Inf(-1)
		r.Upper[i] = math.Inf(1)
		r.Weight[i] = 1
	}
}

// recompute derives values and reduced costs from the unperturbed program. If
// asked to verify them, it rebuilds an inverse that has drifted.
func (s *solver) recompute(ctx context.Context, verify bool) error {
	for {
		if !s.factored {
			s.loaded = false
			if err := s.factor(ctx); err != nil {
				return err
			}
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
	n := len(s.columns)
	s.nonbasic = slices.Grow(s.nonbasic[:0], n)[:n]
	s.spans = slices.Grow(s.spans[:0], n)[:n]
	s.weighted = s.weighted[:0]
	slot := 0
	for v := ^id(len(s.logicals) - 1); v < id(n); v++ {
		variable := s.variable(v)
		if len(variable.extra) > 0 {
			s.weighted = append(s.weighted, v)
		}
		if variable.position != lp.Basic {
			s.occupy(slot, v)
			s.reduced.Weight[slot] = variable.weight
			slot++
		}
	}
	s.loaded = true
}

// occupy puts a variable outside the basis into a slot, with the signs that its reduced cost may have at an optimum.
func (s *solver) occupy(slot int, v id) {
	variable := s.variable(v)
	s.nonbasic[slot] = v
	s.spans[slot] = variable.ones
	variable.slot = int32(slot)
	lower, upper := 0.0, 0.0
	switch {
	case variable.lower == variable.upper:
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
		if value := variable.value(); value != 0 {
			s.addTo(s.rhs, variable, factor*value)
		}
	}
}

func (s *solver) computeValues() {
	s.sumNonbasic(-1)
	s.transformDense(s.values.Value, s.rhs)
}

func (s *solver) computeReducedCosts() {
	costs := s.tau
	clear(costs)
	for i, v := range s.basic {
		costs[i] = s.variable(v).cost
	}
	for k := range s.basic {
		s.duals[k] = 0
		if s.logicals[k].position != lp.Basic {
			s.duals[k] = kernel.Dot(s.column(k), costs)
		}
		s.pairs[offsetOf(k)] = s.duals[k]
	}
	s.multiplyPairs()
	for slot, v := range s.nonbasic {
		s.reduced.Value[slot] = s.variable(v).cost - s.pivotRow[slot]
	}
	// Reduced costs are differences of duals, and no more exact than those.
	s.dualTolerance = max(tolerance, dualNoise*largest(s.duals))
}

// multiplyPairs sets pivotRow and crossRow to each slot's column times the two vectors of pairs.
func (s *solver) multiplyPairs() {
	kernel.Products(s.pivotRow, s.crossRow, s.spans, s.index, s.pairs)
	for _, j := range s.weighted {
		v := &s.columns[j]
		if v.position == lp.Basic {
			continue
		}
		first, second := s.pivotRow[v.slot], s.crossRow[v.slot]
		for _, e := range v.extra {
			pair := s.pairs[offsetOf(int(e.row)):]
			first += e.value * pair[0]
			second += e.value * pair[1]
		}
		s.pivotRow[v.slot], s.crossRow[v.slot] = first, second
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

// exchange swaps the variable in a slot with the basic one of a row, which leaves at the given bound.
// The entering variable has moved by step.
func (s *solver) exchange(slot, row int, step float64, at lp.Position) {
	entering, leaving := s.nonbasic[slot], s.basic[row]
	in := s.variable(entering)
	s.values.Value[row] = in.value() + step
	s.values.Lower[row] = in.lower
	s.values.Upper[row] = in.upper
	in.position = lp.Basic
	s.basic[row] = entering
	s.variable(leaving).position = at
	s.occupy(slot, leaving)
	s.updates++
	s.solution.Pivots++
}

// doubtful reports whether to rebuild the inverse before a pivot.
func (s *solver) doubtful(entering *variable, row int) bool {
	if s.updates == 0 {
		return false
	}
	pivot := math.Abs(s.alpha[row])
	return pivot < tinyPivot || (pivot < smallPivot || s.updates%checkInterval == 0) && s.drifted(entering)
}

// perturb moves the values that lie on a bound, or beyond one, inward by a small random amount.
func (s *solver) perturb(r *kernel.Ranges, size float64) {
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
