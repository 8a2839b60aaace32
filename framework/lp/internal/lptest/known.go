package lptest

import "github.com/branchprice/bp/framework/lp"

// knownProgram is a program with its answer.
type knownProgram struct {
	name      string
	program   *Program
	status    lp.Status
	objective float64
}

// knownPrograms returns the corner cases, and the classic programs on which a naive simplex cycles or crawls.
func knownPrograms() []knownProgram {
	both := lp.Vector{Index: []int{0, 1}}
	return []knownProgram{
		{"empty", &Program{}, lp.Optimal, 0},
		{"no columns", &Program{Rows: []lp.Row{{Upper: 1}, {Lower: -inf, Upper: inf}, {}}}, lp.Optimal, 0},
		{"no columns, infeasible", &Program{Rows: []lp.Row{{}, {Lower: 1, Upper: inf}}}, lp.Infeasible, 0},
		{"no rows", &Program{Columns: []lp.Column{
			{Cost: 2, Lower: 1, Upper: 3}, {Cost: -1, Lower: -inf, Upper: 5}, {Lower: -inf, Upper: inf}, {Lower: -inf, Upper: -2},
		}}, lp.Optimal, -3},
		{"no rows, unbounded", &Program{Columns: []lp.Column{{Cost: -1, Upper: inf}}}, lp.Unbounded, 0},
		{"no entries", standardForm([]float64{1, 2}, []float64{0, 0, 1}), lp.Optimal, 0},
		{"no entries, infeasible with a ray", standardForm([]float64{-1}, []float64{0, -1}), lp.Infeasible, 0},
		{"infeasible with a ray", standardForm([]float64{-1, -1}, []float64{1, -1, -1}, []float64{-1, 1, -1}), lp.Infeasible, 0},
		{"unbounded", standardForm([]float64{-1, -1}, []float64{1, -1, -1}, []float64{-1, 1, 2}), lp.Unbounded, 0},
		{"repeated rows and columns", &Program{
			Rows:    []lp.Row{{Lower: 2, Upper: 2}, {Lower: 2, Upper: 2}},
			Columns: []lp.Column{{Cost: 3, Lower: -inf, Upper: inf, Entries: both}, {Cost: 3, Lower: -inf, Upper: inf, Entries: both}},
		}, lp.Optimal, 6},
		{"Beale", standardForm([]float64{-0.75, 150, -0.02, 6},
			[]float64{0.25, -60, -0.04, 9, 0},
			[]float64{0.5, -90, -0.02, 3, 0},
			[]float64{0, 0, 1, 0, 1}), lp.Optimal, -0.05},
		{"Kuhn", standardForm([]float64{-2, -3, 1, 12},
			[]float64{-2, -9, 1, 9, 0},
			[]float64{1.0 / 3, 1, -1.0 / 3, -2, 0},
			[]float64{2, 3, -1, -12, 2}), lp.Optimal, -2},
		{"Chvátal", standardForm([]float64{-10, 57, 9, 24},
			[]float64{0.5, -5.5, -2.5, 9, 0},
			[]float64{0.5, -1.5, -0.5, 1, 0},
			[]float64{1, 0, 0, 0, 1}), lp.Optimal, -1},
		{"Hall and McKinnon", standardForm([]float64{-2.3, -2.15, 13.55, 0.4},
			[]float64{0.4, 0.2, -1.4, -0.2, 0},
			[]float64{-7.8, -1.4, 7.8, 0.4, 0}), lp.Unbounded, 0},
		{"Klee and Minty", standardForm([]float64{-8, -4, -2, -1},
			[]float64{1, 0, 0, 0, 5},
			[]float64{4, 1, 0, 0, 25},
			[]float64{8, 4, 1, 0, 125},
			[]float64{16, 8, 4, 1, 625}), lp.Optimal, -625},
	}
}

// standardForm returns min costs·x subject to Ax ≤ b and x ≥ 0, given the rows of [A b].
func standardForm(costs []float64, rows ...[]float64) *Program {
	p := &Program{}
	for _, cost := range costs {
		p.Columns = append(p.Columns, lp.Column{Cost: cost, Upper: inf})
	}
	for _, dense := range rows {
		row := lp.Row{Lower: -inf, Upper: dense[len(costs)]}
		for j, value := range dense[:len(costs)] {
			if value != 0 {
				appendEntry(&row.Entries, j, value)
			}
		}
		p.AddRows([]lp.Row{row})
	}
	return p
}
