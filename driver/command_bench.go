package driver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/campaign/results"
	"github.com/branchprice/bp/driver/internal/campaign/runner"
	"github.com/branchprice/bp/driver/internal/campaign/slurm"
	"github.com/branchprice/bp/internal/human"
)

// bench is one use of bp bench, or of a command below it.
type bench struct {
	*program
	solver campaign.Solver
	// file is the campaign's, and dir the flag that folder comes from.
	file, dir string
	folder    campaign.Folder

	changes                              campaign.Changes
	jobs                                 int
	sbatch                               []string
	slurm, wait, dryRun, retry, anyBuild bool
}

func (p *program) benchCommand(solver campaign.Solver) *cobra.Command {
	b := &bench{program: p, solver: solver}
	cmd := b.command("bench", "Run an experiment, here or on a Slurm cluster", b.start)
	cmd.Long = `Run each setting of a campaign on each of its instances, verify the solutions, and write tables and plots.
Started again, it makes only the runs that are missing or have changed.`
	cmd.Example = b.own(`  bp bench study.toml
  bp bench study.toml --instances 'data/*' --time-limit 10m
  bp bench study.toml --slurm --sbatch=--partition=long
  bp bench status study.toml`)
	flags := cmd.Flags()
	flags.IntVarP(&b.jobs, "jobs", "j", 0, "make `N` runs at a time; default: what the cores and the memory hold")
	flags.StringArrayVar(&b.changes.Instances, "instances", nil, "run on the files of this `PATTERN` in place of the campaign's; repeatable")
	flags.StringSliceVar(&b.changes.Objectives, "objective", nil, "the `OBJECTIVES`, in place of those at the top of the campaign")
	flags.StringArrayVar(&b.changes.Settings, "setting", nil, "run only the setting of this `NAME`; repeatable")
	flags.StringVar(&b.changes.TimeLimit, "time-limit", "", "the `TIME` for each run, in place of the campaign's")
	flags.StringVar(&b.changes.MemoryLimit, "memory-limit", "", "the `SIZE` for each run, in place of the campaign's")
	flags.BoolVar(&b.dryRun, "dry-run", false, "check the campaign and list the runs to make")
	flags.BoolVar(&b.retry, "retry", false, "make again the runs that crashed or were killed")
	flags.BoolVar(&b.anyBuild, "any-build", false, b.own("keep the runs that another build of bp has made"))
	flags.BoolVar(&b.slurm, "slurm", false, "submit the runs as job arrays")
	flags.StringArrayVar(&b.sbatch, "sbatch", nil, "pass this `OPTION` to sbatch; repeatable")
	flags.BoolVar(&b.wait, "wait", false, "with --slurm, wait for the jobs and collect them")
	cmd.AddCommand(
		b.command("status", "Say how far a campaign is", b.status),
		b.command("cancel", "Cancel a campaign's Slurm jobs; their checkpoints stay", b.cancel),
		b.command("collect", "Write the report of the runs that have ended", b.collect),
		b.taskCommand(),
	)
	return cmd
}

// command makes one that works on a campaign's folder.
func (b *bench) command(name, short string, do func(context.Context) error) *cobra.Command {
	cmd := &cobra.Command{Use: name + " CAMPAIGN.toml", Short: short, Args: exactly("CAMPAIGN.toml")}
	cmd.Flags().StringVar(&b.dir, "dir", "", "the `FOLDER` of the runs and the report; default: CAMPAIGN.results, here")
	cmd.RunE = action(func(args []string) (err error) {
		b.file = args[0]
		b.folder, err = campaign.FolderFor(b.file, b.dir)
		if err != nil {
			return err
		}
		ctx, release := b.interruptible(0, func() {}, func() {})
		defer release()
		err = do(ctx)
		if ctx.Err() != nil {
			return &exitError{exitAborted, errors.New("interrupted; the same command goes on from here")}
		}
		return err
	})
	return cmd
}

func (b *bench) say(format string, values ...any) {
	b.program.say(fmt.Sprintf(b.own(format), values...))
}

func (b *bench) load() (*campaign.Campaign, error) {
	switch {
	case b.jobs < 0:
		return nil, errors.New("--jobs: expected a whole number from 1")
	case !b.slurm && (b.wait || b.sbatch != nil):
		return nil, errors.New("--wait and --sbatch need --slurm")
	}
	c, err := campaign.Load(b.file, b.solver, b.reader(), b.changes)
	if err != nil {
		return nil, err
	}
	if err := slurm.CheckOptions(b.name, c.Slurm.Options); err != nil {
		return nil, fmt.Errorf("%s: [slurm] options: %w", b.file, err)
	}
	c.Slurm.Options = append(c.Slurm.Options, b.sbatch...)
	return c, slurm.CheckOptions(b.name, b.sbatch)
}

