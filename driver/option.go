package driver

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
)

// Option is a setting that states the problem. It becomes a flag, a key of configuration files and
// of campaigns, and a part of each result's configuration.
//
// An option named "objective" chooses among several objectives. Results name its value, and a campaign may list several.
type Option struct {
	Name string
	// Help puts the word that stands for the value in backquotes, as in "allow at most `K` trucks".
	Help string
	// Group is the heading under which the help lists the option, if that is not "Problem".
	Group string
	Form  Form
	// Path marks a value that names a file to read.
	Path bool
	// Choices, unless it is nil, lists the words that the option takes.
	Choices []string
	// Default, unless it is empty, is the value of an option that is not given.
	Default string
	// Excludes names the options, separated by commas, that cannot be given together with this one.
	Excludes string
	// Parse turns the text of the value, or that of each item of a list, into what [Options] holds. A result stores
	// that as JSON, and Parse must accept it again. Without Parse the value is a string, a []string or a bool.
	Parse func(texts []string) (any, error)
}

// Form says how the value of an option is written.
type Form int

// The forms of an option.
const (
	Single Form = iota // one value
	List               // values separated by commas, or an array in a file
	Switch             // the flag alone, or true or false
)

// Options holds the values of a problem's options by name. It lacks those that were not given and have no default.
type Options map[string]any

// Value returns the value of an option, or the zero T if it was not given. It panics if the value is of another type.
func Value[T any](options Options, name string) T {
	var value T
	if given, ok := options[name]; ok {
		value = given.(T)
	}
	return value
}

func (o Option) setting() config.ProblemOption {
	forms := map[Form]config.Form{Single: config.Single, List: config.List, Switch: config.Switch}
	return config.ProblemOption{
		Name: o.Name, Help: o.Help, Group: o.Group, Form: forms[o.Form], Path: o.Path,
		Choices: o.Choices, Default: o.Default, Excludes: o.Excludes, Parse: o.Parse,
	}
}

// WholeNumber returns a Parse function for an option whose value is an int from least to most.
func WholeNumber(least, most int) func(texts []string) (any, error) {
	return func(texts []string) (any, error) {
		text := strings.Join(texts, ",")
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return nil, fmt.Errorf("%.40q is not a whole number from %d to %d", text, least, most)
		}
		return n, nil
	}
}
