package simplex

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/kernel"
)

// minDualWeight keeps rounding errors from making a row look ever more attractive.
const minDualWeight = 1e-8

// dual runs the dual simplex from any basis. Perturbing the reduced costs into
// their ranges amounts to shifted costs, for which the basis is dual feasible;
// so there is no first phase, and a primal pass undoes the shift. It stops early once the objective has gained more than limit.
func (s *solver) dual(ctx context.Context, size, limit float64, pivots int) (end outcome, gain float64, err error) {
	s.computeDualWeights()
	s.perturb(&s.reduced, size)
	stalls := 0
	for range pivots {
		if err := ctx.Err(); err != nil {
			return finished, gain, err
		}
		row := s.values.MostViolated(tolerance)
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
		rho := s.rho
		for k := range s.basic {
			rho[k] = s.cells[k*s.stride+row]
			s.pairs[offsetOf(k)] = rho[k]
		}
		s.multiplyPairs()
		slot := s.reduced.Blocking(s.pivotRow, direction, s.dualTolerance/2, minPivot)
		if slot < 0 {
			return ray, gain, nil
		}
		weight := kernel.Dot(rho, rho)
		entering := s.variable(s.nonbasic[slot])
		s.transform(entering)
		if s.doubtful(entering, row) {
			return inaccurate, gain, nil
		}

		pivot := s.alpha[row]
		length := s.reduced.Room(slot, direction*pivot) / math.Abs(pivot)
		gain += length * math.Abs(excess)
		kernel.Axpy(s.reduced.Value, s.pivotRow, -direction*length)
		s.reduced.Value[slot] = -direction * length
		kernel.EliminateKnown(s.cells, s.alpha, row, rho[:len(s.basic)], s.tau)
		s.values.Step(s.alpha, s.tau, -excess/pivot, -2/pivot, weight/(pivot*pivot), minDualWeight)
		s.values.Weight[row] = max(minDualWeight, weight/(pivot*pivot))
		s.exchange(slot, row, excess/pivot, leavesAt)
		s.weightsStale = true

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

// computeDualWeights gives each row of the inverse its squared length.
func (s *solver) computeDualWeights() {
	clear(s.values.Weight[:len(s.basic)])
	for k := range s.basic {
		kernel.AddSquares(s.values.Weight, s.column(k))
	}
}
