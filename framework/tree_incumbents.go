package framework

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
)

// incumbents knows the best solution so far and the cutoff, and so which bounds prune a node. Reading it needs no lock.
type incumbents struct {
	program *program
	// cutoff is the greatest cost of a wanted solution, or +Inf.
	cutoff   float64
	costStep *costStep
	// best is replaced only under the tree's lock.
	best atomic.Pointer[incumbent]
}

// incumbent is a checked solution with its cost. The cost is +Inf while there is no solution.
type incumbent struct {
	solution point
	cost     float64
	// rounding is the error that the model's own rounding may have put into the cost.
	rounding float64
}

func newIncumbents(p *program, cutoff *float64) *incumbents {
	in := &incumbents{program: p, cutoff: p.costLimit(cutoff), costStep: newCostStep(p)}
	in.best.Store(&incumbent{cost: math.Inf(1)})
	return in
}

const (
	// pruningGap is the relative gap at which a node is pruned. It is well within OptimalityGap.
	pruningGap = 1e-7
	// minImprovement is the relative gain below which a solution is no better than the incumbent.
	minImprovement = 1e-12
	// unitRounding is the relative error of dividing the cutoff by the model's Unit.
	unitRounding = 1e-15
	// cutoffSlack is the share by which a cost that is not whole may exceed the cutoff through rounding alone.
	cutoffSlack = 1e-13
	// roundingSafety is how far a cost must be off, in multiples of its rounding error, to refute a bound or a promise.
	roundingSafety = 1e6
	// staticNoise is the distance from a whole number that an LP engine's rounding may leave in a static variable.
	staticNoise = 1e-13
)

// costLimit converts Settings.Cutoff to a cost of the search, and allows for the rounding of that conversion.
func (p *program) costLimit(cutoff *float64) float64 {
	if cutoff == nil {
		return math.Inf(1)
	}
	limit := p.sign * *cutoff / p.Unit
	switch {
	case !finite(limit):
		return limit
	case p.Integral:
		return math.Floor(limit + unitRounding*math.Abs(limit))
	}
	return limit + cutoffSlack*math.Abs(limit)
}

func (in *incumbents) exists() bool { return finite(in.cost()) }

func (in *incumbents) cost() float64 { return in.best.Load().cost }

func (in *incumbents) solution() point { return in.best.Load().solution }

// boundLimit is the greatest bound of a region that may hold a solution within the cutoff. A bound has its own margin, so it
// gets only a tenth of the cutoff's slack. A solution that just exceeds the cutoff is thus either kept or pruned.
func (in *incumbents) boundLimit() float64 {
	if in.program.Integral || !finite(in.cutoff) {
		return in.cutoff
	}
	return in.cutoff - 0.9*cutoffSlack*math.Abs(in.cutoff)
}

// beyondCutoff reports whether a region with this bound holds no solution within the cutoff.
func (in *incumbents) beyondCutoff(bound float64) bool {
	p := in.program
	return p.strengthen(bound) > in.boundLimit() || p.MaxCost > 0 && !p.Maximize && bound > p.MaxCost
}

// pruningBound is the least bound that shows a region to hold nothing better than the incumbent.
func (in *incumbents) pruningBound() float64 {
	cost := in.cost()
	if !finite(cost) {
		return cost
	}
	return cost - pruningGap*math.Abs(cost)
}

// prunable reports whether a region with this bound holds no solution that the search wants.
func (in *incumbents) prunable(bound float64) bool {
	return in.beyondCutoff(bound) || in.program.strengthen(bound) >= in.pruningBound()
}

// target is the least bound at which a node is pruned, or +Inf.
func (in *incumbents) target() float64 {
	target := min(in.pruningBound(), math.Nextafter(in.boundLimit(), math.Inf(1)))
	if !in.program.Integral || !finite(target) {
		return target
	}
	// Bounds are rounded up, so any bound above the worst wanted cost prunes.
	worstWanted := min(math.Ceil(target)-1, in.cutoff)
	return math.Nextafter(worstWanted+wholeTolerance, math.Inf(1))
}

