package lptest

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// Run tests an engine against the whole contract of [lp.Solver].
// It closes the engines that it takes from newSolver.
func Run(t *testing.T, newSolver func() lp.Solver) {
	for _, test := range []struct {
		name string
		run  func(*trial)
	}{
		{"known programs", testKnownPrograms},
		{"copies its input", testCopiesInput},
		{"invalid edits", testInvalidEdits},
		{"keeps an optimal basis", testKeepsOptimalBasis},
		{"starts warm", testStartsWarm},
		{"cancelled before", testCancelledBefore},
		{"cancelled during", testCancelledDuring},
	} {
		t.Run(test.name, func(t *testing.T) { test.run(newTrial(t, newSolver)) })
	}
	playScenarios(t, newSolver)
}

// Compare gives two engines the same programs and edits, and requires the same
// status and objective from both. Failures call them engines 1 and 2.
func Compare(t *testing.T, newA, newB func() lp.Solver) { playScenarios(t, newA, newB) }

func testKnownPrograms(tr *trial) {
	for _, known := range knownPrograms() {
		tr.start(known.name, known.program)
		for range 2 {
			if s := tr.solve(); s.Status != known.status || s.Status == lp.Optimal && !near(s.Objective, known.objective) {
				tr.fail("got %v %v, want %v %v", s.Status, s.Objective, known.status, known.objective)
			}
		}
	}
}

func testCopiesInput(tr *trial) {
	tr.start("overwritten arguments", Covering(Seeded(0), 5, 10))
	tr.edit(func(e Editor) {
		entries := lp.Vector{Index: []int{1, 3}, Value: []float64{2, 3}}
		columns := []lp.Column{{Cost: 0.5, Upper: 1, Entries: entries}}
		rows := []lp.Row{{Lower: 2, Upper: inf, Entries: entries}}
		deleted := []int{2}
		e.AddColumns(columns)
		e.AddRows(rows)
		e.DeleteRows(deleted)
		e.DeleteColumns(deleted)
		clear(entries.Index)
		clear(entries.Value)
		clear(columns)
		clear(rows)
		clear(deleted)
	})
	tr.solve()
}

func testInvalidEdits(tr *trial) {
	nan := math.NaN()
	column := func(entries lp.Vector) func(lp.Solver) {
		return func(s lp.Solver) { s.AddColumns([]lp.Column{{}, {Entries: entries}}) }
	}
	valid := Covering(Seeded(0), 3, 2)
	for name, edit := range map[string]func(lp.Solver){
		"entry beyond the rows":    column(lp.Vector{Index: []int{3}}),
		"negative index":           column(lp.Vector{Index: []int{-1}}),
		"repeated index":           column(lp.Vector{Index: []int{1, 1}}),
		"too few values":           column(lp.Vector{Index: []int{0, 1}, Value: []float64{1}}),
		"NaN entry":                column(lp.Vector{Index: []int{0}, Value: []float64{nan}}),
		"entry beyond the columns": func(s lp.Solver) { s.AddRows([]lp.Row{{Entries: lp.Vector{Index: []int{5}}}}) },
		"crossed new row":          func(s lp.Solver) { s.AddRows([]lp.Row{{Lower: 1}}) },
		"infinite cost":            func(s lp.Solver) { s.AddColumns([]lp.Column{{Cost: inf}}) },
		"deleting a missing row":   func(s lp.Solver) { s.DeleteRows([]int{3}) },
		"deleting twice":           func(s lp.Solver) { s.DeleteColumns([]int{1, 1}) },
		"deleting out of order":    func(s lp.Solver) { s.DeleteColumns([]int{2, 1}) },
		"bounds of a missing row":  func(s lp.Solver) { s.SetRowBounds(3, 0, 1) },
		"NaN bound":                func(s lp.Solver) { s.SetRowBounds(0, nan, 1) },
		"crossed bounds":           func(s lp.Solver) { s.SetColumnBounds(0, 2, 1) },
		"infinite lower bound":     func(s lp.Solver) { s.SetColumnBounds(0, inf, inf) },
		"cost of a missing column": func(s lp.Solver) { s.SetCost(5, 1) },
		"NaN cost":                 func(s lp.Solver) { s.SetCost(0, nan) },
		"basis of another size":    func(s lp.Solver) { s.SetBasis(lp.Basis{}) },
	} {
		tr.start(name, valid)
		tr.solve()
		engine := tr.engines[0]
		edit(engine)
		for range 2 {
			if _, err := engine.Solve(tr.t.Context()); err == nil {
				tr.fail("no error")
			}
			valid.Load(engine)
		}
		tr.start(name+", then Clear", valid)
		tr.solve()
	}
}

