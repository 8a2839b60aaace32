package campaign

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/branchprice/bp/driver/internal/config"
)

// PlanFormat is the value of a plan's key "format".
const PlanFormat = "bp-plan/1"

// Plan is a campaign with its patterns matched and its instances made. Reports and Slurm jobs work from
// a stored plan, so that the campaign file may be edited meanwhile.
type Plan struct {
	Format    string     `json:"format"`
	Name      string     `json:"name"`
	Words     Words      `json:"words"`
	Home      string     `json:"home"`
	Limits    Limits     `json:"limits"`
	Report    Report     `json:"report"`
	Instances []Instance `json:"instances"`
	Settings  []Setting  `json:"settings"`
	// Runs has the settings vary fastest, so that an unfinished campaign can already compare them.
	Runs []Run `json:"runs"`
	// Digests holds that of each file that a run reads, by its path.
	Digests Digests `json:"digests"`
}

// Run is one setting on one instance.
type Run struct {
	// Instance and Setting are indices in the plan. Repetition counts from 1.
	Instance   int `json:"instance"`
	Setting    int `json:"setting"`
	Repetition int `json:"repetition"`
	// ID names the run's files. It changes with all that could change the outcome.
	ID string `json:"id"`
	// Reads holds the paths of the files that it reads.
	Reads []string `json:"reads"`
}

// Describe names a run in a message.
func (p *Plan) Describe(run Run) string {
	text := fmt.Sprintf("%s on %s", p.Settings[run.Setting].Name, p.Instances[run.Instance])
	if run.Repetition > 1 {
		text += fmt.Sprintf(", repetition %d", run.Repetition)
	}
	return text
}

// Missing returns the runs that have no record. An instance that stands in two classes has its runs made once.
func (p *Plan) Missing(f Folder) []Run {
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Clone(p.Runs), func(run Run) bool {
		again := seen[run.ID]
		seen[run.ID] = true
		return again || f.Done(run)
	})
}

// Plan returns the plan that was last started in the folder.
func (f Folder) Plan() (*Plan, error) {
	var p Plan
	err := ReadJSON(f.Path("plan.json"), PlanFormat, &p)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("no campaign was started in %s; --dir names another folder", f)
	}
	if err != nil {
		return nil, err
	}
	if err := p.Check(); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", f.Path("plan.json"), err)
	}
	p.Words = cmp.Or(p.Words, earliestWords)
	return &p, nil
}

// Check refuses a stored plan whose runs lead nowhere.
func (p *Plan) Check() error {
	for _, run := range p.Runs {
		if run.Instance < 0 || run.Instance >= len(p.Instances) || run.Setting < 0 || run.Setting >= len(p.Settings) {
			return fmt.Errorf("the run %s has no instance or no setting", run.ID)
		}
	}
	if len(p.Runs) == 0 {
		return errors.New("it has no runs")
	}
	return nil
}

// Save makes the plan the folder's.
func (p *Plan) Save(f Folder) error { return WriteJSON(f.Path("plan.json"), p) }

// Planner turns campaigns into plans.
type Planner struct {
	Solver
	Folder  Folder
	Program Program
	// AnyBuild lets a record that another build of the program left stand for a run.
	AnyBuild bool
}

// Plan generates the instances that are missing, and names each run.
// It also counts the runs that only another build of the program has made.
func (pl Planner) Plan(ctx context.Context, c *Campaign) (p *Plan, otherBuilds int, err error) {
	p = &Plan{
		Format:    PlanFormat,
		Name:      c.Name,
		Words:     wordsOf(pl.Library),
		Home:      c.Home,
		Limits:    c.Limits,
		Report:    c.Report,
		Instances: slices.Clone(c.Instances),
		Settings:  c.Settings,
		Digests:   Digests{},
	}
	made, err := pl.records()
	if err != nil {
		return nil, 0, err
	}
	for i := range p.Instances {
		in := &p.Instances[i]
		if err := pl.generate(ctx, in, p.Digests); err != nil {
			return nil, 0, fmt.Errorf("%s: %s: %w", in.origin, in.Name, err)
		}
		problem, err := in.Flags.Resolve(pl.Library)
		if err != nil {
			return nil, 0, err
		}
		files := slices.DeleteFunc(pl.Files(problem, in.Path), func(path string) bool { return path != in.Path && !isFile(path) })
		for repetition := range c.Repetitions {
			for s, setting := range p.Settings {
				run := Run{Instance: i, Setting: s, Repetition: repetition + 1, Reads: slices.Concat(files, setting.Flags.files(pl.Library), setting.depends)}
				key, err := p.key(pl.Library, run)
				if err != nil {
					return nil, 0, err
				}
				ids := made[key]
				run.ID = fmt.Sprintf("%s.%s.%s.%s", slug(in.Name), slug(setting.Name), key, pl.Program.Build)
				own := slices.IndexFunc(ids, func(id string) bool { return strings.HasSuffix(id, pl.Program.Build) })
				switch {
				case own >= 0:
					run.ID = ids[own]
				case ids != nil && (pl.AnyBuild || setting.Command != nil):
					run.ID = ids[0]
				case ids != nil:
					otherBuilds++
				}
				p.Runs = append(p.Runs, run)
			}
		}
	}
	return p, otherBuilds, nil
}