// improves reports whether a solution would become the incumbent, given its cost and the rounding error of that cost.
func (in *incumbents) improves(cost, rounding float64) bool {
	return cost-rounding <= in.cutoff && cost < in.cost()-minImprovement*math.Abs(cost)
}

// submitRounded submits a master's solution that is whole up to the tolerance, together with the region's fixed columns.
func (s *search) submitRounded(r *region, pt point, source string) error {
	whole := point{statics: pt.statics}
	for _, c := range r.fixed {
		whole.uses = append(whole.uses, use{c, 1})
	}
	for _, u := range pt.uses {
		whole.uses = append(whole.uses, use{u.column, math.Round(u.weight)})
	}
	for i, value := range pt.statics {
		if s.program.Statics[i].Integer {
			value = math.Round(value)
		}
		whole.statics[i] = min(max(value, r.statics[i].Lower), r.statics[i].Upper)
	}
	for _, candidate := range []point{withoutNoise(whole), whole} {
		if s.program.check(candidate) == nil {
			return s.submit(candidate, source)
		}
	}
	return nil // Rounding broke a row, so this is no solution yet, and the node branches on what was rounded.
}

// withoutNoise rounds the static variables that an LP engine left a few digits from a whole number.
// Multiplied by a large cost, those digits would show in the value.
func withoutNoise(pt point) point {
	pt.statics = slices.Clone(pt.statics)
	for i, value := range pt.statics {
		if math.Abs(value-math.Round(value)) < staticNoise {
			pt.statics[i] = math.Round(value) + 0 // Adding 0 turns −0 into 0.
		}
	}
	return pt
}

// admit checks and submits a solution that is known before the search begins.
func (s *search) admit(pt point, source string) error {
	if err := s.program.check(pt); err != nil {
		return err
	}
	err := s.submit(pt, source)
	if errors.Is(err, errGapReached) {
		return nil // The workers will see that for themselves.
	}
	return err
}

// submit makes a checked solution the incumbent, if it is better. It returns errGapReached if the search may then end.
func (s *search) submit(pt point, source string) error {
	p := s.program
	cost, rounding := p.costOf(pt, s.incumbents.costStep)
	if p.Integral {
		rounded, isWhole, err := p.wholeCost(cost, rounding)
		if err != nil {
			s.tree.withdrawBounds()
			return err
		}
		if !isWhole {
			return nil
		}
		cost = rounded
		rounding = 0
	}
	if !s.incumbents.improves(cost, rounding) {
		return nil
	}
	best := &incumbent{solution: p.merged(pt), cost: cost, rounding: rounding}
	if err := p.verify(best.solution); err != nil {
		return fmt.Errorf("the model refuses a solution from %s: %w", source, err)
	}
	return s.replaceIncumbent(best, source)
}

// replaceIncumbent installs a verified solution, unless the solution refutes the bound of the tree.
func (s *search) replaceIncumbent(best *incumbent, source string) error {
	t := s.tree
	t.mu.Lock()
	defer t.mu.Unlock()
	if !s.incumbents.improves(best.cost, best.rounding) { // Another thread was quicker.
		return nil
	}
	if bound := t.boundLocked(); best.cost < bound-OptimalityGap*math.Abs(best.cost)-roundingSafety*best.rounding {
		t.withdrawBounds()
		err := fmt.Errorf("a solution from %s costs %g, which refutes the bound %g: an oracle's proof or a promise of the model is wrong",
			source, s.program.external(best.cost), s.program.external(bound))
		return s.blameOracles(err.Error(), err)
	}
	s.incumbents.best.Store(best)
	s.reporter.solution(source, t.progressLocked())
	if t.gapReachedLocked() {
		return errGapReached
	}
	return nil
}
