package driver

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/plugins/host"
	"github.com/branchprice/bp/stabilizers"
)

// processStart is where the time limit of Main counts from.
var processStart = time.Now()

// Main runs the program on its command line, and exits. Its exit codes are 0 if a solution was found, 3 if none
// exists, 4 if the search stopped before it found any, 2 for bad usage or input, and 1 for any other failure.
func Main[P, C any](spec Spec[P, C]) {
	// What cannot be recovered, such as running out of memory, would otherwise exit 2, which means bad input.
	debug.SetTraceback("crash")
	surviveClosedPipes()
	os.Exit(execute(spec, calledAs(spec.Name, os.Args[0]), os.Args[1:], os.Stdout, os.Stderr, processStart))
}

// Execute is [Main] for a test. It runs one command, and returns its exit code.
func Execute[P, C any](spec Spec[P, C], args []string, stdout, stderr io.Writer) int {
	return execute(spec, spec.Name, args, stdout, stderr, time.Now())
}

func execute[P, C any](spec Spec[P, C], command string, args []string, stdout, stderr io.Writer, started time.Time) int {
	return explain(stderr, spec.Name, catchPanic(func() error {
		a, err := newApp(spec, command, stdout, stderr)
		if err != nil {
			return withCode(exitFailure, fmt.Errorf("the program's Spec is faulty: %w", err))
		}
		a.started = started
		root := a.rootCommand()
		root.SetArgs(append([]string{}, args...)) // For nil, cobra would read the process's own arguments.
		return root.Execute()
	}))
}

// program is what every command works with. It has none of the problem's types.
type program struct {
	// name is the Spec's, and command is what the user types to run the program.
	name, command  string
	library        *config.Library
	stdout, stderr io.Writer
	// started is where the time limit counts from.
	started time.Time
	// register adds the components of a plugin to the library.
	register func(*host.Plugin) error
}

// app is the program of one problem.
type app[P, C any] struct {
	*program
	spec     Spec[P, C]
	registry *framework.Registry[P, C]
}

func newApp[P, C any](spec Spec[P, C], command string, stdout, stderr io.Writer) (*app[P, C], error) {
	if spec.Name == "" || spec.Load == nil {
		return nil, errors.New("it needs a Name and a Load function")
	}
	registry, err := registryOf(spec)
	if err != nil {
		return nil, err
	}
	if spec.Presets == nil {
		usual := DefaultSettings(registry.Oracles.All()[0])
		spec.Presets = []Preset[P, C]{{"default", func(Options) framework.Settings[P, C] { return usual }}}
	}
	a := &app[P, C]{program: &program{name: spec.Name, command: command, stdout: stdout, stderr: stderr}, spec: spec, registry: registry}
	a.library = a.newLibrary()
	a.register = func(plugin *host.Plugin) error {
		return host.Register(plugin, *cmp.Or(spec.Codec, &plugins.Codec[P, C]{}), registry)
	}
	if err := a.checkNames(); err != nil {
		return nil, err
	}
	return a, a.registerPresets()
}

// registerPresets adds the components that only a preset names, so that a flag or a result's configuration can name them too.
func (a *app[P, C]) registerPresets() error {
	defaults, err := a.library.Resolve(nil, nil)
	if err != nil {
		return err
	}
	r := a.registry
	for _, preset := range a.spec.Presets {
		settings := preset.Settings(defaults.Problem)
		err = errors.Join(err,
			addMissing(&r.Oracles, settings.Oracles...),
			addMissing(&r.Stabilizers, settings.Stabilizers...),
			addMissing(&r.Branching, settings.Branching),
			addMissing(&r.NodeOrders, settings.NodeOrder),
			addMissing(&r.Heuristics, settings.Heuristics...),
			addMissing(&r.Separators, settings.Separators...),
		)
	}
	return err
}

func registryOf[P, C any](spec Spec[P, C]) (*framework.Registry[P, C], error) {
	r := &framework.Registry[P, C]{}
	err := r.Oracles.Add(spec.Oracles...)
	if err == nil && spec.Register != nil {
		err = spec.Register(r)
	}
	if err == nil && len(r.Oracles.Names()) == 0 {
		err = errors.New("it needs an oracle")
	}
	return r, errors.Join(err,
		addMissing(&r.Stabilizers, stabilizers.All()...),
		addMissing(&r.Branching, branching.All()...),
		addMissing(&r.NodeOrders, branching.Orders()...),
		addMissing(&r.Heuristics, heuristics.Dive[P, C]()),
		addMissing(&r.Engines, framework.BuiltinLP(), highsEngine()),
	)
}

// addMissing adds the components whose names are still free.
func addMissing[T any](catalog *framework.Catalog[T], components ...framework.Component[T]) error {
	for _, component := range components {
		if component.Build == nil || slices.Contains(catalog.Names(), component.Name) {
			continue
		}
		if err := catalog.Add(component); err != nil {
			return err
		}
	}
	return nil
}

func highsEngine() framework.Component[lp.Solver] {
	return framework.Component[lp.Solver]{
		Name: "highs", Summary: "the HiGHS library, loaded at run time",
		Build: func([]framework.Parameter) (lp.Solver, error) { return highs.New() },
	}
}

func (a *app[P, C]) newLibrary() *config.Library {
	spec := a.spec
	library := &config.Library{
		Program: spec.Name, Command: a.command, Words: spec.Words.complete(), Methods: spec.Methods, NonNegative: spec.NonNegative,
		SolutionKey: cmp.Or(spec.SolutionKey, result.DefaultKey),
		Registered:  func() map[string][]config.Component { return config.ComponentsOf(a.registry) },
	}
	for _, option := range spec.Options {
		library.Problem = append(library.Problem, option.setting())
	}
	for _, output := range a.outputs() {
		library.Extensions = append(library.Extensions, output.extension)
	}
	for _, preset := range spec.Presets {
		library.PresetNames = append(library.PresetNames, preset.Name)
	}
	library.Preset = func(name string, options map[string]any) config.Search {
		return config.SearchOf(spec.Presets[slices.Index(library.PresetNames, name)].Settings(options))
	}
	return library
}

// checkNames refuses a Spec whose names clash, or refer to nothing.
func (a *app[P, C]) checkNames() error {
	seen := map[string]bool{"config": true, "set": true, "help": true, "version": true}
	for _, option := range a.library.Options() {
		if seen[option.Name] || option.Name == "" || strings.Contains(option.Name, ".") {
			return fmt.Errorf("no option can be named %q: the name is taken, empty, or has a dot", option.Name)
		}
		seen[option.Name] = true
	}
	if a.spec.Reference == "" {
		return nil
	}
	if _, err := a.registry.Oracles.Get(a.spec.Reference); err != nil {
		return fmt.Errorf("its Reference: %w", err)
	}
	return nil
}

// say prints a line on standard error.
func (p *program) say(line string) { fmt.Fprintln(p.stderr, human.Escape(line)) }

func (p *program) warn(message string) { p.say(p.name + ": warning: " + message) }

// reader returns a reader of files that warns on standard error.
func (p *program) reader() format.Reader { return format.Reader{Warn: p.warn} }
