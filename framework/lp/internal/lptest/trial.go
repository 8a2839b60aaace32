package lptest

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// patience turns an engine that cycles into a failure that names its program.
const patience = time.Minute

// trial keeps a program and some engines in step, and judges their answers.
type trial struct {
	t       *testing.T
	program *Program
	engines []lp.Solver
	scratch lp.Solver

	name   string // with solves, says how to reach a failure
	solves int
}

func newTrial(t *testing.T, newSolvers ...func() lp.Solver) *trial {
	open := func(newSolver func() lp.Solver) lp.Solver {
		solver := newSolver()
		t.Cleanup(func() {
			if err := solver.Close(); err != nil {
				t.Errorf("Close: %v", err)
			}
		})
		return solver
	}
	tr := &trial{t: t, program: &Program{}, scratch: open(newSolvers[0])}
	for _, newSolver := range newSolvers {
		tr.engines = append(tr.engines, open(newSolver))
	}
	return tr
}

// start replaces the program by a copy of p.
func (tr *trial) start(name string, p *Program) {
	tr.name, tr.solves, tr.program = name, 0, &Program{}
	for _, engine := range tr.engines {
		engine.Clear()
	}
	tr.edit(p.Load)
}

// edit applies a change, which must be the same on every call, to each engine and then to the program.
func (tr *trial) edit(change func(Editor)) {
	for _, engine := range tr.engines {
		change(engine)
	}
	change(tr.program)
}

func (tr *trial) setBasis(basis lp.Basis) {
	for _, engine := range tr.engines {
		engine.SetBasis(basis)
	}
}

// solve certifies and compares the answers of all engines, and returns a copy of the first.
func (tr *trial) solve() *lp.Solution {
	tr.t.Helper()
	tr.solves++
	ctx, cancel := context.WithTimeout(tr.t.Context(), patience)
	defer cancel()
	var first *lp.Solution
	for k, engine := range tr.engines {
		s, err := engine.Solve(ctx)
		if err == nil {
			err = tr.program.Certify(ctx, s, tr.scratch)
		}
		switch {
		case err != nil:
			tr.fail("engine %d: %v", k+1, err)
		case first == nil:
			first = cloneSolution(s)
		case s.Status != first.Status || s.Status == lp.Optimal && !near(s.Objective, first.Objective):
			tr.fail("engine 1 gives %v %v, and engine %d gives %v %v", first.Status, first.Objective, k+1, s.Status, s.Objective)
		}
	}
	return first
}

func (tr *trial) fail(format string, args ...any) {
	tr.t.Helper()
	tr.t.Fatalf("%s, solve %d: %s\n%v", tr.name, tr.solves, fmt.Sprintf(format, args...), tr.program)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 10*tolerance*(1+math.Abs(a)) }

func cloneSolution(s *lp.Solution) *lp.Solution {
	c := *s
	c.Values, c.Duals, c.ReducedCosts = slices.Clone(s.Values), slices.Clone(s.Duals), slices.Clone(s.ReducedCosts)
	c.Basis = lp.Basis{Rows: slices.Clone(s.Basis.Rows), Columns: slices.Clone(s.Basis.Columns)}
	return &c
}
