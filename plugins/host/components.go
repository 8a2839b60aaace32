package host

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/plugins/internal/wire"
)

// Register adds a plugin's components to a registry: its stabilizers, its branching rules, and its oracles of the codec's model.
// A name that is in use is an error, and so is a plugin that has nothing but oracles of other models.
func Register[P, C any](p *Plugin, codec plugins.Codec[P, C], registry *framework.Registry[P, C]) error {
	var foreign []error
	for _, r := range p.recipes {
		var err error
		d := r.description
		switch {
		case d.Kind == wire.Kind_KIND_STABILIZER:
			err = registry.Stabilizers.Add(component(r, newStabilizer))
		case d.Kind == wire.Kind_KIND_BRANCHING_RULE:
			err = registry.Branching.Add(component(r, newRule))
		case d.Kind != wire.Kind_KIND_ORACLE:
			r.foreign, foreign = true, append(foreign, fmt.Errorf("its component %s is of a kind that this program does not know", d.Name))
		case d.Model != codec.Model:
			r.foreign, foreign = true, append(foreign, fmt.Errorf("its oracle %s is for the model %.40q, not %q", d.Name, d.Model, codec.Model))
		default:
			err = registry.Oracles.Add(component(r, func(i *instance) framework.Oracle[P, C] { return newOracle(i, codec) }))
		}
		if err != nil {
			return p.named(fmt.Errorf("its %s: %w", d.Kind.Noun(), err))
		}
	}
	if len(foreign) == len(p.description.Components) {
		return p.named(errors.Join(foreign...))
	}
	return nil
}

// Component names one of a plugin's components.
type Component struct {
	// Kind is "oracle", "stabilizer" or "branching rule".
	Kind, Name string
	recipe     *recipe
}

// Components lists what the plugin offers, but for what [Register] has passed over.
func (p *Plugin) Components() (components []Component) {
	for _, r := range p.recipes {
		if !r.foreign {
			components = append(components, Component{r.description.Kind.Noun(), r.description.Name, r})
		}
	}
	return components
}

// GaveProofs is [Plugin.GaveProofs] for one component.
func (c Component) GaveProofs() bool { return c.recipe.claimed.Load() }

// Capabilities names the optional calls that the component takes with its default parameters, and the requirements that it supports.
func (c Component) Capabilities() ([]string, error) {
	i, err := c.recipe.build(wire.Map(c.recipe.description.Parameters, (*wire.Parameter).Native))
	if err != nil {
		return nil, err
	}
	names := wire.Map(slices.Sorted(slices.Values(i.opened.Capabilities)), func(c wire.Capability) string {
		return strings.ToLower(strings.TrimPrefix(c.String(), "CAPABILITY_"))
	})
	return append(names, i.opened.Requirements...), i.Close()
}

func checkDescription(description *wire.Description) error {
	if len(description.Components) == 0 {
		return errors.New("it offers no component")
	}
	for _, d := range description.Components {
		if err := wire.CheckName(d.Name); err != nil {
			return fmt.Errorf("its %s: %w", d.Kind.Noun(), err)
		}
		for i, parameter := range d.Parameters {
			err := wire.CheckName(parameter.Name)
			switch number := parameter.GetNumber(); {
			case parameter.Value == nil || math.IsNaN(number) || math.IsInf(number, 0):
				err = fmt.Errorf("%q needs a default that is true, false, a finite number or a string", parameter.Name)
			case slices.ContainsFunc(d.Parameters[:i], func(other *wire.Parameter) bool { return other.Name == parameter.Name }):
				err = fmt.Errorf("%q is named twice", parameter.Name)
			}
			if err != nil {
				return fmt.Errorf("the parameters of its %s %s: %w", d.Kind.Noun(), d.Name, err)
			}
		}
	}
	return nil
}

// recipe makes the instances of one of a plugin's components.
type recipe struct {
	plugin      *Plugin
	description *wire.Component
	claimed     atomic.Bool
	// foreign marks a component of an unknown kind, or of another model.
	foreign bool

	mutex sync.Mutex
	// taken marks the seats that have an instance. A search makes one for each thread, so each thread gets its own process.
	taken []bool
	// known holds what an instance can do, by its parameters.
	known map[string]*wire.Opened
}

func component[T any](r *recipe, adapt func(*instance) T) framework.Component[T] {
	d := r.description
	return framework.Component[T]{
		Name: d.Name, Summary: d.Summary, Parameters: wire.Map(d.Parameters, (*wire.Parameter).Native),
		Build: func(parameters []framework.Parameter) (none T, _ error) {
			i, err := r.build(parameters)
			if err != nil {
				return none, err
			}
			return adapt(i), nil
		},
	}
}

// build opens only the first instance with given parameters at once. The others wait for their first call, so that their processes start side by side.
func (r *recipe) build(parameters []framework.Parameter) (*instance, error) {
	key := fmt.Sprintf("%#v", parameters)
	r.mutex.Lock()
	number := slices.Index(r.taken, false)
	if number < 0 {
		number, r.taken = len(r.taken), append(r.taken, false)
	}
	r.taken[number] = true
	i := &instance{recipe: r, number: number, parameters: wire.Map(parameters, wire.ParameterOf), opened: r.known[key]}
	r.mutex.Unlock()
	if i.opened != nil {
		return i, nil
	}
	if err := i.do(r.plugin.life, func(*link) error { return nil }); err != nil {
		r.release(number)
		return nil, err
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.known[key] = i.opened
	return i, nil
}

func (r *recipe) claim(made bool) {
	if made && !r.claimed.Load() {
		r.claimed.Store(true)
	}
}

func (r *recipe) release(number int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.taken[number] = false
}

func (r *recipe) String() string { return r.description.Kind.Noun() + " " + r.description.Name }
