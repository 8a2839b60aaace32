// A branching rule for bp: settle the centres before their vertices.
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
)

func main() { plugins.Serve(plugins.BranchingRule(component())) }

func component() framework.Component[framework.BranchingRule] {
	return framework.DefineWith("PLUGIN_NAME", "the most fractional quantity of a preferred family", rule{Family: framework.BlockFamily},
		func(r rule) (framework.BranchingRule, error) { return r, nil })
}

// rule holds the parameters, which --set and configuration files reach.
type rule struct {
	Family string `param:"family" help:"the quantities to prefer: block (centres) or x (assignments)"`
}

func (r rule) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	score := func(c framework.Candidate) float64 {
		if c.Quantity.Family == r.Family {
			return 1 + c.Fractionality()
		}
		return c.Fractionality()
	}
	// The split of any candidate cuts off the node's solution and loses no cover, so the choice affects only the time.
	return slices.MaxFunc(node.Candidates, func(a, b framework.Candidate) int { return cmp.Compare(score(a), score(b)) }).Split(), nil
}
