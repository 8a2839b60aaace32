package reduced

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
)

var inf = math.Inf(1)

func newEngine() *Engine { return New(simplex.New(), Settings{Split: 2, Sweeps: 3}) }

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

func subset(r *rand.Rand, size, count int) []int {
	return slices.Sorted(slices.Values(r.Perm(size)[:min(size, count)]))
}

// randomVector is mostly a run of ones, so that many rows are covered alike.
func randomVector(r *rand.Rand, size int) (v lp.Vector) {
	for i, length := r.IntN(size+1)-2, 1+r.IntN(6); length > 0; i, length = i+1, length-1 {
		if i >= 0 && i < size {
			v.Index = append(v.Index, i)
		}
	}
	if r.IntN(10) == 0 {
		slices.Reverse(v.Index)
		for range v.Index {
			v.Value = append(v.Value, pick(r, 1., 1, 2, -1))
		}
	}
	return v
}

func rowBounds(r *rand.Rand) (lower, upper float64) {
	b := pick(r, [2]float64{1, inf}, [2]float64{1, 1})
	if r.IntN(6) == 0 {
		b = pick(r, [2]float64{-inf, 3}, [2]float64{0, inf}, [2]float64{1, 2})
	}
	return b[0], b[1]
}

// columnBounds are unusual one time in odds.
func columnBounds(r *rand.Rand, odds int) (lower, upper float64) {
	if r.IntN(odds) > 0 {
		return 0, inf
	}
	b := pick(r, [2]float64{0, 0}, [2]float64{0, 0.5}, [2]float64{0.25, 1}, [2]float64{-1, 0}, [2]float64{-inf, inf})
	return b[0], b[1]
}

// randomEdit returns a valid edit of any kind, for a program of m rows and n columns.
func randomEdit(r *rand.Rand, m, n int) func(lp.Solver) {
	switch kind := r.IntN(14); {
	case kind == 0 || m < 8:
		row := lp.Row{Entries: randomVector(r, n)}
		row.Lower, row.Upper = rowBounds(r)
		return func(s lp.Solver) { s.AddRows([]lp.Row{row}) }
	case kind > 6 || n < 16:
		c := lp.Column{Cost: float64(r.IntN(9)), Entries: randomVector(r, m)}
		c.Lower, c.Upper = columnBounds(r, 12)
		return func(s lp.Solver) { s.AddColumns([]lp.Column{c}) }
	case kind == 1:
		rows := subset(r, m, r.IntN(3))
		return func(s lp.Solver) { s.DeleteRows(rows) }
	case kind == 2:
		columns := subset(r, n, r.IntN(5))
		return func(s lp.Solver) { s.DeleteColumns(columns) }
	case kind == 3:
		i := r.IntN(m)
		lower, upper := rowBounds(r)
		return func(s lp.Solver) { s.SetRowBounds(i, lower, upper) }
	case kind == 4:
		j := r.IntN(n)
		lower, upper := columnBounds(r, 2)
		return func(s lp.Solver) { s.SetColumnBounds(j, lower, upper) }
	case kind == 5:
		j, cost := r.IntN(n), float64(r.IntN(9)-1)
		return func(s lp.Solver) { s.SetCost(j, cost) }
	}
	basis := lp.Basis{Rows: make([]lp.Position, m), Columns: make([]lp.Position, n)}
	for _, j := range subset(r, n, r.IntN(5)) {
		basis.Columns[j] = pick(r, lp.Basic, lp.AtUpper)
	}
	return func(s lp.Solver) { s.SetBasis(basis) }
}

// certify checks that a solution is feasible, and that its duals prove it optimal for the whole program.
func certify(p *program, s *lp.Solution) error {
	const slack = 1e-7
	optimal := func(lower, value, upper, price float64) bool {
		return value >= lower-slack && value <= upper+slack && (price < slack || value < lower+slack) && (price > -slack || value > upper-slack)
	}
	activity, basic := make([]float64, len(p.rows)), 0
	for j, c := range p.columns {
		c.Entries.AddTo(activity, s.Values[j])
		price := c.Cost - c.Entries.Dot(s.Duals)
		if !optimal(c.Lower, s.Values[j], c.Upper, price) || math.Abs(price-s.ReducedCosts[j]) > slack {
			return fmt.Errorf("column %d, %v, is %v at a reduced cost of %v", j, c.Column, s.Values[j], price)
		}
	}
	for i, row := range p.rows {
		if !optimal(row.Lower, activity[i], row.Upper, s.Duals[i]) {
			return fmt.Errorf("row %d, %v, is %v at a dual of %v", i, row, activity[i], s.Duals[i])
		}
	}
	for _, at := range slices.Concat(s.Basis.Rows, s.Basis.Columns) {
		if at == lp.Basic {
			basic++
		}
	}
	if basic != len(p.rows) {
		return fmt.Errorf("the basis has %d members for %d rows", basic, len(p.rows))
	}
	return nil
}

