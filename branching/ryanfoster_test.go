package branching_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
)

// partitioning has small columns over a few rows, which leaves odd cycles to branch on. Some rows cannot be paired.
func partitioning(seed uint64) *frameworktest.Model {
	r := rand.New(rand.NewPCG(seed, 0))
	rows := 5 + r.IntN(3)
	m := &frameworktest.Model{Fixed: framework.Master{
		Rows: slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, rows), Pairs: true, Integral: true,
	}}
	switch r.IntN(4) {
	case 0:
		m.Fixed.Rows[0].Sense = framework.AtLeast
	case 1:
		m.Fixed.Statics = []framework.Static{{Cost: 9, Upper: 1, Integer: true, Rows: lp.Vector{Index: []int{1}}}}
	}
	blocks := 1 + r.IntN(2)
	for range blocks {
		var columns []framework.Description
		for k := range 14 / blocks {
			members := slices.Sorted(slices.Values(r.Perm(rows)[:1+min(k, 1+r.IntN(2))]))
			columns = append(columns, framework.Description{Cost: float64(5 + r.IntN(5)), Rows: lp.Vector{Index: members}, Variables: lp.Vector{Index: []int{k}}})
		}
		m.Fixed.Blocks, m.Columns = append(m.Fixed.Blocks, framework.Block{Max: 4 / blocks}), append(m.Columns, columns)
	}
	return m
}

func TestEveryRuleBranchesOnPairs(t *testing.T) {
	for _, rule := range append(branching.All(), branching.RyanFoster()) {
		if err := frameworktest.CheckBranchingRule(rule, frameworktest.Models(partitioning), frameworktest.Trials(150)); err != nil {
			t.Error(err)
		}
	}
}

func TestRyanFosterNeedsNoPairs(t *testing.T) {
	if err := frameworktest.CheckBranchingRule(branching.RyanFoster(), frameworktest.Trials(40)); err != nil {
		t.Error(err)
	}
}

func TestRyanFosterTakesOnlyPairsOfItems(t *testing.T) {
	decided := 0
	for seed := range uint64(150) {
		m := partitioning(seed)
		watch := func(node framework.NodeReport, _ framework.Progress) {
			if q := node.Decision.Quantity; q.Family == framework.PairFamily {
				decided++
				if m.Fixed.Rows[q.I].Sense != framework.Exactly || len(m.Fixed.Statics) > 0 && (q.I == 1 || q.J == 1) {
					t.Errorf("seed %d: it branches on %v", seed, q)
				}
			}
		}
		settings := frameworktest.Settings{Branching: branching.RyanFoster(), Observers: []framework.Observer{{AfterNode: watch}}}
		if _, err := framework.Solve(t.Context(), m, frameworktest.Complete(settings)); err != nil {
			t.Fatal(err)
		}
	}
	if decided < 50 {
		t.Errorf("only %d nodes come from a pair", decided)
	}
}

// careless breaks the promise of Master.Pairs.
type careless struct{ *frameworktest.Model }

func (c careless) Problem(request *framework.Request, p *frameworktest.Problem) {
	plain := *request
	plain.Pairs = nil
	c.Model.Problem(&plain, p)
}

func TestAModelThatBreaksThePromiseOfPairsIsStopped(t *testing.T) {
	triangle := func(last lp.Vector) *frameworktest.Model {
		return &frameworktest.Model{
			Fixed: framework.Master{Rows: slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, 3), Blocks: []framework.Block{{Max: 3}}, Pairs: true},
			Columns: [][]framework.Description{{
				{Cost: 1, Rows: lp.Vector{Index: []int{0, 1}}}, {Cost: 1, Rows: lp.Vector{Index: []int{0, 2}}}, {Cost: 1, Rows: last},
			}},
		}
	}
	for want, model := range map[string]framework.Model[frameworktest.Problem, int]{
		"breaks a branching decision": careless{triangle(lp.Vector{Index: []int{1, 2}})},
		"needs 0 or 1":                triangle(lp.Vector{Index: []int{1, 2}, Value: []float64{1, 2}}),
	} {
		_, err := framework.Solve(context.Background(), model, frameworktest.Complete(frameworktest.Settings{Branching: branching.RyanFoster()}))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v; want one that says %q", err, want)
		}
	}
}