func testKeepsOptimalBasis(tr *trial) {
	p := packing(Seeded(0), 30, 40)
	tr.start("no degeneracy", p)
	s := tr.solve()
	optimal := s.Basis
	stillOptimal := func(after string) {
		s = tr.solve()
		if s.Pivots != 0 {
			tr.fail("%d pivots after %s, want none", s.Pivots, after)
		}
	}
	stillOptimal("no edit")
	tr.start("no degeneracy", p)
	tr.setBasis(optimal)
	stillOptimal("SetBasis with the optimal basis")
	tr.edit(func(e Editor) { e.AddColumns([]lp.Column{{Cost: 1, Upper: inf, Entries: lp.Vector{Index: []int{0}}}}) })
	stillOptimal("adding a useless column")
	tr.edit(func(e Editor) { e.AddRows([]lp.Row{{Lower: -1, Upper: inf, Entries: lp.Vector{Index: []int{0}}}}) })
	stillOptimal("adding a slack row")
	tr.edit(func(e Editor) { e.DeleteColumns(where(s.Basis.Columns, false)) })
	stillOptimal("deleting the unused columns")
	tr.edit(func(e Editor) { e.DeleteRows(where(s.Basis.Rows, true)) })
	stillOptimal("deleting the slack rows")
}

// testStartsWarm makes small edits that spoil the basis, and expects far fewer pivots than from scratch.
func testStartsWarm(tr *trial) {
	for name, edit := range map[string]func(e Editor, tightRow, usedColumn int){
		"deleting a basic column": func(e Editor, _, j int) { e.DeleteColumns([]int{j}) },
		"deleting a tight row":    func(e Editor, i, _ int) { e.DeleteRows([]int{i}) },
		"fixing a basic column":   func(e Editor, _, j int) { e.SetColumnBounds(j, 0, 0) },
		"moving a tight row":      func(e Editor, i, _ int) { e.SetRowBounds(i, -inf, 9.5) },
		"changing a cost":         func(e Editor, _, j int) { e.SetCost(j, 0) },
	} {
		cold, warm := 0, 0
		for seed := range 5 {
			tr.start(name, packing(Seeded(seed), 60, 120))
			s := tr.solve()
			tr.edit(func(e Editor) { edit(e, where(s.Basis.Rows, false)[0], where(s.Basis.Columns, true)[0]) })
			cold += s.Pivots
			warm += tr.solve().Pivots
		}
		if 2*warm >= cold {
			tr.fail("%d pivots after the edit, against %d from scratch", warm, cold)
		}
	}
}

func testCancelledBefore(tr *trial) {
	cancelled, cancel := context.WithCancel(tr.t.Context())
	cancel()
	expired, cancel := context.WithTimeout(tr.t.Context(), -time.Second)
	defer cancel()
	for _, ctx := range []context.Context{cancelled, expired} {
		tr.start(ctx.Err().Error(), Covering(Seeded(0), 10, 30))
		if _, err := tr.engines[0].Solve(ctx); !errors.Is(err, ctx.Err()) {
			tr.fail("got the error %v", err)
		}
		tr.solve()
	}
}

// testCancelledDuring stops a long solve ever later, and edits the program in whatever state that leaves.
func testCancelledDuring(tr *trial) {
	tr.start("long solve", Partitioning(Seeded(0), 250, 2000))
	for wait := time.Millisecond; wait < 10*time.Millisecond; wait *= 2 {
		ctx, cancel := context.WithCancel(tr.t.Context())
		timer := time.AfterFunc(wait, cancel)
		s, err := tr.engines[0].Solve(ctx)
		timer.Stop()
		cancel()
		if err == nil { // a busy machine may fire the timer late
			err = tr.program.Verify(s)
		}
		if err != nil && !errors.Is(err, context.Canceled) {
			tr.fail("cancelled after %v: %v", wait, err)
		}
		last := len(tr.program.Columns) - 1
		tr.edit(func(e Editor) { e.DeleteColumns([]int{last}) })
	}
	tr.solve()
}
