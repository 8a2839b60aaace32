package campaign

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/suggest"
)

// Flag is a setting of bp: an option by its name, or a parameter as "component.name".
type Flag struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Flags are settings of bp, each at most once.
type Flags []Flag

// Arguments returns the flags as they stand on a command line.
func (flags Flags) Arguments() (words []string) {
	for _, flag := range flags {
		option, err := config.FindOption(flag.Name)
		switch {
		case err != nil:
			words = append(words, "--set="+flag.Name+"="+strings.Join(flag.Values, ","))
		case option.Form == config.Repeated:
			for _, value := range flag.Values {
				words = append(words, "--"+flag.Name+"="+value)
			}
		default:
			words = append(words, "--"+flag.Name+"="+strings.Join(flag.Values, ","))
		}
	}
	return words
}

// Resolve returns the settings that the flags give. With plugins that is only an outline.
func (flags Flags) Resolve(library config.Library) (*config.Config, error) {
	var entries []config.Entry
	for _, flag := range flags {
		entries = append(entries, config.Entry{Key: flag.Name, Values: flag.Values, Origin: "--" + flag.Name})
	}
	return config.Outline(library, entries, nil)
}

// files returns the paths among the flags' values.
func (flags Flags) files() (paths []string) {
	for _, flag := range flags {
		for _, value := range flag.Values {
			if namesFile(flag.Name, value) {
				paths = append(paths, value)
			}
		}
	}
	return paths
}

func namesFile(key, value string) bool {
	option, err := config.FindOption(key)
	return err == nil && option.Path && value != "none"
}

// overlay lays levels of entries over each other; the last that names a key wins.
func overlay(levels ...[]config.Entry) (entries []config.Entry) {
	for _, entry := range slices.Concat(levels...) {
		entries = append(slices.DeleteFunc(entries, func(e config.Entry) bool { return e.Key == entry.Key }), entry)
	}
	return entries
}

// flagsOf sorts the entries, so that their order in the file changes no run.
// Two spellings of one parameter keep their order, so the later one wins.
func flagsOf(entries []config.Entry) Flags {
	flags := Flags{}
	for _, entry := range entries {
		flags = append(flags, Flag{entry.Key, entry.Values})
	}
	slices.SortStableFunc(flags, func(a, b Flag) int { return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return flags
}

// statesProblem tells the options that say what is solved from those that say how.
func statesProblem(key string) bool {
	named := func(o config.Option) bool { return o.Name == key }
	return key == "objective" || slices.ContainsFunc(config.OverrideOptions(), named) || slices.ContainsFunc(config.InputOptions(), named)
}

// entries takes the rest of a table as settings of bp.
func (l *loader) entries(t *table) (entries []config.Entry) {
	t.leaves("", func(key, origin string, value any) { entries = append(entries, l.entry(t, key, origin, value)) })
	t.keep(config.RefuseRepeats(l.Library.Registry, entries))
	return entries
}

// entry gives a setting the name of its flag, and makes its paths absolute.
func (l *loader) entry(t *table, key, origin string, value any) config.Entry {
	entry := config.Entry{Key: key, Origin: origin}
	var err error
	if entry.Values, err = config.ValueTexts(value); err == nil && !strings.Contains(key, ".") {
		err = l.adopt(&entry, t.asked)
	}
	if err != nil {
		t.keep(fmt.Errorf("%s: %w", origin, err))
	}
	return entry
}

func (l *loader) adopt(entry *config.Entry, otherKeys []string) error {
	option, err := config.FindOption(strings.ToLower(entry.Key))
	if err != nil {
		names := slices.Clone(otherKeys)
		for _, option := range config.Options() {
			names = append(names, option.Name)
		}
		return suggest.Unknown("key", entry.Key, names)
	}
	entry.Key = option.Name
	switch option.Name {
	case "time-limit", "memory-limit":
		return errors.New("the limits are the same for every run, and stand at the top of the file")
	case "json", "quiet", "verbose", "checkpoint", "output", "cpu-profile", "trace", "write-master", "write-tree", "record":
		return errors.New("a campaign chooses what its runs write")
	}
	for i, value := range entry.Values {
		if !namesFile(entry.Key, value) {
			continue
		}
		if value, err = expand(value); err != nil {
			return err
		}
		if entry.Values[i] = locate(l.home, value); isFile(entry.Values[i]) {
			continue
		}
		if option.Name != "plugin" {
			return fmt.Errorf("there is no file %s", entry.Values[i])
		}
		if entry.Values[i], err = l.findProgram(value); err != nil {
			return err
		}
	}
	return nil
}

// findProgram looks for a bare name on the PATH, and for any other from the campaign's folder.
func (l *loader) findProgram(name string) (string, error) {
	if strings.ContainsAny(name, `/\`) {
		name = locate(l.home, name)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return "", fmt.Errorf("cannot run %s: %w", name, errors.Unwrap(err))
	}
	return path, nil
}

func (l *loader) readCommon(t *table) {
	for _, entry := range l.entries(t) {
		switch {
		case entry.Key == "objective":
			t.check(entry.Key, errors.New("this stands at the top of the file, or under [[instances]]"))
		case statesProblem(entry.Key):
			l.problem = append(l.problem, entry)
		default:
			l.search = append(l.search, entry)
		}
	}
}
