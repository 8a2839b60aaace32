// Package branching holds branching rules and node orders for any model.
package branching

import "github.com/branchprice/bp/framework"

// All returns the rules that suit any model. Those are all rules but [RyanFoster].
func All() []framework.Component[framework.BranchingRule] {
	return []framework.Component[framework.BranchingRule]{MostFractional(), Strong(), PseudoCost()}
}
