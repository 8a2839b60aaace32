package oracles

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/depthfirst"
	"github.com/branchprice/bp/sector"
)

// Auto is the fastest exact pricing that we have: a depth-first search with
// Lagrangian bounds, whose multipliers carry over from one call to the next.
func Auto() framework.Component[sector.Oracle] {
	return framework.Define("auto", "depth-first search with Lagrangian bounds and warm multipliers; the fastest",
		func() sector.Oracle { return depthfirst.New() }).In(framework.Recommended)
}
