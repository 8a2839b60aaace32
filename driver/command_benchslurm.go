package driver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/campaign/runner"
	"github.com/branchprice/bp/driver/internal/campaign/slurm"
	"github.com/branchprice/bp/internal/human"
)

// taskCommand is what a task of a job array runs.
func (b *bench) taskCommand() *cobra.Command {
	return &cobra.Command{
		Use: "task FOLDER", Hidden: true, Args: exactly("FOLDER"),
		RunE: action(func(args []string) error {
			ctx, release := b.interruptible(0, func() {}, func() {})
			defer release()
			return slurm.Work(ctx, args[0], b.solver)
		}),
	}
}

func (b *bench) submit(ctx context.Context, s slurm.Submission, runs []campaign.Run) error {
	if len(runs) > 0 {
		submitted := func(job string, runs int) { b.say("submitted %s as job %s", human.Counted(runs, "run", "runs"), job) }
		if err := s.Submit(ctx, runs, submitted); err != nil {
			return err
		}
	}
	if !b.wait {
		b.say("bp bench status, cancel and collect follow it from here")
		return nil
	}
	if err := b.waitForQueue(ctx, s.Plan); err != nil {
		return err
	}
	if err := errors.Join(b.folder.Thaw(), b.collect(ctx)); err != nil {
		return err
	}
	if lost := len(s.Plan.Missing(b.folder)); lost > 0 {
		return fmt.Errorf("%s left no record; the jobs' logs are in %s", human.Counted(lost, "run", "runs"), b.folder.Path("slurm"))
	}
	return nil
}

// waitForQueue asks ever less often, since the controller serves a whole cluster. It bears with one that is down for a while.
func (b *bench) waitForQueue(ctx context.Context, plan *campaign.Plan) error {
	const patience = 15 * time.Minute
	started, answered, said := time.Now(), time.Now(), ""
	for {
		switch tasks, err := slurm.Queue(ctx, b.folder); {
		case err != nil && time.Since(answered) > patience:
			return err
		case err != nil:
			b.say("warning: %v", err)
		case tasks == nil:
			return nil
		case slurm.AllStuck(tasks):
			return fmt.Errorf(b.own("%s\nNo task will go on by itself. Use scontrol release or scontrol resume and wait again, or end them with bp bench cancel"), b.standing(plan, tasks))
		default:
			answered = time.Now()
			if line := b.standing(plan, tasks); line != said {
				said = line
				b.say("%s", line)
			}
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(time.Second+time.Since(started)/20, time.Minute)):
		}
	}
}

func (b *bench) status(ctx context.Context) error {
	plan, err := b.folder.Plan()
	if err != nil {
		return BadInput(err)
	}
	tasks, err := slurm.Queue(ctx, b.folder)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(b.stdout, human.Escape(b.standing(plan, tasks)))
	return err
}

// standing says in a line how far a campaign is.
func (b *bench) standing(plan *campaign.Plan, tasks []slurm.Task) string {
	missing := plan.Missing(b.folder)
	parts := []string{fmt.Sprintf("%d of %s done", len(plan.Runs)-len(missing), human.Counted(len(plan.Runs), "run", "runs"))}
	byState := map[string]int{}
	for _, task := range tasks {
		byState[task.State]++
	}
	for _, state := range slices.Sorted(maps.Keys(byState)) {
		parts = append(parts, human.Counted(byState[state], "task", "tasks")+" "+state)
	}
	unqueued := len(slurm.Unqueued(missing, tasks))
	if running := byState[slurm.Running]; running > 0 {
		left := runner.WorstCase(nil, len(missing)-unqueued, running, plan.Limits.Time())
		parts = append(parts, fmt.Sprintf("at most %s left with as many at a time", left.Round(time.Second)))
	}
	if unqueued > 0 {
		parts = append(parts, fmt.Sprintf(b.own("%d not on Slurm, for bp bench to make"), unqueued))
	}
	return strings.Join(parts, "; ")
}

func (b *bench) cancel(ctx context.Context) error {
	if _, err := b.folder.Plan(); err != nil {
		return BadInput(err)
	}
	tasks, err := slurm.Queue(ctx, b.folder)
	if err == nil {
		err = slurm.Cancel(ctx, tasks)
	}
	if err == nil {
		_, err = fmt.Fprintln(b.stdout, "cancelled", human.Counted(len(tasks), "task", "tasks"))
	}
	return err
}
