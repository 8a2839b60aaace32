package highs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/internal/lptest"
	"github.com/branchprice/bp/internal/testenv"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	if _, err := Version(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	m.Run()
}

func mustNew() lp.Solver {
	s, err := New()
	if err != nil {
		panic(err)
	}
	return s
}

// openSolver returns an engine that is closed with the test.
func openSolver(t *testing.T) *solver {
	s := mustNew().(*solver)
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

func solveAndVerify(ctx context.Context, s lp.Solver, p *lptest.Program) (*lp.Solution, error) {
	s.Clear()
	p.Load(s)
	solution, err := s.Solve(ctx)
	if err != nil {
		return nil, err
	}
	return solution, p.Verify(solution)
}

func TestContract(t *testing.T) { lptest.Run(t, mustNew) }

func TestCancellationStopsAtTheNextPivot(t *testing.T) {
	s := openSolver(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	events := 0
	s.in.listen(func(event int32, out uintptr) bool {
		events++
		if events == 20 {
			cancel()
		}
		return s.cancelled(event, out)
	}, onSimplexIteration)
	p := lptest.Partitioning(lptest.Seeded(0), 60, 300)
	if _, err := solveAndVerify(ctx, s, p); !errors.Is(err, context.Canceled) || events != 20 {
		t.Fatalf("got the error %v after %d events", err, events)
	}
	solution, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if err := p.Verify(solution); err != nil {
		t.Error(err)
	}
}

func TestUnsettledRunIsRetriedThenReported(t *testing.T) {
	s := openSolver(t)
	p := lptest.Partitioning(lptest.Seeded(0), 20, 50)
	runsToSpoil := 2
	s.in.listen(func(int32, uintptr) bool {
		runsToSpoil--
		return runsToSpoil >= 0
	}, onSimplexIteration)
	if _, err := solveAndVerify(t.Context(), s, p); err != nil {
		t.Error(err)
	}
	runsToSpoil = 3
	if _, err := solveAndVerify(t.Context(), s, p); err == nil || !strings.Contains(err.Error(), "neither simplex method") {
		t.Errorf("got the error %v", err)
	}
}

func TestRefusedEditFailsUntilClear(t *testing.T) {
	s := openSolver(t)
	s.AddRows([]lp.Row{{}})
	s.AddColumns([]lp.Column{{Entries: lp.Vector{Index: []int{0}, Value: []float64{1e30}}}})
	s.DeleteColumns([]int{0})
	for range 2 {
		if _, err := s.Solve(t.Context()); err == nil || !strings.Contains(err.Error(), "too large") {
			t.Errorf("got the error %v", err)
		}
	}
	if _, err := solveAndVerify(t.Context(), s, lptest.Assignment(lptest.Seeded(0), 3)); err != nil {
		t.Error(err)
	}
}

func TestUseAfterCloseIsAnError(t *testing.T) {
	s := openSolver(t)
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := solveAndVerify(t.Context(), s, lptest.Assignment(lptest.Seeded(0), 3)); !errors.Is(err, errClosed) {
		t.Errorf("got the error %v", err)
	}
}
