package results

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/framework"
)

// How far, relatively, a bound may lie above a cover through rounding.
const ownTolerance, outsideTolerance = 2e-6, 1e-5

// Contradictions describes each run whose cover is wrong, or whose claim a verified cover of the same instance refutes.
func (r *Results) Contradictions() (lines []string) {
	for _, rows := range groups(r.Rows, func(a, b Row) bool { return a.Instance == b.Instance }) {
		best, covered := cheapest(rows)
		for _, row := range rows {
			if row.Record.Failure == campaign.Wrong {
				lines = append(lines, fmt.Sprintf("%s is wrong: %s", r.Plan.Describe(row.Run), row.Record.Message))
			} else if claim := r.refuted(row, best); covered && claim != "" {
				lines = append(lines, fmt.Sprintf("%s %s, but %s has a cover that costs %.12g",
					r.Plan.Describe(row.Run), claim, r.Plan.Settings[best.Setting].Name, best.value()))
			}
		}
	}
	return lines
}

func cheapest(rows []Row) (best Row, found bool) {
	best = rows[0]
	for _, row := range rows {
		if value := row.value(); !math.IsNaN(value) && (!found || value < best.value()) {
			best, found = row, true
		}
	}
	return best, found
}

// refuted returns the claim of a run that a cover refutes, if any.
func (r *Results) refuted(row, cover Row) string {
	setting, tolerance := r.Plan.Settings[row.Setting], ownTolerance
	if setting.Command != nil {
		tolerance = outsideTolerance
	}
	above := func(bound *float64) bool { return figure(bound) > cover.value()*(1+tolerance) }
	switch result := row.Result; {
	case result.Status == string(framework.Infeasible) && (setting.Cutoff == nil || cover.value() <= *setting.Cutoff):
		return "claims that there is no cover"
	case result.Status == string(framework.Optimal) && above(result.Value):
		return fmt.Sprintf("claims the optimum %.12g", *result.Value)
	case above(result.Bound):
		return fmt.Sprintf("claims the bound %.12g", *result.Bound)
	case above(result.RootBound):
		return fmt.Sprintf("claims the root bound %.12g", *result.RootBound)
	}
	return ""
}
