package mippricer_test

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/framework/mippricer"
	"github.com/branchprice/bp/internal/testenv"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	os.Exit(m.Run())
}

// problem is a MIP that stands for itself; its columns are its solutions.
type problem struct {
	highs.MIP
	cutoff float64
}

type oracle interface {
	framework.Oracle[problem, []float64]
	io.Closer
}

func newOracle(t *testing.T, cut func(*problem, []float64) []lp.Row) oracle {
	t.Helper()
	o, err := mippricer.New(mippricer.Model[problem, []float64]{
		State: func(p *problem) (highs.MIP, float64) { return p.MIP, p.cutoff },
		Read:  func(_ *problem, values []float64) []float64 { return values },
		Cut:   cut,
	})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// randomProblem has 0/1 variables, and profits at any scale, now and then with a huge loss among them.
func randomProblem(seed int) (p *problem, unit float64) {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	unit = math.Pow10(3*random.IntN(7) - 9)
	p = &problem{MIP: highs.MIP{Maximize: true, Offset: unit * float64(random.IntN(7)-3)}}
	p.cutoff = unit * []float64{math.Inf(-1), 0, 12, 25}[random.IntN(4)]
	for range 1 + random.IntN(9) {
		p.AddColumn(lp.Column{Cost: unit * (float64(random.IntN(12)-3) + float64(seed%2)*1e-5*random.Float64()), Upper: 1}, true)
	}
	if seed%3 == 0 {
		p.Columns[0].Cost = -1e9 * unit
	}
	for range random.IntN(4) {
		row := lp.Row{Lower: float64(random.IntN(8)), Upper: float64(7 + random.IntN(20))}
		for j := range p.Columns {
			row.Entries.Index, row.Entries.Value = append(row.Entries.Index, j), append(row.Entries.Value, float64(1+random.IntN(9)))
		}
		p.Rows = append(p.Rows, row)
	}
	return p, unit
}

// profit is −Inf for what is no solution.
func (p *problem) profit(values []float64) float64 {
	for _, row := range p.Rows {
		if activity := row.Entries.Dot(values); activity < row.Lower || activity > row.Upper {
			return math.Inf(-1)
		}
	}
	profit := p.Offset
	for j, column := range p.Columns {
		profit += column.Cost * values[j]
	}
	return profit
}

func (p *problem) bruteForce() float64 {
	best, values := math.Inf(-1), make([]float64, len(p.Columns))
	for set := range 1 << len(values) {
		for j := range values {
			values[j] = float64(set >> j & 1)
		}
		best = max(best, p.profit(values))
	}
	return best
}

func TestAgainstBruteForce(t *testing.T) {
	// The second oracle learns of the rows only through Cut.
	var hidden []lp.Row
	direct, lazy := newOracle(t, nil), newOracle(t, func(_ *problem, values []float64) (broken []lp.Row) {
		for _, row := range hidden {
			if activity := row.Entries.Dot(values); activity < row.Lower || activity > row.Upper {
				broken = append(broken, row)
			}
		}
		return broken
	})
	seeds := 600
	if testing.Short() {
		seeds = 80
	}
	for seed := range seeds {
		p, unit := randomProblem(seed)
		bare := *p
		hidden, bare.Rows = p.Rows, nil
		want := max(p.bruteForce(), p.cutoff)
		size := unit
		if !math.IsInf(want, 0) {
			size += math.Abs(want)
		}
		for o, stated := range map[oracle]*problem{direct: p, lazy: &bare} {
			answer, err := o.Price(t.Context(), stated)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			got := p.cutoff
			for _, column := range answer.Columns {
				got = p.profit(column)
				if got <= p.cutoff {
					t.Errorf("seed %d: a column of profit %v does not exceed the cutoff %v", seed, got, p.cutoff)
				}
			}
			if bound, proved := answer.Proof.Bound(); !proved || bound < want-1e-14*size || bound > want+1e-7*size || got < want-1e-7*size {
				t.Errorf("seed %d: profit %v and proof %v, but the optimum is %v", seed, got, answer.Proof, want)
			}
		}
	}
}

func TestFaultyModelsAreRefused(t *testing.T) {
	if _, err := mippricer.New(mippricer.Model[problem, int]{}); err == nil {
		t.Error("a model without functions was accepted")
	}
	one := func(column lp.Column) highs.MIP { return highs.MIP{Maximize: true, Columns: []lp.Column{column}} }
	uselessCut := func(*problem, []float64) []lp.Row { return []lp.Row{{Upper: 5, Entries: lp.Vector{Index: []int{0}}}} }
	for want, p := range map[string]problem{
		"Maximize":    {},
		"NaN":         {MIP: one(lp.Column{Upper: 1}), cutoff: math.NaN()},
		"cost":        {MIP: one(lp.Column{Cost: math.NaN(), Upper: 1})},
		"unbounded":   {MIP: one(lp.Column{Cost: 1, Upper: math.Inf(1)})},
		"cuts it off": {MIP: one(lp.Column{Cost: 1, Upper: 1})},
	} {
		answer, err := newOracle(t, uselessCut).Price(t.Context(), &p)
		if _, proved := answer.Proof.Bound(); proved || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want an error about %q", answer, err, want)
		}
	}
}

func TestAStoppedCallProvesNothing(t *testing.T) {
	p := &problem{MIP: highs.MIP{Maximize: true, Columns: []lp.Column{{Cost: 1, Upper: 1}}}}
	expect := func(ctx context.Context, o oracle, want error) {
		t.Helper()
		answer, err := o.Price(ctx, p)
		if _, proved := answer.Proof.Bound(); proved || !errors.Is(err, want) {
			t.Errorf("got %v and %v, want %v", answer, err, want)
		}
	}
	var o oracle
	o = newOracle(t, func(*problem, []float64) []lp.Row {
		if err := o.Close(); err != nil {
			t.Error(err)
		}
		return nil
	})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	expect(ended, o, context.Canceled)
	expect(t.Context(), o, mippricer.ErrClosed) // closed during the call
	expect(t.Context(), o, mippricer.ErrClosed)
}
