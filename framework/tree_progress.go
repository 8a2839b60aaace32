package framework

import (
	"context"
	"errors"
	"math"
	"strconv"
	"time"
)

// errGapReached unwinds a search whose gap has become small enough.
var errGapReached = errors.New("the gap is reached")

// gapLocked is relative to the value alone. It is NaN without a solution or a bound, and while a value of 0 is not proved.
func (t *tree) gapLocked() float64 {
	cost, bound := t.incumbents.cost(), t.boundLocked()
	if finite(cost) && cost == bound {
		return 0
	}
	if gap := (cost - bound) / math.Abs(cost); finite(gap) {
		return gap
	}
	return math.NaN()
}

func (t *tree) gapReachedLocked() bool {
	return t.options.gap > 0 && !t.options.rootOnly && t.gapLocked() <= t.options.gap
}

func (t *tree) progress() Progress {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.progressLocked()
}

func (t *tree) progressLocked() Progress {
	p := Progress{
		Value:     t.program.external(t.incumbents.cost()),
		Bound:     t.program.external(t.boundLocked()),
		RootBound: t.program.external(t.rootBound),
		Gap:       t.gapLocked(),
		Open:      t.openLocked(),
		Elapsed:   time.Since(t.started),
		Stats:     t.reporter.totals(),
	}
	if t.refuted.Load() {
		p.RootBound = math.NaN()
	}
	return p
}

// reportStep reports a round, or a step without a round if the report is nil. It returns errGapReached if the search may end.
func (t *tree) reportStep(report *RoundReport) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if report != nil {
		t.reporter.round(*report, t.progressLocked())
	} else {
		t.reporter.step(t.progressLocked())
	}
	if t.gapReachedLocked() {
		return errGapReached
	}
	return nil
}

func (t *tree) reportNodeLocked(n *node, fate Fate) {
	report := NodeReport{ID: n.id, Parent: n.parent, Depth: n.path.depth(), Bound: t.program.external(t.program.strengthen(n.bound)), Fate: fate}
	if report.Depth > 0 {
		report.Decision = n.path.Decision
	}
	t.reporter.node(report, t.progressLocked())
}

// outcome is how a search ended.
type outcome struct {
	status Status
	stop   Stop
	reason string
	err    error
}

// rootBoundDigits is the number of significant digits in the root bound of a result.
// The later digits are the margin for rounding, and differ between oracles.
const rootBoundDigits = 10

// conclude rounds the root bound, and derives the status from the value and the bound alone, whatever ended the search.
func (t *tree) conclude(ctx context.Context) outcome {
	t.mu.Lock()
	defer t.mu.Unlock()
	out := outcome{status: Unknown, stop: t.stop}
	if t.incumbents.exists() {
		out.status = Feasible
	}
	switch {
	case errors.Is(t.err, errGapReached):
		out.stop = GapLimit
	case ctx.Err() != nil && errors.Is(t.err, ctx.Err()):
		out.stop = StopOf(ctx)
	case t.err != nil:
		// A component that failed may have been wrong before, so no proof is claimed.
		out.err = t.err
		return out
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(t.rootBound, 'e', rootBoundDigits-1, 64), 64)
	t.rootBound = min(rounded, t.incumbents.cost())
	switch {
	case t.gapLocked() <= OptimalityGap:
		return outcome{status: Optimal, stop: Finished}
	case math.IsInf(t.boundLocked(), 1):
		return outcome{status: Infeasible, stop: Finished}
	case out.stop == NoProof:
		out.reason = t.unprovedReason
	}
	return out
}
