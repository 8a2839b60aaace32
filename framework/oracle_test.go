package framework_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
)

// guesser offers the worst of the best few columns, and proves nothing.
func guesser() []framework.Component[oracle] {
	return altered(func(_ *problem, a *answer) { *a = answer{Columns: a.Columns[max(0, len(a.Columns)-1):]} })
}

func exact() []framework.Component[oracle] { return frameworktest.Complete(settings{}).Oracles }

type batch struct {
	oracle
	missing int
}

func (b batch) PriceBatch(ctx context.Context, problems []*problem) ([]answer, error) {
	answers := make([]answer, len(problems))
	for k, p := range problems {
		var err error
		answers[k], err = frameworktest.Price(ctx, p)
		if err != nil {
			return nil, err
		}
	}
	return answers[b.missing:], nil
}

func TestEveryKindOfExactPricing(t *testing.T) {
	for name, s := range map[string]settings{
		"heuristic stage first": {Oracles: slices.Concat(guesser(), exact())},
		"stages, tuned":         tuned(settings{Oracles: slices.Concat(guesser(), exact())}),
		"idle stage first":      {Oracles: slices.Concat(altered(func(_ *problem, a *answer) { *a = answer{} }), exact())},
		"batches":               {Oracles: only[oracle](batch{}), Threads: 2},
		"proofs below the cutoff": {Oracles: altered(func(p *problem, a *answer) {
			a.Proof = framework.ProfitAtMost(slices.Max(append([]float64{math.Inf(-1)}, p.Profits...)))
		})},
		"every column, twice and again": {Oracles: altered(func(p *problem, a *answer) {
			for k, profit := range p.Profits {
				if !math.IsInf(profit, -1) {
					a.Columns = append(a.Columns, k, k)
				}
			}
		})},
	} {
		t.Run(name, func(t *testing.T) { check(t, s, 120) })
	}
}

func TestLaterStagesWait(t *testing.T) {
	calls := 0
	solve(t, triangle(), settings{Oracles: slices.Concat(exact(), altered(func(*problem, *answer) { calls++ }))})
	if calls > 0 {
		t.Errorf("a stage after an exact one was called %d times", calls)
	}
}

func TestThreadsProveTheSame(t *testing.T) { check(t, tuned(settings{Threads: 3}), 120) }

func TestHeuristicOracleProvesNothing(t *testing.T) {
	eachModel(t, 200, func(m *model) {
		if r := solve(t, m, tuned(settings{Oracles: guesser()})); !proved(r) && r.Stop != framework.NoProof {
			t.Errorf("stopped for %s", r.Stop)
		}
	})
	if r := solve(t, triangle(), tuned(settings{Oracles: guesser()})); r.Status != framework.Feasible || !math.IsNaN(r.Bound) || !math.IsNaN(r.RootBound) {
		t.Errorf("got %s, with the bound %g and the root bound %g", r.Status, r.Bound, r.RootBound)
	}
	if r := solve(t, triangle(), settings{Oracles: altered(func(_ *problem, a *answer) { *a = answer{} })}); r.Status != framework.Unknown {
		t.Errorf("an oracle that finds nothing gave %s", r.Status)
	}
}

func TestLooseProofsGiveValidBounds(t *testing.T) {
	for name, change := range map[string]func(*problem, *answer){
		"too high": func(_ *problem, a *answer) {
			bound, _ := a.Proof.Bound()
			a.Proof = framework.ProfitAtMost(bound + 0.01 + 0.01*math.Abs(bound))
		},
		"infinite": func(_ *problem, a *answer) { a.Proof = framework.ProfitAtMost(math.Inf(1)) },
		"not for block 0": func(p *problem, a *answer) {
			if p.Block == 0 {
				a.Proof = framework.Proof{}
			}
		},
		"without the columns": func(p *problem, a *answer) {
			a.Columns = slices.DeleteFunc(a.Columns, func(k int) bool { return (k+p.Block)%3 == 0 })
		},
	} {
		t.Run(name, func(t *testing.T) {
			unproved := 0
			eachModel(t, 120, func(m *model) {
				if r := solve(t, m, tuned(settings{Oracles: altered(change), NodeLimit: 50})); r.Stop == framework.NoProof {
					unproved++
				}
			})
			if unproved == 0 {
				t.Error("every search ended with a proof")
			}
		})
	}
}

