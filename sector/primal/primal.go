// Package primal holds heuristics that find good covers. Each takes a share of the search's effort.
//
// Each heuristic has a file of its name, and takes its turns as improver.go says. All keep their covers in a
// layout (layout.go), and most work on one region of it at a time (region.go). The rest belongs to one method each:
//
//   - [Anneal] starts from seeding.go, and makes the moves of moves.go under the schedule of cooling.go.
//     Under the planning rules (rules.go) and the objective Diameter (diameter.go) it tries each move (trial.go): the cascades
//     of cascade.go and the new splits of resplit.go. It then goes from region to region as drift.go says. [Repair] makes the same moves.
//   - [Negotiate] runs a market (market.go, prices.go) among the centres of shortlist.go.
//   - [Resolve] solves the model of patch.go.
//   - [Swap] prices its exchanges in medians.go, and combines its results in crossover.go.
package primal

import (
	"io"
	"math"
	"math/rand/v2"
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

// suitability says whether a heuristic that calls oracles takes part in a search.
type suitability struct{ checked, suits bool }

// check reports whether the objective is one whose regions are solved quickly and to some gain, and whether the oracles keep the rules.
func (s *suitability) check(model *sector.Model, oracles ...framework.Component[sector.Oracle]) bool {
	if !s.checked {
		s.checked = true
		s.suits = (model.Objective() == sector.Median || model.Objective() == sector.Radius) &&
			(model.Outline().Minimum == nil || !slices.ContainsFunc(oracles, ignoresMinimums))
	}
	return s.suits
}

func ignoresMinimums(component framework.Component[sector.Oracle]) bool {
	oracle, err := component.New()
	if err != nil {
		return false // The heuristic reports that when it builds the oracle for use.
	}
	if closer, ok := oracle.(io.Closer); ok {
		defer func() { _ = closer.Close() }() // It has done no work that could be lost.
	}
	capable, ok := framework.As[framework.Capable](oracle)
	return !ok || !capable.Supports(sector.MinimumRequirement)
}

// between returns a random number from low to high, whose logarithm is uniform.
func between(random *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, random.Float64())
}

func allFit(model *sector.Model, sectors []sector.Sector) bool {
	net := model.Outline()
	return !slices.ContainsFunc(sectors, func(s sector.Sector) bool {
		return !net.Fits(s.Vertices) || !net.Suffices(s.Vertices)
	})
}
