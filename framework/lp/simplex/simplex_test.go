package simplex

import (
	"context"
	"math"
	"testing"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/framework/lp/internal/lptest"
	"github.com/branchprice/bp/internal/testenv"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	m.Run()
}

// fickle changes the representation of its basis before each solve.
type fickle struct{ *solver }

func (f fickle) Solve(ctx context.Context) (*lp.Solution, error) {
	f.choice.sparseRows = 1
	if f.isSparse() {
		f.choice.sparseRows = math.MaxInt
	}
	return f.solver.Solve(ctx)
}

// forEachBasis runs a test with each way to keep the basis of a small program.
func forEachBasis(t *testing.T, test func(t *testing.T, newEngine func() lp.Solver)) {
	for name, newEngine := range map[string]func() lp.Solver{
		"dense":               New,
		"sparse":              func() lp.Solver { return NewSparseFrom(1) },
		"sparse from 13 rows": func() lp.Solver { return NewSparseFrom(13) },
		"each in turn":        func() lp.Solver { return fickle{newSolver(0)} },
	} {
		t.Run(name, func(t *testing.T) { test(t, newEngine) })
	}
}

func TestContract(t *testing.T) { forEachBasis(t, lptest.Run) }

// relapsing gives up on its first attempt after one pass, and then makes a later attempt.
type relapsing struct {
	*solver
	later attempt
}

func (r relapsing) Solve(ctx context.Context) (*lp.Solution, error) {
	first := attempts[0]
	first.passes = 1
	return r.solve(ctx, []attempt{first, r.later})
}

func TestLaterAttemptsReachTheOptimum(t *testing.T) {
	lptest.Compare(t, func() lp.Solver { return relapsing{newSolver(0), attempts[1]} }, func() lp.Solver { return relapsing{newSolver(1), attempts[2]} })
}

func TestAgreesWithHiGHS(t *testing.T) {
	lptest.Compare(t, New, func() lp.Solver {
		reference, err := highs.New()
		if err != nil {
			panic(err)
		}
		return reference
	})
}

func TestPivotsAllocateNothing(t *testing.T) {
	program, s := lptest.Covering(lptest.Seeded(1), 40, 400), New()
	program.Load(s)
	cold := lp.Basis{Rows: make([]lp.Position, len(program.Rows)), Columns: make([]lp.Position, len(program.Columns))}
	pivots := 0
	allocations := testing.AllocsPerRun(5, func() {
		s.SetBasis(cold)
		solution, err := s.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		pivots = solution.Pivots
	})
	if pivots < 20 || allocations > 0 {
		t.Errorf("%d pivots made %v allocations", pivots, allocations)
	}
}

// A fault in an update is repaired by the next refactoring, so it shows only in the count of those.
func TestLongPassesKeepTheirInverse(t *testing.T) {
	s := New().(*solver)
	lptest.Covering(lptest.Seeded(2), 150, 900).Load(s)
	solution, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if solution.Pivots < 200 || s.updates != solution.Pivots {
		t.Errorf("the inverse was rebuilt %d pivots before the last of %d", s.updates, solution.Pivots)
	}
}

func TestProbeMatchesSolving(t *testing.T) { forEachBasis(t, testProbeMatchesSolving) }

func testProbeMatchesSolving(t *testing.T, newEngine func() lp.Solver) {
	for seed := range 200 {
		program, s, reference := lptest.Covering(lptest.Seeded(seed), 12, 40), newEngine(), New()
		program.Load(s)
		program.Load(reference)
		solution, err := s.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		row := lp.Row{Lower: 1.5, Upper: math.Inf(1), Entries: lp.Vector{Index: []int{seed % 7, 9, 20}, Value: []float64{1, 2, 0.5}}}
		before := solution.Objective
		gain, _, err := s.(lp.Prober).Probe(t.Context(), row, math.Inf(1), math.MaxInt)
		if err != nil {
			t.Fatal(err)
		}
		reference.AddRows([]lp.Row{row})
		want, err := reference.Solve(t.Context())
		if err != nil || want.Status != lp.Optimal || math.Abs(before+gain-want.Objective) > 1e-3 {
			t.Fatalf("seed %d: %g and a gain of %g, but solving gives %+v, %v", seed, before, gain, want, err)
		}
		if again, err := s.Solve(t.Context()); err != nil || again.Pivots > 0 || math.Abs(again.Objective-before) > 1e-9 {
			t.Fatalf("seed %d: the probe changed the program", seed)
		}
	}
}

// Long probes outlast the factors that they borrow.
func TestSparseProbesLeaveTheFactorsIntact(t *testing.T) {
	program := lptest.Partitioning(lptest.Seeded(3), 80, 500)
	s := newSolver(1)
	program.Load(s)
	base := solveOptimally(t, s, program)
	before := base.Objective
	used := usedColumns(base)
	for count := 1; count < len(used); count += 4 {
		row := lp.Row{Entries: lp.Vector{Index: used[:count]}}
		gain, all, err := s.Probe(t.Context(), row, math.Inf(1), math.MaxInt)
		reference := New()
		program.Load(reference)
		reference.AddRows([]lp.Row{row})
		want, _ := reference.Solve(t.Context())
		if err != nil || want.Status == lp.Optimal && math.Abs(before+gain-want.Objective) > 1e-3 {
			t.Fatalf("without %d columns: %g and a gain of %g, %v; want %g", count, before, gain, err, want.Objective)
		}
		if _, pivots, _ := s.Probe(t.Context(), row, math.Inf(1), 3); all > 10 && pivots != 3 {
			t.Fatalf("without %d columns: a probe of 3 pivots made %d", count, pivots)
		}
	}
	if s.shadow.sparse.factors.Nonzeros() == 0 {
		t.Error("no probe made factors of its own")
	}
	if again := solveOptimally(t, s, program); again.Pivots > 0 {
		t.Errorf("the probes left a basis that takes %d pivots", again.Pivots)
	}
}

// The factors of random sets fill in, so a program that starts with them must change to the inverse in the course of a solve.
func TestDenseFactorsGiveWayToTheInverse(t *testing.T) {
	program := lptest.Partitioning(lptest.Seeded(4), minSparseRows, 4*minSparseRows)
	s := newSolver(0)
	program.Load(s)
	solveOptimally(t, s, program)
	if s.choice.changes == 0 {
		t.Error("the engine kept the factors")
	}
}

func solveOptimally(t *testing.T, s lp.Solver, program *lptest.Program) *lp.Solution {
	t.Helper()
	solution, err := s.Solve(t.Context())
	if err != nil || solution.Status != lp.Optimal {
		t.Fatalf("got %+v, %v", solution, err)
	}
	if err := program.Verify(solution); err != nil {
		t.Fatal(err)
	}
	return solution
}

func usedColumns(solution *lp.Solution) (used []int) {
	for j, value := range solution.Values {
		if value > 1e-6 {
			used = append(used, j)
		}
	}
	return used
}
