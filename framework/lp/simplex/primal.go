package simplex

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
)

// maxStalls is the number of steps of length zero, in a row, after which a pass perturbs again.
const maxStalls = 8

// primal runs the primal simplex from a feasible basis. Moving the basic values
// off their bounds amounts to a perturbed right-hand side, under which ties,
// and so cycles, are unlikely.
func (s *solver) primal(ctx context.Context, size float64) (outcome, error) {
	if err := s.computePrimalWeights(ctx); err != nil {
		return finished, err
	}
	s.perturb(&s.values, size)
	stalls := 0
	for range s.pivotLimit() {
		if err := ctx.Err(); err != nil {
			return finished, err
		}
		slot := s.reduced.MostViolated(s.dualTolerance)
		if slot < 0 {
			return finished, nil
		}
		entering := s.variable(s.nonbasic[slot])
		cost := s.reduced.Value[slot]
		direction := -math.Copysign(1, cost)
		s.transform(entering)

		row := s.values.Blocking(s.alpha, direction, tolerance/2, minPivot)
		length := math.Inf(1)
		if row >= 0 {
			length = s.values.Room(row, direction*s.alpha[row]) / math.Abs(s.alpha[row])
		}
		if width := entering.upper - entering.lower; width <= length {
			if math.IsInf(width, 1) {
				return ray, nil
			}
			kernel.Axpy(s.values.Value, s.alpha, -direction*width)
			entering.position = mirrored(entering.position)
			s.occupy(slot, s.nonbasic[slot])
			continue
		}
		if s.doubtful(entering, row) {
			return inaccurate, nil
		}

		pivot := s.alpha[row]
		weight := 1 + kernel.Dot(s.alpha, s.alpha)
		kernel.Axpy(s.values.Value, s.alpha, -direction*length)
		kernel.Eliminate(s.cells, s.alpha, row, s.pairs[2:])
		s.multiplyPairs()
		s.reduced.Step(s.pivotRow, s.crossRow, -cost/pivot, -2/pivot, weight/(pivot*pivot), 1)
		s.reduced.Value[slot] = -cost / pivot
		s.reduced.Weight[slot] = max(1, weight/(pivot*pivot))
		leavesAt := lp.AtUpper
		if direction*pivot > 0 {
			leavesAt = lp.AtLower
		}
		s.exchange(slot, row, direction*length, leavesAt)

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

// computePrimalWeights gives each slot that lacks it the squared length of its edge.
func (s *solver) computePrimalWeights(ctx context.Context) error {
	for slot, v := range s.nonbasic {
		if s.weightsStale || s.reduced.Weight[slot] == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.transform(s.variable(v))
			s.reduced.Weight[slot] = 1 + kernel.Dot(s.alpha, s.alpha)
		}
	}
	s.weightsStale = false
	return nil
}
