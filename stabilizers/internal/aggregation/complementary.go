package aggregation

import (
	"context"

	"github.com/branchprice/bp/framework"
)

// Complement solves the complementary problem (CP) of section 1.2.4, over all columns. Every dual may move, as
// long as it stays complementary to the master's solution. Either the duals found prove that solution optimal,
// or a combination of columns enters that is sure to improve the solution. A maxSteps of 0 sets no limit.
func Complement(ctx context.Context, round *framework.Round, maxSteps int) (Outcome, error) {
	p := newProblem(round, round.Duals)
	activity := make([]float64, len(round.Rows))
	for _, v := range p.variables {
		v.Entries.AddTo(activity, v.Value)
	}
	for i, row := range round.Rows { // A row with slack keeps its dual of 0.
		atLower := activity[i] <= row.Lower+zero
		atUpper := activity[i] >= row.Upper-zero
		switch {
		case row.Lower == row.Upper:
			p.release(i, anySign)
		case atLower:
			p.release(i, nonNegative)
		case atUpper:
			p.release(i, nonPositive)
		}
	}
	for _, v := range p.variables { // The free variables ℱ keep their reduced cost of 0.
		if v.Value > v.Lower+zero && v.Value < v.Upper-zero {
			p.keep(v.Entries)
		}
	}
	outcome, err := p.solve(ctx, maxSteps)
	if err != nil || p.mu >= -round.Tolerance {
		return outcome, err
	}
	for _, cut := range p.cuts {
		if cut.weight > 0 {
			round.Master.Enter(cut.Offer)
		}
	}
	return outcome, nil
}
