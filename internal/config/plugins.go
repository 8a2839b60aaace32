package config

import (
	"fmt"
	"slices"
)

func pluginOptions() []Option {
	return append([]Option{{
		Name: "plugin", key: "plugins", Form: Repeated, Path: true,
		Help:   "load the components of the executable at `PATH`; repeatable",
		record: func(c *Config) any { return recordIf(len(c.Plugins) > 0, c.Plugins) },
		set: func(c *Config, _ Library, paths []string) error {
			if c.Plugins = paths; slices.Equal(paths, []string{none}) {
				c.Plugins = nil
			}
			return nil
		},
	}}, onlyForPrice(field(Option{
		Name: "audit", Form: Switch, Help: "have a built-in oracle check every proof, and stop at a false one",
		record: func(c *Config) any { return c.Audit },
	}, parseBool, func(c *Config) *bool { return &c.Audit }))...)
}

// Outline is [Resolve], but that with plugins it leaves out the choice of components and their parameters.
// That gives what must be known before they are loaded, such as their paths and the time limit.
func Outline(library Library, file, flags []Entry) (*Config, error) {
	others := func(entries []Entry) []Entry {
		return slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return isParameter(e) || choosesComponent(e.Key) })
	}
	c, err := Resolve(library, others(file), others(flags))
	switch {
	case err != nil:
		return nil, err
	case len(c.Plugins) == 0:
		return Resolve(library, file, flags)
	}
	c.outline = &outline{file, flags}
	return c, nil
}

// outline holds the entries that wait for the plugins.
type outline struct{ file, flags []Entry }

// Complete returns the whole of an [Outline], given a library with the plugins' components.
func (c *Config) Complete(library Library) (*Config, error) {
	if c.outline == nil {
		return c, nil
	}
	return Resolve(library, c.outline.file, c.outline.flags)
}

// IsOutline reports whether the components are yet to be chosen.
func (c *Config) IsOutline() bool { return c.outline != nil }

func choosesComponent(option string) bool {
	return slices.ContainsFunc(kinds(), func(k kind) bool { return k.option().Name == option })
}

// Uses reports whether the search will make a component. The noun is that of its kind, such as "branching rule".
func (c *Config) Uses(noun, name string) bool {
	return slices.ContainsFunc(c.inUse(), func(used Component) bool { return used.noun == noun && used.Name == name })
}

// SetFlags returns the flags that give the components of a name the parameters that they have in this run.
func (c *Config) SetFlags(name string) (flags []string) {
	for _, component := range c.inUse() {
		for _, p := range component.Parameters {
			if component.Name == name {
				flags = append(flags, "--set", fmt.Sprintf("%s.%s=%v", name, p.Name, p.Value))
			}
		}
	}
	return flags
}
