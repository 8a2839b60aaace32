package framework

import (
	"context"
	"math"
	"slices"
	"sync/atomic"
)

// The usual tolerances follow the size of the master's terms. They are too coarse where those terms cancel, where
// a fine has made the duals huge, or where a cutoff lies a few digits from the optimum. The bound then lags behind
// a master that seems solved. This file closes such a lag, as far as floating point can.

const (
	// epsilon is the relative distance between neighbouring floats.
	epsilon = 0x1p-52
	// maxRefinements limits the attempts at one region. An attempt may find a better solution, whose terms have another size.
	maxRefinements = 4
)

// refine solves the master again with the finest tolerances and the smallest duals, while its bound lags.
func (w *worker) refine(ctx context.Context) (ending, error) {
	m, before := w.master, w.center
	for range maxRefinements {
		if !w.lags() {
			return solved, nil
		}
		value, bound := m.value, w.bound
		m.sharpen(value - bound)
		w.center = center{} // Smoothing would bring the large duals back.
		end, err := w.optimize(ctx)
		if err != nil || end != solved {
			return end, err
		}
		if w.center.duals == nil {
			w.center = before
		}
		if m.value == value && w.bound == bound {
			break
		}
	}
	if w.lags() && w.wholeNumbersOnly() {
		if _, err := w.price(ctx, roundedDuals(m.duals)); err != nil {
			return stuck, err
		}
	}
	w.closeTieAtZero()
	return solved, nil
}

// lags reports whether rounding and tolerances may be what keeps the bound too far below the value of a solved master.
func (w *worker) lags() bool {
	m := w.master
	pruned := w.hopeless(w.bound)
	if !finite(w.bound) || pruned && !w.exact {
		return false
	}
	lag := m.value - w.strengthen(w.bound)
	if w.exact {
		lag = m.value - max(w.bound, w.floor())
	}
	switch {
	case !pruned && m.point().whole(w.program):
		return true // There is nothing to branch on, so only a better bound can close the node.
	case lag <= 0 || !w.roundingExplains(lag):
		return false
	case lag > pruningGap/4*math.Abs(m.value):
		return true
	}
	// A lag that is small beside the value matters only if it keeps the node from being pruned.
	return !pruned && w.hopeless(m.value) && (!w.Integral || lag > wholeTolerance)
}

// roundingExplains reports whether a lag is small beside the numbers that the master and the bound were made of.
// A larger one means that the node stopped early, or that the oracles' proofs are loose.
func (w *worker) roundingExplains(lag float64) bool {
	m := w.master
	terms := max(scaledMagnitude/m.scale, m.dualTerms(m.duals), math.Abs(m.value))
	if w.evidence != nil {
		terms = max(terms, w.evidence.terms)
	}
	return lag <= 1e-9*terms
}

// wholeNumbersOnly reports whether all costs and coefficients so far are whole, in a model that does not promise it.
// A model that promises it needs no exact bound, as its bounds are rounded up.
func (w *worker) wholeNumbersOnly() bool {
	return !w.Integral && !w.master.rowScales.fractional && w.costStep.whole()
}

// Duals that are multiples of dualGrid give exact profits for whole costs and coefficients, up to exactTerms.
const (
	dualGrid   = 0x1p-6
	exactTerms = dualGrid / epsilon
)

func roundedDuals(duals []float64) []float64 {
	rounded := make([]float64, len(duals))
	for i, dual := range duals {
		rounded[i] = math.Round(dual/dualGrid) * dualGrid
	}
	return rounded
}

// pricedExactly reports whether no sum in a pricing problem was rounded, so that its bound needs no margin.
func (w *worker) pricedExactly(duals []float64, x relaxed) bool {
	offGrid := func(dual float64) bool { return math.Mod(dual, dualGrid) != 0 }
	return w.wholeNumbersOnly() && x.terms < exactTerms && !slices.ContainsFunc(duals, offGrid)
}

// closeTieAtZero takes a bound for 0 if only rounding keeps it below an incumbent that costs 0. No relative gap could
// close such a node. The shortfall must be noise both beside the bound's own terms and beside the step between the
// model's costs, so that neither an unused fine nor terms that cancel can hide a better solution.
func (w *worker) closeTieAtZero() {
	if w.best.Load().cost != 0 || w.evidence == nil {
		return
	}
	noise := min(1e-11*w.evidence.terms, OptimalityGap*w.costStep.load())
	if w.evidence.bound >= -noise {
		w.bound = max(w.bound, 0)
	}
}

// costStep estimates the least difference between two solutions' costs, from the costs of the variables seen so far.
// It is the greatest common divisor of those that are short binary fractions, and at most the least of the others.
type costStep struct {
	// bits holds the step as a float, or 0 before the first cost other than 0.
	bits       atomic.Uint64
	fractional atomic.Bool
}

func (s *costStep) load() float64 { return math.Float64frombits(s.bits.Load()) }

// whole reports whether every cost was a whole number.
func (s *costStep) whole() bool { return !s.fractional.Load() }

func (s *costStep) note(cost float64) {
	cost = math.Abs(cost)
	if cost != math.Floor(cost) && s.whole() {
		s.fractional.Store(true)
	}
	for cost != 0 {
		old := s.bits.Load()
		step := commonStep(math.Float64frombits(old), cost)
		if math.Float64bits(step) == old || s.bits.CompareAndSwap(old, math.Float64bits(step)) {
			return
		}
	}
}

func commonStep(step, cost float64) float64 {
	short := func(x float64) bool { return 1024*x == math.Floor(1024*x) }
	switch {
	case step == 0:
		return cost
	case step == 1 && cost == math.Floor(cost): // This is the usual case, and needs no division.
		return step
	case !short(step) || !short(cost):
		return min(step, cost)
	}
	for cost != 0 {
		step, cost = cost, math.Mod(step, cost)
	}
	return step
}

// newCostStep starts from the costs of the static variables.
func newCostStep(p *program) *costStep {
	step := &costStep{}
	for _, static := range p.Statics {
		step.note(static.Cost)
	}
	return step
}
