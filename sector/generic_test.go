package sector_test

import (
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
)

func TestTheGenericCheckAcceptsTheDefaultOracle(t *testing.T) {
	reference := framework.Define("brute-force", "", func() sector.Oracle {
		return framework.OracleFunc[sector.Problem, sector.Sector](oracletest.BruteForce)
	})
	for _, objective := range list(sector.Median, sector.Radius) {
		for _, in := range fewFractional(objective) {
			model := sector.NewModel(compiled(t, in.Instance), objective)
			if err := frameworktest.CheckOracle(model, oracles.Auto(), reference, frameworktest.Trials(50)); err != nil {
				t.Fatalf("%s, %s: %v", in.Name, objective, err)
			}
		}
	}
}

// searchCounter counts 1 for each search that makes it.
type searchCounter struct{}

func (searchCounter) Reset()                       {}
func (searchCounter) Counters() map[string]float64 { return map[string]float64{"searches": 1} }

func TestCountersAddUpOverTheStepsOfAnObjective(t *testing.T) {
	for _, objective := range sector.Objectives() {
		s, searches := bare(), 0.0
		s.Stabilizers = list(framework.Define("mine", "", func() framework.Stabilizer {
			searches++
			return searchCounter{}
		}))
		in := fewFractional(objective)[0]
		if got := solve(t, in.Name, in.Instance, objective, s).Counters()["mine.searches"]; got == 0 || got != searches {
			t.Errorf("%s: counted %g of %g searches", objective, got, searches)
		}
	}
}
