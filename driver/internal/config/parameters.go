package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/internal/suggest"
)

// ParameterEntry reads the value of --set: component.parameter=value.
func ParameterEntry(assignment string) (Entry, error) {
	key, value, found := strings.Cut(assignment, "=")
	key = strings.TrimSpace(key)
	entry := Entry{Key: key, Values: []string{value}, Origin: "--set " + key}
	if !found || !isParameter(entry) {
		return Entry{}, fmt.Errorf("--set: %w", parse.Expected("COMPONENT.PARAMETER=VALUE", assignment))
	}
	return entry, nil
}

func isParameter(entry Entry) bool { return strings.Contains(entry.Key, ".") }

var errTwice = errors.New("is given twice")

// RefuseRepeats refuses the entries of one table or file if two of them set the same thing.
func (l *Library) RefuseRepeats(entries []Entry) error {
	seen := map[string]bool{}
	for _, entry := range entries {
		key := l.canonicalKey(entry)
		if seen[key] {
			return entry.blame(errTwice)
		}
		seen[key] = true
	}
	return nil
}

// canonicalKey spells a parameter as the registry does. One that it lacks keeps the
// case of its own name, as a plugin that is yet to be loaded may have both n and N.
func (l *Library) canonicalKey(entry Entry) string {
	if !isParameter(entry) {
		return entry.Key
	}
	dot := strings.LastIndex(entry.Key, ".")
	parameter, err := l.findParameter(entry.Key[:dot], entry.Key[dot+1:])
	if err != nil {
		return strings.ToLower(entry.Key[:dot]) + entry.Key[dot:]
	}
	return parameter.component + "." + parameter.Name
}

// applyParameters lets a file hold tables for components that this run does
// not use, since a flag may have replaced them. A --set without effect is a mistake.
func (c *Config) applyParameters(file, flags []Entry) error {
	inFile := slices.DeleteFunc(slices.Clone(file), func(e Entry) bool { return !e.inFile })
	if err := c.library.RefuseRepeats(inFile); err != nil {
		return err
	}
	for i, entry := range slices.Concat(file, flags) {
		if !isParameter(entry) {
			continue
		}
		if err := c.applyParameter(entry, i >= len(file) && c.Method == Price); err != nil {
			return entry.blame(err)
		}
	}
	return nil
}

func (c *Config) applyParameter(entry Entry, mustBeUsed bool) error {
	dot := strings.LastIndex(entry.Key, ".")
	parameter, err := c.library.findParameter(entry.Key[:dot], entry.Key[dot+1:])
	if err != nil {
		return err
	}
	if len(entry.Values) != 1 {
		return errors.New("takes one value, not a list")
	}
	value, err := parseLike(parameter.Value, entry.Values[0])
	if err != nil {
		return err
	}
	for _, component := range c.inUse() {
		if component.Name == parameter.component && slices.ContainsFunc(component.Parameters, named(parameter.Name)) {
			*component.Component, err = component.With(map[string]any{parameter.Name: value})
			return err
		}
	}
	if mustBeUsed {
		return fmt.Errorf("this run does not use %s; choose it with --%s", parameter.component, parameter.flag)
	}
	return nil
}

// parameterOf is a parameter with the name of its component, and the flag that chooses that.
type parameterOf struct {
	framework.Parameter
	component, flag string
}

// findParameter takes the names in any letter case. Two kinds may each have a component of that name.
func (l *Library) findParameter(name, parameter string) (parameterOf, error) {
	var componentNames []string
	parameters := map[string][]parameterOf{}
	for _, k := range l.Kinds() {
		for _, component := range k.Components {
			componentNames = append(componentNames, component.Name)
			for _, p := range component.Parameters {
				parameters[component.Name] = append(parameters[component.Name], parameterOf{p, component.Name, k.Flag})
			}
		}
	}
	name = suggest.Spelt(name, componentNames)
	if !slices.Contains(componentNames, name) {
		return parameterOf{}, suggest.Unknown("component", name, componentNames)
	}
	var parameterNames []string
	for _, p := range parameters[name] {
		parameterNames = append(parameterNames, p.Name)
	}
	if i := slices.Index(parameterNames, suggest.Spelt(parameter, parameterNames)); i >= 0 {
		return parameters[name][i], nil
	}
	// TOML puts every key below a table's header into that table.
	if _, err := l.FindOption(parameter); err == nil {
		return parameterOf{}, fmt.Errorf(
			"%s is a setting, not a parameter of %s; in a file it goes above the first table", parameter, name)
	}
	return parameterOf{}, suggest.Unknown("parameter", parameter, parameterNames)
}

func named(name string) func(framework.Parameter) bool {
	return func(p framework.Parameter) bool { return p.Name == name }
}

// parseLike reads text as the type of a parameter's default.
func parseLike(like any, text string) (any, error) {
	trimmed := strings.TrimSpace(text)
	switch like.(type) {
	case bool:
		return parse.Bool(trimmed)
	case int:
		n, err := strconv.Atoi(trimmed)
		if err != nil {
			return nil, parse.Expected("a whole number", text)
		}
		return n, nil
	case float64:
		return parse.Number(trimmed)
	default:
		return text, nil
	}
}

// parameterTables returns a table for each component in use that has parameters.
func (c *Config) parameterTables() map[string]any {
	tables := map[string]any{}
	for _, component := range c.inUse() {
		_, unknown := c.library.FindOption(component.Name)
		for _, p := range component.Parameters {
			if unknown == nil { // a plugin has the name of a setting, which its table must not replace
				tables[component.Name+"."+p.Name] = p.Value
				continue
			}
			table, ok := tables[component.Name].(map[string]any)
			if !ok {
				table = map[string]any{}
				tables[component.Name] = table
			}
			table[p.Name] = p.Value
		}
	}
	return tables
}
