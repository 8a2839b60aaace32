package framework

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// generation is a worker's state while it solves the relaxation of a region.
type generation struct {
	task
	// bound is the best Lagrangian bound on the region's cost. phaseBound is the best
	// on what the master now minimises, and roundBound the best of this round.
	bound, phaseBound, roundBound float64
	center                        center
	evidence                      *evidence
	hint                          point
	settled                       bool
	// opening is set until the master is first solved.
	opening bool
	// estimate is a WarmStarter's solution, on which the node branches once the master's effort reaches patience.
	estimate point
	patience float64

	order      []int    // in which the blocks are priced
	answers    []answer // by block
	offers     arena
	entering   []*column
	lastPriced []float64
	// shownRows is the stabilizers' copy of the rows, on which every bound rests.
	shownRows []Range
}

// task says for whom a relaxation is solved, and how far.
type task struct {
	// node is the one that is being solved, or below which a heuristic dives.
	node *node
	// heuristic is the name of the one that dives, if any.
	heuristic string
	// exact asks for the relaxation's optimum, even after the bound has decided the node.
	exact bool
	// open lets a WarmStarter go first.
	open bool
}

// ending is how column generation ended.
type ending int

const (
	solved    ending = iota // the master's solution is as good as matters
	hopeless                // the bound shows that the region holds nothing of use
	empty                   // the region is proved to hold no solution
	stuck                   // the oracles neither found a column nor gave a proof
	abandoned               // the master took too long, and there is an estimate of its solution
)

// solve generates columns for a region whose cost is known to be at least bound.
func (w *worker) solve(ctx context.Context, r *region, from *snapshot, bound float64, t task) (ending, error) {
	w.task, w.bound = t, bound
	if err := ctx.Err(); err != nil {
		return stuck, err
	}
	if r.contradictory() {
		return empty, nil
	}
	m := w.master
	m.boxable = w.box.instance != nil && w.boxWanted(len(r.Rows))
	m.load(r, from)
	w.center, w.evidence, w.patience = center{from.centerIn(r), bound, finite(bound)}, nil, math.Inf(1)
	w.settled = w.center.duals != nil && (from.settled || w.starter.instance == nil)
	w.shownRows = append(w.shownRows[:0], m.rows...)
	if t.open && w.starter.instance != nil {
		if end, over, err := w.open(ctx, from.abandoned); over || err != nil {
			return end, err
		}
	}
	end, err := w.optimize(ctx)
	if err != nil || end != solved || w.heuristic != "" {
		return end, err
	}
	w.patience = math.Inf(1)
	return w.refine(ctx)
}

// optimize generates columns until the master is solved without its artificial variables, or a bound decides the region.
func (w *worker) optimize(ctx context.Context) (ending, error) {
	m := w.master
	for knownFeasible := false; ; knownFeasible = true {
		end, err := w.generate(ctx)
		if err != nil || end == hopeless || end == empty || end == abandoned || m.feasible() {
			return end, err
		}
		// Artificial variables remain: either nothing can replace them, or they are too cheap.
		if !knownFeasible {
			kept := w.center
			m.setWeight(0)
			w.center = center{}
			end, err = w.generate(ctx)
			if w.center = kept; err != nil || end == empty || end == abandoned {
				return end, err
			}
			if !m.feasible() {
				return stuck, nil
			}
			m.setWeight(1)
		}
		if !m.raisePenalty() {
			return stuck, nil
		}
	}
}

// generate is the textbook loop: solve the master, price, and add columns until none improves it.
func (w *worker) generate(ctx context.Context) (ending, error) {
	m := w.master
	w.phaseBound, w.lastPriced = math.Inf(-1), w.lastPriced[:0]
	w.stabilizers.reset()
	plateau := plateau{value: math.Inf(1), counts: &w.stats.Degeneracy}
	defer plateau.end()
	round, stalls := &Round{Rows: w.shownRows, Model: len(m.Rows), Linking: m.linking(), Tolerance: m.tolerance()}, 0
	for stalled := false; m.effort < w.patience; {
		if err := w.moveBox(round, stalled, stalls); err != nil {
			return stuck, err
		}
		if err := m.solve(ctx); err != nil {
			return stuck, err
		}
		if err := w.afterMaster(); err != nil {
			return stuck, err
		}
		round = w.newRound(plateau.step(m.value, m.tolerance()))
		end, over, err := w.iterate(ctx, round)
		if stalled = over && (end == solved || end == stuck) && len(m.box) > 0 && !m.feasible(); stalled {
			stalls++
		}
		if err != nil || over && !stalled {
			return end, err
		}
	}
	return abandoned, nil
}

