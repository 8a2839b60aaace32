package results

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/framework"
)

// ownTolerance is how far a bound of the program may lie beyond a solution through rounding, as a share of the solution's value.
const ownTolerance = 2 * framework.OptimalityGap

// Contradictions describes each run whose solution is wrong, or whose claim a verified solution of the same instance refutes.
func (r *Results) Contradictions() (findings []Finding) {
	sameInstance := func(a, b Row) bool { return a.Instance == b.Instance }
	for _, rows := range groups(r.Rows, sameInstance) {
		best, solved := bestSolved(rows)
		for _, row := range rows {
			if row.Record.Failure == campaign.Wrong {
				findings = append(findings, r.finding(row, " is wrong: "+row.Record.Message))
				continue
			}
			if !solved {
				continue
			}
			if claim := r.refutedClaim(row, best); claim != "" {
				findings = append(findings, r.finding(row, fmt.Sprintf(" %s, but %s", claim, r.describeSolution(best))))
			}
		}
	}
	return findings
}

// bestSolved returns the run with the best verified solution.
func bestSolved(rows []Row) (best Row, found bool) {
	for _, row := range rows {
		if !row.solved() {
			continue
		}
		if !found || row.cost() < best.cost() {
			best = row
			found = true
		}
	}
	return best, found
}

// refutedClaim returns the claim of a run that the solution of the best run refutes, if there is such a claim.
func (r *Results) refutedClaim(row, best Row) string {
	setting := r.Plan.Settings[row.Setting]
	slack := ownTolerance * math.Abs(best.value())
	if setting.Command != nil {
		slack = campaign.OutsideSlack(best.value())
	}
	excludesBest := func(bound *float64) bool { return best.sign()*figure(bound) > best.cost()+slack }
	withinCutoff := setting.Cutoff == nil || best.cost() <= best.sign()*figure(setting.Cutoff)
	claimed := row.Result
	switch {
	case claimed.Status == string(framework.Infeasible) && withinCutoff:
		return "claims that there is no " + r.Plan.Words.Solution
	case claimed.Status == string(framework.Optimal) && excludesBest(claimed.Value):
		return fmt.Sprintf("claims the optimum %.12g", *claimed.Value)
	case excludesBest(claimed.Bound):
		return fmt.Sprintf("claims the bound %.12g", *claimed.Bound)
	case excludesBest(claimed.RootBound):
		return fmt.Sprintf("claims the root bound %.12g", *claimed.RootBound)
	}
	return ""
}

func (r *Results) describeSolution(row Row) string {
	verb := "costs"
	if row.Result.Maximizes() {
		verb = "is worth"
	}
	return fmt.Sprintf("%s has %s that %s %.12g", r.Plan.Settings[row.Setting].Name, r.Plan.Words.ASolution(), verb, row.value())
}
