package framework_test

import (
	"context"
	"math"
	"sync/atomic"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/stabilizers"
)

// tuned adds smoothing and dives, so that limits are met inside them too.
func tuned(s settings) settings {
	s.Stabilizers = append(s.Stabilizers, stabilizers.Wentges(), stabilizers.Multi())
	s.Heuristics = append(s.Heuristics, heuristics.Dive[problem, int]())
	return s
}

// eachSetup runs a test with one thread and few techniques, and with all of them on one thread and on several.
func eachSetup(t *testing.T, test func(t *testing.T, s settings)) {
	t.Run("plain", func(t *testing.T) { test(t, tuned(settings{})) })
	t.Run("everything", func(t *testing.T) { test(t, everything(0, 1)) })
	t.Run("threads", func(t *testing.T) { test(t, frameworktest.Accelerate(settings{Threads: 4}, everyTechnique-cuts)) })
	t.Run("everything and threads", func(t *testing.T) { test(t, everything(-1, 3)) })
}

func TestRootOnly(t *testing.T) {
	eachModel(t, 400, func(m *model) {
		relaxation, err := m.Relaxation()
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range []settings{{}, tuned(settings{Gap: 0.5}), everything(0, 2)} {
			s.RootOnly = true
			r := solve(t, m, s) // which compares the root bound, if there is one
			if r.Stats.Nodes != 1 || math.IsNaN(r.RootBound) != math.IsNaN(relaxation) || math.IsNaN(relaxation) && r.Status != framework.Infeasible {
				t.Errorf("%s after %d nodes, with the root bound %g; want %g", r.Status, r.Stats.Nodes, r.RootBound, relaxation)
			}
			if !proved(r) && r.Stop != framework.RootSolved {
				t.Errorf("it stopped for %s", r.Stop)
			}
		}
	})
}

func TestBoundIsRoundedButRootBoundIsNot(t *testing.T) {
	m := triangle().Scaled(1.5)
	m.Fixed.Integral, m.Fixed.Unit = true, 0.5
	if r := solve(t, m, settings{RootOnly: true}); r.RootBound != 2.25 || r.Bound != 2.5 {
		t.Errorf("the root bound is %g and the bound %g; want 2.25 and 2.5", r.RootBound, r.Bound)
	}
}

func TestNodeLimit(t *testing.T) { eachSetup(t, testNodeLimit) }

func testNodeLimit(t *testing.T, s settings) {
	stopped := 0
	eachModel(t, 96, func(m *model) {
		for _, limit := range []int{1, 2, 5} {
			s.NodeLimit = limit
			r := solve(t, m, s)
			if r.Stats.Nodes > limit || !proved(r) && (r.Stop != framework.NodeLimit || r.Stats.Nodes != limit || r.Open == 0) {
				t.Errorf("limit %d: stopped for %s after %d nodes, with %d open", limit, r.Stop, r.Stats.Nodes, r.Open)
			}
			if !proved(r) {
				stopped++
			}
		}
	})
	if stopped == 0 {
		t.Error("the limit never stopped a search")
	}
}

func TestGap(t *testing.T) { eachSetup(t, testGap) }

func testGap(t *testing.T, s settings) {
	stopped := 0
	eachModel(t, 160, func(m *model) {
		s.Gap = 0.2
		r := solve(t, m, s)
		if proved(r) {
			return
		}
		stopped++
		if r.Stop != framework.GapLimit || !(r.Gap <= 0.2) || r.Value != 0 && math.Abs(r.Gap-math.Abs((r.Value-r.Bound)/r.Value)) > 1e-9 {
			t.Errorf("stopped for %s with the gap %g, the value %g and the bound %g", r.Stop, r.Gap, r.Value, r.Bound)
		}
	})
	if stopped == 0 {
		t.Error("the gap never stopped a search")
	}
}

func TestCutoff(t *testing.T) { eachSetup(t, testCutoff) }

func testCutoff(t *testing.T, s settings) {
	eachModel(t, 96, func(m *model) {
		optimum := m.Optimum()
		if math.IsNaN(optimum) {
			return
		}
		worse := max(math.Abs(optimum)/1000, 1e-3)
		if m.Fixed.Maximize {
			worse = -worse
		}
		for _, cutoff := range []float64{optimum, optimum + worse, worse * math.Inf(1)} {
			s.Cutoff = &cutoff
			if r := solve(t, m, s); r.Status != framework.Optimal {
				t.Errorf("cutoff %g, optimum %g: %s", cutoff, optimum, r.Status)
			}
		}
		for _, cutoff := range []float64{optimum - worse, -worse * math.Inf(1)} {
			s.Cutoff = &cutoff
			r, err := framework.Solve(t.Context(), m, frameworktest.Complete(s))
			if err != nil || r.Status != framework.Infeasible || !math.IsNaN(r.Value) {
				t.Errorf("cutoff %g, optimum %g: %s with the value %g (%v)", cutoff, optimum, r.Status, r.Value, err)
			}
		}
	})
}

// fuse cancels a search at its n-th call to an oracle or an LP engine, which reaches every point at which it can stop.
type fuse struct {
	cancel context.CancelFunc
	left   atomic.Int64
}

func (f *fuse) burn() {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
}

type fusedOracle struct {
	frameworktest.Oracle
	*fuse
}

func (o fusedOracle) Price(ctx context.Context, p *problem) (answer, error) {
	o.burn()
	return o.Oracle.Price(ctx, p)
}

type fusedEngine struct {
	lp.Solver
	*fuse
}

func (e fusedEngine) Solve(ctx context.Context) (*lp.Solution, error) {
	e.burn()
	return e.Solver.Solve(ctx)
}

func solveFused(t *testing.T, m *model, s settings, calls int) *result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f := &fuse{cancel: cancel}
	f.left.Store(int64(calls))
	s.Oracles = only[oracle](fusedOracle{fuse: f})
	s.LP = framework.Define("fused", "", func() lp.Solver { return fusedEngine{simplex.New(), f} })
	return solveUntil(ctx, t, m, s)
}

func TestCancellationAtAnyMoment(t *testing.T) { eachSetup(t, testCancellationAtAnyMoment) }

func testCancellationAtAnyMoment(t *testing.T, s settings) {
	withBoth := 0
	eachModel(t, 24, func(m *model) {
		for moment, over := 0, false; !over; moment += 1 + moment/6 {
			r := solveFused(t, m, s, moment)
			over = proved(r)
			if !over && r.Stop != framework.Interrupted {
				t.Fatalf("moment %d: stopped for %s", moment, r.Stop)
			}
			if !over && !math.IsNaN(r.Gap) {
				withBoth++
			}
		}
	})
	if withBoth == 0 {
		t.Error("no cancelled search had a value and a bound")
	}
}

func TestDeadlineEndsAWaitingOracle(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
	defer cancel()
	waiting := only[oracle](framework.OracleFunc[problem, int](func(ctx context.Context, _ *problem) (answer, error) {
		<-ctx.Done()
		return answer{Proof: framework.NoColumn()}, ctx.Err()
	}))
	if r := solveUntil(ctx, t, triangle(), settings{Oracles: waiting, Threads: 3}); r.Stop != framework.TimeLimit || r.Status != framework.Unknown {
		t.Errorf("got %s for %s", r.Status, r.Stop)
	}
}
