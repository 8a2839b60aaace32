package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/internal/audit"
	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/plugins/host"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

// outcome is what a run has to show.
type outcome struct {
	settings *config.Config
	// path names the instance.
	path string
	// input is nil if the run was stopped before it was read.
	input *input
	// result is nil if the run failed before it had anything to show.
	result *sector.Result
	// monitor has watched the search.
	monitor *report.Monitor
	// plugins says what part each plugin had.
	plugins pluginParts
	// earlierSeconds is the time of the runs before the checkpoint.
	earlierSeconds float64
}

// instance is nil if the run was stopped before it was read.
func (o outcome) instance() *sector.Instance {
	if o.input == nil {
		return nil
	}
	return o.input.instance
}

// grace is how long work that holds no cover may take to notice that it was stopped.
const grace = 500 * time.Millisecond

// searchInTime reads the instance and searches. Not all of that heeds a context
// (a read from a slow disk does not), so it runs aside and can be left behind.
func searchInTime(ctx context.Context, settings *config.Config, path string, monitor *report.Monitor, files probes, resumed *resumption) (outcome, error) {
	var (
		read   atomic.Pointer[input]
		result *sector.Result
		done   = make(chan error, 1)
	)
	go func() {
		done <- catchPanic(func() error {
			in, err := prepare(settings, path, monitor)
			if ctx.Err() != nil && errors.Is(err, ctx.Err()) { // as when a plugin hangs in making a component
				result = abandoned(ctx, monitor.Latest())
				return nil
			}
			if err != nil {
				return err
			}
			if read.Store(in); settings.IsOutline() { // the run was stopped while a plugin started
				result = abandoned(ctx, monitor.Latest())
				return nil
			}
			result, err = search(ctx, settings, in.instance, monitor, files, resumed)
			if errors.Is(err, framework.ErrCheckpoint) {
				return badInput(fmt.Errorf("%s: %w", settings.Checkpoint, err))
			}
			if errors.Is(err, sector.ErrInstance) {
				return badInput(fmt.Errorf("%s: %w", path, err))
			}
			return err
		})
	}()

	stopped := ctx.Done()
	var overdue <-chan time.Time
	for {
		select {
		case err := <-done:
			return outcome{settings, path, read.Load(), result, monitor, nil, 0}, err
		case <-stopped:
			stopped, overdue = nil, time.After(grace)
		case <-overdue:
			// A search that has a cover is waited for, since only it can hand that over.
			if progress := monitor.Latest(); math.IsNaN(progress.Value) {
				return outcome{settings, path, read.Load(), abandoned(ctx, progress), monitor, nil, 0}, nil
			}
		}
	}
}

// prepare finds what is wrong with the input before any search.
func prepare(settings *config.Config, path string, monitor *report.Monitor) (*input, error) {
	if err := tryComponents(settings); err != nil {
		return nil, err
	}
	return readInput(settings, path, monitor)
}

// tryComponents blames the user for a component that cannot be made, unless it only lacks HiGHS, or its plugin crashed.
func tryComponents(settings *config.Config) error {
	err := settings.TryComponents()
	if err == nil {
		return nil
	}
	if _, missing := highs.Version(); errors.Is(err, missing) || errors.Is(err, host.ErrCrashed) {
		return err
	}
	return badInput(err)
}

func search(ctx context.Context, settings *config.Config, in *sector.Instance, monitor *report.Monitor, files probes, resumed *resumption) (*sector.Result, error) {
	observed := settings.Search
	observed.Observers = slices.Concat(observed.Observers, monitor.Observers())
	if settings.Audit {
		observed.Oracles = audit.Wrap(observed.Oracles)
	}
	for _, p := range files {
		p.attach(in, &observed)
	}
	if settings.Method == config.Price {
		if err := resumed.attach(in, &observed); err != nil {
			return nil, badInput(err)
		}
		return sector.Solve(ctx, in, settings.Objective, observed)
	}
	return compact.Solve(ctx, in, settings.Objective, compact.Settings{
		Weak: settings.Method == config.CompactWeak, RootOnly: observed.RootOnly, NodeLimit: observed.NodeLimit, Gap: observed.Gap,
		Cutoff: observed.Cutoff, Threads: observed.Threads, Seed: observed.Seed, Observers: observed.Observers,
	})
}

func abandoned(ctx context.Context, progress framework.Progress) *sector.Result {
	return &sector.Result{Status: framework.Unknown, Stop: framework.StopOf(ctx), Progress: progress}
}
