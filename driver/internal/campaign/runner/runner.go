// Package runner carries out the runs of a campaign, each in a process of its own.
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/format"
)

// ErrInterrupted is the error of a run that was stopped, and has left no record.
var ErrInterrupted = errors.New("interrupted")

// Runner carries out runs of a plan. It is safe for concurrent use on different runs.
type Runner struct {
	campaign.Solver
	Plan    *campaign.Plan
	Folder  campaign.Folder
	Program campaign.Program
}

// attempt is a run under way.
type attempt struct {
	*Runner
	instance campaign.Instance
	setting  campaign.Setting
	seed     uint64
	// work is the folder of its files until it has a record.
	work   string
	record *campaign.Record
}

// The files of an attempt.
const (
	checkpointFile = "checkpoint"
	spentFile      = "spent.json"
	answerFile     = "answer.json"
	logFile        = "log"
)

func (a *attempt) path(name string) string { return filepath.Join(a.work, name) }

// Run carries out a run, or the rest of it, and writes its record. That the run fails is no error, but part of the record.
func (r *Runner) Run(ctx context.Context, run campaign.Run) (*campaign.Record, error) {
	if err := r.Plan.Digests.Unchanged(run.Reads); err != nil {
		return nil, err
	}
	a := &attempt{
		Runner:   r,
		instance: r.Plan.Instances[run.Instance],
		setting:  r.Plan.Settings[run.Setting],
		work:     r.Folder.Path("work", run.ID),
	}
	a.seed = a.setting.Seed + uint64(run.Repetition-1)
	a.record = &campaign.Record{
		Format:     campaign.RecordFormat,
		Instance:   a.instance.Name,
		Class:      a.instance.Class,
		Setting:    a.setting.Name,
		Repetition: run.Repetition,
		Version:    r.Program.Version,
		Build:      r.Program.Build,
		Machine:    thisMachine(),
		Limits:     r.Plan.Limits,
	}
	if err := os.MkdirAll(a.work, 0o777); err != nil {
		return nil, err
	}
	solve := a.solve
	if a.setting.Command != nil {
		solve = a.solveOutside
	}
	answer, err := solve(ctx)
	if err == nil && answer != nil {
		a.record.Result, err = answer.Encode()
	}
	if err != nil {
		return nil, err
	}
	a.record.Ended = time.Now().UTC().Truncate(time.Second)
	if err := campaign.WriteJSON(r.Folder.RecordPath(run), a.record); err != nil {
		return nil, err
	}
	// The record is safe, and the rest is tidying.
	_ = os.Remove(r.Folder.LogPath(run))
	if a.record.Failure != "" {
		_ = os.Rename(a.path(logFile), r.Folder.LogPath(run))
	}
	_ = os.RemoveAll(a.work)
	return a.record, nil
}

// fail gives the record a failure, unless it has one.
func (a *attempt) fail(failure campaign.Failure, message string) {
	if a.record.Failure == "" {
		a.record.Failure = failure
		a.record.Message = message
	}
}

// reject marks the run as wrong, which outweighs any other failure.
func (a *attempt) reject(fault error) {
	a.record.Failure = campaign.Wrong
	a.record.Message = fault.Error()
}

// The exit codes of the program that matter here.
const exitBadInput, exitInfeasible, exitUnknown = 2, 3, 4

// solve has the program search. The result is nil if it gave none.
func (a *attempt) solve(ctx context.Context) (*result.File, error) {
	resumes := a.recall()
	limits := a.Plan.Limits
	// With its time used up, a run still needs a moment to read its checkpoint and answer from it.
	limits.Seconds = max(limits.Seconds-a.record.Seconds, min(limits.Seconds, 1))
	words := slices.Concat([]string{a.Program.Path, a.instance.Path}, a.instance.Flags.Arguments(), a.setting.Flags.Arguments(), []string{
		"--seed=" + strconv.FormatUint(a.seed, 10), "--time-limit=" + limits.Time().Round(time.Microsecond).String(),
		"--memory-limit=" + strconv.FormatInt(limits.Memory>>20, 10) + "MiB", "--quiet", "--json",
	})
	if a.setting.Resumable {
		words = append(words, "--checkpoint="+a.path(checkpointFile))
	}
	end, err := a.execute(ctx, words, limits, answerFile)
	if err != nil {
		return nil, err
	}
	code := end.state.ExitCode()
	if resumes && code == exitBadInput { // the checkpoint was refused
		a.record.Failure = ""
		a.record.Message = ""
		if err := os.Remove(a.path(checkpointFile)); err != nil {
			return nil, err
		}
		return a.solve(ctx)
	}
	var answer *result.File
	text, unreadable := format.ReadFile(a.path(answerFile))
	if unreadable == nil {
		answer, unreadable = result.Parse(format.Reader{}, a.path(answerFile), text, a.Library.SolutionKey)
	}
	if unreadable == nil && answer.Stop == string(framework.Interrupted) || unreadable != nil && interrupted(ctx, end) {
		return nil, cmp.Or(a.remember(a.record.Usage), ErrInterrupted)
	}
	if code != 0 && code != exitInfeasible && code != exitUnknown {
		a.fail(campaign.Crashed, a.explain(end, false))
	}
	if unreadable != nil {
		a.fail(campaign.Crashed, unreadable.Error())
		return nil, nil
	}
	return answer, a.verify(ctx, answer, text)
}

