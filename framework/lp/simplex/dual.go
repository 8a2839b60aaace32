package simplex

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// minDualWeight keeps rounding errors from making a row look ever more attractive.
const minDualWeight = 1e-8

// dual runs the dual simplex from any basis. Perturbing the reduced costs into
// their ranges amounts to shifted costs, for which the basis is dual feasible;
// so there is no first phase, and a primal pass undoes the shift. It stops early once the objective has gained more than limit.
func (s *solver) dual(ctx context.Context, size, limit float64, pivots int) (end outcome, gain float64, err error) {
	s.basis.dualWeights()
	s.perturb(&s.reduced, size)
	stalls := 0
	for first := s.solution.Pivots; s.solution.Pivots-first < pivots; {
		if err := ctx.Err(); err != nil {
			return finished, gain, err
		}
		row := s.values.mostViolated(s.primalTolerance)
		if row < 0 || gain > limit {
			return finished, gain, nil
		}
		leavesAt := lp.AtUpper
		excess := s.values.Value[row] - s.values.Upper[row]
		if excess <= 0 {
			leavesAt = lp.AtLower
			excess = s.values.Value[row] - s.values.Lower[row]
		}
		direction := math.Copysign(1, excess)
		weight := s.basis.invertRow(row)
		if s.values.correctWeight(row, weight) {
			continue
		}
		s.basis.price()
		slot := s.reduced.blocking(&s.pivotRow, direction, s.dualTolerance/2, minPivot)
		if slot < 0 {
			return ray, gain, nil
		}
		entering := s.variable(s.nonbasic[slot])
		s.basis.transform(entering)
		if s.doubtful(entering, row) {
			return inaccurate, gain, nil
		}

		pivot := s.alpha.values[row]
		length := s.reduced.Room(slot, direction*pivot) / math.Abs(pivot)
		gain += length * math.Abs(excess)
		s.reduced.add(&s.pivotRow, -direction*length)
		s.basis.dualPivot(row, excess, weight)
		s.values.Weight[row] = max(minDualWeight, weight/(pivot*pivot))
		s.exchange(slot, row, excess/pivot, leavesAt, -direction*length, max(1, (1+s.alpha.squaredNorm())/(pivot*pivot)))
		if !s.basis.refresh(ctx) {
			return inaccurate, gain, nil
		}

		if length > 0 {
			stalls = 0
		} else {
			stalls++
			if stalls%maxStalls == 0 {
				s.perturb(&s.reduced, size)
			}
		}
	}
	return inaccurate, gain, nil
}
