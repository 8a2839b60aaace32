package config

import (
	"fmt"
	"slices"

	"github.com/branchprice/bp/internal/parse"
)

func pluginOptions() []Option {
	return append([]Option{{
		Name: "plugin", key: "plugins", Form: Repeated, Path: true,
		Help:   "load the components of the executable at `PATH`; repeatable",
		record: func(c *Config) any { return recordIf(len(c.Plugins) > 0, c.Plugins) },
		set: func(c *Config, paths []string) error {
			c.Plugins = paths
			if slices.Equal(paths, []string{none}) {
				c.Plugins = nil
			}
			return nil
		},
	}}, onlyForPrice(field(Option{
		Name: "audit", Form: Switch, Help: "check every proof of the oracles, and stop at a false one",
		record: func(c *Config) any { return c.Audit },
	}, parse.Bool, func(c *Config) *bool { return &c.Audit }))...)
}

// Outline is [Library.Resolve], but that with plugins it leaves out the choice of components and their parameters.
// That gives what must be known before they are loaded, such as their paths and the time limit.
func (l *Library) Outline(file, flags []Entry) (*Config, error) {
	others := func(entries []Entry) []Entry {
		return slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool { return isParameter(e) || choosesComponent(e.Key) })
	}
	c, err := l.Resolve(others(file), others(flags))
	switch {
	case err != nil:
		return nil, err
	case len(c.Plugins) == 0:
		return l.Resolve(file, flags)
	}
	c.outline = &outline{file, flags}
	return c, nil
}

// outline holds the entries that wait for the plugins.
type outline struct{ file, flags []Entry }

// Complete returns the whole of an outline, once the library has the plugins' components.
func (c *Config) Complete() (*Config, error) {
	if c.outline == nil {
		return c, nil
	}
	return c.library.Resolve(c.outline.file, c.outline.flags)
}

// IsOutline reports whether the components are yet to be chosen.
func (c *Config) IsOutline() bool { return c.outline != nil }

func choosesComponent(option string) bool {
	return slices.ContainsFunc(kinds, func(k kind) bool { return k.flag == option })
}

// Uses reports whether the search will make a component. The noun is that of its kind, such as "branching rule".
func (c *Config) Uses(noun, name string) bool {
	return slices.ContainsFunc(c.inUse(), func(used usedComponent) bool { return used.noun == noun && used.Name == name })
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
