package oracletest

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

type priceFunc = framework.OracleFunc[sector.Problem, sector.Sector]

func component(build func() sector.Oracle) framework.Component[sector.Oracle] {
	return framework.Define("subject", "", build)
}

func stateless(f priceFunc) func() sector.Oracle { return func() sector.Oracle { return f } }

// misreading is brute force on a problem that it has read wrongly.
func misreading(edit func(p *sector.Problem)) func() sector.Oracle {
	return stateless(func(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
		q := script{{p}}.clone()[0][0]
		edit(q)
		return BruteForce(ctx, q)
	})
}

// misreporting is brute force that spoils its answer.
func misreporting(edit func(p *sector.Problem, a *sector.Answer)) func() sector.Oracle {
	return stateless(func(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
		a, err := BruteForce(ctx, p)
		edit(p, &a)
		return a, err
	})
}

// cuttingOff cuts each problem of a batch off at the best margin so far.
type cuttingOff struct {
	priceFunc
	provesOwnCutoff bool
}

func (o cuttingOff) PriceBatch(ctx context.Context, problems []*sector.Problem) (answers []sector.Answer, _ error) {
	margin := 0.0
	for _, p := range problems {
		q := *p
		q.Cutoff += margin
		a, err := BruteForce(ctx, &q)
		if err != nil {
			return nil, err
		}
		best, _ := a.Proof.Bound()
		if len(a.Columns) > 0 && !math.IsInf(p.Cutoff, 0) {
			margin = best - p.Cutoff
		} else if len(a.Columns) == 0 && o.provesOwnCutoff {
			a.Proof = framework.ProfitAtMost(p.Cutoff)
		}
		answers = append(answers, a)
	}
	return answers, nil
}

func TestRightOraclesPass(t *testing.T) {
	for _, oracle := range []sector.Oracle{priceFunc(BruteForce), cuttingOff{priceFunc: BruteForce}} {
		if err := Check(component(func() sector.Oracle { return oracle }), Trials(100)); err != nil {
			t.Error(err)
		}
	}
}

func TestWrongOraclesAreCaught(t *testing.T) {
	for name, test := range map[string]struct {
		build func() sector.Oracle
		want  string
	}{
		"ignores forced":    {misreading(func(p *sector.Problem) { p.Forced = nil }), "lacks the forced"},
		"ignores forbidden": {misreading(func(p *sector.Problem) { p.Forbidden = nil }), "holds the forbidden"},
		"ignores penalties": {misreading(func(p *sector.Problem) { p.Penalty = nil }), "Penalty:"},
		"ignores the cutoff": {misreading(func(p *sector.Problem) { p.Cutoff = math.Inf(-1) }),
			"not above the cutoff"},
		"accepts a tie with the cutoff": {misreading(func(p *sector.Problem) { p.Cutoff = math.Nextafter(p.Cutoff, math.Inf(-1)) }),
			"not above the cutoff"},
		"knows three resources": {misreading(func(p *sector.Problem) { p.Capacity = p.Capacity[:min(3, len(p.Capacity))] }),
			"exceeds capacity 3"},
		"forbids by a large number": {misreading(func(p *sector.Problem) {
			for _, k := range p.Forbidden {
				p.Profit[k] = -1e7
			}
			p.Forbidden = nil
		}), "holds the forbidden"},
		"rounds demands to floats": {misreading(func(p *sector.Problem) {
			for _, row := range p.Demand {
				for v := range row {
					row[v] = int64(float64(row[v]))
				}
			}
		}), "Demand:"},
		"has an absolute tolerance": {misreporting(func(p *sector.Problem, a *sector.Answer) {
			if bound, _ := a.Proof.Bound(); bound < p.Cutoff+1e-9 {
				*a = sector.Answer{Proof: framework.ProfitAtMost(p.Cutoff)}
			}
		}), "false proof"},
		"proves nothing": {misreporting(func(_ *sector.Problem, a *sector.Answer) { a.Proof = framework.Proof{} }), "no proof"},
		"proves NaN": {misreporting(func(_ *sector.Problem, a *sector.Answer) { a.Proof = framework.ProfitAtMost(math.NaN()) }),
			"false proof"},
		"proves too little": {misreporting(func(_ *sector.Problem, a *sector.Answer) { a.Proof = framework.ProfitAtMost(1e30) }),
			"weak proof"},
		"hides its column":                   {misreporting(func(_ *sector.Problem, a *sector.Answer) { a.Columns = nil }), "missed"},
		"changes the problem":                {misreporting(func(p *sector.Problem, _ *sector.Answer) { slices.Sort(p.Forced) }), "changed the problem"},
		"panics":                             {misreporting(func(p *sector.Problem, _ *sector.Answer) { _ = p.Capacity[0] }), "panicked"},
		"proves the wrong cutoff in a batch": {func() sector.Oracle { return cuttingOff{BruteForce, true} }, "false proof"},
		"trusts its history": {func() sector.Oracle {
			first := map[*sector.Tree][]int{}
			return priceFunc(func(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
				if _, seen := first[p.Tree]; !seen {
					first[p.Tree] = slices.Clone(p.Forbidden)
				}
				q := *p
				q.Forbidden = first[p.Tree]
				return BruteForce(ctx, &q)
			})
		}, "call 2"},
		"reuses a column": {func() sector.Oracle {
			var last []int
			return misreporting(func(_ *sector.Problem, a *sector.Answer) {
				clear(last)
				if len(a.Columns) > 0 && a.Columns[0].Center > 0 {
					last = a.Columns[0].Vertices
				}
			})()
		}, "column"},
		"proves when cancelled": {stateless(func(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
			a, _ := BruteForce(ctx, p)
			if ctx.Err() == nil {
				return a, nil
			}
			return sector.Answer{Proof: framework.ProfitAtMost(p.Cutoff)}, nil
		}), "on a hard problem: false proof"},
	} {
		t.Run(name, func(t *testing.T) {
			if err := Check(component(test.build)); err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v, want an error with %q", err, test.want)
			}
		})
	}
}