// verify checks a result's solution, by code that the search does not share.
func (a *attempt) verify(ctx context.Context, answer *result.File, text []byte) error {
	status := framework.Status(answer.Status)
	if answer.Value == nil && !answer.HasSolution() && (status == framework.Infeasible || status == framework.Unknown) {
		return nil
	}
	problem, err := a.Problem(ctx, a.instance, nil)
	if err != nil {
		return err
	}
	if err := problem.Verify(answer, a.path(answerFile), text); err != nil {
		a.reject(err)
	}
	return nil
}

// spent is what the processes before this one used on a run.
type spent struct {
	Format string `json:"format"`
	campaign.Usage
}

const spentFormat = "bp-spent/1"

// recall starts the record from what was spent on the checkpoint, and reports whether there is one.
func (a *attempt) recall() bool {
	a.record.Usage = campaign.Usage{}
	var before spent
	_, noCheckpoint := os.Stat(a.path(checkpointFile))
	noUsage := campaign.ReadJSON(a.path(spentFile), spentFormat, &before)
	if !a.setting.Resumable || noCheckpoint != nil || noUsage != nil {
		// Work whose time is not known would flatter the run.
		_ = os.Remove(a.path(checkpointFile))
		_ = os.Remove(a.path(spentFile))
		return false
	}
	a.record.Usage = before.Usage
	a.record.Resumed++
	return true
}

func (a *attempt) remember(usage campaign.Usage) error {
	if !a.setting.Resumable {
		return nil
	}
	return campaign.WriteJSON(a.path(spentFile), spent{spentFormat, usage})
}

// execute runs a command with its standard output going to the named file, and adds what it used to the record.
func (a *attempt) execute(ctx context.Context, words []string, limits campaign.Limits, output string) (end ending, err error) {
	if ctx.Err() != nil {
		return ending{}, ErrInterrupted
	}
	files := map[string]*os.File{}
	for _, name := range slices.Compact([]string{logFile, output}) {
		file, err := os.Create(a.path(name))
		if err != nil {
			return ending{}, err
		}
		defer func() { _ = file.Close() }() // only the process writes to it
		files[name] = file
	}
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir = a.Plan.Home
	cmd.Stdout = files[output]
	cmd.Stderr = files[logFile]
	before := a.record.Usage
	total := func(now campaign.Usage) campaign.Usage {
		return campaign.Usage{
			Seconds:    before.Seconds + now.Seconds,
			CPUSeconds: before.CPUSeconds + now.CPUSeconds,
			PeakMemory: max(before.PeakMemory, now.PeakMemory),
			Resumed:    before.Resumed,
		}
	}
	// A full disk is reported when the record cannot be written.
	note := func(now campaign.Usage) { _ = a.remember(total(now)) }
	end, err = supervise(ctx, cmd, limits, note)
	if err != nil {
		return ending{}, &startError{err}
	}
	a.record.Command = words
	a.record.Usage = total(end.usage)
	switch end.killed {
	case campaign.OutOfTime:
		a.fail(end.killed, fmt.Sprintf("killed after %.1f s", a.record.Seconds))
	case campaign.OutOfMemory:
		a.fail(end.killed, fmt.Sprintf("killed at %d MiB", a.record.PeakMemory>>20))
	default:
	}
	return end, nil
}

// startError says that a process could not be started.
type startError struct{ error }

// interrupted reports whether a process without an answer was stopped along with us.
func interrupted(ctx context.Context, end ending) bool {
	if end.killed != "" {
		return false
	}
	if !end.state.Exited() { // Slurm signals every process of a job, and may have come to this one first
		select {
		case <-ctx.Done():
		case <-time.After(500 * time.Millisecond):
		}
	}
	return ctx.Err() != nil
}

// explain says how a process ended, with a line of its output: the program gives the cause first, and most outside solvers last.
func (a *attempt) explain(end ending, last bool) string {
	const window = 4096
	text := make([]byte, window)
	file, err := os.Open(a.path(logFile))
	if err != nil {
		return end.state.String()
	}
	defer func() { _ = file.Close() }() // it was only read
	var offset int64
	if info, err := file.Stat(); err == nil && last {
		offset = max(info.Size()-window, 0)
	}
	n, _ := file.ReadAt(text, offset) // a short file is no fault
	lines := strings.Split(string(text[:n]), "\n")
	if last {
		slices.Reverse(lines)
	}
	for _, line := range lines {
		line = strings.TrimSpace(line)
		if line != "" && !strings.Contains(line, "warning: ") {
			return fmt.Sprintf("%s: %.300s", end.state, strings.TrimPrefix(line, a.Library.Program+": "))
		}
	}
	return end.state.String()
}