// key stands for all that a run's outcome depends on, but for the program itself. Files count by their contents, so that they may move.
func (p *Plan) key(library *config.Library, run Run) (string, error) {
	in, setting := p.Instances[run.Instance], p.Settings[run.Setting]
	parts := []any{in.Name, setting.Name, run.Repetition, p.Limits, setting.Seed, setting.Model, setting.Command}
	for _, flag := range slices.Concat(in.Flags, setting.Flags) {
		parts = append(parts, flag.Name, slices.DeleteFunc(slices.Clone(flag.Values), func(v string) bool { return namesFile(library, flag.Name, v) }))
	}
	for _, path := range run.Reads {
		digest, err := p.Digests.of(path)
		if err != nil {
			return "", err
		}
		parts = append(parts, digest)
	}
	return digestOf(parts), nil
}

// records returns the ids of the folder's records by their keys, the newest first.
func (pl Planner) records() (map[string][]string, error) {
	files, err := os.ReadDir(pl.Folder.Path("runs"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	ids := map[string][]string{}
	written := map[string]time.Time{}
	for _, file := range files {
		id, isRecord := strings.CutSuffix(file.Name(), ".json")
		parts := strings.Split(id, ".")
		if !isRecord || len(parts) != 4 { // An id is INSTANCE.SETTING.KEY.BUILD.
			continue
		}
		if info, err := file.Info(); err == nil {
			key := parts[2]
			ids[key] = append(ids[key], id)
			written[id] = info.ModTime()
		}
	}
	for _, same := range ids {
		slices.SortFunc(same, func(a, b string) int { return written[b].Compare(written[a]) })
	}
	return ids, nil
}

// generate gives a generated instance its file, unless an earlier start has.
func (pl Planner) generate(ctx context.Context, in *Instance, digests Digests) (err error) {
	if in.recipe == nil {
		return nil
	}
	words := append([]string{"generate"}, in.recipe...)
	var base string
	if in.base != "" {
		base, err = digests.of(in.base)
		if err != nil {
			return err
		}
		words = append(words, "--from="+in.base)
	}
	in.Path = pl.Folder.Path("instances", slug(in.Name)+"."+digestOf([]any{in.recipe, base})+".json")
	if isFile(in.Path) {
		return nil
	}
	var complaint bytes.Buffer
	generator := exec.CommandContext(ctx, pl.Program.Path, words...)
	generator.Stderr = &complaint
	data, err := generator.Output()
	if err != nil {
		return errors.New(cmp.Or(strings.TrimSpace(strings.TrimPrefix(complaint.String(), pl.Library.Program+": ")), err.Error()))
	}
	return Write(in.Path, data)
}

// CheckInstances reads the instances of some runs, so that a bad one is found now and not in two days.
func (pl Planner) CheckInstances(ctx context.Context, p *Plan, runs []Run) error {
	sameInstance := func(a, b Run) bool { return a.Instance == b.Instance }
	for _, run := range slices.CompactFunc(slices.Clone(runs), sameInstance) {
		in := p.Instances[run.Instance]
		_, err := pl.Problem(ctx, in, nil)
		err = cmp.Or(ctx.Err(), err)
		if err != nil {
			return fmt.Errorf("%s: %w", in.origin, err)
		}
	}
	return nil
}
