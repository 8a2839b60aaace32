package highs

import (
	"runtime"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/internal/lptest"
)

// These tests pin the behaviour of HiGHS that shapes this package.

func solvedSolver(t *testing.T) (*solver, *lp.Solution) {
	t.Helper()
	s := openSolver(t)
	solution, err := solveAndVerify(t.Context(), s, lptest.Partitioning(lptest.Seeded(0), 20, 50))
	if err != nil {
		t.Fatal(err)
	}
	return s, solution
}

func onAnotherThread(f func()) {
	done := make(chan struct{})
	go func() {
		runtime.LockOSThread() // never unlocked, so the thread ends too
		defer close(done)
		f()
	}()
	<-done
}

func TestSchedulerBelongsToItsThreadUntilAnyDestroy(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	s, _ := solvedSolver(t)
	other, _ := solvedSolver(t)
	s.in.set("threads", 2)
	if s.in.c.run(s.in.h) != callFailed {
		t.Error("a scheduler of one thread ran two")
	}
	onAnotherThread(func() {
		s.in.c.resetScheduler(1)
		defer s.in.c.resetScheduler(1)
		if s.in.c.run(s.in.h) == callFailed {
			t.Error("another thread shares the scheduler")
		}
	})
	other.in.destroy()
	if s.in.c.run(s.in.h) == callFailed {
		t.Error("destroying another instance kept the scheduler")
	}
	s.in.c.resetScheduler(1)
}

func TestSingleThreadedInstanceMayChangeThreads(t *testing.T) {
	s, p := openSolver(t), lptest.Partitioning(lptest.Seeded(0), 30, 100)
	p.Load(s)
	for j := 30; j < 130; j++ {
		onAnotherThread(func() {
			defer s.in.c.resetScheduler(1)
			s.SetColumnBounds(j, 0, 0)
			p.SetColumnBounds(j, 0, 0)
			solution, err := s.Solve(t.Context())
			if err == nil {
				err = p.Verify(solution)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestTimeLimitAccumulatesOverRuns(t *testing.T) {
	s, _ := solvedSolver(t)
	s.in.set("time_limit", 0.05) // far more than one run needs
	for range 100_000 {
		s.in.c.clearSolver(s.in.h)
		if s.run(dualSimplex) == modelTimeLimit {
			s.in.c.clearSolver(s.in.h)
			if status := s.run(dualSimplex); status != modelTimeLimit {
				t.Errorf("the next run had model status %d", status)
			}
			return
		}
	}
	t.Error("the limit was never reached")
}

func TestIntegersHave32Bits(t *testing.T) {
	in := openSolver(t).in
	if size := in.c.sizeofInt(in.h); size != 4 {
		t.Errorf("HighsInt has %d bytes", size)
	}
}

func TestDeletingABasicColumnDropsTheBasis(t *testing.T) {
	for position, kept := range map[lp.Position]bool{lp.AtLower: true, lp.Basic: false} {
		s, solution := solvedSolver(t)
		column := 20 + slices.Index(solution.Basis.Columns[20:], position)
		fresh, _ := solvedSolver(t)
		s.DeleteColumns([]int{column})
		fresh.DeleteColumns([]int{column})
		fresh.in.c.clearSolver(fresh.in.h)
		s.run(dualSimplex) // not Solve, which would restore the basis
		fresh.run(dualSimplex)
		pivots, cold := s.in.info("simplex_iteration_count"), fresh.in.info("simplex_iteration_count")
		if kept && pivots > 0 || !kept && pivots < cold/3 {
			t.Errorf("position %d: %d pivots, against %d from scratch", position, pivots, cold)
		}
	}
}

func TestDefaultGapIsNoProof(t *testing.T) {
	mip := marketSplit(2)
	mip.Offset = 1e7
	in, err := newInstance()
	if err != nil {
		t.Fatal(err)
	}
	defer in.destroy()
	s := newSearch(mip, MIPOptions{})
	s.copyProgram(t.Context(), mip)
	s.load(in)
	in.c.run(in.h)
	if err := s.finish(in, in.c.modelStatus(in.h)); err != nil {
		t.Fatal(err)
	}
	if got := s.result(); got.Status != MIPOptimal || got.Objective <= bruteForce(mip, nil) {
		t.Errorf("got %+v, want a worse solution that is called optimal", got)
	}
}
