package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/branchprice/bp/driver/internal/campaign"
)

// Progress is how far a campaign is.
type Progress struct {
	Done, Running, Total int
	// Left is the time until the end if every run takes all of its limit.
	Left time.Duration
}

// Display is told what a pool does, by one goroutine.
type Display interface {
	// Ended tells of a run's record.
	Ended(run campaign.Run, record *campaign.Record, now Progress)
	// Show is called at the start, and then every second.
	Show(now Progress)
}

// Pool carries out runs in their order, several at a time. After an error it starts no more, and lets those under way end.
func (r *Runner) Pool(ctx context.Context, runs []campaign.Run, jobs int, display Display) error {
	type outcome struct {
		run    campaign.Run
		record *campaign.Record
		err    error
	}
	var (
		waiting  = runs
		done     = len(r.Plan.Runs) - len(waiting)
		started  = map[string]time.Time{}
		outcomes = make(chan outcome)
		tick     = time.NewTicker(time.Second)
		failures []error
	)
	defer tick.Stop()
	progress := func() Progress {
		var busy []time.Duration
		for _, start := range started {
			busy = append(busy, max(r.Plan.Limits.Time()-time.Since(start), 0))
		}
		return Progress{Done: done, Running: len(started), Total: len(r.Plan.Runs), Left: WorstCase(busy, len(waiting), jobs, r.Plan.Limits.Time())}
	}
	display.Show(progress())
	for {
		for len(waiting) > 0 && len(started) < jobs && ctx.Err() == nil && failures == nil {
			run := waiting[0]
			waiting = waiting[1:]
			started[run.ID] = time.Now()
			go func() {
				record, err := r.Run(ctx, run)
				outcomes <- outcome{run, record, err}
			}()
		}
		if len(started) == 0 {
			return errors.Join(failures...)
		}
		select {
		case <-tick.C:
			display.Show(progress())
		case o := <-outcomes:
			delete(started, o.run.ID)
			if o.err == nil {
				done++
				display.Ended(o.run, o.record, progress())
			} else if !errors.Is(o.err, ErrInterrupted) {
				failures = append(failures, fmt.Errorf("%s: %w", r.Plan.Describe(o.run), o.err))
			}
		}
	}
}

// WorstCase returns when the last run ends if each takes the whole limit. Busy holds the time left to those under way, each at most the limit.
func WorstCase(busy []time.Duration, waiting, jobs int, limit time.Duration) time.Duration {
	jobs = max(min(jobs, len(busy)+waiting), len(busy), 1)
	free := append(make([]time.Duration, jobs-len(busy)), busy...)
	slices.Sort(free)
	if waiting == 0 {
		return free[jobs-1]
	}
	// The places take the waiting runs in turn.
	const century = 100 * 365 * 24 * time.Hour
	rounds := (waiting-1)/jobs + 1
	return time.Duration(min(float64(free[(waiting-1)%jobs])+float64(rounds)*float64(limit), float64(century)))
}