func TestAnOracleThatIgnoresCancellationIsCaught(t *testing.T) {
	deaf := stateless(func(_ context.Context, p *sector.Problem) (sector.Answer, error) { return BruteForce(t.Context(), p) })
	if err := Check(component(deaf), Trials(1), Patience(500*time.Millisecond)); !errors.Is(err, errHang) {
		t.Errorf("got %v, want a hang", err)
	}
}

func TestAHeuristicMayNotProveFalsely(t *testing.T) {
	boastful := misreporting(func(p *sector.Problem, a *sector.Answer) { *a = sector.Answer{Proof: framework.ProfitAtMost(p.Cutoff)} })
	if err := Check(component(boastful), Heuristic()); err == nil || !strings.Contains(err.Error(), "false proof") {
		t.Errorf("got %v, want a false proof", err)
	}
}

func TestFailuresShrink(t *testing.T) {
	c := checker{component: component(misreading(func(p *sector.Problem) { p.Forbidden = nil })), tolerance: 1e-9, patience: time.Minute}
	s := script(Generate(3, 12))
	s, err := c.shrink(s, c.play(s))
	if err == nil || len(s) != 1 || len(s[0]) != 1 || s[0][0].Tree.Len() > 2 || len(s[0][0].Capacity) > 0 {
		t.Errorf("got %v on\n%s\nwant a fault on one problem of at most two nodes", err, s)
	}
}

func TestBadUseIsRefused(t *testing.T) {
	broken := framework.DefineWith("broken", "", struct{}{}, func(struct{}) (sector.Oracle, error) { return nil, errors.New("no library") })
	for _, err := range []error{Check(broken), Check(framework.Component[sector.Oracle]{}), Check(component(stateless(BruteForce)), Trials(0))} {
		if err == nil || strings.Contains(err.Error(), "sector.Problem") {
			t.Errorf("got %v, want a refusal", err)
		}
	}
}

func TestGenerateIsSeeded(t *testing.T) {
	if !reflect.DeepEqual(Generate(1, 9), Generate(1, 9)) || reflect.DeepEqual(Generate(1, 9), Generate(2, 9)) {
		t.Error("the problems do not follow the seed")
	}
}
