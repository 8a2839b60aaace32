package framework

import (
	"context"
	"errors"
	"math"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// search is what the workers of one call of Solve share. It has none of the model's types.
type search struct {
	*program
	settings    commonSettings
	owned       *instances
	oracleNames []string
	cutoff      float64
	started     time.Time
	workers     []*worker

	best      atomic.Pointer[incumbent]
	rootDuals atomic.Pointer[[]float64]
	costStep  *costStep
	// refuted says that a proof or a promise has been found wrong, so that no bound can be trusted.
	refuted atomic.Bool

	// mu guards the rest, the workers' nodes and their bounds, and the calls to observers.
	mu sync.Mutex
	// changed wakes the workers that wait for a node.
	changed sync.Cond
	queue   queue
	lastID  int
	// closedBound is the least bound of what is closed, and unprovedBound that of the nodes that were set aside without a proof.
	closedBound, unprovedBound float64
	unproved                   []*node
	// unprovedReason says why the first of them was.
	unprovedReason string
	// requirements are those of the cuts that nodes may have.
	requirements []string
	rootBound    float64
	total        Stats
	// stop and err say what ended the search, once something has.
	stop Stop
	err  error
}

// commonSettings are the Settings that do not depend on the model's types.
type commonSettings struct {
	RootOnly, PartialPricing, Fixing, Enumeration bool
	NodeLimit                                     int
	Gap                                           float64
	Observers                                     []Observer
	engine                                        Component[lp.Solver]
}

func (s *search) locked(do func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do()
}

// globalBound is proved for every solution within the cutoff. It is +Inf if there is none.
func (s *search) globalBound() float64 {
	if s.refuted.Load() {
		return math.Inf(-1)
	}
	bound := min(s.closedBound, s.unprovedBound, s.queue.leastBound())
	for _, w := range s.workers {
		if w.active != nil {
			bound = min(bound, w.active.bound)
		}
	}
	return min(s.strengthen(bound), s.best.Load().cost)
}

func (s *search) activeNodes() (count int) {
	for _, w := range s.workers {
		if w.active != nil {
			count++
		}
	}
	return count
}

// gap is relative to the value alone. It is NaN without a solution or a bound, and while a value of 0 is not proved.
func (s *search) gap() float64 {
	cost, bound := s.best.Load().cost, s.globalBound()
	if finite(cost) && cost == bound {
		return 0
	}
	if gap := (cost - bound) / math.Abs(cost); finite(gap) {
		return gap
	}
	return math.NaN()
}

func (s *search) gapReached() bool {
	return s.settings.Gap > 0 && !s.settings.RootOnly && s.gap() <= s.settings.Gap
}

func (s *search) progress() Progress {
	p := Progress{
		Value: s.external(s.best.Load().cost), Bound: s.external(s.globalBound()), RootBound: s.external(s.rootBound), Gap: s.gap(),
		Open: s.queue.len() + s.activeNodes(), Elapsed: time.Since(s.started), Stats: s.total,
	}
	if s.refuted.Load() {
		p.RootBound = math.NaN()
	}
	return p
}

// status derives the status from the value and the bound alone, whatever ended the search.
func (s *search) status(ctx context.Context) (Status, Stop, error) {
	stop, err := s.stop, s.err
	switch {
	case errors.Is(err, errGapReached):
		stop = GapLimit
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		stop = StopOf(ctx)
	case err != nil:
		// A component that failed may have lied before, so no proof is claimed.
		if stop = Failed; finite(s.best.Load().cost) {
			return Feasible, stop, err
		}
		return Unknown, stop, err
	}
	// The last digits of the root's bound are the margin for rounding, and differ between oracles.
	s.rootBound, _ = strconv.ParseFloat(strconv.FormatFloat(s.rootBound, 'e', 9, 64), 64)
	s.rootBound = min(s.rootBound, s.best.Load().cost)
	switch {
	case s.gap() <= OptimalityGap:
		return Optimal, Finished, nil
	case finite(s.best.Load().cost):
		return Feasible, stop, nil
	case math.IsInf(s.globalBound(), 1):
		return Infeasible, Finished, nil
	}
	return Unknown, stop, nil
}
