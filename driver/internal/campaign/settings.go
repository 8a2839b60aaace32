package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/internal/suggest"
)

// Setting is one way to solve.
type Setting struct {
	Name string `json:"name"`
	// Flags are the program's. An outside command has only those of method, threads and seed.
	Flags Flags `json:"flags"`
	// Command is nil unless an outside program solves the exported model, whose format is Model.
	Command []string `json:"command,omitempty"`
	Model   string   `json:"model,omitempty"`
	Threads int      `json:"threads"`
	// Seed is that of the first repetition.
	Seed   uint64   `json:"seed"`
	Cutoff *float64 `json:"cutoff,omitempty"`
	// Resumable says that an interrupted run goes on from its checkpoint.
	Resumable bool `json:"resumable"`

	// depends holds the files, besides those in Flags, whose change makes the runs out of date.
	depends []string
}

// Placeholders are the words in braces that a run replaces in an outside command.
var Placeholders = []string{"{model}", "{answer}", "{seconds}", "{megabytes}", "{threads}", "{seed}"}

// maxSettings bounds a grid.
const maxSettings = 10_000

// draft is a setting as the file gives it.
type draft struct {
	name    string
	entries []config.Entry
}

// readSettings reads each [[settings]]. What is not wanted is not completed, so its program need not be there.
func (l *loader) readSettings(top *table, wanted []string) (all []Setting) {
	var names []string
	for _, t := range top.tables("settings") {
		name := t.text("name")
		command := t.list("command")
		depends := t.list("depends")
		if t.has("model") && command == nil {
			t.check("model", errors.New("only an outside command takes a model"))
		}
		model := t.choice("model", "lp", "mps")
		grid := t.table("grid")
		if name == "" && command != nil {
			t.check("command", errors.New("an outside command needs a name"))
		}
		for _, d := range l.spread(draft{name, l.entries(t)}, grid) {
			if d.name == "" {
				d.name = cmp.Or(strings.ReplaceAll(strings.Join(flagsOf(d.entries).Arguments(), " "), "--", ""), "default")
			}
			if slices.Contains(names, d.name) {
				t.check("name", fmt.Errorf("two settings are named %q", d.name))
			}
			names = append(names, d.name)
			if wanted == nil || slices.Contains(wanted, d.name) {
				setting := l.complete(t, d, command, model)
				files, err := match(l.home, depends)
				t.check("depends", err)
				setting.depends = append(setting.depends, files...)
				all = append(all, setting)
			}
		}
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			top.keep(fmt.Errorf("--setting: %w", suggest.Unknown("setting", name, names)))
		}
	}
	return all
}

// spread returns a draft for each point of a grid. Its first key varies slowest.
func (l *loader) spread(base draft, grid *table) []draft {
	type axis struct {
		key, origin string
		values      []any
	}
	var axes []axis
	var keys []config.Entry
	grid.leaves("", func(key, origin string, value any) {
		values, _ := value.([]any)
		if len(values) == 0 {
			grid.keep(fmt.Errorf("%s: expected a list of the values to try", origin))
			return
		}
		axes = append(axes, axis{key, origin, values})
		keys = append(keys, l.entry(grid, key, origin, values[0]))
	})
	grid.keep(l.Library.RefuseRepeats(keys))
	drafts := []draft{base}
	for _, axis := range axes {
		if len(drafts)*len(axis.values) > maxSettings {
			grid.keep(fmt.Errorf("%s: the grid has more than %d points", axis.origin, maxSettings))
			return nil
		}
		var wider []draft
		for _, d := range drafts {
			for _, value := range axis.values {
				texts, _ := config.ValueTexts(value) // entry reports a fault
				label := strings.Join(texts, ",")
				_, isWord := value.(string)
				if len(axes) > 1 || !isWord || label == "on" || label == "off" {
					label = axis.key + "=" + label
				}
				entry := l.entry(grid, axis.key, axis.origin, value)
				wider = append(wider, draft{strings.TrimSpace(d.name + " " + label), append(slices.Clip(d.entries), entry)})
			}
		}
		drafts = wider
	}
	return drafts
}

func (l *loader) complete(t *table, d draft, command []string, model string) Setting {
	forCommand := func(e config.Entry) bool { return e.Key == "method" || e.Key == "threads" || e.Key == "seed" }
	for _, entry := range d.entries {
		switch {
		case l.statesProblem(entry.Key):
			t.keep(fmt.Errorf("%s: this changes the problem, so it belongs under [[instances]]", entry.Origin))
		case command != nil && !forCommand(entry):
			t.keep(fmt.Errorf("%s: an outside command takes only method, threads and seed", entry.Origin))
		}
	}
	entries := overlay(l.search, d.entries)
	if command != nil {
		entries = slices.DeleteFunc(entries, func(e config.Entry) bool { return !forCommand(e) })
	}
	resolved, err := l.Library.Outline(entries, nil)
	if err != nil {
		t.keep(err)
		return Setting{}
	}
	s := Setting{
		Name:      d.name,
		Threads:   resolved.Search.Threads,
		Seed:      resolved.Search.Seed,
		Cutoff:    resolved.Search.Cutoff,
		Flags:     flagsOf(slices.DeleteFunc(entries, func(e config.Entry) bool { return e.Key == "seed" })),
		Resumable: l.checkpoints && command == nil && resolved.Method == config.Price && !resolved.Search.RootOnly,
	}
	if command != nil {
		s.Model = model
		t.check("command", l.setCommand(&s, command))
	}
	return s
}

var placeholder = regexp.MustCompile(`\{[a-z]+\}`)

func (l *loader) setCommand(s *Setting, words []string) error {
	for _, word := range words {
		word, err := expand(word)
		if err != nil {
			return err
		}
		for _, name := range placeholder.FindAllString(word, -1) {
			if !slices.Contains(Placeholders, name) {
				return suggest.Unknown("placeholder", name, Placeholders)
			}
		}
		s.Command = append(s.Command, word)
		if path := locate(l.home, word); isFile(path) {
			s.depends = append(s.depends, path)
		}
	}
	if line := strings.Join(s.Command[1:], " "); !strings.Contains(line, "{model}") || !strings.Contains(line, "{answer}") {
		return errors.New(`expected a list of words that holds {model} and {answer}, such as ["./solve", "{model}", "{answer}"]`)
	}
	_, err := l.findProgram(s.Command[0])
	return err
}
