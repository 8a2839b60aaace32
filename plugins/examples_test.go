package plugins_test

import (
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/internal/testenv"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

const examples = "../examples/plugins/"

func TestTheExampleOracles(t *testing.T) {
	t.Setenv("PYTHONPATH", testenv.PythonPath(t))
	testenv.DependOn(t, examples)
	exact, heuristic := load(t, examples+"pricing_mip.py").Oracles.All()[0], load(t, examples+"best_path.py").Oracles.All()[0]
	if err := oracletest.Check(exact, oracletest.Trials(30)); err != nil {
		t.Error(err)
	}
	if err := oracletest.Check(heuristic, oracletest.Trials(60), oracletest.Heuristic()); err != nil {
		t.Error(err)
	}
	for seed, stages := range [][]framework.Component[sector.Oracle]{{exact}, {heuristic, oracles.Auto()}} {
		for _, objective := range []sector.Objective{sector.Median, sector.Radius} {
			in, settings := sectortest.RandomGraph(seed, 8), presets.Default()
			settings.Oracles = stages
			want, feasible := sectortest.Optimum(in, objective)
			got, err := sector.Solve(t.Context(), in, objective, settings)
			if err != nil || (got.Status == framework.Optimal) != feasible || math.Abs(got.Value-want) > 1e-6*want {
				t.Errorf("%s, %s: %+v and %v, want %g", stages[0].Name, objective, got, err, want)
			}
		}
	}
}

func TestTheExampleStabilizerAndRule(t *testing.T) {
	served := load(t, testenv.Build(t, examples+"steering"))
	if err := frameworktest.CheckStabilizer(served.Stabilizers.All()[0], frameworktest.Trials(30)); err != nil {
		t.Error(err)
	}
	if err := frameworktest.CheckBranchingRule(served.Branching.All()[0], frameworktest.Trials(60)); err != nil {
		t.Error(err)
	}
}
