package framework_test

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/testenv"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	os.Exit(m.Run())
}

type (
	model    = frameworktest.Model
	problem  = frameworktest.Problem
	settings = frameworktest.Settings
	result   = frameworktest.Result
	answer   = framework.Answer[int]
	oracle   = framework.Oracle[problem, int]
	scope    = framework.Scope[problem, int]
)

// trials is n, or an eighth of it under -short.
func trials(n int) int {
	if testing.Short() {
		return n / 8
	}
	return n
}

// eachModel runs a test on random models, and stops at the first that fails.
func eachModel(t *testing.T, n int, test func(m *model)) {
	t.Helper()
	for seed := range uint64(trials(n)) {
		m := frameworktest.Generate(seed)
		func() {
			defer func() {
				if t.Failed() {
					t.Fatalf("seed %d:\n%#v", seed, m)
				}
			}()
			test(m)
		}()
	}
}

// solve fails the test on an error or a false claim.
func solve(t *testing.T, m *model, s settings) *result {
	t.Helper()
	return solveUntil(t.Context(), t, m, s)
}

func solveUntil(ctx context.Context, t *testing.T, m *model, s settings) *result {
	t.Helper()
	r, err := framework.Solve(ctx, m, frameworktest.Complete(s))
	if err == nil {
		err = m.Judge(r)
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func check(t *testing.T, s settings, n int, options ...frameworktest.Option) {
	t.Helper()
	if err := frameworktest.Check(s, append(options, frameworktest.Trials(trials(n)))...); err != nil {
		t.Fatal(err)
	}
}

func proved(r *result) bool { return r.Status == framework.Optimal || r.Status == framework.Infeasible }

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("want an error with %q, got: %v", part, err)
		}
	}
}

// triangle asks for three rows to be covered by pairs, at 2 each. Its relaxation costs 3, and its optimum 4.
func triangle() *model {
	m := &model{Fixed: framework.Master{Rows: []framework.Row{{RHS: 1}, {RHS: 1}, {RHS: 1}}}}
	for _, pair := range [][]int{{0, 1}, {1, 2}, {0, 2}} {
		m.Fixed.Blocks = append(m.Fixed.Blocks, framework.Block{Max: 1})
		m.Columns = append(m.Columns, []framework.Description{{Cost: 2, Rows: lp.Vector{Index: pair}, Variables: lp.Vector{Index: pair}}})
	}
	return m
}

// only is a list of one component, named "mine", that always builds the given instance.
func only[T any](instance T) []framework.Component[T] {
	return []framework.Component[T]{framework.Define("mine", "", func() T { return instance })}
}

// altered is the exact oracle, with its answers changed.
func altered(change func(p *problem, a *answer)) []framework.Component[oracle] {
	return only[oracle](framework.OracleFunc[problem, int](func(ctx context.Context, p *problem) (answer, error) {
		a, err := frameworktest.Price(ctx, p)
		change(p, &a)
		return a, err
	}))
}

type (
	dualsFunc     func(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error)
	selectFunc    func(round *framework.Round, offers []framework.Offer) ([]int, error)
	pricedFunc    func(round *framework.Round, pricing *framework.Pricing)
	ruleFunc      func(node *framework.Node) (framework.Split, error)
	heuristicFunc func(ctx context.Context, s scope, relaxation framework.Relaxation[int]) error
)

func (dualsFunc) Reset()                                      {}
func (dualsFunc) Priced(*framework.Round, *framework.Pricing) {}
func (f dualsFunc) Duals(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	return f(ctx, round, duals)
}

func (pricedFunc) Reset()                                                      {}
func (f pricedFunc) Priced(round *framework.Round, pricing *framework.Pricing) { f(round, pricing) }
func (pricedFunc) Duals(_ context.Context, _ *framework.Round, duals []float64) ([]float64, error) {
	return duals, nil
}

func (selectFunc) Reset() {}
func (f selectFunc) Select(_ context.Context, round *framework.Round, offers []framework.Offer) ([]int, error) {
	return f(round, offers)
}

func (f ruleFunc) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	return f(node)
}

func (f heuristicFunc) Search(ctx context.Context, s scope, relaxation framework.Relaxation[int]) error {
	return f(ctx, s, relaxation)
}

func withStabilizer(s framework.Stabilizer) settings { return settings{Stabilizers: only(s)} }
func withRule(f ruleFunc) settings                   { return settings{Branching: only[framework.BranchingRule](f)[0]} }
func withHeuristic(f heuristicFunc) settings {
	return settings{Heuristics: only[framework.Heuristic[problem, int]](f)}
}
