package format

import (
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
)

func TestVerifyRefusesWhatTheCoverRefutes(t *testing.T) {
	in := mustParse(t, lane)
	for want, spoil := range map[string]func(*Result){
		"":                                    func(r *Result) { r.Value, r.Bound, r.Status = Figure(1.5+1e-12), Figure(1.5), "optimal" },
		"value is 1.501, but the cover costs": func(r *Result) { r.Value = Figure(1.501) },
		"bound is 2, but":                     func(r *Result) { r.Bound = Figure(2) },
		"root_bound is 2, but":                func(r *Result) { r.RootBound = Figure(2) },
		"status is optimal, but bound is 1":   func(r *Result) { r.Status, r.Bound = "optimal", Figure(1) },
		"status is infeasible":                func(r *Result) { r.Status = "infeasible" },
		"sectors[1].cost is 1":                func(r *Result) { r.Sectors[1].Cost = Figure(1) },
		"sectors[0].load is [9]":              func(r *Result) { r.Sectors[0].Load = []float64{9} },
		"is in no sector":                     func(r *Result) { r.Sectors = r.Sectors[:1] },
		"no cover to check":                   func(r *Result) { r.Sectors = nil },
	} {
		result, err := parseResult(laneCover)
		if err != nil {
			t.Fatal(err)
		}
		spoil(result)
		if _, err := result.Verify(in); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStatsGiveSharesAndMeans(t *testing.T) {
	got := statsOf(framework.Stats{
		Iterations: 8, OracleWork: 20,
		Degeneracy: framework.Degeneracy{Primal: 2, Dual: 1, LongestRun: 2}, Aggregation: framework.Aggregation{Calls: 3, Steps: 9, Solves: 4, Rows: 50},
	})
	want := Stats{
		Iterations: 8, OracleWork: 20, OracleWorkPerIteration: 2.5,
		PrimalDegenerate: 2, DualDegenerate: 1, PrimalDegenerateShare: 0.25, DualDegenerateShare: 0.125, LongestDegenerateRun: 2,
		DisaggregationCalls: 3, DisaggregationSteps: 9, ReducedMasterSolves: 4, ReducedMasterMeanRows: 12.5,
	}
	if got != want || statsOf(framework.Stats{}) != (Stats{}) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
