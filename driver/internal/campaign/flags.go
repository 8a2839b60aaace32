package campaign

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/internal/suggest"
)

// Flag is a setting of the program: an option by its name, or a parameter as "component.name".
type Flag struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Flags are settings of the program, each at most once.
type Flags []Flag

// Arguments returns the flags as they stand on a command line.
func (flags Flags) Arguments() (words []string) {
	for _, flag := range flags {
		switch {
		case strings.Contains(flag.Name, "."):
			words = append(words, "--set="+flag.Name+"="+strings.Join(flag.Values, ","))
		case flag.Name == "plugin": // It is the only flag of a campaign that is repeated.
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
func (flags Flags) Resolve(library *config.Library) (*config.Config, error) {
	var entries []config.Entry
	for _, flag := range flags {
		entries = append(entries, config.Entry{Key: flag.Name, Values: flag.Values, Origin: "--" + flag.Name})
	}
	return library.Outline(entries, nil)
}

// files returns the paths among the flags' values.
func (flags Flags) files(library *config.Library) (paths []string) {
	for _, flag := range flags {
		for _, value := range flag.Values {
			if namesFile(library, flag.Name, value) {
				paths = append(paths, value)
			}
		}
	}
	return paths
}

func namesFile(library *config.Library, key, value string) bool {
	option, err := library.FindOption(key)
	return err == nil && option.Path && value != "none"
}

// overlay lays levels of entries over each other; the last that names a key wins.
func overlay(levels ...[]config.Entry) (entries []config.Entry) {
	for _, entry := range slices.Concat(levels...) {
		entries = slices.DeleteFunc(entries, func(e config.Entry) bool { return e.Key == entry.Key })
		entries = append(entries, entry)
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
func (l *loader) statesProblem(key string) bool {
	option, err := l.Library.FindOption(key)
	return err == nil && option.StatesProblem
}

// entries takes the rest of a table as settings of the program.
func (l *loader) entries(t *table) (entries []config.Entry) {
	t.leaves("", func(key, origin string, value any) { entries = append(entries, l.entry(t, key, origin, value)) })
	t.keep(l.Library.RefuseRepeats(entries))
	return entries
}

// entry gives a setting the name of its flag, and makes its paths absolute.
func (l *loader) entry(t *table, key, origin string, value any) config.Entry {
	entry := config.Entry{Key: key, Origin: origin}
	var err error
	entry.Values, err = config.ValueTexts(value)
	if err == nil && !strings.Contains(key, ".") {
		err = l.adopt(&entry, t.asked)
	}
	if err != nil {
		t.keep(fmt.Errorf("%s: %w", origin, err))
	}
	return entry
}

func (l *loader) adopt(entry *config.Entry, otherKeys []string) error {
	option, err := l.Library.FindOption(strings.ToLower(entry.Key))
	if err != nil {
		names := slices.Clone(otherKeys)
		for _, option := range l.Library.Options() {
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
		if !namesFile(l.Library, entry.Key, value) {
			continue
		}
		entry.Values[i], err = l.findFile(option.Name, value)
		if err != nil {
			return err
		}
	}
	return nil
}

// findFile returns the absolute path of the file that an option names.
func (l *loader) findFile(option, written string) (string, error) {
	name, err := expand(written)
	if err != nil {
		return "", err
	}
	path := locate(l.home, name)
	switch {
	case isFile(path):
		return path, nil
	case option == "plugin":
		return l.findProgram(name)
	}
	return "", fmt.Errorf("there is no file %s", path)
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
		case l.statesProblem(entry.Key):
			l.problem = append(l.problem, entry)
		default:
			l.search = append(l.search, entry)
		}
	}
}
