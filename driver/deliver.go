package driver

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/page"
	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/human"
)

// outcome is what a run has to show.
type outcome[P, C any] struct {
	*app[P, C]
	settings *config.Config
	// path names the instance.
	path string
	// in is nil if the run was stopped before the instance was read.
	in *loaded[P, C]
	// result is nil if the run failed before it had anything to show.
	result  *framework.Result[C]
	history func() report.History
	// explanation is empty unless the instance is an Explainer.
	explanation Explanation
	// plugins says what part each plugin had.
	plugins pluginParts
	// earlierSeconds is the time of the runs before the checkpoint.
	earlierSeconds float64
}

// output is a kind of file that --output writes.
type output[P, C any] struct {
	extension string
	write     func(o outcome[P, C], path string) ([]byte, error)
}

func (a *app[P, C]) outputs() []output[P, C] {
	all := []output[P, C]{{".json", func(o outcome[P, C], _ string) ([]byte, error) { return o.json() }}}
	for _, own := range a.spec.Outputs {
		all = append(all, output[P, C]{own.Extension, func(o outcome[P, C], path string) ([]byte, error) { return own.Write(o.run(path)) }})
	}
	return append(all, output[P, C]{".html", func(o outcome[P, C], _ string) ([]byte, error) { return o.html() }})
}

// outputIndex finds the kind of a file among the outputs, or returns −1. A path without an extension, such as /dev/stdout, is JSON.
func (p *program) outputIndex(path string) int {
	last := extensionOf(path)
	double := extensionOf(strings.TrimSuffix(path, filepath.Ext(path))) + last
	if i := slices.Index(p.library.Extensions, double); i >= 0 {
		return i
	}
	return slices.Index(p.library.Extensions, cmp.Or(last, ".json"))
}

// deliver tries every destination, so that one failure does not lose a long run.
func (o outcome[P, C]) deliver() error {
	var failures []error
	for _, path := range o.settings.Outputs {
		failures = append(failures, catchPanic(func() error { return o.write(path) }))
	}
	return errors.Join(append(failures, o.print())...)
}

func (o outcome[P, C]) write(path string) error {
	data, err := o.outputs()[o.outputIndex(path)].write(o, path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return format.WriteFileAtomic(path, data)
}

func (o outcome[P, C]) print() error {
	render := o.summary
	if o.settings.JSON {
		render = o.json
	}
	text, err := render()
	if err != nil {
		return err
	}
	if _, err := o.stdout.Write(text); err != nil {
		return fmt.Errorf("cannot print the result: %w", err)
	}
	return nil
}

// figures returns the result without its solution.
func (o outcome[P, C]) figures() report.Outcome {
	r := o.result
	return report.Outcome{
		Status: r.Status, Stop: r.Stop, Reason: r.Reason, Progress: r.Progress, Counters: r.Counters,
		Objective: o.settings.Objective(), Maximize: o.in.maximizes(), Unread: o.in == nil, Words: o.library.Words,
	}
}

func (o outcome[P, C]) trust() string { return o.plugins.trust(o.spec.Reference != "") }

// solutionText is empty if there is no solution.
func (o outcome[P, C]) solutionText() string {
	if !o.figures().Solved() {
		return ""
	}
	return harmless(o.in.summary(o.result.Solution, o.library.Words))
}

// harmless escapes lines whose names come from a file, so that they cannot steer the terminal.
func harmless(lines string) string {
	var text strings.Builder
	for line := range strings.Lines(lines) {
		text.WriteString(human.Escape(expandTabs(strings.TrimSuffix(line, "\n"))) + "\n")
	}
	return text.String()
}

func (o outcome[P, C]) summary() ([]byte, error) {
	text := o.figures().Summary()
	if solution := o.solutionText(); solution != "" {
		text += "\n" + solution
	}
	if o.explanation.Text != "" {
		text += "\n" + harmless(o.explanation.Text)
	}
	return []byte(text + o.trust()), nil
}

// file returns the result without the run's settings and plugins.
func (o outcome[P, C]) file() (_ *result.File, err error) {
	figures := o.figures()
	file := result.New(figures)
	file.Instance, file.Key = o.in.name(o.path), o.library.SolutionKey
	if figures.Solved() {
		file.Solution, err = o.in.encode(o.result.Solution)
	} else {
		file.Solution, err = json.Marshal(o.spec.NoSolution)
	}
	return file, err
}

func (o outcome[P, C]) json() ([]byte, error) {
	file, err := o.file()
	if err != nil {
		return nil, err
	}
	file.Details = o.explanation.Details
	file.Config = o.settings.Record()
	file.Stats.TotalSeconds += o.earlierSeconds
	o.plugins.addTo(file)
	return file.Encode()
}

func (o outcome[P, C]) html() ([]byte, error) {
	run := page.Run{
		Name: o.in.name(o.path), Result: o.figures(), History: o.history(), Threads: o.settings.Search.Threads,
		Settings: o.settings.Record(), Trust: strings.TrimSpace(o.trust()), Program: o.name, Version: version(),
	}
	drawer, draws := capability[Drawer[C]](o.in)
	if !draws {
		run.Solution = o.solutionText() + harmless(o.explanation.Text)
		return page.HTML(run)
	}
	d, err := drawer.Draw(o.result)
	if err != nil {
		return nil, err
	}
	run.Drawing = page.Drawing{Title: d.Title, HTML: d.HTML, Style: d.Style, Script: d.Script, Credit: d.Credit, NoRoot: d.NoRoot}
	for _, figure := range d.Figures {
		run.Drawing.Figures = append(run.Drawing.Figures, page.Figure(figure))
	}
	return page.HTML(run)
}

// run is what one of the problem's own outputs is given, to write the file at a path.
func (o outcome[P, C]) run(path string) Run[P, C] {
	run := Run[P, C]{
		Name: o.in.name(o.path), Options: o.settings.Problem, Result: o.result, Why: o.figures().Why(),
		Unaudited: o.plugins.with(unauditedProofs) != nil, Warn: ignore,
	}
	if o.in != nil {
		run.Instance = o.in.Instance
	}
	if !o.settings.Quiet {
		run.Warn = func(message string) { o.warn(path + ": " + message) }
	}
	return run
}
