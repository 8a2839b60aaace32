package framework

import (
	"fmt"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/suggest"
)

// Registry holds the components that an application offers by name. The zero value is empty.
type Registry[P, C any] struct {
	Oracles     Catalog[Oracle[P, C]]
	Stabilizers Catalog[Stabilizer]
	Branching   Catalog[BranchingRule]
	Heuristics  Catalog[Heuristic[P, C]]
	Separators  Catalog[Separator[P, C]]
	NodeOrders  Catalog[NodeOrder]
	Engines     Catalog[lp.Solver]
}

// Catalog holds the components of one kind. The zero value is empty.
type Catalog[T any] struct {
	components []Component[T]
}

// Add registers components. A name that is empty or in use is an error.
func (c *Catalog[T]) Add(components ...Component[T]) error {
	for _, component := range components {
		if component.Name == "" || component.Build == nil {
			return fmt.Errorf("component %q needs a name and a Build function", component.Name)
		}
		if slices.Contains(c.Names(), component.Name) {
			return fmt.Errorf("the name %q is in use", component.Name)
		}
		c.components = append(c.components, component)
	}
	return nil
}

// Get returns a component. The error for an unknown name suggests the nearest known name.
func (c *Catalog[T]) Get(name string) (Component[T], error) {
	names := c.Names()
	if i := slices.Index(names, name); i >= 0 {
		return c.components[i], nil
	}
	return Component[T]{}, suggest.Unknown("name", name, names)
}

// All returns the components in the order of their registration.
func (c *Catalog[T]) All() []Component[T] { return slices.Clone(c.components) }

// Names returns the names in the order of their registration.
func (c *Catalog[T]) Names() []string {
	names := make([]string, len(c.components))
	for i, component := range c.components {
		names[i] = component.Name
	}
	return names
}
