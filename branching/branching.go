// Package branching holds branching rules and node orders for any model.
package branching

import "github.com/branchprice/bp/framework"

// All returns every rule of this package.
func All() []framework.Component[framework.BranchingRule] {
	return []framework.Component[framework.BranchingRule]{MostFractional(), Strong(), PseudoCost()}
}
