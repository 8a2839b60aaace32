package slurm

import (
	"bytes"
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

	"github.com/branchprice/bp/internal/campaign"
)

// Task is one of a campaign that Slurm has not ended.
type Task struct {
	// Job is the id of its array.
	Job string
	// Reason is why it waits, and empty if it runs.
	Reason string
	Runs   []campaign.Run
}

// ended are the states that a job does not leave by itself.
var ended = []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}

// Queue returns the campaign's tasks. It has none if it was never submitted, or if this machine has no Slurm.
func Queue(ctx context.Context, f campaign.Folder) (tasks []Task, err error) {
	home, err := os.Stat(f.Path(arraysFolder))
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	listing, err := call(ctx, "", "squeue", "--noheader", "--array", "--all", "--states=all", "--user="+strconv.Itoa(os.Getuid()), "--format=%F|%K|%T|%r|%Z")
	if errors.Is(err, exec.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	arrays := map[string]*array{}
	for line := range strings.Lines(listing) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), "|", 5)
		if len(fields) < 5 || slices.Contains(ended, fields[2]) {
			continue
		}
		folder := fields[4]
		if _, seen := arrays[folder]; !seen {
			if arrays[folder], err = arrayIn(home, folder); err != nil {
				return nil, err
			}
		}
		if index, err := strconv.Atoi(fields[1]); err == nil && arrays[folder] != nil {
			task := Task{Job: fields[0], Runs: arrays[folder].runs(index)}
			if fields[2] == "PENDING" {
				task.Reason = fields[3]
			}
			tasks = append(tasks, task)
		}
	}
	return tasks, nil
}

// arrayIn returns the array that works in a folder, or nil if that is none of home's.
func arrayIn(home os.FileInfo, folder string) (*array, error) {
	if parent, _ := os.Stat(filepath.Dir(folder)); parent == nil || !os.SameFile(parent, home) {
		return nil, nil
	}
	return readArray(folder)
}

// Unqueued returns the runs that no task will make.
func Unqueued(runs []campaign.Run, tasks []Task) []campaign.Run {
	queued := map[string]bool{}
	for _, task := range tasks {
		for _, run := range task.Runs {
			queued[run.ID] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(runs), func(run campaign.Run) bool { return queued[run.ID] })
}

// Cancel ends the tasks. Those under way save their checkpoints.
func Cancel(ctx context.Context, tasks []Task) error {
	var jobs []string
	for _, task := range tasks {
		jobs = append(jobs, task.Job)
	}
	if jobs == nil {
		return nil
	}
	slices.Sort(jobs)
	_, err := call(ctx, "", "scancel", slices.Compact(jobs)...)
	return err
}

// call runs one of Slurm's commands, and returns its output.
func call(ctx context.Context, input, name string, arguments ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, arguments...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	// A user's own defaults would hide jobs.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SCANCEL_") })
	output, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("this machine has no Slurm: %w", err)
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", name, cmp.Or(strings.TrimSpace(complaint.String()), err.Error()))
	}
	return string(output), nil
}
