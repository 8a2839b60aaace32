package framework_test

import (
	"context"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
)

// mistakenEngine calls the program infeasible in one of every period solves.
type mistakenEngine struct {
	lp.Solver
	period, solves int
}

func (e *mistakenEngine) Solve(ctx context.Context) (*lp.Solution, error) {
	e.solves++
	if e.solves%e.period == 0 {
		return &lp.Solution{Status: lp.Infeasible}, nil
	}
	return e.Solver.Solve(ctx)
}

// mistakenProber leaves the probes right, since an infeasible probe is no error.
type mistakenProber struct {
	*mistakenEngine
	lp.Prober
}

func mistakenEvery(period int) settings {
	return settings{LP: framework.Define("mistaken", "", func() lp.Solver {
		engine := simplex.New()
		return mistakenProber{&mistakenEngine{Solver: engine, period: period}, engine.(lp.Prober)}
	})}
}

func TestMasterOutlivesAFalseInfeasibility(t *testing.T) {
	eachModel(t, 200, func(m *model) {
		if r := solve(t, m, mistakenEvery(7)); !proved(r) {
			t.Errorf("the search ended with %s", r.Status)
		}
	})
	_, err := framework.Solve(t.Context(), triangle(), frameworktest.Complete(mistakenEvery(1)))
	wantError(t, err, "calls a feasible master infeasible")
}

func TestSearchWithASparseBasis(t *testing.T) {
	for _, rows := range []int{1, 5} {
		check(t, settings{LP: framework.Define("sparse", "", func() lp.Solver { return simplex.NewSparseFrom(rows) })}, 200)
	}
}
