package compact_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

// branching returns a model that HiGHS does not solve at its root.
func branching(t *testing.T) trial {
	t.Helper()
	if testing.Short() {
		t.Skip("HiGHS needs a second for it")
	}
	t.Parallel()
	return trials(t, sectortest.RandomGraph(9, 10))[0]
}

func TestNodeLimit(t *testing.T) {
	c := branching(t)
	result := c.solve(compact.Settings{NodeLimit: 1})
	if result.Stop != framework.NodeLimit || result.Stats.Nodes != 1 || result.Bound < result.RootBound {
		t.Errorf("%v: %+v", c, result)
	}
}

func TestGap(t *testing.T) {
	t.Parallel()
	stopped := 0
	for seed := range seeds(8) {
		gap := []float64{0.6, 0.2, math.Inf(1), 0.05}[seed%4]
		for _, c := range trials(t, sectortest.RandomGraph(seed, 7)) {
			result := c.solve(compact.Settings{Gap: gap})
			if result.Stop == framework.GapLimit {
				stopped++
			} else if result.Stop != framework.Finished {
				t.Errorf("%v: it stopped for %s", c, result.Stop)
			}
			if result.Status != framework.Infeasible && !(result.Gap <= gap) {
				t.Errorf("%v: the gap is %v, not within %v", c, result.Gap, gap)
			}
		}
	}
	if stopped == 0 {
		t.Error("the gap never stopped a search")
	}
}

func TestObserversHearOnlyOfProgress(t *testing.T) {
	c := branching(t)
	value, bound := math.Inf(1), 0.0
	result := c.prove(compact.Settings{Threads: 2, Observers: []framework.Observer{{}, {
		AfterSolution: func(_ string, p framework.Progress) {
			if !(p.Value < value) {
				t.Errorf("a cover of %v follows one of %v", p.Value, value)
			}
			value = p.Value
		},
		AfterRound: func(_ framework.RoundReport, p framework.Progress) {
			if !(bound <= p.Bound && p.Bound <= c.optimum) {
				t.Errorf("%v: the bound %v follows %v", c, p.Bound, bound)
			}
			bound = p.Bound
		},
	}}})
	if value != result.Value || bound != result.Bound {
		t.Errorf("last heard were %v and %v, but the result is %+v", value, bound, result)
	}
}

func TestAnInterruptKeepsTheCover(t *testing.T) {
	c := branching(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	observer := framework.Observer{AfterSolution: func(string, framework.Progress) { cancel() }}
	result, err := compact.Solve(ctx, c.in, c.objective, compact.Settings{Observers: []framework.Observer{observer}})
	if err == nil {
		err = c.judge(result, math.Inf(1))
	}
	if err != nil || result.Status != framework.Feasible || result.Stop != framework.Interrupted {
		t.Errorf("got %+v, %v", result, err)
	}
}

// Each deadline falls in another phase of a search that would take hours.
func TestTimeLimit(t *testing.T) {
	t.Parallel()
	in := sectortest.RandomGraph(1, 120)
	for _, rootOnly := range []bool{false, true} {
		for _, limit := range []time.Duration{0, time.Millisecond, 50 * time.Millisecond} {
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			result, err := compact.Solve(ctx, in, sector.Radius, compact.Settings{RootOnly: rootOnly})
			cancel()
			if err != nil || result.Stop != framework.TimeLimit || result.Status == framework.Infeasible {
				t.Errorf("limit %v: got %+v, %v", limit, result, err)
			}
		}
	}
}
