// Package primal holds heuristics that find good covers. Each takes a share of the search's effort.
package primal

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

type scope = framework.Scope[sector.Problem, sector.Sector]

// submit passes on sectors that cover, unless one only seemed to fit a network that is Rounded.
func submit(scope scope, model *sector.Model, sectors []sector.Sector) error {
	var solution framework.Solution[sector.Sector]
	for _, s := range sectors {
		if !model.Network().Fits(s.Vertices) {
			return nil
		}
		solution.Columns = append(solution.Columns, framework.Use[sector.Sector]{Block: s.Center, Column: s, Weight: 1})
	}
	return scope.Submit(solution)
}
