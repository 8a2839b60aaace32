package frameworktest_test

import (
	"context"
	"errors"
	"go/parser"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
)

type (
	dualsFunc func(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error)
	ruleFunc  func(ctx context.Context, node *framework.Node) (framework.Split, error)
)

func (dualsFunc) Reset()                                      {}
func (dualsFunc) Priced(*framework.Round, *framework.Pricing) {}
func (f dualsFunc) Duals(ctx context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	return f(ctx, round, duals)
}

func (f ruleFunc) Branch(ctx context.Context, node *framework.Node) (framework.Split, error) {
	return f(ctx, node)
}

// forgetful keeps its first duals when the master changes.
type forgetful struct {
	dualsFunc
	first []float64
}

func (f *forgetful) Duals(_ context.Context, round *framework.Round, duals []float64) ([]float64, error) {
	if f.first == nil {
		f.first = slices.Clone(duals)
	}
	if round.Mispricings == 0 {
		return f.first, nil
	}
	return duals, nil
}

// halver is a reducer whose engine gives half the true duals.
type halver struct{}

func (halver) Reset()                            {}
func (halver) Reduce(engine lp.Solver) lp.Solver { return halved{engine} }

type halved struct{ lp.Solver }

func (h halved) Solve(ctx context.Context) (*lp.Solution, error) {
	solution, err := h.Solver.Solve(ctx)
	if err != nil {
		return nil, err
	}
	wrong := *solution
	wrong.Duals = scaled(slices.Clone(wrong.Duals), 0.5)
	return &wrong, nil
}

func scaled(v []float64, factor float64) []float64 {
	for i := range v {
		v[i] *= factor
	}
	return v
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("want an error with %q, got: %v", part, err)
		}
	}
}

func TestCatchesWrongStabilizers(t *testing.T) {
	changing := func(change func([]float64) []float64) func() framework.Stabilizer {
		return func() framework.Stabilizer {
			return dualsFunc(func(_ context.Context, _ *framework.Round, duals []float64) ([]float64, error) {
				return change(duals), nil
			})
		}
	}
	for name, c := range map[string]struct {
		build func() framework.Stabilizer
		want  string
	}{
		"negates":   {changing(func(d []float64) []float64 { return scaled(slices.Clone(d), -1) }), "it gave the dual"},
		"in-place":  {changing(func(d []float64) []float64 { return scaled(d, 0.5) }), "in place"},
		"panics":    {changing(func(d []float64) []float64 { return d[:len(d):len(d)][:len(d)+1] }), "panic"},
		"forgetful": {func() framework.Stabilizer { return &forgetful{} }, "it gave"},
		"halver":    {func() framework.Stabilizer { return halver{} }, "without a proof"},
	} {
		t.Run(name, func(t *testing.T) {
			wantError(t, frameworktest.CheckStabilizer(framework.Define(name, "", c.build)), "stabilizer "+name, c.want, "&frameworktest.Model{")
		})
	}
}

func checkRule(rule ruleFunc, options ...frameworktest.Option) error {
	return frameworktest.CheckBranchingRule(framework.Define("mine", "", func() framework.BranchingRule { return rule }), options...)
}

func truncating(_ context.Context, node *framework.Node) (framework.Split, error) {
	return framework.Split{Quantity: node.Candidates[0].Quantity, Below: int(node.Candidates[0].Value)}, nil
}

func TestCatchesWrongRules(t *testing.T) {
	calls := 0
	for name, c := range map[string]struct {
		rule ruleFunc
		want string
	}{
		"rounds negative values up": {truncating, "does not cut off"},
		"knows only 0/1 values": {func(_ context.Context, node *framework.Node) (framework.Split, error) {
			return framework.Split{Quantity: node.Candidates[0].Quantity}, nil
		}, "does not cut off"},
		"knows only variables": {func(_ context.Context, node *framework.Node) (framework.Split, error) {
			k := slices.IndexFunc(node.Candidates, func(c framework.Candidate) bool { return c.Quantity.Family == framework.VariableFamily })
			return node.Candidates[k].Split(), nil
		}, "panic"},
		"shares state between searches": {func(_ context.Context, node *framework.Node) (framework.Split, error) {
			calls++
			return node.Candidates[calls%len(node.Candidates)].Split(), nil
		}, "two searches with one seed differ"},
	} {
		t.Run(name, func(t *testing.T) { wantError(t, checkRule(c.rule), "branching rule mine", c.want) })
	}
}

func TestCatchesARuleThatHidesCancellation(t *testing.T) {
	wantError(t, checkRule(func(ctx context.Context, node *framework.Node) (framework.Split, error) {
		if ctx.Err() != nil {
			return framework.Split{}, errors.New("stopped")
		}
		return node.Candidates[0].Split(), nil
	}), "cancelled after", "stopped")
}

func TestCatchesAHang(t *testing.T) {
	wantError(t, checkRule(func(ctx context.Context, _ *framework.Node) (framework.Split, error) {
		<-ctx.Done()
		return framework.Split{}, ctx.Err()
	}, frameworktest.Patience(50*time.Millisecond)), "did not end")
}

