package slurm

import (
	"context"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/branchprice/bp/driver/internal/campaign"
)

// Queue returns the campaign's tasks. It has none if it was never submitted, or if this machine has no Slurm.
func Queue(ctx context.Context, f campaign.Folder) (tasks []Task, err error) {
	folders, err := foldersByCluster(f.Path(arraysFolder))
	if err != nil {
		return nil, err
	}
	for _, c := range slices.Sorted(maps.Keys(folders)) {
		found, err := c.queue(ctx, folders[c])
		if errors.Is(err, exec.ErrNotFound) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, found...)
	}
	return tasks, nil
}

// foldersByCluster returns the folders of a campaign's arrays, under each cluster that may have them.
func foldersByCluster(home string) (map[cluster][]os.FileInfo, error) {
	entries, err := os.ReadDir(home)
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	folders := map[cluster][]os.FileInfo{}
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		info, err := entry.Info()
		if err != nil {
			return nil, err
		}
		clusters, err := clustersOf(filepath.Join(home, entry.Name()))
		if err != nil {
			return nil, err
		}
		for _, c := range clusters {
			folders[c] = append(folders[c], info)
		}
	}
	return folders, nil
}

// queue returns the cluster's tasks that work in one of the folders.
func (c cluster) queue(ctx context.Context, folders []os.FileInfo) (tasks []Task, err error) {
	listing, err := c.squeue(ctx, "all", "%F|%K|%T|%r|%Z")
	if err != nil {
		return nil, err
	}
	resuming := sync.OnceValue(func() map[string]bool { return c.resuming(ctx) })
	arrays := map[string]*array{}
	for line := range strings.Lines(listing) {
		fields := strings.SplitN(strings.TrimSuffix(line, "\n"), "|", 5)
		if len(fields) < 5 || slices.Contains(ended, fields[2]) {
			continue
		}
		job, number, state, reason, folder := fields[0], fields[1], fields[2], fields[3], fields[4]
		if _, seen := arrays[folder]; !seen {
			arrays[folder], err = arrayIn(folders, folder)
			if err != nil {
				return nil, err
			}
		}
		index, err := strconv.Atoi(number)
		if err != nil || arrays[folder] == nil {
			continue
		}
		task := Task{Job: job, Runs: arrays[folder].runs(index), cluster: c}
		task.State, task.Stuck = describe(state, reason)
		if task.State == suspended && resuming()[job+"_"+number] {
			task.Stuck = false
		}
		tasks = append(tasks, task)
	}
	return tasks, nil
}

// squeue lists the user's tasks, one on each line.
func (c cluster) squeue(ctx context.Context, states, format string) (string, error) {
	return c.call(ctx, "", "squeue", "--noheader", "--array", "--all", "--states="+states, "--user="+strconv.Itoa(os.Getuid()), "--format="+format)
}

// resuming returns the tasks, as JOB_INDEX, that the scheduler has suspended and will resume.
// Those keep their priority, while scontrol suspend sets it to 0.
func (c cluster) resuming(ctx context.Context) map[string]bool {
	listing, _ := c.squeue(ctx, "SUSPENDED", "%F_%K %Q") // without an answer, none is known to resume
	tasks := map[string]bool{}
	for line := range strings.Lines(listing) {
		task, text, _ := strings.Cut(strings.TrimSpace(line), " ")
		priority, err := strconv.ParseUint(text, 10, 64)
		tasks[task] = err == nil && priority > 0
	}
	return tasks
}

// arrayIn returns the array that works in a folder, or nil if that is none of the given ones.
func arrayIn(folders []os.FileInfo, folder string) (*array, error) {
	info, _ := os.Stat(folder) // another job's folder need not exist
	if info == nil || !slices.ContainsFunc(folders, func(known os.FileInfo) bool { return os.SameFile(known, info) }) {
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
	jobs := map[cluster][]string{}
	for _, task := range tasks {
		jobs[task.cluster] = append(jobs[task.cluster], task.Job)
	}
	var failures []error
	for _, c := range slices.Sorted(maps.Keys(jobs)) {
		slices.Sort(jobs[c])
		_, err := c.call(ctx, "", "scancel", slices.Compact(jobs[c])...)
		failures = append(failures, err)
	}
	return errors.Join(failures...)
}