func TestAColumnOfferedAgainDoesNotLoop(t *testing.T) {
	stubborn := altered(func(p *problem, a *answer) {
		*a = answer{Columns: []int{0}, Proof: framework.ProfitAtMost(max(p.Profits[0], p.Cutoff) + 1)}
	})
	if r := solve(t, triangle(), settings{Oracles: stubborn, RootOnly: true}); r.Stats.Columns != 3 || r.Stats.Iterations > 10 {
		t.Errorf("%d columns entered in %d rounds", r.Stats.Columns, r.Stats.Iterations)
	}
}

func TestFaultyOracles(t *testing.T) {
	failing := func(err error) []framework.Component[oracle] {
		return only[oracle](framework.OracleFunc[problem, int](func(context.Context, *problem) (answer, error) {
			return answer{Proof: framework.NoColumn()}, err
		}))
	}
	for want, oracles := range map[string][]framework.Component[oracle]{
		"out of memory":               failing(errors.New("out of memory")),
		"context canceled":            failing(context.Canceled),
		"panic: oops":                 altered(func(*problem, *answer) { panic("oops") }),
		"there is no column 9":        altered(func(_ *problem, a *answer) { a.Columns = []int{9} }),
		"its proof is NaN":            altered(func(_ *problem, a *answer) { a.Proof = framework.ProfitAtMost(math.NaN()) }),
		"it claims that no profit":    altered(func(p *problem, a *answer) { a.Proof = framework.ProfitAtMost(p.Cutoff) }),
		"breaks a branching decision": altered(func(_ *problem, a *answer) { a.Columns = []int{0} }),
		"answers to":                  only[oracle](batch{missing: 1}),
	} {
		for threads := range 3 {
			wantFailure(t, settings{Oracles: oracles, Threads: threads}, "oracle mine", want)
		}
	}
}

func TestARefutedProofLeavesNoBound(t *testing.T) {
	claimsLess := altered(func(_ *problem, a *answer) {
		if len(a.Columns) == 0 {
			a.Proof = framework.NoColumn() // but there are some, below the cutoff
		}
	})
	m := triangle()
	m.Fixed.Blocks[0].Min = 1
	r, err := framework.Solve(t.Context(), m, frameworktest.Complete(settings{Oracles: claimsLess}))
	wantError(t, err, "mine", "are wrong")
	if proved(r) || !math.IsNaN(r.Bound) || !math.IsNaN(r.RootBound) {
		t.Errorf("got %s, with the bound %g and the root bound %g", r.Status, r.Bound, r.RootBound)
	}
}

func TestASolutionRefutesABoundEvenIfTheErrorIsIgnored(t *testing.T) {
	m := triangle()
	m.Columns[0] = append(m.Columns[0], framework.Description{Cost: 1})
	m.Columns[0][1].Rows.Index = []int{0, 1, 2}
	var refusal error
	s := withHeuristic(func(_ context.Context, s scope, relaxation framework.Relaxation[int]) error {
		if relaxation != nil {
			refusal = s.Submit(framework.Solution[int]{Columns: []framework.Use[int]{{Column: 1, Weight: 1}}})
		}
		return nil
	})
	s.Oracles = only[oracle](framework.OracleFunc[problem, int](func(ctx context.Context, p *problem) (answer, error) {
		return frameworktest.Price(ctx, &problem{Profits: p.Profits[:1], Cutoff: p.Cutoff}) // blind to that column
	}))
	r, _ := framework.Solve(t.Context(), m, frameworktest.Complete(s))
	wantError(t, refusal, "refutes the bound")
	if proved(r) || !math.IsNaN(r.Bound) {
		t.Errorf("got %s, with the bound %g", r.Status, r.Bound)
	}
}
