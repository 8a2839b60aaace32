package oracles

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/depthfirst"
	"github.com/branchprice/bp/oracles/internal/pairwise"
	"github.com/branchprice/bp/sector"
)

// Auto is the fastest exact pricing that we have: a depth-first search with
// Lagrangian bounds, whose multipliers carry over from one call to the next.
// It supports every part of a [sector.Problem].
func Auto() framework.Component[sector.Oracle] {
	return framework.Define("auto", "depth-first search with Lagrangian bounds and warm multipliers; the fastest",
		func() sector.Oracle { return pairwise.New(depthfirst.New()) }).In(framework.Recommended)
}
