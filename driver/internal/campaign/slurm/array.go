// Package slurm has a cluster carry out the runs of a campaign, as job arrays.
//
// Each array works in a folder of its own, which holds its runs and its logs. Slurm tells that folder
// of every job, so no list of jobs is kept that could be out of date. The folder only says which cluster to ask.
package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/campaign/runner"
)

const (
	arrayFormat = "bp-array/1"
	arrayFile   = "array.json"
	// arraysFolder is in the campaign's folder, and holds those of its arrays.
	arraysFolder = "slurm"
)

// array is what the tasks of one job array are to do.
type array struct {
	Format  string           `json:"format"`
	Program campaign.Program `json:"program"`
	// Plan has only the runs of this array.
	Plan        campaign.Plan `json:"plan"`
	RunsPerTask int           `json:"runs_per_task"`
}

func readArray(folder string) (*array, error) {
	var a array
	path := filepath.Join(folder, arrayFile)
	if err := campaign.ReadJSON(path, arrayFormat, &a); err != nil {
		return nil, err
	}
	if err := a.Plan.Check(); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return &a, nil
}

// runs returns those of a task.
func (a *array) runs(task int) []campaign.Run {
	first := task * a.RunsPerTask
	if first < 0 || first >= len(a.Plan.Runs) {
		return nil
	}
	return a.Plan.Runs[first:min(first+a.RunsPerTask, len(a.Plan.Runs))]
}

// Work is the body of a task. Started again after a pre-emption, it goes on where it was.
func Work(ctx context.Context, folder string, solver campaign.Solver) error {
	task, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil {
		return fmt.Errorf("this is for the tasks of a job array, which %s bench --slurm submits", solver.Library.Program)
	}
	a, err := readArray(folder)
	if err != nil {
		return err
	}
	r := &runner.Runner{Solver: solver, Plan: &a.Plan, Folder: campaign.Folder(filepath.Dir(filepath.Dir(folder))), Program: a.Program}
	for _, run := range a.runs(task) {
		if r.Folder.Done(run) {
			continue
		}
		if _, err := r.Run(ctx, run); err != nil {
			return fmt.Errorf("%s: %w", a.Plan.Describe(run), err)
		}
	}
	return nil
}
