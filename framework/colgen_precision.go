package framework

// The usual tolerances follow the size of the master's terms. They are too coarse where those terms cancel, where
// a fine has made the duals huge, or where a cutoff lies a few digits from the optimum. The bound then lags behind
// a master that seems solved. This file closes such a lag, as far as floating point can.

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
)

const (
	// epsilon is the relative distance between neighbouring floats.
	epsilon = 0x1p-52
	// maxRefinements limits the attempts at one region. An attempt may find a better solution, whose terms have another size.
	maxRefinements = 4
	// roundingShare is the greatest error, relative to the terms of a sum, that is put down to rounding and tolerances.
	roundingShare = 1e-9
)

// refine solves the master again with the finest tolerances and the smallest duals, for as long as the bound lags.
func (g *generation) refine(ctx context.Context) (ending, error) {
	m := g.master
	center := g.center
	g.effortLimit = math.Inf(1)
	if !g.boundLags() {
		return solved, nil
	}
	for range maxRefinements {
		value, bound := m.value, g.bound
		m.makePrecise(value - bound)
		g.center = stabilityCenter{} // Smoothing would bring the large duals back.
		end, err := g.optimize(ctx)
		if err != nil || end != solved {
			return end, err
		}
		if g.center.duals == nil {
			g.center = center
		}
		if m.value == value && g.bound == bound || !g.boundLags() {
			break
		}
	}
	if g.boundLags() && g.wholeNumbersOnly() {
		if _, err := g.price(ctx, roundedDuals(m.duals), false); err != nil {
			return inconclusive, err
		}
	}
	g.closeTieAtZero()
	return solved, nil
}

// boundLags reports whether rounding and tolerances may be what keeps the bound too far below the value of a solved master.
func (g *generation) boundLags() bool {
	m := g.master
	prunable := g.search.incumbents.prunable(g.bound)
	if !finite(g.bound) || prunable && !g.exact {
		return false
	}
	lag := m.value - m.program.strengthen(g.bound)
	if g.exact {
		lag = m.value - max(g.bound, m.program.floor())
	}
	switch {
	case !prunable && m.point().whole(m.program):
		return true // There is nothing to branch on, so only a better bound can close the node.
	case lag <= 0 || !g.roundingExplains(lag):
		return false
	case lag > pruningGap/4*math.Abs(m.value):
		return true
	}
	// A lag that is small beside the value matters only if it keeps the node from being pruned.
	return !prunable && g.search.incumbents.prunable(m.value) && (!m.program.Integral || lag > wholeTolerance)
}

// roundingExplains reports whether a lag is small beside the numbers that the master and the bound were made of.
// A larger lag means that the node stopped early, or that the oracles' proofs are loose.
func (g *generation) roundingExplains(lag float64) bool {
	m := g.master
	terms := max(scaledMagnitude/m.costs.scale, m.dualTerms(m.duals), math.Abs(m.value))
	if g.certificate != nil {
		terms = max(terms, g.certificate.relaxed.terms)
	}
	return lag <= roundingShare*terms
}

// boundIsTight reports whether the bound has reached the value of the solved master. A value near 0
// is measured by a thousandth of its terms instead, or by a thousandth of the engine's unit.
func (g *generation) boundIsTight() bool {
	m := g.master
	size := max(math.Abs(m.value), m.costs.magnitude/1000, 1e-3/m.costs.scale)
	return m.value-max(g.bound, m.program.floor()) <= pruningGap*size
}

// whyUnproved names what keeps the bound from closing a region that cannot be split.
func (g *generation) whyUnproved() string {
	m := g.master
	bound, value := m.program.external(g.bound), m.program.external(m.value)
	switch {
	case !finite(g.roundBound) && !finite(g.phaseBound):
		return "the oracles gave no proof; end the list of oracles with an exact one"
	case !m.solvesRegion():
		return "it has no solution among the known columns, but the oracles' proofs are too loose, or floating point too coarse, to show that it has none at all"
	case m.point().whole(m.program) && g.search.incumbents.improves(m.value+m.costs.coarseTolerance(), 0):
		return "its solution meets the rows only within the LP engine's tolerance; the numbers of some row span too many digits"
	case !g.roundingExplains(m.value - g.bound):
		return fmt.Sprintf("the oracles' proofs are too loose: they give a bound of %g, and their columns reach %g", bound, value)
	}
	return fmt.Sprintf("floating point cannot close the gap between its bound, %.17g, and its solution, %.17g", bound, value)
}

