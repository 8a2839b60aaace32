package lptest

import (
	"math"
	"testing"

	"github.com/branchprice/bp/framework/lp"
)

func TestVerifyAcceptsOnlyTheOptimum(t *testing.T) {
	p := standardForm([]float64{-2, -1}, []float64{1, 1, 4}, []float64{0, 1, 3})
	optimum := &lp.Solution{
		Status: lp.Optimal, Objective: -8,
		Values: []float64{4, 0}, Duals: []float64{-2, 0}, ReducedCosts: []float64{0, 1},
		Basis: lp.Basis{Rows: []lp.Position{lp.AtUpper, lp.Basic}, Columns: []lp.Position{lp.Basic, lp.AtLower}},
	}
	if err := p.Verify(optimum); err != nil {
		t.Fatal(err)
	}
	for name, spoil := range map[string]func(*lp.Solution){
		"status":            func(s *lp.Solution) { s.Status = lp.Infeasible },
		"objective":         func(s *lp.Solution) { s.Objective = -7.999 },
		"missing dual":      func(s *lp.Solution) { s.Duals = s.Duals[:1] },
		"infeasible point":  func(s *lp.Solution) { s.Values[0], s.Objective = 5, -10 },
		"interior point":    func(s *lp.Solution) { s.Values[0], s.Objective = 3, -6 },
		"NaN value":         func(s *lp.Solution) { s.Values[1] = math.NaN() },
		"sign of a dual":    func(s *lp.Solution) { s.Duals[0] = 2 },
		"reduced cost":      func(s *lp.Solution) { s.ReducedCosts[1] = 2 },
		"side of a row":     func(s *lp.Solution) { s.Basis.Rows[0] = lp.AtLower },
		"size of the basis": func(s *lp.Solution) { s.Basis.Columns[1] = lp.Basic },
		"another vertex": func(s *lp.Solution) {
			s.Objective, s.Values, s.Duals, s.ReducedCosts = -5, []float64{1, 3}, []float64{-2, 1}, []float64{0, 0}
			s.Basis = lp.Basis{Rows: []lp.Position{lp.AtUpper, lp.AtUpper}, Columns: []lp.Position{lp.Basic, lp.Basic}}
		},
	} {
		s := cloneSolution(optimum)
		spoil(s)
		if p.Verify(s) == nil {
			t.Errorf("%s: the fault went unnoticed", name)
		}
	}
}
