// Package campaign reads a campaign file, plans its runs, and keeps their records in a folder.
//
// Package runner carries out runs on this machine and slurm on a cluster; results judges and
// tabulates their records, and plots draws them. See docs/campaigns.md.
package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/internal/format"
)

// FileFormat is the value of a campaign file's key "format".
const FileFormat = "bp-campaign/1"

// maxRuns keeps a slip in a range of seeds or a grid from filling the memory.
const maxRuns = 1_000_000

// Campaign is what a campaign file asks for.
type Campaign struct {
	Name string
	// Home is the file's folder. Paths in the file start there, and so do its runs.
	Home        string
	Limits      Limits
	Repetitions int
	Instances   []Instance
	Settings    []Setting
	Report      Report
	Slurm       Slurm
}

// Limits are those of each run.
type Limits struct {
	Seconds float64 `json:"seconds"`
	// Memory is in bytes.
	Memory int64 `json:"memory"`
}

// Time returns the time limit.
func (l Limits) Time() time.Duration { return time.Duration(l.Seconds * float64(time.Second)) }

// Slurm says how runs are submitted.
type Slurm struct {
	// Options go to sbatch as they are.
	Options     []string
	RunsPerTask int
}

// Solver is what a campaign needs to know of the program.
type Solver struct {
	Library *config.Library
	// Files returns every file that the instance at path is read from.
	Files func(settings *config.Config, path string) []string
	// Load reads an instance as a search with these settings does.
	Load func(ctx context.Context, settings *config.Config, path string) (Problem, error)
	// GeneratorKinds and GeneratorFlags are those of the command generate, if there is one. The first flag gives the size.
	GeneratorKinds, GeneratorFlags []string
}

// Problem is an instance that has been read.
type Problem interface {
	// Verify checks the solution and the figures of a result, whose whole text is given too.
	Verify(claimed *result.File, path string, text []byte) error
	// Export writes the compact model, for an outside solver.
	Export(out io.Writer, format string) error
	// Import returns a result with the verified solution and value that the compact model's variables stand for.
	// For nil, and with an error, the result has none.
	Import(values map[string]float64) (*result.File, error)
}

// Changes are what the command line changes in a campaign file. The zero value changes nothing.
type Changes struct {
	// Instances are patterns that replace the file's instances.
	Instances []string
	// Objectives replace those at the top of the file.
	Objectives []string
	// Settings names the only ones to run.
	Settings               []string
	TimeLimit, MemoryLimit string
}

// loader holds what the tables of one file share.
type loader struct {
	Solver
	home string
	// problem and search are the flags of the table [common].
	problem, search []config.Entry
	checkpoints     bool
}

// Load reads and checks a campaign file. It reads no instance.
func Load(path string, solver Solver, reader format.Reader, changes Changes) (*Campaign, error) {
	text, err := reader.ReadText(path)
	if err != nil {
		return nil, err
	}
	top, err := parseDocument(path, text)
	if err != nil {
		return nil, err
	}
	switch version := top.text("format"); version {
	case FileFormat:
	case "":
		return nil, fmt.Errorf("%s: a campaign file starts with the line format = %q", path, FileFormat)
	default:
		return nil, fmt.Errorf("%s: this program reads %s, not %.64q", top.origin("format"), FileFormat, version)
	}
	home, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}

	l := &loader{Solver: solver, home: home, checkpoints: top.choice("checkpoints", "true", "false") == "true"}
	c := &Campaign{Name: stem(path), Home: home, Repetitions: top.count("repetitions"), Limits: l.limits(top, changes)}
	objectives := config.Entry{Key: "objective", Values: top.list("objective"), Origin: top.origin("objective")}
	if changes.Objectives != nil {
		objectives.Values = changes.Objectives
		objectives.Origin = "--objective"
	}
	l.readCommon(top.table("common"))
	c.Report = l.readReport(top.table("report"))
	slurm := top.table("slurm")
	c.Slurm = Slurm{Options: slurm.list("options"), RunsPerTask: slurm.count("runs-per-task")}
	slurm.refuseRest()
	c.Instances = l.readInstances(top, objectives, changes.Instances)
	c.Settings = l.readSettings(top, changes.Settings)
	for _, key := range top.keys() { // a misspelt [[settings]] is the cause of its being missing
		top.err = nil
		if _, err := l.Library.FindOption(key); err == nil {
			top.check(key, errors.New("this belongs under [common], [[instances]] or [[settings]]"))
		}
	}
	top.refuseRest()
	if top.err != nil {
		return nil, top.err
	}
	if runs := float64(len(c.Instances)) * float64(len(c.Settings)) * float64(c.Repetitions); runs > maxRuns {
		return nil, fmt.Errorf("%s: %.0f runs are more than the %d that a campaign may have", path, runs, maxRuns)
	}
	return c, nil
}

func (l *loader) limits(top *table, changes Changes) Limits {
	entry := func(key, changed, usual string) config.Entry {
		written := top.text(key)
		if changed == "" {
			return config.Entry{Key: key, Values: []string{cmp.Or(written, usual)}, Origin: top.origin(key)}
		}
		return config.Entry{Key: key, Values: []string{changed}, Origin: "--" + key}
	}
	clock := entry("time-limit", changes.TimeLimit, "none")
	memory := entry("memory-limit", changes.MemoryLimit, "4GiB")
	settings, err := l.Library.Resolve([]config.Entry{clock, memory}, nil)
	if err != nil {
		top.keep(err)
		return Limits{}
	}
	if settings.TimeLimit == 0 {
		top.keep(fmt.Errorf(`%s: a campaign needs one, such as time-limit = "60s"`, clock.Origin))
	}
	if settings.Search.MemoryLimit == 0 {
		top.keep(fmt.Errorf(`%s: a campaign needs one, such as memory-limit = "4GiB"`, memory.Origin))
	}
	return Limits{Seconds: settings.TimeLimit.Seconds(), Memory: settings.Search.MemoryLimit}
}
