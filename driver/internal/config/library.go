package config

import (
	"fmt"
	"slices"
	"sync"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/internal/parse"
)

// Library is what the settings of one program may name.
type Library struct {
	// Program is the program's name, and Command is what the user types to run it.
	Program, Command string
	Words            report.Words
	// Problem holds the problem's own options.
	Problem []ProblemOption
	// Methods are the ways to solve besides [Price].
	Methods []string
	// Extensions are those of the files that --output writes.
	Extensions []string
	// SolutionKey is the key of the solution in a result.
	SolutionKey string
	// NonNegative says that no solution has a value below 0.
	NonNegative bool
	// Registered returns the components that the program has at the moment, by the flag of their kind.
	Registered func() map[string][]Component
	// PresetNames has the default first.
	PresetNames []string
	Preset      func(name string, problem map[string]any) Search

	listed  sync.Once
	options []Option
}

// Objective is the name of the option by which a problem with several objectives chooses one.
const Objective = "objective"

// ProblemOption is a setting that states the problem. See the driver's Option.
type ProblemOption struct {
	Name, Help, Group string
	Form              Form
	Path              bool
	Choices           []string
	Default           string
	Excludes          string
	Parse             func(values []string) (any, error)
}

func (p ProblemOption) option() Option {
	o := Option{Name: p.Name, Help: p.Help, Form: p.Form, Path: p.Path, StatesProblem: true, excludes: p.Excludes, choosesPreset: true}
	if p.Choices != nil {
		o.Choices = func() []Choice { return choicesOf(p.Choices) }
	}
	o.record = func(c *Config) any { return c.Problem[p.Name] }
	o.set = func(c *Config, values []string) error {
		value, err := p.value(values)
		if err != nil {
			return err
		}
		// The option replaces one that it cannot stand beside, and that a lower level gave.
		for _, other := range c.library.Problem {
			if isAmong(other.Name, p.Excludes) || isAmong(p.Name, other.Excludes) {
				delete(c.Problem, other.Name)
			}
		}
		c.Problem[p.Name] = value
		if p.Form == Switch && value == false && p.Default == "" {
			delete(c.Problem, p.Name)
		}
		return nil
	}
	return o
}

func (p ProblemOption) value(values []string) (any, error) {
	values = slices.Clone(values)
	for i := 0; i < len(values) && p.Choices != nil; i++ {
		word, err := choose(p.Name, values[i], p.Choices)
		if err != nil {
			return nil, err
		}
		values[i] = word
	}
	switch {
	case p.Parse != nil:
		return p.Parse(values)
	case p.Form == Switch:
		return parse.Bool(values[0])
	case p.Form == Single:
		return values[0], nil
	}
	return values, nil
}

// defaults returns the entries that give the problem's options their default values.
func (l *Library) defaults() (entries []Entry) {
	for _, option := range l.Problem {
		if option.Default != "" {
			entries = append(entries, Entry{Key: option.Name, Values: []string{option.Default}, Origin: "the default of --" + option.Name})
		}
	}
	return entries
}

func (l *Library) blank() *Config {
	return &Config{library: l, Preset: l.PresetNames[0], Method: Price, Problem: map[string]any{}}
}

// Recorded lays levels of entries over those of a result's settings that state the problem. It
// reads no others, which may name components that this program lacks.
func (l *Library) Recorded(path string, record map[string]any, levels ...[]Entry) (*Config, error) {
	relevant := map[string]any{}
	for _, option := range l.Problem {
		if value := record[option.Name]; value != nil {
			relevant[option.Name] = value
		}
	}
	entries, err := recordEntries(path, relevant)
	if err != nil {
		return nil, err
	}
	levels = append([][]Entry{l.defaults(), entries}, levels...)
	for _, level := range levels[1:] {
		if err := l.refuseConflicts(level); err != nil {
			return nil, err
		}
	}
	c := l.blank()
	return c, c.apply(slices.Concat(levels...), func(Option) bool { return true })
}

// StatingProblem drops the entries that say how to solve. It keeps one that names no setting, for that to be refused.
func (l *Library) StatingProblem(entries []Entry) []Entry {
	return slices.DeleteFunc(entries, func(e Entry) bool {
		option, err := l.FindOption(e.Key)
		return isParameter(e) || err == nil && !option.StatesProblem
	})
}

// Objective returns the name of the chosen objective, or "" for a problem that has only one.
func (c *Config) Objective() string {
	name, _ := c.Problem[Objective].(string)
	return name
}

// ChooseObjective sets the objective that a result names. It ignores an empty name.
func (c *Config) ChooseObjective(name string) error {
	if name == "" {
		return nil
	}
	option, err := c.library.FindOption(Objective)
	if err != nil {
		return fmt.Errorf("it has the objective %.64q, but this problem has no objectives to choose among", name)
	}
	return option.apply(c, []string{name})
}