func TestAgreesWithAPlainEngineThroughAnyEdits(t *testing.T) {
	seeds := uint64(600)
	if testing.Short() {
		seeds = 60
	}
	e, plain := newEngine(), simplex.New()
	statuses, smaller, splits, merges := map[lp.Status]int{}, 0, 0, 0
	for seed := range seeds {
		r, groups := rand.New(rand.NewPCG(seed, 0)), 0
		e.Clear()
		plain.Clear()
		for step := range 100 {
			edit := randomEdit(r, len(e.rows), len(e.columns))
			edit(e)
			edit(plain)
			if r.IntN(2) == 0 {
				continue
			}
			want, err := plain.Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			solves := e.Work.Solves
			got, err := e.Solve(t.Context())
			switch {
			case err != nil:
			case got.Status != want.Status || got.Status == lp.Optimal && math.Abs(got.Objective-want.Objective) > 1e-7:
				err = fmt.Errorf("got %v %v, want %v %v", got.Status, got.Objective, want.Status, want.Objective)
			case got.Status == lp.Optimal:
				err = certify(&e.program, got)
			}
			if err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			statuses[got.Status]++
			if got.Status == lp.Optimal && len(e.incompatible) > 0 {
				smaller++
			}
			splits += e.Work.Solves - solves - 1
			if len(e.groups.Members) < groups-2 {
				merges++
			}
			groups = len(e.groups.Members)
		}
	}
	if len(statuses) < 3 || 4*smaller < statuses[lp.Optimal] || splits == 0 || merges == 0 {
		t.Errorf("the statuses were %v; %d optima left columns out, after %d splits and %d merges", statuses, smaller, splits, merges)
	}
}

// pair loads two covering rows and a column that covers both.
func pair(e *Engine) {
	e.AddRows([]lp.Row{{Lower: 1, Upper: inf}, {Lower: 1, Upper: inf}})
	e.AddColumns([]lp.Column{{Cost: 10, Upper: inf, Entries: lp.Vector{Index: []int{0, 1}}}})
}

func TestGroupsSplitOnlyWhenNoSharingWillDo(t *testing.T) {
	e := newEngine()
	pair(e)
	for _, step := range []struct {
		cost      float64
		row       int
		objective float64
		groups    int
	}{{20, 0, 10, 2}, {7, 0, 10, 1}, {8, 1, 10, 1}, {2, 1, 9, 2}} {
		rows := []int{step.row}
		e.AddColumns([]lp.Column{{Cost: step.cost, Upper: inf, Entries: lp.Vector{Index: rows}}})
		rows[0] = -1 // the engine has its own copy
		s, err := e.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if s.Objective != step.objective || len(e.groups.Members) != step.groups {
			t.Errorf("%+v: got %v with the groups %v", step, s.Objective, e.groups.Members)
		}
	}
}

func TestInvalidEditsFailUntilClear(t *testing.T) {
	column := func(v lp.Vector) func(*Engine) {
		return func(e *Engine) { e.AddColumns([]lp.Column{{}, {Entries: v}}) }
	}
	for name, edit := range map[string]func(*Engine){
		"entry beyond the rows":    column(lp.Vector{Index: []int{2}}),
		"negative index":           column(lp.Vector{Index: []int{-1}}),
		"repeated index":           column(lp.Vector{Index: []int{1, 1}}),
		"too few values":           column(lp.Vector{Index: []int{0, 1}, Value: []float64{1}}),
		"NaN entry":                column(lp.Vector{Index: []int{0}, Value: []float64{math.NaN()}}),
		"entry beyond the columns": func(e *Engine) { e.AddRows([]lp.Row{{Entries: lp.Vector{Index: []int{1}}}}) },
		"crossed new row":          func(e *Engine) { e.AddRows([]lp.Row{{Lower: 1}}) },
		"deleting a missing row":   func(e *Engine) { e.DeleteRows([]int{2}) },
		"deleting twice":           func(e *Engine) { e.DeleteColumns([]int{0, 0}) },
		"bounds of a missing row":  func(e *Engine) { e.SetRowBounds(2, 0, 1) },
		"infinite lower bound":     func(e *Engine) { e.SetColumnBounds(0, inf, inf) },
		"infinite cost":            func(e *Engine) { e.SetCost(0, inf) },
		"basis of another size":    func(e *Engine) { e.SetBasis(lp.Basis{}) },
	} {
		e := newEngine()
		pair(e)
		edit(e)
		pair(e)
		if _, err := e.Solve(t.Context()); err == nil {
			t.Errorf("%s: no error", name)
		}
		e.Clear()
		pair(e)
		if s, err := e.Solve(t.Context()); err != nil || s.Objective != 10 {
			t.Errorf("%s, then Clear: %v, %v", name, s, err)
		}
	}
}

func TestSolvesAgainAfterCancellation(t *testing.T) {
	e := newEngine()
	pair(e)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := e.Solve(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
	if s, err := e.Solve(t.Context()); err != nil || s.Objective != 10 {
		t.Errorf("then %v, %v", s, err)
	}
}
