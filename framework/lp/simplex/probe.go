package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// maxProbePasses allows a probe to rebuild an inaccurate basis once.
const maxProbePasses = 2

// Probe implements [lp.Prober]: it runs the dual simplex on a copy of the solver.
func (s *solver) Probe(ctx context.Context, row lp.Row, limit float64, maxPivots int) (gain float64, pivots int, err error) {
	if s.shadow == nil {
		s.shadow = newSolver(0)
	}
	if s.isSparse() && s.factored && s.updates > 0 { // Many probes follow, and each would pay for the updates.
		s.factored = s.sparse.refactor(ctx)
		s.updates = 0
	}
	c := s.shadow
	c.copyFrom(s)
	before := c.Effort()
	defer func() {
		c.sparse.giveBack()
		s.effort += c.Effort() - before
	}()
	c.AddRows([]lp.Row{row})
	if c.edits.Err != nil {
		return 0, 0, c.edits.Err
	}
	gain, err = c.dualGain(ctx, limit, maxPivots)
	return gain, c.solution.Pivots, err
}

// dualGain returns what the dual simplex adds to the objective in so many pivots. It stops once that is more than limit.
func (s *solver) dualGain(ctx context.Context, limit float64, maxPivots int) (float64, error) {
	s.solution.Pivots = 0
	s.loaded = false
	s.reserve()
	total := 0.0
	for range maxProbePasses {
		if err := s.recompute(ctx, false); err != nil {
			return total, err
		}
		end, gain, err := s.dual(ctx, perturbation, limit-total, min(maxPivots-s.solution.Pivots, s.pivotLimit()))
		total += gain
		if end == ray {
			return math.Inf(1), nil
		}
		if end == finished || s.solution.Pivots == maxPivots {
			return total, err
		}
		s.factored = false
	}
	return total, nil
}

func (s *solver) copyFrom(from *solver) {
	s.edits.Rows, s.edits.Columns, s.edits.Err = from.edits.Rows, from.edits.Columns, from.edits.Err
	s.columns = append(s.columns[:0], from.columns...)
	s.logicals = append(s.logicals[:0], from.logicals...)
	for j := range s.columns {
		s.columns[j].extra = slices.Clip(s.columns[j].extra)
	}
	s.index = append(s.index[:0], from.index...)
	s.garbage = from.garbage
	s.basic = append(s.basic[:0], from.basic...)
	s.useBasis(from.isSparse())
	s.choice.sparseRows = math.MaxInt // The copy keeps its representation.
	if from.isSparse() {
		s.choice.sparseRows = 1
	}
	s.factored = from.factored
	s.updates = from.updates
	s.sparse.rowwise = rowwise{}
	if from.sparse.rowwise.valid { // A probe only appends a row, so it can share the others.
		s.sparse.rowwise = from.sparse.rowwise
	}
	switch {
	case !s.factored:
	case s.isSparse():
		s.sparse.borrow(&from.sparse)
	default:
		s.dense.copyFrom(&from.dense)
	}
}
