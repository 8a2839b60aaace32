package driver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/branchprice/bp/driver/internal/audit"
	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/plugins/host"
)

// search is one run of an instance, from its reading to its result.
type search[P, C any] struct {
	*app[P, C]
	settings *config.Config
	path     string
	monitor  *report.Monitor
	probes   probes[P, C]
	resumed  *resumption

	// The work may be left behind while it still runs, so what it has made so far is shared atomically.
	read  atomic.Pointer[loaded[P, C]]
	cases atomic.Pointer[pricing.Cases[P, C]]
}

// grace is how long work that holds no solution may take to notice that it was stopped.
const grace = 500 * time.Millisecond

// runInTime reads the instance and searches. Not all of that heeds a context
// (a read from a slow disk does not), so it runs aside and can be left behind.
func (s *search[P, C]) runInTime(ctx context.Context) (outcome[P, C], error) {
	var found *framework.Result[C]
	done := make(chan error, 1)
	go func() {
		done <- catchPanic(func() (err error) {
			found, err = s.run(ctx)
			return err
		})
	}()

	stopped := ctx.Done()
	var overdue <-chan time.Time
	for {
		select {
		case err := <-done:
			return s.outcome(found), err
		case <-stopped:
			stopped = nil
			overdue = time.After(grace)
		case <-overdue:
			// A search that has a solution is waited for, since only it can hand that over.
			if math.IsNaN(s.monitor.Latest().Value) {
				return s.outcome(s.abandoned(ctx)), nil
			}
		}
	}
}

func (s *search[P, C]) outcome(found *framework.Result[C]) outcome[P, C] {
	return outcome[P, C]{app: s.app, settings: s.settings, path: s.path, in: s.read.Load(), result: found, history: s.monitor.History}
}

func (s *search[P, C]) abandoned(ctx context.Context) *framework.Result[C] {
	return &framework.Result[C]{Status: framework.Unknown, Stop: framework.StopOf(ctx), Progress: s.monitor.Latest()}
}

func (s *search[P, C]) run(ctx context.Context) (*framework.Result[C], error) {
	in, err := s.prepare(ctx)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) { // This happens when a plugin hangs in making a component.
		return s.abandoned(ctx), nil
	}
	if err != nil {
		return nil, err
	}
	s.read.Store(in)
	if s.settings.IsOutline() { // The run was stopped while a plugin started.
		return s.abandoned(ctx), nil
	}
	settings := config.SettingsOf[P, C](s.settings.Search)
	settings.Observers = slices.Concat(settings.Observers, s.monitor.Observers(in.maximizes()))
	if s.settings.Method == config.Price {
		if err := s.instrument(ctx, in, &settings); err != nil {
			return nil, BadInput(err)
		}
	}
	found, err := in.Solve(ctx, settings)
	if errors.Is(err, framework.ErrCheckpoint) {
		err = BadInput(fmt.Errorf("%s: %w", s.settings.Checkpoint, err))
	}
	if found != nil && found.Status == framework.Infeasible && found.Reason == "" && settings.Cutoff != nil {
		found.Reason = report.NoneWithinCutoff(s.library.Words, in.maximizes(), *settings.Cutoff)
	}
	return found, err
}

// prepare finds what is wrong with the input before any search.
func (s *search[P, C]) prepare(ctx context.Context) (*loaded[P, C], error) {
	if err := tryComponents(s.settings); err != nil {
		return nil, err
	}
	in, err := s.load(ctx, newSource(s.settings, s.path, s.monitor.Note, s.monitor.Warn))
	if err != nil {
		return nil, err
	}
	if _, own := capability[SolutionCodec[C]](in); !own && s.writesJSON() && hasOnlyHiddenFields[C]() {
		return nil, lostInJSON[C]("driver.SolutionCodec")
	}
	return in, nil
}

func (s *search[P, C]) isJSON(path string) bool {
	return s.outputIndex(path) == s.outputIndex("result.json")
}

func (s *search[P, C]) writesJSON() bool {
	return s.settings.JSON || slices.ContainsFunc(s.settings.Outputs, s.isJSON)
}

// instrument hooks the audit, the research files, the checkpoint and the start into the settings of branch-and-price.
func (s *search[P, C]) instrument(ctx context.Context, in *loaded[P, C], settings *framework.Settings[P, C]) error {
	var cases pricing.Cases[P, C]
	if s.settings.Audit || s.settings.Research.Record != "" {
		var err error
		cases, err = s.casesOf(in, settings)
		if err != nil {
			return err
		}
		s.cases.Store(&cases)
	}
	if s.settings.Audit {
		if s.spec.Reference == "" {
			s.monitor.Note("the audit has no reference oracle, so it catches only those false proofs that the oracles' own " + s.library.Words.Column + "s refute")
		}
		settings.Oracles = audit.Wrap(settings.Oracles, audit.Settings[P, C]{Cases: cases, Reference: s.reference(), Words: s.library.Words})
	}
	for _, probe := range s.probes {
		probe.attach(hooks[P, C]{settings, in.labels(s.library.Words), cases})
	}
	if err := s.attachCheckpoint(in, settings); err != nil {
		return err
	}
	return s.attachStart(ctx, in, settings)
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
	return BadInput(err)
}
