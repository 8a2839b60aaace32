package lpbench

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// tape holds the calls that an engine was given, grouped by the solve that they lead to.
type tape []step

type step struct {
	edits     []func(lp.Solver)
	status    lp.Status
	objective float64
}

// play repeats the calls on an engine, checks that it reaches the same optima, and counts its pivots.
func (t tape) play(ctx context.Context, engine lp.Solver) (pivots int, err error) {
	for i, s := range t {
		for _, edit := range s.edits {
			edit(engine)
		}
		solution, err := engine.Solve(ctx)
		if err != nil {
			return 0, fmt.Errorf("solve %d: %w", i, err)
		}
		if solution.Status != s.status || !(math.Abs(solution.Objective-s.objective) <= 1e-6*(1+math.Abs(s.objective))) {
			return 0, fmt.Errorf("solve %d is %v at %g, but was %v at %g", i, solution.Status, solution.Objective, s.status, s.objective)
		}
		pivots += solution.Pivots
	}
	return pivots, nil
}

// recorder is an engine that copies its calls to a tape, since the master reuses the memory of their arguments.
type recorder struct {
	engine  lp.Solver
	tape    tape
	pending []func(lp.Solver)
	// full is called once the tape has limit solves.
	limit int
	full  func()
}

func (r *recorder) edit(edit func(lp.Solver)) {
	r.pending = append(r.pending, edit)
	edit(r.engine)
}

func (r *recorder) Solve(ctx context.Context) (*lp.Solution, error) {
	solution, err := r.engine.Solve(ctx)
	if err != nil {
		return nil, err
	}
	r.tape, r.pending = append(r.tape, step{r.pending, solution.Status, solution.Objective}), nil
	if len(r.tape) == r.limit {
		r.full()
	}
	return solution, nil
}

func cloned(v lp.Vector) lp.Vector {
	return lp.Vector{Index: slices.Clone(v.Index), Value: slices.Clone(v.Value)}
}

func (r *recorder) AddRows(rows []lp.Row) {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Entries = cloned(rows[i].Entries)
	}
	r.edit(func(s lp.Solver) { s.AddRows(rows) })
}

func (r *recorder) AddColumns(columns []lp.Column) {
	columns = slices.Clone(columns)
	for j := range columns {
		columns[j].Entries = cloned(columns[j].Entries)
	}
	r.edit(func(s lp.Solver) { s.AddColumns(columns) })
}

func (r *recorder) DeleteRows(indices []int) {
	indices = slices.Clone(indices)
	r.edit(func(s lp.Solver) { s.DeleteRows(indices) })
}

func (r *recorder) DeleteColumns(indices []int) {
	indices = slices.Clone(indices)
	r.edit(func(s lp.Solver) { s.DeleteColumns(indices) })
}

func (r *recorder) SetRowBounds(row int, lower, upper float64) {
	r.edit(func(s lp.Solver) { s.SetRowBounds(row, lower, upper) })
}

func (r *recorder) SetColumnBounds(column int, lower, upper float64) {
	r.edit(func(s lp.Solver) { s.SetColumnBounds(column, lower, upper) })
}

func (r *recorder) SetCost(column int, cost float64) {
	r.edit(func(s lp.Solver) { s.SetCost(column, cost) })
}

func (r *recorder) SetBasis(basis lp.Basis) {
	basis = lp.Basis{Rows: slices.Clone(basis.Rows), Columns: slices.Clone(basis.Columns)}
	r.edit(func(s lp.Solver) { s.SetBasis(basis) })
}

func (r *recorder) Clear() { r.edit(lp.Solver.Clear) }

func (r *recorder) Close() error { return r.engine.Close() }
