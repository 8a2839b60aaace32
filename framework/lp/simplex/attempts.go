package simplex

import (
	"context"
	"errors"

	"github.com/branchprice/bp/framework/lp"
)

// attempt holds the settings of one try at a program.
type attempt struct {
	passes int
	// A long step that ends in a ray or a doubtful pivot leaves the basis infeasible, so only the first passes take such steps.
	longStepPasses          int
	perturbation, tolerance float64
}

// Near a singular basis, each pass may undo the last by its rounding errors. So each of the attempts after the first
// leaves that basis behind, and takes another way with a greater perturbation. The last also tolerates greater errors.
var attempts = []attempt{
	{passes: 50, longStepPasses: 8, perturbation: perturbation, tolerance: tolerance},
	{passes: 50, perturbation: 10 * perturbation, tolerance: tolerance},
	{passes: 200, perturbation: 100 * perturbation, tolerance: 100 * tolerance},
}

var errNoConvergence = errors.New("simplex: no convergence; the program may be badly scaled")

// solve makes one attempt after another, until one converges.
func (s *solver) solve(ctx context.Context, attempts []attempt) (*lp.Solution, error) {
	if s.edits.Err != nil {
		return nil, s.edits.Err
	}
	s.solution.Pivots = 0
	for _, a := range attempts {
		solution, err := s.optimise(ctx, a)
		if !errors.Is(err, errNoConvergence) {
			return solution, err
		}
		s.restart()
	}
	return nil, errNoConvergence
}

// restart returns to the basis of logicals, and forgets the weights.
func (s *solver) restart() {
	for j := range s.columns {
		s.columns[j].rest(lp.AtLower)
		s.columns[j].weight = 0
	}
	for i := range s.logicals {
		s.logicals[i].position = lp.Basic
		s.logicals[i].weight = 0
	}
	s.factored = false
}
