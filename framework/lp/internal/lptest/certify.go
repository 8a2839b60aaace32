package lptest

import (
	"context"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// Certify returns an error unless s is the right answer, whatever its status.
// It clears scratch and solves auxiliary programs with it. Their optima are
// verified, so scratch need not be trusted.
func (p *Program) Certify(ctx context.Context, s *lp.Solution, scratch lp.Solver) error {
	if s.Status == lp.Optimal {
		return p.Verify(s)
	}
	if s.Status != lp.Infeasible && s.Status != lp.Unbounded {
		return fmt.Errorf("the status is %v", s.Status)
	}
	violation, err := p.leastViolation().optimum(ctx, scratch)
	if err != nil {
		return err
	}
	if (violation > tolerance) != (s.Status == lp.Infeasible) {
		return fmt.Errorf("the status is %v, but the least violation of the rows is %v", s.Status, violation)
	}
	if s.Status == lp.Infeasible {
		return nil
	}
	slope, err := p.steepestRay().optimum(ctx, scratch)
	if err == nil && slope > -tolerance {
		return fmt.Errorf("the status is %v, but no ray lowers the cost", s.Status)
	}
	return err
}

func (p *Program) optimum(ctx context.Context, solver lp.Solver) (float64, error) {
	solver.Clear()
	p.Load(solver)
	s, err := solver.Solve(ctx)
	if err == nil {
		err = p.Verify(s)
	}
	if err != nil {
		return 0, fmt.Errorf("auxiliary program: %w\n%v", err, p)
	}
	return s.Objective, nil
}

// leastViolation returns a program whose optimum is 0 if p is feasible, and positive if not.
func (p *Program) leastViolation() *Program {
	q := &Program{}
	p.Load(q)
	largest := make([]float64, len(q.Rows))
	for j, column := range q.Columns {
		q.SetCost(j, 0)
		for k, i := range column.Entries.Index {
			largest[i] = max(largest[i], math.Abs(column.Entries.At(k)))
		}
	}
	for i, unit := range largest {
		if unit == 0 {
			unit = 1
		}
		for _, value := range []float64{unit, -unit} {
			q.AddColumns([]lp.Column{{Cost: 1, Upper: inf, Entries: lp.Vector{Index: []int{i}, Value: []float64{value}}}})
		}
	}
	return q
}

// steepestRay returns a program whose optimum is negative if a ray of p lowers the cost, and 0 if not.
func (p *Program) steepestRay() *Program {
	recede := func(bound float64) float64 {
		if math.IsInf(bound, 0) {
			return bound
		}
		return 0
	}
	q := &Program{}
	p.Load(q)
	for i, row := range q.Rows {
		q.SetRowBounds(i, recede(row.Lower), recede(row.Upper))
	}
	for j, column := range q.Columns {
		q.SetColumnBounds(j, max(-1, recede(column.Lower)), min(1, recede(column.Upper)))
	}
	return q
}