// wholeNumbersOnly reports whether all costs and coefficients so far are whole, in a model that does not promise whole costs.
// A model that promises them needs no exact bound, as its bounds are rounded up.
func (g *generation) wholeNumbersOnly() bool {
	return !g.master.program.Integral && !g.master.rowScales.fractional && g.search.incumbents.costStep.whole()
}

// Duals that are multiples of dualGrid give exact profits for whole costs and coefficients, as long as the terms stay below exactTerms.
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

// pricedExactly reports whether no sum in a pricing problem was rounded, so that the bound needs no margin.
func (g *generation) pricedExactly(duals []float64, relaxed lagrangian) bool {
	offGrid := func(dual float64) bool { return math.Mod(dual, dualGrid) != 0 }
	return g.wholeNumbersOnly() && relaxed.terms < exactTerms && !slices.ContainsFunc(duals, offGrid)
}

// tieNoise is the share of its terms by which a bound may fall short of 0 through rounding alone.
const tieNoise = 1e-11

// closeTieAtZero takes a bound for 0 if only rounding keeps it below an incumbent that costs 0. No relative gap could
// close such a node. The shortfall must be noise both beside the bound's own terms and beside the step between the
// model's costs, so that neither an unused fine nor terms that cancel can hide a better solution.
func (g *generation) closeTieAtZero() {
	m := g.master
	incumbents := g.search.incumbents
	best := incumbents.best.Load()
	cost, rounding := best.cost, best.rounding
	if cost > 0 && m.point().whole(m.program) { // The master's own solution is about to become the incumbent.
		cost, rounding = m.program.costOf(m.point(), incumbents.costStep)
	}
	if cost != 0 {
		return
	}
	bound, terms := g.bound, m.costs.magnitude
	if g.certificate != nil {
		bound = max(bound, g.certificate.relaxed.bound)
		terms = max(terms, g.certificate.relaxed.terms)
	}
	noise := min(tieNoise*terms+rounding, OptimalityGap*incumbents.costStep.load())
	if bound >= -noise {
		g.bound = max(g.bound, 0)
	}
}

// costStep estimates the least difference between two solutions' costs, from the costs of the variables seen so far.
// It is the greatest common divisor of the costs that are short binary fractions, and at most the least of the other costs.
type costStep struct {
	// bits holds the step as a float, or 0 before the first cost other than 0.
	bits       atomic.Uint64
	fractional atomic.Bool
}

// newCostStep starts from the costs of the static variables.
func newCostStep(p *program) *costStep {
	step := &costStep{}
	for _, static := range p.Statics {
		step.note(static.Cost)
	}
	return step
}

func (s *costStep) load() float64 { return math.Float64frombits(s.bits.Load()) }

// whole reports whether every cost was a whole number.
func (s *costStep) whole() bool { return !s.fractional.Load() }

// note takes account of one more cost. Several threads may call it at once.
func (s *costStep) note(cost float64) {
	cost = math.Abs(cost)
	if cost == 0 {
		return
	}
	if cost != math.Floor(cost) && s.whole() {
		s.fractional.Store(true)
	}
	for {
		old := s.bits.Load()
		step := commonStep(math.Float64frombits(old), cost)
		if math.Float64bits(step) == old || s.bits.CompareAndSwap(old, math.Float64bits(step)) {
			return
		}
	}
}

// shortDenominator is the greatest denominator of a short binary fraction.
const shortDenominator = 1024

func commonStep(step, cost float64) float64 {
	short := func(x float64) bool { return shortDenominator*x == math.Floor(shortDenominator*x) }
	switch {
	case step == 0:
		return cost
	case step == 1 && cost == math.Floor(cost): // This is the usual case, and needs no division.
		return step
	case !short(step) || !short(cost):
		return min(step, cost)
	}
	for cost != 0 { // This is Euclid's algorithm.
		step, cost = cost, math.Mod(step, cost)
	}
	return step
}
