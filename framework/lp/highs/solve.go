package highs

import (
	"cmp"
	"context"
	"fmt"

	"github.com/branchprice/bp/framework/lp"
)

// method is a value of the option simplex_strategy.
type method int

const (
	dualSimplex   method = 1
	primalSimplex method = 4
)

func (s *solver) Solve(ctx context.Context) (*lp.Solution, error) {
	if err := cmp.Or(s.edits.Err, ctx.Err()); err != nil {
		return nil, err
	}
	s.pending.send(s.in)
	if s.in.err != nil {
		return nil, s.in.err
	}
	if s.edits.Columns == 0 {
		return s.solveWithoutColumns(), s.in.err
	}

	warm := dualSimplex
	if s.primalReady && !s.basis.unsent {
		warm = primalSimplex
	}
	s.basis.send(s.in)
	s.done = ctx.Done()
	s.primalReady = false

	var status int32
	pivots := 0
	for attempt, method := range []method{warm, dualSimplex, primalSimplex} {
		if attempt > 0 { // the last run settled nothing, so start afresh
			s.in.c.clearSolver(s.in.h)
		}
		status = s.run(method)
		pivots += s.in.info("simplex_iteration_count")
		hasBasis := s.basis.fetch(s.in)
		switch {
		case status == modelOptimal && hasBasis:
			s.primalReady = true
			return s.readOptimum(pivots), nil
		case status == modelInfeasible:
			return &lp.Solution{Status: lp.Infeasible, Pivots: pivots}, nil
		case status == modelUnbounded:
			return &lp.Solution{Status: lp.Unbounded, Pivots: pivots}, nil
		case ctx.Err() != nil:
			return nil, ctx.Err()
		}
	}
	return nil, fmt.Errorf("highs: neither simplex method could solve the program (model status %d)", status)
}

// run returns the model status, which also tells of a failure.
func (s *solver) run(m method) int32 {
	if m != s.method {
		s.in.set("simplex_strategy", m)
		s.method = m
	}
	s.in.c.run(s.in.h)
	return s.in.c.modelStatus(s.in.h)
}

// cancelled is asked at every pivot. A time limit would miss a cancellation,
// and a run cut into slices would pivot differently from one day to the next.
func (s *solver) cancelled(int32, uintptr) bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

func (s *solver) readOptimum(pivots int) *lp.Solution {
	o := &s.optimum
	o.Status = lp.Optimal
	o.Objective = s.in.c.objective(s.in.h)
	o.Pivots = pivots
	o.Values, o.ReducedCosts = resized(o.Values, s.edits.Columns), resized(o.ReducedCosts, s.edits.Columns)
	o.Duals = resized(o.Duals, s.edits.Rows)
	s.in.c.getSolution(s.in.h, o.Values, o.ReducedCosts, nil, o.Duals)
	o.Basis.Rows, o.Basis.Columns = toPositions(o.Basis.Rows, s.basis.rows), toPositions(o.Basis.Columns, s.basis.columns)
	return o
}

func (s *solver) solveWithoutColumns() *lp.Solution {
	if !s.in.zeroIsFeasible() {
		return &lp.Solution{Status: lp.Infeasible}
	}
	solution := &lp.Solution{Status: lp.Optimal, Duals: make([]float64, s.edits.Rows)}
	for range s.edits.Rows {
		solution.Basis.Rows = append(solution.Basis.Rows, lp.Basic)
	}
	return solution
}
