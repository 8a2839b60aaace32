package framework

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"github.com/branchprice/bp/internal/suggest"
)

// Component is a named recipe for a T, such as an oracle or a stabilizer.
// The search makes as many instances of a component as it needs, and closes each instance that is an io.Closer.
type Component[T any] struct {
	// Name is what a user calls the component, and what errors and counters call it.
	Name string
	// Summary says in one line what the component does.
	Summary    string
	Parameters []Parameter
	// Build makes an instance from a value for each parameter.
	Build func(parameters []Parameter) (T, error)
	// Group says where a list of components shows this one.
	Group Group
}

// Group says whom a component is meant for. It has no effect on a search.
type Group int

// The groups of components.
const (
	// Standard is the group of every component that is in no other.
	Standard Group = iota
	// Recommended holds the few components that a user should start with.
	Recommended
	// Variant holds the variants from J. Guillot's thesis, which are kept for comparison.
	Variant
	// Experimental holds the components that work, but have not yet paid off.
	Experimental
)

// In returns the component as a member of a group.
func (c Component[T]) In(group Group) Component[T] {
	c.Group = group
	return c
}

// Parameter is a setting of a component. Its Value is a bool, an int, a float64 or a string.
type Parameter struct {
	Name  string
	Help  string
	Value any
}

// Define makes a component without parameters.
func Define[T any](name, summary string, build func() T) Component[T] {
	return Component[T]{Name: name, Summary: summary, Build: func([]Parameter) (T, error) { return build(), nil }}
}

// DefineWith makes a component whose parameters are the fields of the struct
// defaults. Each field is a bool, an int, a float64 or a string, is exported,
// and has the tags `param:"name" help:"what it does"`; DefineWith panics otherwise.
// The function build should refuse values that are out of range.
func DefineWith[T, S any](name, summary string, defaults S, build func(S) (T, error)) Component[T] {
	c := Component[T]{Name: name, Summary: summary}
	fields := reflect.ValueOf(defaults)
	for i := range fields.NumField() {
		field := fields.Type().Field(i)
		if !field.IsExported() || field.Tag.Get("param") == "" || kindOf(fields.Field(i).Interface()) == "" {
			panic(fmt.Sprintf("framework: field %s of component %s cannot be a parameter", field.Name, name))
		}
		c.Parameters = append(c.Parameters,
			Parameter{Name: field.Tag.Get("param"), Help: field.Tag.Get("help"), Value: fields.Field(i).Interface()})
	}
	c.Build = func(parameters []Parameter) (T, error) {
		var settings S
		for i, p := range parameters {
			reflect.ValueOf(&settings).Elem().Field(i).Set(reflect.ValueOf(p.Value))
		}
		return build(settings)
	}
	return c
}

// New makes an instance of the component.
func (c Component[T]) New() (T, error) {
	if c.Build == nil {
		var none T
		return none, fmt.Errorf("component %q has no Build function", c.Name)
	}
	instance, err := c.Build(c.Parameters)
	if err != nil {
		err = fmt.Errorf("%s: %w", c.Name, err)
	}
	return instance, err
}

// With returns the component with some parameters changed. It checks the names and
// the types of the parameters. Their ranges are checked later, by New.
func (c Component[T]) With(values map[string]any) (Component[T], error) {
	c.Parameters = slices.Clone(c.Parameters)
	names := make([]string, len(c.Parameters))
	for i, p := range c.Parameters {
		names[i] = p.Name
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		i := slices.Index(names, name)
		if i < 0 {
			return c, fmt.Errorf("%s: %w", c.Name, suggest.Unknown("parameter", name, names))
		}
		value, ok := convert(values[name], c.Parameters[i].Value)
		if !ok {
			return c, fmt.Errorf("%s: parameter %s takes %s, not %#v", c.Name, name, kindOf(c.Parameters[i].Value), values[name])
		}
		c.Parameters[i].Value = value
	}
	return c, nil
}

func kindOf(value any) string {
	switch value.(type) {
	case bool:
		return "true or false"
	case int:
		return "a whole number"
	case float64:
		return "a number"
	case string:
		return "a string"
	}
	return ""
}

// maxExactInt is the magnitude below which a float64 holds every whole number.
const maxExactInt = 1 << 53

// convert gives value the type of like, and reports whether that is possible without a loss.
func convert(value, like any) (any, bool) {
	if wide, ok := value.(int64); ok && int64(int(wide)) == wide {
		value = int(wide)
	}
	switch v := value.(type) {
	case int:
		if _, ok := like.(float64); ok {
			return float64(v), true
		}
	case float64:
		if _, ok := like.(int); ok && v == math.Trunc(v) && math.Abs(v) < maxExactInt {
			return int(v), true
		}
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, false
		}
	}
	return value, kindOf(value) == kindOf(like)
}
