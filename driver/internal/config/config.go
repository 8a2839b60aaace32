// Package config turns a preset, a configuration file and flags into the settings of a run.
//
// Every setting is one [Option] in options.go, from which its flag, its key in
// the file, its completion and its place in a result all follow.
package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/internal/suggest"
)

// Config is everything that a run was told.
type Config struct {
	Preset string
	Method string
	// Problem holds the values of the problem's own options, by name.
	Problem map[string]any
	Search  Search
	// TimeLimit is 0 if there is none.
	TimeLimit time.Duration
	// Plugins are the paths of those to load. Audit has the oracles' proofs checked.
	Plugins []string
	Audit   bool
	// Checkpoint and Start are paths, or empty.
	Checkpoint, Start string

	JSON       bool
	Outputs    []string
	CPUProfile string
	Verbosity  int
	Quiet      bool
	Research   Research

	// Warnings tell of flags that have no effect.
	Warnings []string

	library *Library
	// presetSearch is Search as the preset gave it.
	presetSearch Search
	// outline is nil unless the components are yet to be chosen.
	outline *outline
}

// Entry is one setting as the user gave it.
type Entry struct {
	// Key is the name of an Option, or "component.parameter".
	Key string
	// Values holds the text of the value, or of each item of a list.
	Values []string
	// Origin leads an error about the entry: "--gap", or "run.toml:3: gap".
	Origin string

	// inFile says that the entry stands in a configuration file, which may give nothing twice.
	inFile bool
}

func (e Entry) blame(err error) error { return fmt.Errorf("%s: %w", e.Origin, err) }

// Resolve applies a file's entries over the preset, and the flags' over both.
// It makes no component; [Config.TryComponents] does.
func (l *Library) Resolve(file, flags []Entry) (*Config, error) {
	for _, level := range [][]Entry{file, flags} {
		if err := l.refuseConflicts(level); err != nil {
			return nil, err
		}
	}
	entries := slices.Concat(l.defaults(), file, flags)
	c := l.blank()
	if err := c.apply(entries, func(o Option) bool { return o.choosesPreset }); err != nil {
		return nil, err
	}
	if err := c.loadPreset(); err != nil {
		return nil, err
	}
	if err := c.apply(entries, func(o Option) bool { return !o.choosesPreset }); err != nil {
		return nil, err
	}
	if err := c.applyParameters(file, flags); err != nil {
		return nil, err
	}
	if err := c.checkMethod(flags); err != nil {
		return nil, err
	}
	return c, nil
}

// apply sets the entries whose option is wanted, in order.
func (c *Config) apply(entries []Entry, wanted func(Option) bool) error {
	for _, entry := range entries {
		if isParameter(entry) {
			continue
		}
		option, err := c.library.FindOption(entry.Key)
		if err == nil && wanted(option) {
			err = option.apply(c, entry.Values)
		}
		if err != nil {
			return entry.blame(err)
		}
	}
	return nil
}

// loadPreset spells out the preset's zero values, so that the record names what they stand for.
func (c *Config) loadPreset() error {
	c.presetSearch = c.library.Preset(c.Preset, c.Problem)
	c.Search = c.presetSearch.clone()
	c.Search.Threads = max(c.Search.Threads, 1)
	if c.Search.chosen[engineFlag] != nil {
		return nil
	}
	return c.library.OptionNamed(engineFlag).apply(c, []string{framework.BuiltinLP().Name})
}

// OptionNamed returns an option, and panics if there is none of that name.
func (l *Library) OptionNamed(name string) Option {
	option, err := l.FindOption(name)
	if err != nil {
		panic(err)
	}
	return option
}

// FindOption returns the option of a flag, or of a key in a file.
func (l *Library) FindOption(name string) (Option, error) {
	var names []string
	for _, option := range l.Options() {
		if option.Name == name || option.key == name && name != "" {
			return option, nil
		}
		names = append(names, cmp.Or(option.key, option.Name))
	}
	return Option{}, suggest.Unknown("setting", name, names)
}

// refuseConflicts looks at one level only: across levels, the higher one wins.
func (l *Library) refuseConflicts(level []Entry) error {
	given := func(key string) int {
		return slices.IndexFunc(level, func(e Entry) bool { return e.Key == key && !l.isOff(e) })
	}
	for _, option := range l.Options() {
		for excluded := range strings.SplitSeq(option.excludes, ",") {
			if i := given(option.Name); i >= 0 && excluded != "" && given(excluded) >= 0 {
				return level[i].blame(fmt.Errorf("give %s or %s, not both", excluded, option.Name))
			}
		}
	}
	return nil
}

// isOff reports whether an entry only says that a switch or a counter is not used.
func (l *Library) isOff(entry Entry) bool {
	option, err := l.FindOption(entry.Key)
	if err != nil || len(entry.Values) != 1 {
		return false
	}
	switch option.Form {
	case Switch:
		on, err := parse.Bool(entry.Values[0])
		return err == nil && !on
	case Counter:
		count, err := parseCount(entry.Values[0])
		return err == nil && count == 0
	default:
		return false
	}
}

// Record returns every setting that bears on the answer, in the shape of a
// configuration file. Where the answer went is left out, so that repeating a
// run overwrites nothing.
func (c *Config) Record() map[string]any {
	record := c.parameterTables()
	for _, option := range c.library.Options() {
		if option.record == nil || !c.heeds(option) || c.IsOutline() && choosesComponent(option.Name) {
			continue
		}
		if value := option.record(c); value != nil {
			record[cmp.Or(option.key, option.Name)] = value
		}
	}
	return record
}
