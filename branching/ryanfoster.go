package branching

import (
	"context"

	"github.com/branchprice/bp/framework"
)

// RyanFoster puts two rows into one column in one child, and keeps them apart in the other (Ryan and Foster, 1981).
// This rule treats all the columns of a block alike, so it suits identical subproblems. It needs [framework.Master.Pairs],
// and falls back on [MostFractional] wherever no pair is fractional.
func RyanFoster() framework.Component[framework.BranchingRule] {
	return framework.Define("ryan-foster", "two rows go into one column, or into different ones",
		func() framework.BranchingRule { return ryanFoster{} })
}

type ryanFoster struct{}

// idealCount leans toward the pairs that are mostly together. A depth-first search joins such pairs first, and so dives to a solution.
const idealCount = 0.8

func (ryanFoster) Branch(ctx context.Context, node *framework.Node) (framework.Split, error) {
	score := func(c framework.Candidate) float64 { return min(c.Value/idealCount, (1-c.Value)/(1-idealCount)) }
	best := -1
	for k, c := range node.Candidates {
		if c.Quantity.Family == framework.PairFamily && (best < 0 || score(c) > score(node.Candidates[best])+tieTolerance) {
			best = k
		}
	}
	if best < 0 {
		return mostFractional{}.Branch(ctx, node)
	}
	return node.Candidates[best].Split(), nil
}
