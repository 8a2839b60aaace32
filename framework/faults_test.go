package framework_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
)

// wantFailure solves the triangle, and wants an error together with a result that claims no proof.
func wantFailure(t *testing.T, s settings, parts ...string) {
	t.Helper()
	r, err := framework.Solve(t.Context(), triangle(), frameworktest.Complete(s))
	wantError(t, err, parts...)
	if err := triangle().Judge(r); err != nil || proved(r) || r.Stop != framework.Failed {
		t.Errorf("%q: got %s for %s; %v", parts, r.Status, r.Stop, err)
	}
}

func TestFaultyStabilizers(t *testing.T) {
	giving := func(change func(duals []float64) []float64) dualsFunc {
		return func(_ context.Context, _ *framework.Round, duals []float64) ([]float64, error) {
			return change(slices.Clone(duals)), nil
		}
	}
	for want, stabilizer := range map[string]framework.Stabilizer{
		"0 duals for 7 rows":     giving(func([]float64) []float64 { return nil }),
		"the dual -1 to row(0)":  giving(func(d []float64) []float64 { d[0] = -1; return d }),
		"the dual NaN to row(1)": giving(func(d []float64) []float64 { d[1] = math.NaN(); return d }),
		"the dual 1 to block(2)": giving(func(d []float64) []float64 { d[6] = 1; return d }),
		"panic: in Duals":        giving(func([]float64) []float64 { panic("in Duals") }),
		"panic: in Priced":       pricedFunc(func(*framework.Round, *framework.Pricing) { panic("in Priced") }),
		"panic: in Select":       selectFunc(func(*framework.Round, []framework.Offer) ([]int, error) { panic("in Select") }),
		"chose column 3 of 3":    selectFunc(func(*framework.Round, []framework.Offer) ([]int, error) { return []int{3}, nil }),
		"cannot choose":          selectFunc(func(*framework.Round, []framework.Offer) ([]int, error) { return nil, errors.New("cannot choose") }),
		"1 duals for 7 rows": dualsFunc(func(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error) {
			_, err := round.Master.Price(ctx, duals[:1])
			return duals, err
		}),
	} {
		wantFailure(t, withStabilizer(stabilizer), "stabilizer mine", want)
	}
}

// wild returns duals of the right signs that have nothing else to do with the master's.
func wild(round *framework.Round) []float64 {
	random, duals := rand.New(rand.NewPCG(math.Float64bits(round.Value), uint64(round.Mispricings))), make([]float64, len(round.Duals))
	for i, row := range round.Rows {
		dual := random.NormFloat64() * (math.Abs(round.Value) + math.Abs(round.Duals[i]))
		if dual > 0 && !math.IsInf(row.Lower, 0) || dual < 0 && !math.IsInf(row.Upper, 0) {
			duals[i] = dual
		}
	}
	return duals
}

func TestUselessStabilizersCostOnlyTime(t *testing.T) {
	for name, stabilizer := range map[string]framework.Stabilizer{
		"never the master's duals": dualsFunc(func(_ context.Context, round *framework.Round, _ []float64) ([]float64, error) {
			return wild(round), nil
		}),
		"prices and enters at will": dualsFunc(func(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error) {
			pricing, err := round.Master.Price(ctx, wild(round))
			if err != nil {
				return nil, err
			}
			for _, offer := range append(pricing.Found, framework.Offer{}) {
				round.Master.Enter(offer)
			}
			return duals, nil
		}),
		"chooses the worst": selectFunc(func(_ *framework.Round, offers []framework.Offer) ([]int, error) { return []int{len(offers) - 1}, nil }),
	} {
		t.Run(name, func(t *testing.T) { check(t, withStabilizer(stabilizer), 60) })
	}
}

func TestAStabilizerThatOverwritesItsRoundMakesNoFalseClaim(t *testing.T) {
	s := withStabilizer(dualsFunc(func(_ context.Context, round *framework.Round, duals []float64) ([]float64, error) {
		for i := range round.Linking {
			round.Rows[i].Lower++
			round.Rows[i].Upper--
		}
		round.Value, round.Tolerance = 0, 1e9
		return duals, nil
	}))
	eachModel(t, 100, func(m *model) { solve(t, m, s) })
}

// noisy is an engine whose duals are off by up to a tenth.
type noisy struct {
	lp.Solver
	random *rand.Rand
}

