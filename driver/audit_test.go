package driver_test

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
)

type listOracle = framework.Oracle[frameworktest.Problem, int]

func defineOracle(name string, oracle listOracle) framework.Component[listOracle] {
	return framework.Define(name, "for a test", func() listOracle { return oracle })
}

// auditOf solves a model with --audit, and returns the exit code, the result and the log.
func auditOf(t *testing.T, model *frameworktest.Model, oracle listOracle, reference string, flags ...string) (int, string, string) {
	t.Helper()
	program := driver.Spec[frameworktest.Problem, int]{
		Name: "listed",
		Load: func(context.Context, driver.Source) (driver.Instance[frameworktest.Problem, int], error) {
			return driver.FromModel(model), nil
		},
		Oracles: []framework.Component[listOracle]{
			defineOracle("audited", oracle),
			defineOracle("trusted", frameworktest.Oracle{}),
		},
		Reference: reference,
		Register: func(r *framework.Registry[frameworktest.Problem, int]) error {
			return r.Separators.Add(frameworktest.Cuts())
		},
	}
	file := filepath.Join(t.TempDir(), "unread.txt")
	if err := os.WriteFile(file, []byte("The model is in memory."), 0o600); err != nil {
		t.Fatal(err)
	}
	var stdout, stderr strings.Builder
	code := driver.Execute(program, append(flags, file, "--audit", "--json"), &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

// The models have both senses, several scales, quantities, and nodes without a solution.
// The oracle fixes, enumerates and takes the liberties of haste. examples/binpacking does the same for pairs.
func TestTheAuditAccusesNoRightOracle(t *testing.T) {
	t.Chdir(t.TempDir())
	seeds := uint64(240)
	if testing.Short() {
		seeds = 60
	}
	posed := map[string]bool{}
	for seed := range seeds {
		model := frameworktest.Generate(seed)
		want := model.Optimum()
		flags := []string{"--threads", strconv.Itoa(1 + int(seed%5/3)*2), "--record", "posed.jsonl"}
		if seed%7 < 3 {
			flags = append(flags, "--fixing=on", "--enumerate=on", "--partial-pricing=on")
		} else if seed%7 < 6 { // Enumeration ends the pricing, so only these runs are likely to price with excluded variables.
			flags = append(flags, "--fixing=on", "--enumerate=off")
		}
		if seed%11 < 5 {
			flags = append(flags, "--cuts", frameworktest.Cuts().Name)
		}
		for _, reference := range []string{"trusted", ""} {
			code, out, log := auditOf(t, model, frameworktest.Oracle{}, reference, flags...)
			var result struct{ Value float64 }
			err := json.Unmarshal([]byte(out), &result)
			solved := code == 0 && math.Abs(result.Value-want) <= 1e-6*math.Abs(want)+1e-12
			infeasible := code == 3 && (math.IsNaN(want) || math.IsInf(want, 0))
			if err != nil || !solved && !infeasible {
				t.Fatalf("seed %d, reference %q: it exits %d at %g, but the optimum is %g\n%s", seed, reference, code, result.Value, want, log)
			}
		}
		recording, err := os.ReadFile("posed.jsonl")
		if err != nil {
			t.Fatal(err)
		}
		for _, feature := range []string{`"cost_weight":0,`, `"cost_weight":-1,`, `"limits"`, `"quantities"`, `"excluded"`} {
			posed[feature] = posed[feature] || strings.Contains(string(recording), feature)
		}
	}
	for feature, seen := range posed {
		if !seen && !testing.Short() {
			t.Errorf("no request had %s", feature)
		}
	}
}

// With coefficients of a million the duals are tiny, and say nothing of the rounding in a profit.
func TestTheAuditsToleranceFollowsTheCoefficients(t *testing.T) {
	t.Chdir(t.TempDir())
	model := &frameworktest.Model{
		Fixed: framework.Master{
			Rows:   []framework.Row{{Sense: framework.AtLeast, RHS: 3e6}},
			Blocks: []framework.Block{{Max: 5}},
		},
		Columns: [][]framework.Description{{{Cost: 1, Rows: lp.Vector{Index: []int{0}, Value: []float64{1e6}}}}},
	}
	for shortfall, wantCode := range map[float64]int{1e-7: 0, 1e-4: 1} {
		sloppy := func(ctx context.Context, p *frameworktest.Problem) (framework.Answer[int], error) {
			answer, err := frameworktest.Price(ctx, p)
			if best := slices.Max(p.Profits); best <= p.Cutoff && math.Abs(best) < 1e-3 {
				answer.Proof = framework.ProfitAtMost(best - shortfall)
			}
			return answer, err
		}
		code, _, log := auditOf(t, model, framework.OracleFunc[frameworktest.Problem, int](sloppy), "trusted")
		if code != wantCode || strings.Contains(log, "refutes") != (wantCode == 1) {
			t.Errorf("a proof that is short by %g exits %d with\n%s", shortfall, code, log)
		}
	}
}
