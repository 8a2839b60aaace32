package framework_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
)

func unitVector(index int) lp.Vector { return lp.Vector{Index: []int{index}} }

// leaseAndRent must pay for one of two leases, which differ by saving, and earns a rent that nearly cancels it.
func leaseAndRent(rent, cost, saving float64) *model {
	return &model{
		Fixed: framework.Master{Rows: []framework.Row{{RHS: 1}}, Blocks: []framework.Block{{Min: 1, Max: 1}, {Min: 1, Max: 1}}},
		Columns: [][]framework.Description{
			{{Cost: rent + cost + saving, Rows: unitVector(0), Variables: unitVector(0)}, {Cost: rent + cost, Rows: unitVector(0), Variables: unitVector(1)}},
			{{Cost: -rent, Variables: unitVector(0)}},
		},
	}
}

// idleOrEarn may earn 7, or nothing. It may also pay a fine, which is of no use.
func idleOrEarn(fine float64) *model {
	return &model{
		Fixed: framework.Master{
			Maximize: true, Rows: []framework.Row{{Sense: framework.AtMost, RHS: 2}}, Blocks: []framework.Block{{Max: 1}},
			Statics: []framework.Static{{Cost: -fine, Upper: 1, Integer: true, Rows: lp.Vector{Index: []int{0}, Value: []float64{-1}}}},
		},
		Columns: [][]framework.Description{{{Cost: 7, Rows: unitVector(0), Variables: unitVector(0)}}},
	}
}

func TestWholeCostsThatCancelKeepTheirProof(t *testing.T) {
	for _, rent := range []float64{1e6, 1e10, 1e12} {
		for _, cost := range []float64{3, 0, -1} {
			for _, integral := range []bool{false, true} {
				m := leaseAndRent(rent, cost, 1)
				m.Fixed.Integral = integral
				if r := solve(t, m, settings{}); r.Status != framework.Optimal || r.Value != cost {
					t.Errorf("rent %g, integral %t: %s at %g; want %g. %s", rent, integral, r.Status, r.Value, cost, r.Reason)
				}
			}
		}
	}
}

func TestWhereFloatsCannotDecideNoProofIsClaimed(t *testing.T) {
	r := solve(t, leaseAndRent(1e14+0.25, 0.125, 0.125), settings{})
	if r.Status != framework.Feasible || r.Stop != framework.NoProof || !strings.Contains(r.Reason, "floating point") {
		t.Errorf("%s, stopped by %s: %q", r.Status, r.Stop, r.Reason)
	}
}

func TestAnUnusedFineClosesNoGap(t *testing.T) {
	boundOnly := settings{Oracles: altered(func(_ *problem, a *answer) { a.Columns = nil })}
	for _, fine := range []float64{1e3, 1e8, 1e15} {
		r := solve(t, idleOrEarn(fine), boundOnly)
		if r.Status != framework.Feasible || r.Value != 0 || math.Abs(r.Bound-7) > 1e-9 || !strings.Contains(r.Reason, "too loose") {
			t.Errorf("fine %g: %s at %g, with the bound %g: %q", fine, r.Status, r.Value, r.Bound, r.Reason)
		}
	}
}

func TestASearchWithoutProofsSaysSo(t *testing.T) {
	var notice string
	s := settings{
		Oracles:   altered(func(_ *problem, a *answer) { a.Proof = framework.Proof{} }),
		Observers: []framework.Observer{{AfterNotice: func(message string) { notice = message }}},
	}
	r := solve(t, triangle(), s)
	if r.Stop != framework.NoProof || !strings.Contains(r.Reason, "gave no proof") || !strings.Contains(notice, r.Reason) {
		t.Errorf("stopped by %s, with the reason %q and the notice %q", r.Stop, r.Reason, notice)
	}
}

func TestARowOfSmallNumbersIsNotMetByNothing(t *testing.T) {
	m := &model{
		Fixed:   framework.Master{Rows: []framework.Row{{RHS: 1e-10}}, Blocks: []framework.Block{{Max: 1}}},
		Columns: [][]framework.Description{{{Cost: 6, Rows: lp.Vector{Index: []int{0}, Value: []float64{1e-10}}}}},
	}
	if r := solve(t, m, settings{}); r.Status != framework.Optimal || r.Value != 6 {
		t.Errorf("%s at %g; want 6", r.Status, r.Value)
	}
}

func TestTheJudgeIsNotFooledByLargeCosts(t *testing.T) {
	claim := func(value, bound float64, solution framework.Solution[int]) *result {
		progress := framework.Progress{Value: value, Bound: bound, RootBound: math.NaN()}
		return &result{Status: framework.Optimal, Solution: solution, Progress: progress}
	}
	lease := func(column int) framework.Solution[int] {
		return framework.Solution[int]{Columns: []framework.Use[int]{{Column: column, Weight: 1}, {Block: 1, Weight: 1}}}
	}
	idle, m := framework.Solution[int]{Statics: []float64{0}}, leaseAndRent(1e10, 3, 1)
	wantError(t, m.Judge(claim(4, 3, lease(0))), "called optimal")
	wantError(t, m.Judge(claim(4, 4, lease(0))), "beyond the optimum")
	wantError(t, m.Judge(claim(3, 3, lease(0))), "costs 4")
	wantError(t, m.Judge(claim(3, 2.99, lease(1))), "called optimal")
	wantError(t, idleOrEarn(1e12).Judge(claim(0, 7, idle)), "called optimal")
	wantError(t, idleOrEarn(1e12).Judge(claim(0, 0, idle)), "beyond the optimum")
	if err := m.Judge(claim(3, 3, lease(1))); err != nil {
		t.Error(err)
	}
}

// guess branches on an estimate at every node, so that no master is ever solved.
type guess struct{}

func (guess) Reset() {}

func (guess) Start(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error) {
	duals := make([]float64, len(opening.Rows))
	for i := range opening.Linking {
		duals[i] = max(0, min(opening.Rows[i].Lower, 1)) * 3
	}
	pricing, err := opening.Price(ctx, duals)
	if pricing == nil {
		return framework.WarmStart{}, err
	}
	start := framework.WarmStart{Columns: pricing.Found}
	for range pricing.Found {
		start.Weights = append(start.Weights, 0.5)
	}
	return start, nil
}

func TestCancellingStopsNodesThatCallNeitherOracleNorEngine(t *testing.T) {
	stopped := 0
	for seed := range uint64(30) {
		m := frameworktest.Covering(seed)
		optimum := m.Optimum()
		if math.IsNaN(optimum) {
			continue
		}
		ctx, cancel := context.WithCancel(t.Context())
		late := 0
		s := settings{Stabilizers: only[framework.Stabilizer](guess{}), Enumeration: true, Cutoff: &optimum}
		s.Observers = []framework.Observer{{AfterNode: func(node framework.NodeReport, p framework.Progress) {
			if ctx.Err() != nil && node.Fate == framework.Branched {
				late++
			}
			if p.Stats.Enumerations > 0 {
				cancel()
			}
		}}}
		if r := solveUntil(ctx, t, m, s); r.Stop == framework.Interrupted {
			stopped++
		}
		cancel()
		if late > 0 {
			t.Errorf("seed %d: %d nodes were split after the search was cancelled", seed, late)
		}
	}
	if stopped == 0 {
		t.Error("no search was cancelled")
	}
}
