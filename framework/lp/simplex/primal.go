package simplex

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// maxStalls is the number of steps of length zero, in a row, after which a pass perturbs again.
const maxStalls = 8

// primal runs the primal simplex from a feasible basis. Moving the basic values
// off their bounds amounts to a perturbed right-hand side, under which ties,
// and so cycles, are unlikely.
func (s *solver) primal(ctx context.Context, size float64, longSteps bool) (outcome, error) {
	if err := s.basis.primalWeights(ctx); err != nil {
		return finished, err
	}
	s.perturb(&s.values, size)
	stalls := 0
	for range s.pivotLimit() {
		if err := ctx.Err(); err != nil {
			return finished, err
		}
		slot := s.reduced.mostViolated(s.dualTolerance)
		if slot < 0 {
			return finished, nil
		}
		entering := s.variable(s.nonbasic[slot])
		direction := -math.Copysign(1, s.reduced.Value[slot])
		s.basis.transform(entering)
		weight := 1 + s.alpha.squaredNorm()
		if s.reduced.correctWeight(slot, weight) {
			continue
		}

		row := s.values.blocking(&s.alpha, direction, s.primalTolerance/2, minPivot)
		if longSteps {
			row = s.longStep(slot, row, direction)
		}
		length := math.Inf(1)
		if row >= 0 {
			length = s.values.Room(row, direction*s.alpha.values[row]) / math.Abs(s.alpha.values[row])
		}
		if width := entering.upper - entering.lower; width <= length {
			if math.IsInf(width, 1) {
				return ray, nil
			}
			s.values.add(&s.alpha, -direction*width)
			entering.position = mirrored(entering.position)
			s.occupy(slot, s.nonbasic[slot])
			s.reduced.touch(slot)
			continue
		}
		if s.doubtful(entering, row) {
			return inaccurate, nil
		}

		cost := s.reduced.Value[slot]
		pivot := s.alpha.values[row]
		s.values.add(&s.alpha, -direction*length)
		s.basis.primalPivot(row, cost, weight)
		leavesAt := lp.AtUpper
		if direction*pivot > 0 {
			leavesAt = lp.AtLower
		}
		s.exchange(slot, row, direction*length, leavesAt, -cost/pivot, max(1, weight/(pivot*pivot)))
		if !s.basis.refresh(ctx) {
			return inaccurate, nil
		}

		if length > 0 {
			stalls = 0
		} else {
			stalls++
			if stalls%maxStalls == 0 {
				s.perturb(&s.values, size)
			}
		}
	}
	return inaccurate, nil
}
