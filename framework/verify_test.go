package framework_test

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

func TestVerifyAgreesWithTheSearch(t *testing.T) {
	eachModel(t, 200, func(m *model) {
		r := solve(t, m, settings{})
		if r.Status != framework.Optimal {
			return
		}
		if value, err := framework.Verify(m, r.Solution); err != nil || value != r.Value {
			t.Errorf("got %g and %v, want %g", value, err, r.Value)
		}
	})
}

type refusing struct{ *model }

func (refusing) Verify(framework.Solution[int]) error { return errors.New("not this one") }

func TestVerifyRefusesWrongSolutions(t *testing.T) {
	type use = framework.Use[int]
	cover := framework.Solution[int]{Columns: []use{{Weight: 1}, {Block: 1, Weight: 1}}}
	for want, uses := range map[string][]use{
		"row 2 is 0":           {{Weight: 1}},
		"weight 0.5":           {{Weight: 0.5}},
		"there is no block 3":  {{Block: 3, Weight: 1}},
		"there is no column 1": {{Column: 1, Weight: 1}},
	} {
		_, err := framework.Verify(triangle(), framework.Solution[int]{Columns: uses})
		wantError(t, err, want)
	}
	_, err := framework.Verify(refusing{triangle()}, cover)
	wantError(t, err, "not this one")

	m := triangle().Scaled(0.1)
	m.Fixed.Integral = true
	_, err = framework.Verify(m, cover)
	wantError(t, err, "promises whole costs")
}

func TestProfitAgreesWithEveryProblemOfASearch(t *testing.T) {
	problems := 0
	eachModel(t, 100, func(m *model) {
		s := everything(0, 1)
		s.AfterProblem = func(request *framework.Request, p *problem) {
			problems++
			for k, want := range p.Profits {
				got, err := framework.Profit(m, request.Clone(), k)
				if (err != nil) != math.IsInf(want, -1) || err == nil && math.Abs(got-want) > 1e-9*math.Abs(want) {
					t.Errorf("column %d of %+v: got %g and %v, want %g", k, request, got, err, want)
				}
			}
		}
		solve(t, m, s)
	})
	if problems == 0 {
		t.Error("AfterProblem was never called")
	}
}

// completing turns every column into the second of its block.
type completing struct{ *model }

func (completing) Complete(*framework.Request, int) int { return 1 }

func TestProfitCompletesAndChecks(t *testing.T) {
	m, duals := triangle(), []float64{1, 2, 4}
	m.Columns[0] = append(m.Columns[0], framework.Description{Cost: 1, Rows: lp.Vector{Index: []int{2}}})
	if profit, err := framework.Profit(completing{m}, &framework.Request{Duals: duals, CostWeight: 1}, 0); profit != 3 || err != nil {
		t.Errorf("got %g and %v, want 3", profit, err)
	}
	for want, request := range map[string]framework.Request{
		"0 duals for 3 rows":   {},
		"there is no block -1": {Block: -1, Duals: duals},
		"its variable 2 is 0":  {Duals: duals, Limits: []framework.Limit{{Variable: 2, Lower: 1, Upper: 1}}},
		"both of the rows":     {Duals: duals, Pairs: []framework.Pair{{I: 0, J: 1}}},
		"only one of the rows": {Duals: duals, Pairs: []framework.Pair{{I: 0, J: 2, Together: true}}},
		"excluded variable 1":  {Duals: duals, Excluded: framework.IndexSet{}.With(1)},
	} {
		_, err := framework.Profit(m, &request, 0)
		wantError(t, err, want)
	}
}

func TestACloneSharesNothing(t *testing.T) {
	fresh := func() *framework.Request {
		return &framework.Request{
			Block: 1, Duals: []float64{1}, CostWeight: -1, Limits: []framework.Limit{{Upper: 1}}, Pairs: []framework.Pair{{J: 1}},
			Excluded: framework.IndexSet{}.With(3), Quantities: []framework.PricedQuantity{{Dual: 2}}, Cutoff: 4, Hasty: true,
		}
	}
	request := fresh()
	clone := request.Clone()
	clear(request.Duals)
	clear(request.Limits)
	clear(request.Pairs)
	clear(request.Quantities)
	if !reflect.DeepEqual(clone, fresh()) {
		t.Errorf("got %+v", clone)
	}
}