func TestFailingModelIsSmallGoSource(t *testing.T) {
	err := checkRule(truncating)
	wantError(t, err, "&frameworktest.Model{")
	_, source, _ := strings.Cut(err.Error(), "\n&")
	if _, err := parser.ParseExpr(source); err != nil || strings.Count(source, "{Cost:") > 4 {
		t.Errorf("parsing gave %v; want at most 4 statics and columns in\n%s", err, source)
	}
}

func TestRefusesWhatCannotBeChecked(t *testing.T) {
	wantError(t, frameworktest.CheckBranchingRule(framework.Component[framework.BranchingRule]{Name: "bare"}), "bare", "no Build")
	wantError(t, checkRule(truncating, frameworktest.Trials(0)), "positive Trials")
	wantError(t, frameworktest.CheckStabilizer(framework.Component[framework.Stabilizer]{
		Name: "broken", Build: func([]framework.Parameter) (framework.Stabilizer, error) { return nil, errors.New("no licence") },
	}), "did not start", "no licence")
}

// triangle asks for three rows to be covered by pairs, at 2 each.
func triangle() *frameworktest.Model {
	m := &frameworktest.Model{Fixed: framework.Master{Rows: []framework.Row{{RHS: 1}, {RHS: 1}, {RHS: 1}}}}
	for _, pair := range [][]int{{0, 1}, {1, 2}, {0, 2}} {
		m.Fixed.Blocks = append(m.Fixed.Blocks, framework.Block{Max: 1})
		m.Columns = append(m.Columns, []framework.Description{{Cost: 2, Rows: lp.Vector{Index: pair}}})
	}
	return m
}

func TestReferenceAnswers(t *testing.T) {
	for name, c := range map[string]struct {
		edit                func(*framework.Master)
		optimum, relaxation float64
	}{
		"plain":      {func(*framework.Master) {}, 4, 3},
		"maximise":   {func(m *framework.Master) { m.Maximize, m.Unit = true, 0.5 }, 3, 3},
		"one column": {func(m *framework.Master) { m.MaxColumns = 1 }, math.NaN(), math.NaN()},
		"partition": {func(m *framework.Master) {
			m.Rows = slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, 3)
		}, math.NaN(), 3},
		"static": {func(m *framework.Master) {
			m.Statics = []framework.Static{{Cost: 3, Upper: 1, Rows: lp.Vector{Index: []int{2}, Value: []float64{2}}}}
		}, 3.5, 3},
	} {
		m := triangle()
		c.edit(&m.Fixed)
		same := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b) }
		if relaxation, err := m.Relaxation(); err != nil || !same(relaxation, c.relaxation) || !same(m.Optimum(), c.optimum) {
			t.Errorf("%s: got %g and %g (%v), want %g and %g", name, m.Optimum(), relaxation, err, c.optimum, c.relaxation)
		}
	}
}

func TestJudgeCatchesFalseClaims(t *testing.T) {
	for want, falsify := range map[string]func(*frameworktest.Result){
		"called infeasible":  func(r *frameworktest.Result) { r.Status = framework.Infeasible },
		"status is unknown":  func(r *frameworktest.Result) { r.Status = framework.Unknown },
		"beyond the optimum": func(r *frameworktest.Result) { r.Bound = 4.001 },
		"called optimal":     func(r *frameworktest.Result) { r.Bound = 3.999 },
		"root bound":         func(r *frameworktest.Result) { r.RootBound = 2.999 },
		"costs 4, not 5":     func(r *frameworktest.Result) { r.Status, r.Value = framework.Feasible, 5 },
		"invalid: row":       func(r *frameworktest.Result) { r.Solution.Columns = r.Solution.Columns[:1] },
		"invalid: block":     func(r *frameworktest.Result) { r.Solution.Columns[0].Weight = 2 },
		"invalid: a weight":  func(r *frameworktest.Result) { r.Solution.Columns[0].Weight = 1.5 },
	} {
		m := triangle()
		result, err := framework.Solve(t.Context(), m, frameworktest.Complete(frameworktest.Settings{}))
		if err != nil || m.Judge(result) != nil {
			t.Fatal(err, m.Judge(result))
		}
		falsify(result)
		wantError(t, m.Judge(result), want)
	}
}

func TestModelsExerciseTheSearch(t *testing.T) {
	seen := map[string]int{}
	settings := frameworktest.Complete(frameworktest.Settings{Observers: []framework.Observer{{
		AfterNode: func(n framework.NodeReport, _ framework.Progress) { seen[n.Decision.Quantity.Family]++ },
	}}})
	for seed := range uint64(300) {
		result, err := framework.Solve(t.Context(), frameworktest.Generate(seed), settings)
		if err != nil {
			t.Fatal(err)
		}
		seen[string(result.Status)]++
	}
	for _, what := range []string{"optimal", "infeasible", framework.StaticFamily, framework.VariableFamily, framework.BlockFamily, "load", "uses"} {
		if seen[what] < 10 {
			t.Errorf("%s occurs only %d times", what, seen[what])
		}
	}
}
