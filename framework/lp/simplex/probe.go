package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// Probe implements [lp.Prober]: it runs one pass of the dual simplex on a copy of the solver.
func (s *solver) Probe(ctx context.Context, row lp.Row, limit float64, maxPivots int) (gain float64, pivots int, err error) {
	if s.shadow == nil {
		s.shadow = newSolver(0)
	}
	c := s.shadow
	c.copyFrom(s)
	before := c.Effort()
	defer func() {
		s.effort += c.Effort() - before
		c.sparse.giveBack(&s.sparse)
	}()
	c.AddRows([]lp.Row{row})
	if c.edits.Err != nil {
		return 0, 0, c.edits.Err
	}
	c.solution.Pivots = 0
	c.loaded = false
	c.reserve()
	if err := c.recompute(ctx, false); err != nil {
		return 0, 0, err
	}
	end, gain, err := c.dual(ctx, perturbation, limit, min(maxPivots, c.pivotLimit()))
	if end == ray {
		gain = math.Inf(1)
	}
	return gain, c.solution.Pivots, err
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
	s.factored = from.factored
	s.updates = from.updates
	switch {
	case !s.factored:
		s.sparse.rowwise.valid = false
	case s.isSparse():
		s.sparse.borrow(&from.sparse)
	default:
		s.dense.copyFrom(&from.dense)
	}
}
