package result

import (
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
)

func TestClaimsThatTheSolutionRefutes(t *testing.T) {
	for _, c := range []struct {
		file     File
		value    float64
		maximize bool
		want     string
	}{
		{File{Value: Figure(1.5 + 1e-12), Bound: Figure(1.5), Status: "optimal"}, 1.5, false, ""},
		{File{Value: Figure(1.501)}, 1.5, false, "value is 1.501, but the cover costs"},
		{File{Bound: Figure(2)}, 1.5, false, "bound is 2, but"},
		{File{RootBound: Figure(2)}, 1.5, false, "root_bound is 2, but"},
		{File{Status: "optimal", Bound: Figure(1)}, 1.5, false, "status is optimal, but bound is 1"},
		{File{Status: "infeasible"}, 1.5, false, "status is infeasible"},
		{File{Status: "optimal", Value: Figure(-3), Bound: Figure(-3), RootBound: Figure(-2)}, -3, true, ""},
		{File{Status: "optimal", Value: Figure(0), Bound: Figure(0), RootBound: Figure(-2)}, 0, false, ""},
		{File{Bound: Figure(-4)}, -3, true, "bound is -4, but the cover is worth -3"},
		{File{Status: "optimal", Bound: Figure(-2)}, -3, true, "status is optimal, but bound is -2"},
	} {
		err := c.file.CheckClaims(c.value, c.maximize, "cover")
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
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
