package config

import (
	"maps"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Search is a [framework.Settings] without its type parameters, so that one configuration serves every problem.
type Search struct {
	PartialPricing, Fixing, Enumeration, RootOnly bool
	NodeLimit, Threads                            int
	Gap                                           float64
	Cutoff                                        *float64
	Seed                                          uint64
	MemoryLimit                                   int64
	CheckpointEvery                               time.Duration

	// chosen holds the components by the flag of their kind.
	chosen map[string][]Component
	// preset is the framework.Settings that this was made from. It keeps the fields that no option changes.
	preset any
}

// SearchOf hides the type parameters of a preset's settings.
func SearchOf[P, C any](s framework.Settings[P, C]) Search {
	return Search{
		PartialPricing: s.PartialPricing, Fixing: s.Fixing, Enumeration: s.Enumeration, RootOnly: s.RootOnly,
		NodeLimit: s.NodeLimit, Threads: s.Threads, Gap: s.Gap, Cutoff: s.Cutoff, Seed: s.Seed,
		MemoryLimit: s.MemoryLimit, CheckpointEvery: s.Checkpoints.Every,
		preset: s,
		chosen: map[string][]Component{
			oracleFlag:     untyped(s.Oracles...),
			stabilizerFlag: untyped(s.Stabilizers...),
			branchingFlag:  untyped(s.Branching),
			orderFlag:      untyped(s.NodeOrder),
			separatorFlag:  untyped(s.Separators...),
			heuristicFlag:  untyped(s.Heuristics...),
			engineFlag:     untyped(s.LP),
		},
	}
}

// SettingsOf is the reverse of [SearchOf].
func SettingsOf[P, C any](search Search) framework.Settings[P, C] {
	s, _ := search.preset.(framework.Settings[P, C])
	s.PartialPricing, s.Fixing, s.Enumeration = search.PartialPricing, search.Fixing, search.Enumeration
	s.RootOnly, s.NodeLimit, s.Gap, s.Cutoff = search.RootOnly, search.NodeLimit, search.Gap, search.Cutoff
	s.Threads, s.Seed = search.Threads, search.Seed
	s.MemoryLimit, s.Checkpoints.Every = search.MemoryLimit, search.CheckpointEvery
	s.Oracles = typed[framework.Oracle[P, C]](search.chosen[oracleFlag])
	s.Stabilizers = typed[framework.Stabilizer](search.chosen[stabilizerFlag])
	s.Branching = first(typed[framework.BranchingRule](search.chosen[branchingFlag]))
	s.NodeOrder = first(typed[framework.NodeOrder](search.chosen[orderFlag]))
	s.Separators = typed[framework.Separator[P, C]](search.chosen[separatorFlag])
	s.Heuristics = typed[framework.Heuristic[P, C]](search.chosen[heuristicFlag])
	s.LP = first(typed[lp.Solver](search.chosen[engineFlag]))
	return s
}

// ComponentsOf returns what a registry holds, by the flag of each kind.
func ComponentsOf[P, C any](r *framework.Registry[P, C]) map[string][]Component {
	return map[string][]Component{
		oracleFlag:     untyped(r.Oracles.All()...),
		stabilizerFlag: untyped(r.Stabilizers.All()...),
		branchingFlag:  untyped(r.Branching.All()...),
		orderFlag:      untyped(r.NodeOrders.All()...),
		separatorFlag:  untyped(r.Separators.All()...),
		heuristicFlag:  untyped(r.Heuristics.All()...),
		engineFlag:     untyped(r.Engines.All()...),
	}
}

func (s Search) clone() Search {
	s.chosen = maps.Clone(s.chosen)
	for flag, components := range s.chosen {
		s.chosen[flag] = slices.Clone(components)
	}
	return s
}

// untyped leaves out a zero component, by which a preset leaves the choice to the search.
func untyped[T any](components ...framework.Component[T]) (all []Component) {
	for _, c := range components {
		if c.Build != nil {
			all = append(all, convert(c, func(instance T) any { return instance }))
		}
	}
	return all
}

func typed[T any](components []Component) (all []framework.Component[T]) {
	for _, c := range components {
		all = append(all, convert(c, func(instance any) T {
			typed, _ := instance.(T) // This fails only for nil, which comes with an error.
			return typed
		}))
	}
	return all
}

func convert[From, To any](c framework.Component[From], as func(From) To) framework.Component[To] {
	return framework.Component[To]{
		Name: c.Name, Summary: c.Summary, Parameters: c.Parameters, Group: c.Group,
		Build: func(parameters []framework.Parameter) (To, error) {
			instance, err := c.Build(parameters)
			return as(instance), err
		},
	}
}

func first[T any](items []T) (item T) {
	if len(items) > 0 {
		item = items[0]
	}
	return item
}
