// Package primal holds heuristics that find good covers. Each takes a share of the search's effort.
package primal

import (
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

type scope = framework.Scope[sector.Problem, sector.Sector]

// submit passes on sectors that cover, unless one only seemed to fit a network that is Rounded.
func submit(scope scope, model *sector.Model, sectors []sector.Sector) error {
	if !allFit(model, sectors) {
		return nil
	}
	return scope.Submit(*sector.AsSolution(sectors))
}

func allFit(model *sector.Model, sectors []sector.Sector) bool {
	return !slices.ContainsFunc(sectors, func(s sector.Sector) bool { return !model.Outline().Fits(s.Vertices) })
}
