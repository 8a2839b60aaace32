package frameworktest_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
)

type (
	listProblem = frameworktest.Problem
	listAnswer  = framework.Answer[int]
	listOracle  = framework.Oracle[listProblem, int]
)

func component(oracle listOracle) framework.Component[listOracle] {
	return framework.Define("mine", "", func() listOracle { return oracle })
}

var exact = component(framework.OracleFunc[listProblem, int](frameworktest.Price))

// tampered is the exact oracle with its answers changed.
func tampered(change func(p *listProblem, a *listAnswer)) listOracle {
	return framework.OracleFunc[listProblem, int](func(ctx context.Context, p *listProblem) (listAnswer, error) {
		a, err := frameworktest.Price(ctx, p)
		change(p, &a)
		return a, err
	})
}

func TestCheckOracleAcceptsARightOracle(t *testing.T) {
	for seed := range uint64(36) {
		m := frameworktest.Generate(seed)
		m.Fixed.Pairs = seed%6 == 1
		if err := frameworktest.CheckOracle(m, component(frameworktest.Oracle{}), exact, frameworktest.Trials(40), frameworktest.Seed(seed)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

type eagerFixer struct{ frameworktest.Oracle }

func (o eagerFixer) Fix(ctx context.Context, p *listProblem) (framework.Fixing, error) {
	raised := *p
	raised.Cutoff++
	return o.Oracle.Fix(ctx, &raised)
}

type lazyEnumerator struct{ frameworktest.Oracle }

func (o lazyEnumerator) Enumerate(ctx context.Context, p *listProblem, limit int) (listAnswer, bool, error) {
	a, complete, err := o.Oracle.Enumerate(ctx, p, limit)
	a.Columns = a.Columns[:min(len(a.Columns), 2)]
	return a, complete, err
}

type emptyBatch struct{ frameworktest.Oracle }

func (emptyBatch) PriceBatch(context.Context, []*listProblem) ([]listAnswer, error) { return nil, nil }

// overlooking is an oracle with a wrong dominance rule: it never looks at the last column.
func overlooking(ctx context.Context, p *listProblem) (listAnswer, error) {
	fewer := *p
	fewer.Profits = p.Profits[:len(p.Profits)-1]
	return frameworktest.Price(ctx, &fewer)
}

func TestCheckOracleFindsEachFault(t *testing.T) {
	for want, oracle := range map[string]listOracle{
		"claims that no profit exceeds": framework.OracleFunc[listProblem, int](overlooking),
		"no profit exceeds -Inf": tampered(func(_ *listProblem, a *listAnswer) {
			if len(a.Columns) == 0 {
				a.Proof = framework.NoColumn()
			}
		}),
		"breaks a limit": tampered(func(p *listProblem, a *listAnswer) {
			if k := slices.Index(p.Profits, math.Inf(-1)); k >= 0 {
				a.Columns = append(a.Columns, k)
			}
		}),
		"there is no column 99":  tampered(func(_ *listProblem, a *listAnswer) { a.Columns = []int{99} }),
		"found no profit above":  tampered(func(_ *listProblem, a *listAnswer) { a.Columns = nil }),
		"gave no proof":          tampered(func(_ *listProblem, a *listAnswer) { a.Proof = framework.Proof{} }),
		"its proof is loose":     tampered(func(_ *listProblem, a *listAnswer) { a.Proof = framework.ProfitAtMost(1e9) }),
		"its proof is NaN":       tampered(func(_ *listProblem, a *listAnswer) { a.Proof = framework.ProfitAtMost(math.NaN()) }),
		"changed the problem":    tampered(func(p *listProblem, _ *listAnswer) { p.Block++ }),
		"panic: oops":            tampered(func(*listProblem, *listAnswer) { panic("oops") }),
		"Fix claims":             eagerFixer{},
		"Enumerate claims":       lazyEnumerator{},
		"0 answers to 1 problem": emptyBatch{},
	} {
		err := frameworktest.CheckOracle(frameworktest.Covering(1), component(oracle), exact)
		fault, ok := errors.AsType[*frameworktest.OracleError[int]](err)
		if !ok || fault.Request == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want a fault with %q, got: %v", want, err)
		}
	}
}

func TestCheckOracleShrinksAFaultAndGivesAWitness(t *testing.T) {
	m := frameworktest.Covering(1)
	err := frameworktest.CheckOracle(m, component(framework.OracleFunc[listProblem, int](overlooking)), exact)
	fault, ok := errors.AsType[*frameworktest.OracleError[int]](err)
	if !ok || !slices.Equal(fault.Witness, []int{len(m.Columns[fault.Request.Block]) - 1}) {
		t.Fatalf("got %#v", err)
	}
	for i, dual := range fault.Request.Duals {
		if dual != 0 && !slices.Contains(m.Columns[fault.Request.Block][fault.Witness[0]].Rows.Index, i) {
			t.Errorf("the dual of row %d has no part in the fault: %v", i, err)
		}
	}
}

// recording is a model that notes what its requests hold.
type recording struct {
	*frameworktest.Model
	seen map[string]bool
}

func (m recording) Problem(r *framework.Request, p *listProblem) {
	m.Model.Problem(r, p)
	for feature, has := range map[string]bool{
		"limits": len(r.Limits) > 0, "pairs": len(r.Pairs) > 0, "quantities": len(r.Quantities) > 0,
		"exclusions": len(slices.Collect(r.Excluded.All())) > 0, "haste": r.Hasty, "no costs": r.CostWeight == 0,
	} {
		m.seen[feature] = m.seen[feature] || has
	}
}

func TestCheckOracleAsksForEveryFeature(t *testing.T) {
	m := recording{frameworktest.Covering(1), map[string]bool{}}
	m.Fixed.Pairs = true
	m.Fixed.Blocks[0].Max = 2
	for i := range m.Fixed.Rows {
		m.Fixed.Rows[i].Sense = framework.Exactly
	}
	if err := frameworktest.CheckOracle(m, component(frameworktest.Oracle{}), exact); err != nil {
		t.Fatal(err)
	}
	for feature, seen := range m.seen {
		if !seen {
			t.Errorf("no request had %s", feature)
		}
	}
}

func TestCheckOracleWaivesOnlyExactnessForAHeuristic(t *testing.T) {
	m := frameworktest.Covering(1)
	modest := tampered(func(_ *listProblem, a *listAnswer) { *a = listAnswer{Columns: a.Columns[len(a.Columns)/2:]} })
	if err := frameworktest.CheckOracle(m, component(modest), exact, frameworktest.Heuristic()); err != nil {
		t.Error(err)
	}
	if frameworktest.CheckOracle(m, component(framework.OracleFunc[listProblem, int](overlooking)), exact, frameworktest.Heuristic()) == nil {
		t.Error("a wrong proof passed")
	}
	if err := frameworktest.CheckOracle(m, exact, component(modest)); err == nil || !strings.Contains(err.Error(), "reference") {
		t.Errorf("a heuristic passed as the reference: %v", err)
	}
}

func TestCheckOracleGivesUpOnAnOracleThatHangs(t *testing.T) {
	hanging := framework.OracleFunc[listProblem, int](func(ctx context.Context, _ *listProblem) (listAnswer, error) {
		<-ctx.Done()
		return listAnswer{}, ctx.Err()
	})
	err := frameworktest.CheckOracle(frameworktest.Covering(1), component(hanging), exact, frameworktest.Patience(100*time.Millisecond))
	if err == nil || !strings.Contains(err.Error(), "did not answer") {
		t.Errorf("got %v", err)
	}
}
