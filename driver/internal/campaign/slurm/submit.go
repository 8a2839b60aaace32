package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/branchprice/bp/driver/internal/campaign"
	"github.com/branchprice/bp/driver/internal/campaign/runner"
	"github.com/branchprice/bp/internal/human"
)

// Submission is a request for some runs of a plan.
type Submission struct {
	campaign.Slurm
	Plan    *campaign.Plan
	Folder  campaign.Folder
	Program campaign.Program
	// AtOnce, unless it is 0, limits the tasks of each array that run at a time.
	AtOnce int
}

// What a task needs beside its runs: to start, to export a model, to verify a solution.
const spareTime, spareMemory = 2 * time.Minute, 128 << 20

var (
	reservedNames = []string{"array", "chdir", "wrap", "wait", "test-only", "clusters"}
	// reservedLetters allows for a letter that follows others which take no value, as in -HW.
	reservedLetters = regexp.MustCompile(`^-[HOQsv]*[aDMW]`)
)

// isReserved knows that sbatch takes the beginning of an option's name for the name.
func isReserved(option string) bool {
	long, isLong := strings.CutPrefix(option, "--")
	if !isLong {
		return reservedLetters.MatchString(option)
	}
	start, _, _ := strings.Cut(long, "=")
	return slices.ContainsFunc(reservedNames, func(name string) bool { return strings.HasPrefix(name, start) })
}

// CheckOptions refuses those options of sbatch that would lose track of the runs.
func CheckOptions(program string, options []string) error {
	for _, option := range options {
		switch {
		case !strings.HasPrefix(option, "-"):
			return fmt.Errorf(`%q is no option of sbatch; write each as one word, such as "--partition=long"`, option)
		case isReserved(option):
			return fmt.Errorf("sbatch cannot be given %s here; see %s bench --help, and for another cluster set SLURM_CLUSTERS", option, program)
		}
	}
	return nil
}

// Submit queues the runs in as many arrays as the site's limit on their size asks for, and tells of each.
func (s Submission) Submit(ctx context.Context, runs []campaign.Run, submitted func(job string, runs int)) error {
	size, err := largestArray(ctx)
	if err != nil {
		return err
	}
	if size == 0 {
		return errors.New("this cluster has job arrays turned off: its MaxArraySize is 0")
	}
	for part := range slices.Chunk(runs, size*s.RunsPerTask) {
		job, err := s.submitArray(ctx, part)
		if err != nil {
			return fmt.Errorf("%w\nThe same command submits what is still missing. With a limit on queued jobs, raise runs-per-task under [slurm]", err)
		}
		submitted(job, len(part))
	}
	return nil
}

// largestArray returns the most tasks that every cluster in question takes in one array.
func largestArray(ctx context.Context) (int, error) {
	size := math.MaxInt
	for _, c := range splitClusters(requestedClusters()) {
		if c == "all" { // scontrol asks one cluster only
			c = ""
		}
		site, err := c.call(ctx, "", "scontrol", "show", "config")
		if err != nil {
			return 0, err
		}
		size = min(size, arraySize(site))
	}
	return size, nil
}

var sizeLimits = regexp.MustCompile(`(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arraySize reads the output of scontrol show config.
func arraySize(site string) int {
	const slurmsDefault = 1001
	var limits []int
	for _, match := range sizeLimits.FindAllStringSubmatch(site, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			limits = append(limits, limit)
		}
	}
	if limits == nil {
		return slurmsDefault
	}
	return slices.Min(limits)
}

func (s Submission) submitArray(ctx context.Context, runs []campaign.Run) (job string, err error) {
	folder, err := s.newFolder()
	if err != nil {
		return "", err
	}
	a := array{Format: arrayFormat, Program: s.Program, Plan: *s.Plan, RunsPerTask: s.RunsPerTask}
	a.Plan.Runs = runs
	if err := campaign.WriteJSON(filepath.Join(folder, arrayFile), a); err != nil {
		return "", err
	}
	script := fmt.Sprintf("#!/bin/sh\nexec %s\n", human.ShellLine(s.Program.Path, "bench", "task", folder))
	requested := requestedClusters()
	answer, err := cluster(requested).call(ctx, script, "sbatch", s.arguments(folder, runs)...)
	if err != nil {
		return "", err
	}
	job, chosen, _ := strings.Cut(strings.TrimSpace(answer), ";")
	return job, recordClusters(folder, cmp.Or(chosen, requested))
}

// newFolder takes the first free number.
func (s Submission) newFolder() (string, error) {
	if err := os.MkdirAll(s.Folder.Path(arraysFolder), 0o777); err != nil {
		return "", err
	}
	for n := 1; ; n++ {
		folder := s.Folder.Path(arraysFolder, strconv.Itoa(n))
		if err := os.Mkdir(folder, 0o777); !errors.Is(err, os.ErrExist) {
			return folder, err
		}
	}
}

// arguments has the user's options last, where they win.
func (s Submission) arguments(folder string, runs []campaign.Run) []string {
	tasks := fmt.Sprintf("0-%d", (len(runs)-1)/s.RunsPerTask)
	if s.AtOnce > 0 {
		tasks += "%" + strconv.Itoa(s.AtOnce)
	}
	threads := 1
	for _, run := range runs {
		threads = max(threads, s.Plan.Settings[run.Setting].Threads)
	}
	minutes := float64(min(s.RunsPerTask, len(runs))) * (runner.KillAfter(s.Plan.Limits.Time()) + spareTime).Minutes()
	words := []string{
		"--parsable", "--array=" + tasks, "--chdir=" + folder, "--job-name=" + s.Plan.Words.Program + "-" + s.Plan.Name, "--output=%a.log", "--open-mode=append",
		"--requeue", "--ntasks=1", "--cpus-per-task=" + strconv.Itoa(threads), fmt.Sprintf("--time=%.0f", math.Ceil(minutes)),
	}
	// Slurm refuses --mem beside --mem-per-cpu.
	if !slices.ContainsFunc(s.Options, func(option string) bool { return strings.HasPrefix(option, "--mem-per-") }) {
		words = append(words, fmt.Sprintf("--mem=%dM", (runner.KillAbove(s.Plan.Limits.Memory)+spareMemory)>>20))
	}
	return append(words, s.Options...)
}