func (n noisy) Solve(ctx context.Context) (*lp.Solution, error) {
	solution, err := n.Solver.Solve(ctx)
	if err != nil {
		return nil, err
	}
	wrong := *solution
	wrong.Duals = slices.Clone(wrong.Duals)
	for i := range wrong.Duals {
		wrong.Duals[i] *= 0.9 + 0.2*n.random.Float64()
	}
	return &wrong, nil
}

func TestAnInexactEngineMakesNoFalseClaim(t *testing.T) {
	s := settings{NodeLimit: 50, LP: framework.Define("noisy", "", func() lp.Solver { return noisy{simplex.New(), rand.New(rand.NewPCG(1, 2))} })}
	eachModel(t, 200, func(m *model) { solve(t, m, s) })
}

type defeatist struct{ lp.Solver }

func (defeatist) Solve(context.Context) (*lp.Solution, error) {
	return &lp.Solution{Status: lp.Infeasible}, nil
}

func TestAnEngineCannotProveInfeasibility(t *testing.T) {
	wantFailure(t, settings{LP: only[lp.Solver](defeatist{simplex.New()})[0]}, "LP engine", "infeasible")
}

func TestFaultyRules(t *testing.T) {
	splitting := func(family string, i, j, below int) ruleFunc {
		return func(*framework.Node) (framework.Split, error) {
			return framework.Split{Quantity: framework.Quantity{Family: family, I: i, J: j}, Below: below}, nil
		}
	}
	for want, rule := range map[string]ruleFunc{
		"x(0,3) is not a quantity":       splitting(framework.VariableFamily, 0, 3, 0),
		"static(0,0) is not a quantity":  splitting(framework.StaticFamily, 0, 0, 0),
		"block(0,-1) is not a quantity":  splitting(framework.BlockFamily, 0, -1, 0),
		"does not cut off its value 0.5": splitting(framework.VariableFamily, 0, 0, 1),
		"x(2,0) above 0 does not cut":    splitting(framework.VariableFamily, 2, 0, 0),
		"undecided":                      func(*framework.Node) (framework.Split, error) { return framework.Split{}, errors.New("undecided") },
		"panic: oops":                    func(*framework.Node) (framework.Split, error) { panic("oops") },
	} {
		wantFailure(t, withRule(rule), "branching rule mine", want)
	}
}

func TestAnyCandidateLeadsToTheOptimum(t *testing.T) {
	check(t, withRule(func(node *framework.Node) (framework.Split, error) {
		split := node.Candidates[len(node.Candidates)-1-node.Depth%len(node.Candidates)].Split()
		clear(node.Candidates)
		clear(node.Decisions)
		return split, nil
	}), 300)
}

func TestFaultyHeuristics(t *testing.T) {
	type use = framework.Use[int]
	submitting := func(statics []float64, uses ...use) heuristicFunc {
		return func(_ context.Context, s scope, _ framework.Relaxation[int]) error {
			return s.Submit(framework.Solution[int]{Columns: uses, Statics: statics})
		}
	}
	for want, heuristic := range map[string]heuristicFunc{
		"row 2 is 0":                submitting(nil, use{Weight: 1}),
		"weight 0.5":                submitting(nil, use{Weight: 0.5}, use{Block: 1, Weight: 0.5}, use{Block: 2, Weight: 0.5}),
		"weight -1":                 submitting(nil, use{Weight: -1}),
		"weight NaN":                submitting(nil, use{Weight: math.NaN()}),
		"block 0 has 2 columns":     submitting(nil, use{Weight: 1}, use{Weight: 1}, use{Block: 1, Weight: 1}),
		"there is no block 3":       submitting(nil, use{Block: 3, Weight: 1}),
		"there is no column 1":      submitting(nil, use{Column: 1, Weight: 1}),
		"1 static variables, not 0": submitting([]float64{0}, use{Weight: 1}, use{Block: 1, Weight: 1}),
		"panic: oops":               func(context.Context, scope, framework.Relaxation[int]) error { panic("oops") },
		"cannot fix column 3 of 3": func(ctx context.Context, _ scope, relaxation framework.Relaxation[int]) (err error) {
			if relaxation != nil {
				_, err = relaxation.Fix(ctx, 3)
			}
			return err
		},
	} {
		wantFailure(t, withHeuristic(heuristic), "heuristic mine", want)
	}
}
