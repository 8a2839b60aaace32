package config

import (
	"errors"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/internal/suggest"
)

// Option is a setting: a flag, and a key of the configuration file.
type Option struct {
	Name      string
	Shorthand string
	Form      Form
	// Help puts the word that stands for the value in backquotes.
	Help string
	// Choices lists the names that the option takes, if it takes names.
	Choices func() []Choice
	// Path marks a value that names a file.
	Path bool
	// StatesProblem tells the options that say what is solved from those that say how.
	StatesProblem bool

	// key, unless it is empty, is the option's name in a file. Such an option may be an empty list there.
	key string
	// set is given one value, or for a List or a Repeated at least one.
	set func(c *Config, values []string) error
	// record is nil, or returns nil, if the setting is no part of a result.
	record func(c *Config) any
	// writes returns the files that the option asks for.
	writes func(c *Config) []string
	// choosesPreset marks the options that must be known before the preset is loaded.
	choosesPreset bool
	// priceOnly marks the options that only --method price heeds.
	priceOnly bool
	// excludes names the options, separated by commas, that cannot be given at the same level.
	excludes string
}

// isAmong reports whether a name is one of several that are separated by commas.
func isAmong(name, names string) bool { return slices.Contains(strings.Split(names, ","), name) }

// Form says how an option's value is written.
type Form int

// The forms of an option.
const (
	Single   Form = iota // one value
	List                 // values separated by commas, or an array
	Repeated             // the flag once for each value, or an array
	Switch               // the flag alone, or true or false
	Counter              // the flag once for each step, or a number
)

// Choice is a name that an option takes.
type Choice struct {
	Name, Summary string
}

// As returns the option as a command shows it that gives it a meaning of its own.
func (o Option) As(form Form, help string) Option {
	o.Form, o.Help = form, help
	return o
}

func (o Option) apply(c *Config, values []string) error {
	if o.Form == List && len(values) > 0 {
		values = strings.Split(strings.Join(values, ","), ",")
	}
	if o.Form != List && o.Form != Repeated && len(values) != 1 {
		return errors.New("takes one value, not a list")
	}
	if !o.Path {
		values = slices.Clone(values)
		for i := range values {
			values[i] = strings.TrimSpace(values[i])
		}
	}
	switch {
	case len(values) == 0 && o.key == "" || len(values) == 1 && values[0] == "":
		return o.missingValue()
	case slices.Contains(values, ""):
		return errors.New("the list has an empty item")
	}
	return o.set(c, values)
}

func (o Option) missingValue() error {
	if o.Choices == nil {
		return errors.New("needs a value")
	}
	return errors.New("needs a value; choose from " + strings.Join(choiceNames(o.Choices()), ", "))
}

func choiceNames(choices []Choice) []string {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = choice.Name
	}
	return names
}

// field completes an option whose single value is parsed into a field of Config.
func field[T any](o Option, read func(string) (T, error), of func(*Config) *T) Option {
	o.set = func(c *Config, values []string) (err error) {
		*of(c), err = read(values[0])
		return err
	}
	return o
}

// keyword completes an option whose value is one of a few words, and is recorded.
func keyword(o Option, words []string, of func(*Config) *string) Option {
	o.Choices = func() []Choice { return choicesOf(words) }
	o.record = func(c *Config) any { return *of(c) }
	return field(o, func(text string) (string, error) { return choose(o.Name, text, words) }, of)
}

func choicesOf(words []string) (choices []Choice) {
	for _, word := range words {
		choices = append(choices, Choice{Name: word})
	}
	return choices
}

// choose returns the word that a text names, in any letter case.
func choose(noun, text string, words []string) (string, error) {
	word := suggest.Spelt(text, words)
	if !slices.Contains(words, word) {
		return "", suggest.Unknown(noun, word, words)
	}
	return word, nil
}

// recordIf returns the value of a setting that is recorded only if it was given.
func recordIf(given bool, value any) any {
	if !given {
		return nil
	}
	return value
}

// technique returns an option that is on or off, and is recorded.
func technique(name, help string, of func(*Config) *bool) Option {
	return field(Option{
		Name: name, Help: help + ": `on|off`",
		Choices: func() []Choice { return []Choice{{Name: "on"}, {Name: "off"}} },
		record:  func(c *Config) any { return map[bool]string{true: "on", false: "off"}[*of(c)] },
	}, parse.Bool, of)
}
