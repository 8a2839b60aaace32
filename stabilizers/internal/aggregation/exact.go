package aggregation

import (
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Disaggregate solves the problem (DDP) of section 2.4.1 by cutting planes, and lets every column of
// least reduced cost enter. Only the duals within a group move. A maxSteps of 0 is no limit.
func Disaggregate(ctx context.Context, round *framework.Round, duals []float64, maxSteps int) (Outcome, error) {
	p := newProblem(round, duals)
	groups := OfRound(round, p.variables)
	for _, members := range groups.flexible(groups.Sums(duals)) {
		for _, i := range members {
			if groups.covering[i] {
				p.release(i, nonNegative) // (2.19)
			} else {
				p.release(i, anySign)
			}
		}
		p.keep(lp.Vector{Index: members}) // (2.18)
	}
	outcome, err := p.solve(ctx, maxSteps)
	if err != nil || p.mu >= -round.Tolerance {
		return outcome, err
	}
	for _, cut := range p.cuts {
		if cut.Cost-cut.Rows.Dot(outcome.Duals) <= p.mu+round.Tolerance {
			round.Master.Enter(cut.Offer)
		}
	}
	return outcome, nil
}
