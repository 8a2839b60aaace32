package branching

import (
	"context"

	"github.com/branchprice/bp/framework"
)

// MostFractional branches on the variable whose fraction is nearest one half (J. Guillot's thesis, section 2.5.2).
// It turns to block counts and to the model's own quantities only when every variable is whole.
func MostFractional() framework.Component[framework.BranchingRule] {
	return framework.Define("most-fractional", "the variable whose fraction is nearest one half",
		func() framework.BranchingRule { return mostFractional{} })
}

type mostFractional struct{}

// tieTolerance lets the first of two equal candidates win, whatever the LP engine's rounding.
const tieTolerance = 1e-9

func (mostFractional) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	score := func(c framework.Candidate) float64 {
		if family := c.Quantity.Family; family == framework.VariableFamily || family == framework.StaticFamily {
			return 1 + c.Fractionality()
		}
		return c.Fractionality()
	}
	best := node.Candidates[0]
	for _, c := range node.Candidates {
		if score(c) > score(best)+tieTolerance {
			best = c
		}
	}
	return best.Split(), nil
}
