package framework

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// search is the state of one call of Solve, without the model's types.
type search struct {
	*program
	settings  commonSettings
	generator *generator
	rule      named[BranchingRule]
	// These call the model and the heuristics.
	verify        func(point) error
	quantities    func(point) []Quantity
	runHeuristics func(context.Context, *relaxation) error

	open   openNodes
	active *node
	lastID int
	// closedBound is the least bound of a closed node. unproved counts those that were closed without a proof.
	closedBound float64
	unproved    int
	rootBound   float64
	best        incumbent
	cutoff      float64
	// cheapest is the least magnitude of a cost seen so far, other than 0.
	cheapest float64
	// refuted says that a proof or a promise has been found wrong, so that no bound can be trusted.
	refuted bool

	random  *rand.Rand
	stats   Stats
	started time.Time
}

// commonSettings are the Settings that do not depend on the model's types.
type commonSettings struct {
	RootOnly  bool
	NodeLimit int
	Gap       float64
	Observers []Observer
	engine    Component[lp.Solver]
}

// bound is proved for every solution within the cutoff. It is +Inf if there is none.
func (s *search) bound() float64 {
	if s.refuted {
		return math.Inf(-1)
	}
	bound := s.closedBound
	if s.active != nil {
		bound = min(bound, s.active.bound)
	}
	if len(s.open) > 0 {
		bound = min(bound, s.open[0].bound)
	}
	return min(s.strengthen(bound), s.best.cost)
}

func (s *search) gap() float64 {
	if gap := (s.best.cost - s.bound()) / s.sizeOf(&s.best); finite(gap) {
		return gap
	}
	return math.NaN()
}

func (s *search) gapReached() bool {
	return s.settings.Gap > 0 && !s.settings.RootOnly && s.gap() <= s.settings.Gap
}

func (s *search) progress() Progress {
	p := Progress{
		Value: s.external(s.best.cost), Bound: s.external(s.bound()), RootBound: s.external(s.rootBound), Gap: s.gap(),
		Open: len(s.open), Elapsed: time.Since(s.started), Stats: s.stats,
	}
	if s.active != nil {
		p.Open++
	}
	if s.refuted {
		p.RootBound = math.NaN()
	}
	return p
}

// conclude derives the status from the value and the bound alone, whatever ended the search.
func (s *search) conclude(ctx context.Context, stop Stop, err error) (Status, Stop, error) {
	switch {
	case errors.Is(err, errGapReached):
		stop = GapLimit
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		if stop = Interrupted; errors.Is(ctx.Err(), context.DeadlineExceeded) {
			stop = TimeLimit
		}
	case err != nil:
		// A component that failed may have lied before, so no proof is claimed.
		if stop = Failed; finite(s.best.cost) {
			return Feasible, stop, err
		}
		return Unknown, stop, err
	}
	// The last digits of the root's bound are the margin for rounding, and differ between oracles.
	s.rootBound, _ = strconv.ParseFloat(strconv.FormatFloat(s.rootBound, 'e', 9, 64), 64)
	s.rootBound = min(s.rootBound, s.best.cost)
	switch {
	case s.gap() <= OptimalityGap:
		return Optimal, Finished, nil
	case finite(s.best.cost):
		return Feasible, stop, nil
	case math.IsInf(s.bound(), 1):
		return Infeasible, Finished, nil
	}
	return Unknown, stop, nil
}
