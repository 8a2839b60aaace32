// Package presets holds the components that come with bp, and ready settings for [sector.Solve].
package presets

import (
	"errors"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/primal"
	"github.com/branchprice/bp/stabilizers"
)

// Registry returns a new registry of every built-in component.
func Registry() *sector.Registry {
	r := &sector.Registry{}
	err := errors.Join(
		r.Oracles.Add(oracles.All()...),
		r.Stabilizers.Add(stabilizers.All()...),
		r.Branching.Add(branching.All()...),
		r.NodeOrders.Add(branching.Orders()...),
		r.Separators.Add(sector.TripleCuts()),
		r.Heuristics.Add(Default().Heuristics...),
		r.Engines.Add(framework.BuiltinLP(), framework.Component[lp.Solver]{
			Name: "highs", Summary: "the HiGHS library, loaded at run time",
			Build: func([]framework.Parameter) (lp.Solver, error) { return highs.New() },
		}),
	)
	if err != nil {
		panic(err) // two built-in components share a name
	}
	return r
}

// Names lists the presets.
func Names() []string { return []string{"default", "thesis"} }

// Get returns a preset by name.
func Get(name string, objective sector.Objective) (sector.Settings, error) {
	switch name {
	case "default":
		return Default(), nil
	case "thesis":
		return Thesis(objective), nil
	}
	return sector.Settings{}, suggest.Unknown("preset", name, Names())
}

// Default is the fastest configuration that we know.
func Default() sector.Settings {
	settings := search()
	settings.Heuristics = list(primal.Nearest(), primal.Swap(), primal.Anneal(), primal.Negotiate(oracles.Auto()), primal.Resolve(search()), heuristics.Dive[sector.Problem, sector.Sector]())
	return settings
}

// search is the default without the heuristics that know of sectors.
func search() sector.Settings {
	return sector.Settings{
		Oracles:        list(oracles.Auto()),
		Stabilizers:    list(stabilizers.Adam(), stabilizers.Box(), stabilizers.Wentges(), stabilizers.Multi()),
		Branching:      branching.Strong(),
		Separators:     list(sector.TripleCuts()),
		Fixing:         true,
		Enumeration:    true,
		PartialPricing: true,
		Heuristics:     list(heuristics.Dive[sector.Problem, sector.Sector]()),
		LP:             framework.BuiltinLP(),
	}
}

// Thesis is the best configuration of J. Guillot's thesis (sections 2.6.2 and 3.4.2), and nothing more.
func Thesis(objective sector.Objective) sector.Settings {
	oracle := oracles.BBSteepBC()
	switch objective {
	case sector.Radius:
		oracle = oracles.BBSteepBR()
	case sector.Diameter: // The thesis has no oracle for it.
		oracle = oracles.Auto()
	}
	return sector.Settings{
		Oracles:     list(oracle),
		Stabilizers: list(stabilizers.Wentges(), stabilizers.Multi()),
		Branching:   branching.MostFractional(),
		LP:          framework.BuiltinLP(),
	}
}

func list[T any](items ...T) []T { return items }