// iterate finishes a round whose master is solved, and reports whether it was the last.
func (w *worker) iterate(ctx context.Context, round *Round) (end ending, over bool, err error) {
	if end, over = w.decided(); over {
		return end, true, nil
	}
	report, err := w.findColumns(ctx, round)
	if err != nil {
		return stuck, true, err
	}
	switch end, over = w.decided(); {
	case over:
	case len(w.entering) == 0 && math.IsInf(w.roundBound, -1):
		end, over = stuck, true
	case len(w.entering) == 0:
		end, over = solved, true
	default:
		w.master.purge()
		report.Entered = w.master.add(w.entering)
	}
	w.stats.Iterations++
	w.stats.Mispricings += report.Mispricings
	return end, over, w.afterStep(ctx, &report)
}

// moveBox asks the DualBox, if there is one, where the duals may go next.
func (w *worker) moveBox(round *Round, stalled bool, stalls int) error {
	m := w.master
	if !m.boxable || m.weight == 0 || m.raised || stalls > MaxMispricings {
		m.dropBox()
		return nil
	}
	round.Center, round.Settled = w.center.duals, w.settled
	box, err := guarded(func() ([]Range, error) { return w.box.instance.Box(round, stalled), nil })
	if err != nil {
		return w.box.blame(err)
	}
	if box != nil && len(box) != m.linking() || slices.ContainsFunc(box, func(r Range) bool { return !(r.Lower <= r.Upper) }) {
		return w.box.blame(fmt.Errorf("its box needs a range, from low to high, for each of %d duals", m.linking()))
	}
	m.setBox(box)
	return nil
}

// decided reports whether the bounds make further columns pointless.
func (w *worker) decided() (ending, bool) {
	m := w.master
	switch {
	case math.IsInf(w.phaseBound, 1) || m.weight == 0 && w.phaseBound > 0:
		return empty, true
	case m.weight == 0:
		return solved, m.feasible()
	case w.exact:
		if !w.settings.RootOnly && w.beyondCutoff(w.bound) {
			return hopeless, true
		}
		// The root's optimum is worth reporting, but not a long wait.
		w.exact = w.settings.RootOnly || !w.settings.PartialPricing || w.effort() < 5e8
	case w.hopeless(w.bound):
		return hopeless, true
	case m.feasible() && m.strengthen(w.bound) >= m.value-m.tolerance():
		return solved, true // more columns could not raise the rounded bound
	case m.feasible() && w.tailingOff():
		return solved, true
	}
	return solved, max(w.bound, m.floor()) >= m.value-m.tolerance() && m.feasible() || w.phaseBound >= m.value-m.tolerance()
}

// tailShare is the share of a node's room, or of 2% of its value, that is not worth more rounds.
const tailShare = 0.2

// tailingOff reports whether the node will branch anyway, and has little left to gain from more columns.
func (w *worker) tailingOff() bool {
	m := w.master
	room := min(w.target()-m.value, 0.02*min(m.magnitude, math.Abs(m.value)))
	return w.settings.PartialPricing && w.evidence != nil && m.value-w.bound < tailShare*room && !m.point().whole(m.program)
}

// afterMaster passes on the master's solution, if it is one of the whole problem.
func (w *worker) afterMaster() error {
	m := w.master
	if w.heuristic == "" {
		w.reportMaster(w.node, m)
	}
	if m.weight == 0 || !m.feasible() || !w.improves(m.value-m.coarseTolerance(), 0) {
		return nil
	}
	if pt := m.point(); pt.whole(m.program) {
		return w.submitRounded(m.region, pt, w.heuristic)
	}
	return nil
}

// afterStep publishes the bound after a round, or a step of an opening. While the root is solved, heuristics get a turn.
func (w *worker) afterStep(ctx context.Context, report *RoundReport) error {
	if err := w.publish(report); err != nil || w.heuristic != "" || w.node.parent >= 0 || w.settings.RootOnly {
		return err
	}
	return w.runHeuristics(ctx, nil)
}

func (w *worker) boxWanted(rows int) bool {
	defer w.box.blamePanic()
	return w.box.instance.Wanted(rows)
}
