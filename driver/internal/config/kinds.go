package config

import (
	"fmt"
	"io"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Component is a component of any kind.
type Component = framework.Component[any]

// kind is a kind of component. Each one gets its flag, its parameters, and its part of the command list.
type kind struct {
	flag, noun, title, help string
	// many marks a kind of which several may be chosen, and optional one of which none may be.
	many, optional bool
}

// The flags of the kinds.
const (
	oracleFlag     = "oracle"
	stabilizerFlag = "stab"
	branchingFlag  = "branch"
	orderFlag      = "node-order"
	separatorFlag  = "cuts"
	heuristicFlag  = "heuristics"
	engineFlag     = "lp"
)

var kinds = []kind{
	{flag: oracleFlag, noun: "oracle", title: "Oracles", many: true, help: "pricing oracle, or `NAMES` of stages with heuristics first"},
	{flag: stabilizerFlag, noun: "stabilizer", title: "Stabilizers", many: true, optional: true, help: "`NAMES` of stabilizers, or none"},
	{flag: branchingFlag, noun: "branching rule", title: "Branching rules", help: "`NAME` of the branching rule"},
	{flag: orderFlag, noun: "node order", title: "Node orders", help: "`NAME` of the rule that chooses the next node (default: least bound first)"},
	{flag: separatorFlag, noun: "family of cuts", title: "Cuts", many: true, optional: true, help: "`NAMES` of families of cuts, or none"},
	{flag: heuristicFlag, noun: "heuristic", title: "Heuristics", many: true, optional: true, help: "`NAMES` of primal heuristics, or none"},
	{flag: engineFlag, noun: "LP engine", title: "LP engines", help: "`NAME` of the LP engine: builtin (default) or highs"},
}

// Kind is the registered components of one kind.
type Kind struct {
	// Flag is the option that chooses among them.
	Flag string
	// Title heads a list of them, and Noun names one in a sentence.
	Title, Noun string
	Components  []Component
}

// Kinds returns the components that the program has.
func (l *Library) Kinds() (all []Kind) {
	registered := l.Registered()
	for _, k := range kinds {
		all = append(all, Kind{Flag: k.flag, Title: k.title, Noun: k.noun, Components: registered[k.flag]})
	}
	return all
}

// usedComponent points into the settings of a search, so that a parameter can be changed through it.
type usedComponent struct {
	*Component
	noun string
}

// inUse returns the components that the search will make.
func (c *Config) inUse() (components []usedComponent) {
	if c.Method != Price || c.IsOutline() {
		return nil
	}
	for _, k := range kinds {
		chosen := c.Search.chosen[k.flag]
		for i := range chosen {
			components = append(components, usedComponent{&chosen[i], k.noun})
		}
	}
	return components
}

// TryComponents makes each component once, so that a parameter out of range
// or a missing library shows before the search.
func (c *Config) TryComponents() error {
	for _, component := range c.inUse() {
		if err := component.try(); err != nil {
			return err
		}
	}
	return nil
}

// try makes an instance and discards it.
func (c usedComponent) try() error {
	instance, err := c.Build(c.Parameters)
	if closer, ok := instance.(io.Closer); ok && err == nil {
		err = closer.Close()
	}
	if err != nil {
		return &framework.ComponentError{Kind: c.noun, Names: []string{c.Name}, Err: err}
	}
	return nil
}

func (l *Library) kindOption(k kind) Option {
	o := Option{Name: k.flag, Help: k.help, set: k.choose, record: k.record}
	o.Choices = func() []Choice { return k.choices(l) }
	if k.many {
		o.Form = List
	}
	return o
}

func (k kind) choices(l *Library) (choices []Choice) {
	for _, component := range l.Registered()[k.flag] {
		choices = append(choices, Choice{component.Name, component.Summary})
	}
	if k.optional && !slices.Contains(choiceNames(choices), none) {
		choices = append(choices, Choice{Name: none})
	}
	return choices
}

func (k kind) choose(c *Config, given []string) error {
	valid := choiceNames(k.choices(c.library))
	// The preset's component comes before the registry's: naming a component does not name its parameters.
	known := slices.Concat(c.presetSearch.chosen[k.flag], c.library.Registered()[k.flag])
	var (
		names  []string
		chosen []Component
	)
	for _, text := range given {
		name, err := choose(k.noun, text, valid)
		switch {
		case err != nil:
			return err
		case slices.Contains(names, name):
			return fmt.Errorf("%s is named twice", name)
		case name == none && len(given) > 1:
			return fmt.Errorf("none cannot be combined with another %s", k.noun)
		}
		names = append(names, name)
		if at := slices.IndexFunc(known, func(c Component) bool { return c.Name == name }); at >= 0 {
			chosen = append(chosen, known[at])
		}
	}
	c.Search.chosen[k.flag] = chosen
	return nil
}

func (k kind) record(c *Config) any {
	var names []string
	for _, component := range c.Search.chosen[k.flag] {
		names = append(names, component.Name)
	}
	switch {
	case names == nil:
		return recordIf(k.many, []string{none})
	case k.many:
		return names
	}
	return names[0]
}