// start plans a campaign, and has its missing runs made.
func (b *bench) start(ctx context.Context) error {
	c, err := b.load()
	if err != nil {
		return BadInput(err)
	}
	unlock, err := b.folder.Lock(b.name)
	if err != nil {
		return BadInput(err)
	}
	defer unlock()
	program, err := campaign.ThisProgram(version())
	if err != nil {
		return err
	}
	// The queue is read first: a task that ends meanwhile then counts as queued or as done, never as neither.
	queued, err := slurm.Queue(ctx, b.folder)
	if err != nil {
		return err
	}
	plan, missing, err := b.plan(ctx, c, program)
	switch {
	case err != nil:
		return BadInput(err)
	case b.dryRun:
		for _, run := range missing {
			fmt.Fprintln(b.stdout, human.Escape(plan.Describe(run)))
		}
		return nil
	case queued != nil && !b.slurm:
		return BadInput(errors.New(b.own("this campaign has jobs on Slurm; wait for them, or end them with bp bench cancel")))
	}
	if err := plan.Save(b.folder); err != nil {
		return err
	}
	missing = slurm.Unqueued(missing, queued)
	if len(missing) > 0 {
		program, err = b.folder.Freeze(program)
		if err != nil {
			return err
		}
	}
	if b.slurm {
		return b.submit(ctx, slurm.Submission{Slurm: c.Slurm, Plan: plan, Folder: b.folder, Program: program, AtOnce: b.jobs}, missing)
	}
	return b.runHere(ctx, &runner.Runner{Solver: b.solver, Plan: plan, Folder: b.folder, Program: program}, missing)
}

func (b *bench) plan(ctx context.Context, c *campaign.Campaign, program campaign.Program) (*campaign.Plan, []campaign.Run, error) {
	planner := campaign.Planner{Solver: b.solver, Folder: b.folder, Program: program, AnyBuild: b.anyBuild}
	plan, otherBuilds, err := planner.Plan(ctx, c)
	if err == nil && b.retry && !b.dryRun {
		err = b.folder.ForgetFailures(plan.Runs)
	}
	if err != nil {
		return nil, nil, err
	}
	missing := plan.Missing(b.folder)
	b.say("%s: %s on %s; %d of %s to make", plan.Name, human.Counted(len(plan.Settings), "setting", "settings"),
		human.Counted(len(plan.Instances), "instance", "instances"), len(missing), human.Counted(len(plan.Runs), "run", "runs"))
	if otherBuilds > 0 {
		b.say("another build of bp has made %d of those; --any-build keeps them", otherBuilds)
	}
	return plan, missing, planner.CheckInstances(ctx, plan, missing)
}

func (b *bench) runHere(ctx context.Context, r *runner.Runner, runs []campaign.Run) error {
	jobs := b.jobs
	if jobs == 0 {
		jobs = runner.DefaultJobs(r.Plan)
	}
	var err error
	if len(runs) > 0 {
		err = r.Pool(ctx, runs, jobs, &benchProgress{bench: b, plan: r.Plan})
	}
	err = errors.Join(err, b.folder.Thaw(), ctx.Err())
	if err != nil {
		return err
	}
	return b.collect(ctx)
}

// collect writes the report, and fails if the runs contradict each other.
func (b *bench) collect(context.Context) error {
	plan, err := b.folder.Plan()
	if err != nil {
		return BadInput(err)
	}
	found, err := results.Load(plan, b.folder)
	if err != nil {
		return BadInput(err)
	}
	_, err = fmt.Fprint(b.stdout, found.Text())
	err = errors.Join(err, found.Write(b.folder))
	if err != nil {
		return err
	}
	b.say("the report is %s", b.folder.Path(results.PageName))
	if n := len(found.Contradictions()); n > 0 {
		return errors.New(human.Counted(n, "run is", "runs are") + " wrong, or contradicted by another")
	}
	return nil
}

// benchProgress gives a line to each run that ends, and one a minute while none does.
type benchProgress struct {
	bench *bench
	plan  *campaign.Plan
	shown time.Time
}

func (p *benchProgress) Ended(run campaign.Run, record *campaign.Record, now runner.Progress) {
	row, _ := results.NewRow(run, record) // it was encoded just now
	p.show(now, fmt.Sprintf("%s: %s in %.2f s", p.plan.Describe(run), row.Status(), record.Seconds))
}

func (p *benchProgress) Show(now runner.Progress) {
	if time.Since(p.shown) >= time.Minute {
		p.show(now, "")
	}
}

func (p *benchProgress) show(now runner.Progress, news string) {
	p.shown = time.Now()
	line := fmt.Sprintf("[%d/%d, at most %s left]", now.Done, now.Total, now.Left.Round(time.Second))
	if news != "" {
		line += " " + news
	}
	p.bench.say("%s", line)
}
