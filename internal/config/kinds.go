package config

import (
	"fmt"
	"io"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// kinds says where each kind of component is in the registry and in the settings.
// A kind listed here gets its flag, its parameters, and its part of bp list.
func kinds() []kind {
	return []kind{
		kindOf[sector.Oracle]{
			flag: "oracle", noun: "oracle", title: "Oracles",
			help:    "pricing oracle, or `NAMES` of stages with heuristics first",
			catalog: func(r *sector.Registry) *framework.Catalog[sector.Oracle] { return &r.Oracles },
			many:    func(s *sector.Settings) *[]framework.Component[sector.Oracle] { return &s.Oracles },
		},
		kindOf[framework.Stabilizer]{
			flag: "stab", noun: "stabilizer", title: "Stabilizers", optional: true,
			help:    "`NAMES` of stabilizers, or none",
			catalog: func(r *sector.Registry) *framework.Catalog[framework.Stabilizer] { return &r.Stabilizers },
			many:    func(s *sector.Settings) *[]framework.Component[framework.Stabilizer] { return &s.Stabilizers },
		},
		kindOf[framework.BranchingRule]{
			flag: "branch", noun: "branching rule", title: "Branching rules",
			help:    "`NAME` of the branching rule",
			catalog: func(r *sector.Registry) *framework.Catalog[framework.BranchingRule] { return &r.Branching },
			one:     func(s *sector.Settings) *framework.Component[framework.BranchingRule] { return &s.Branching },
		},
		kindOf[framework.NodeOrder]{
			flag: "node-order", noun: "node order", title: "Node orders",
			help:    "`NAME` of the rule that chooses the next node (default: least bound first)",
			catalog: func(r *sector.Registry) *framework.Catalog[framework.NodeOrder] { return &r.NodeOrders },
			one:     func(s *sector.Settings) *framework.Component[framework.NodeOrder] { return &s.NodeOrder },
		},
		kindOf[sector.Separator]{
			flag: "cuts", noun: "family of cuts", title: "Cuts", optional: true,
			help:    "`NAMES` of families of cuts, or none",
			catalog: func(r *sector.Registry) *framework.Catalog[sector.Separator] { return &r.Separators },
			many:    func(s *sector.Settings) *[]framework.Component[sector.Separator] { return &s.Separators },
		},
		kindOf[sector.Heuristic]{
			flag: "heuristics", noun: "heuristic", title: "Heuristics", optional: true,
			help:    "`NAMES` of primal heuristics, or none",
			catalog: func(r *sector.Registry) *framework.Catalog[sector.Heuristic] { return &r.Heuristics },
			many:    func(s *sector.Settings) *[]framework.Component[sector.Heuristic] { return &s.Heuristics },
		},
		kindOf[lp.Solver]{
			flag: "lp", noun: "LP engine", title: "LP engines",
			help:    "`NAME` of the LP engine: builtin (default) or highs",
			catalog: func(r *sector.Registry) *framework.Catalog[lp.Solver] { return &r.Engines },
			one:     func(s *sector.Settings) *framework.Component[lp.Solver] { return &s.LP },
		},
	}
}

// Kind is the registered components of one kind.
type Kind struct {
	// Flag is the option that chooses among them.
	Flag string
	// Title heads a list of them, and Noun names one in a sentence.
	Title, Noun string
	Components  []Component
}

// Component is a [framework.Component] of any kind.
type Component struct {
	Name       string
	Summary    string
	Parameters []framework.Parameter

	// noun names the kind in messages.
	noun string
	// set changes a parameter of the component that this was made from.
	set func(parameter string, value any) error
	// try makes an instance and discards it.
	try func() error
}

// Kinds returns what a registry holds.
func Kinds(registry *sector.Registry) (all []Kind) {
	for _, k := range kinds() {
		all = append(all, k.registered(registry))
	}
	return all
}

// inUse returns the components that the search will make.
func (c *Config) inUse() (components []Component) {
	if c.Method != Price || c.IsOutline() {
		return nil
	}
	for _, k := range kinds() {
		components = append(components, k.chosen(&c.Search)...)
	}
	return components
}

// TryComponents makes each component once, so that a parameter out of range
// or a missing library shows before the search.
func (c *Config) TryComponents() error {
	for _, component := range c.inUse() {
		if err := component.try(); err != nil {
			return fmt.Errorf("%s %w", component.noun, err)
		}
	}
	return nil
}

// kind hides the type parameter of a kindOf.
type kind interface {
	option() Option
	registered(*sector.Registry) Kind
	chosen(*sector.Settings) []Component
}

type kindOf[T any] struct {
	flag, noun, title, help string
	// optional marks a kind of which none may be chosen.
	optional bool
	catalog  func(*sector.Registry) *framework.Catalog[T]
	// Either one or many is set.
	one  func(*sector.Settings) *framework.Component[T]
	many func(*sector.Settings) *[]framework.Component[T]
}

func (k kindOf[T]) option() Option {
	o := Option{Name: k.flag, Help: k.help, Choices: k.choices, set: k.choose, record: k.record}
	if k.many != nil {
		o.Form = List
	}
	return o
}

func (k kindOf[T]) choices(library Library) (choices []Choice) {
	for _, component := range k.catalog(library.Registry).All() {
		choices = append(choices, Choice{component.Name, component.Summary})
	}
	if k.optional && !slices.Contains(choiceNames(choices), none) {
		choices = append(choices, Choice{Name: none})
	}
	return choices
}

func (k kindOf[T]) choose(c *Config, library Library, names []string) error {
	var chosen []framework.Component[T]
	valid := choiceNames(k.choices(library))
	names = slices.Clone(names)
	for i := range names {
		names[i] = suggest.Spelt(names[i], valid)
		name := names[i]
		switch {
		case !slices.Contains(valid, name):
			return suggest.Unknown(k.noun, name, valid)
		case slices.Contains(names[:i], name):
			return fmt.Errorf("%s is named twice", name)
		case name == none && len(names) > 1:
			return fmt.Errorf("none cannot be combined with another %s", k.noun)
		}
		if component, ok := k.find(c, library.Registry, name); ok {
			chosen = append(chosen, component)
		}
	}
	if k.many != nil {
		*k.many(&c.Search) = chosen
	} else {
		*k.one(&c.Search) = chosen[0]
	}
	return nil
}

// find prefers the preset's component to the registry's: naming a component does not name its parameters.
func (k kindOf[T]) find(c *Config, registry *sector.Registry, name string) (framework.Component[T], bool) {
	for _, component := range k.slots(&c.presetSearch) {
		if component.Name == name {
			return *component, true
		}
	}
	component, err := k.catalog(registry).Get(name)
	return component, err == nil
}

func (k kindOf[T]) record(c *Config) any {
	if k.one != nil {
		name := k.one(&c.Search).Name
		return recordIf(name != "", name)
	}
	var names []string
	for _, component := range *k.many(&c.Search) {
		names = append(names, component.Name)
	}
	if names == nil {
		return []string{none}
	}
	return names
}

func (k kindOf[T]) registered(registry *sector.Registry) Kind {
	all := Kind{Flag: k.flag, Title: k.title, Noun: k.noun}
	for _, component := range k.catalog(registry).All() {
		all.Components = append(all.Components, k.erase(&component))
	}
	return all
}

func (k kindOf[T]) chosen(settings *sector.Settings) (components []Component) {
	for _, component := range k.slots(settings) {
		components = append(components, k.erase(component))
	}
	return components
}

func (k kindOf[T]) slots(settings *sector.Settings) (slots []*framework.Component[T]) {
	if k.one != nil {
		if slot := k.one(settings); slot.Name != "" { // else the preset leaves the choice to the search
			slots = append(slots, slot)
		}
		return slots
	}
	components := *k.many(settings)
	for i := range components {
		slots = append(slots, &components[i])
	}
	return slots
}

func (k kindOf[T]) erase(component *framework.Component[T]) Component {
	return Component{
		Name: component.Name, Summary: component.Summary, Parameters: component.Parameters, noun: k.noun,
		set: func(parameter string, value any) (err error) {
			*component, err = component.With(map[string]any{parameter: value})
			return err
		},
		try: func() error {
			instance, err := component.New()
			if closer, ok := any(instance).(io.Closer); ok && err == nil {
				if err := closer.Close(); err != nil {
					return fmt.Errorf("%s: %w", component.Name, err)
				}
			}
			return err
		},
	}
}
