package framework

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/compensated"
)

// incumbent is the best solution so far.
type incumbent struct {
	point
	// cost is +Inf while there is none.
	cost float64
}

// pruningGap is the relative gap at which a node is closed. It is well within OptimalityGap.
const pruningGap = 1e-7

// costLimit converts Settings.Cutoff, with room for the rounding of that conversion.
func (p *program) costLimit(cutoff *float64) float64 {
	if cutoff == nil {
		return math.Inf(1)
	}
	limit := p.sign * *cutoff / p.Unit
	switch {
	case !finite(limit):
		return limit
	case p.Integral:
		return math.Floor(limit + 1e-15*math.Abs(limit))
	}
	return limit + cutoffSlack*math.Abs(limit)
}

// cutoffSlack is the share by which a cost that is not whole may exceed the cutoff through rounding alone.
const cutoffSlack = 1e-13

// boundLimit is the greatest bound of a region that may hold a solution within the cutoff. A bound has its own margin, so it
// gets little of the cutoff's slack. A solution that just exceeds the cutoff is thus either kept or pruned.
func (s *search) boundLimit() float64 {
	if s.Integral || !finite(s.cutoff) {
		return s.cutoff
	}
	return s.cutoff - 0.9*cutoffSlack*math.Abs(s.cutoff)
}

func (s *search) beyondCutoff(bound float64) bool { return s.strengthen(bound) > s.boundLimit() }

// pruningBound is the least bound that shows a region to hold nothing better than the incumbent.
func (s *search) pruningBound() float64 {
	cost := s.best.Load().cost
	if !finite(cost) {
		return cost
	}
	return cost - pruningGap*math.Abs(cost)
}

// hopeless reports whether a region with this bound holds nothing that the search wants.
func (s *search) hopeless(bound float64) bool {
	return s.beyondCutoff(bound) || s.strengthen(bound) >= s.pruningBound()
}

// target is the least bound at which a node is pruned, or +Inf.
func (s *search) target() float64 {
	target := min(s.pruningBound(), math.Nextafter(s.boundLimit(), math.Inf(1)))
	if s.Integral && finite(target) {
		target = min(math.Ceil(target)-1, s.cutoff)
		target = math.Nextafter(target+1e-6, math.Inf(1))
	}
	return target
}

// improves reports whether a solution would become the incumbent, given its cost and the rounding error of that.
func (s *search) improves(cost, rounding float64) bool {
	best := s.best.Load().cost
	return cost-rounding <= s.cutoff && cost < best-1e-12*math.Abs(cost)
}

// submitRounded submits a master's solution that is whole up to the tolerance, with the region's fixed columns.
func (s *search) submitRounded(r *region, pt point, heuristic string) error {
	whole := point{statics: pt.statics}
	for _, c := range r.fixed {
		whole.uses = append(whole.uses, use{c, 1})
	}
	for _, u := range pt.uses {
		whole.uses = append(whole.uses, use{u.column, math.Round(u.weight)})
	}
	for i, value := range pt.statics {
		if s.Statics[i].Integer {
			value = math.Round(value)
		}
		whole.statics[i] = min(max(value, r.statics[i].Lower), r.statics[i].Upper)
	}
	for _, candidate := range []point{withoutNoise(whole), whole} {
		if s.check(candidate) == nil {
			return s.keep(candidate, cmp.Or(heuristic, "tree"))
		}
	}
	return nil // Rounding broke a row, so this is no solution yet, and the node branches on what was rounded.
}

// withoutNoise rounds the static variables that an LP engine left a few digits from a whole number.
// Times a large cost, those digits would show in the value.
func withoutNoise(pt point) point {
	pt.statics = slices.Clone(pt.statics)
	for i, value := range pt.statics {
		if math.Abs(value-math.Round(value)) < 1e-13 {
			pt.statics[i] = math.Round(value) + 0 // Adding 0 turns −0 into 0.
		}
	}
	return pt
}

// admit checks and keeps a solution that is known before the search begins.
func (s *search) admit(pt point, source string) error {
	if err := s.check(pt); err != nil {
		return err
	}
	if err := s.keep(pt, source); !errors.Is(err, errGapReached) { // the workers will see that for themselves
		return err
	}
	return nil
}

// costOf returns the cost of a solution, and the error that the model's own rounding may have put into it.
// Whole numbers have none, so constants that cancel leave the cost exact.
func (p *program) costOf(pt point, step *costStep) (cost, rounding float64) {
	var sum compensated.Sum
	add := func(amount, price float64) {
		sum.AddProduct(amount, price)
		if amount != math.Floor(amount) || price != math.Floor(price) {
			rounding += 16 * epsilon * math.Abs(amount*price)
		}
	}
	for _, u := range pt.uses {
		step.note(u.cost)
		add(u.weight, u.cost)
	}
	for i, value := range pt.statics {
		add(value, p.sign*p.Statics[i].Cost)
	}
	if math.Abs(sum.Value()) <= min(rounding, OptimalityGap*step.load()) {
		return 0, rounding // Such as 0.1 + 0.2 − 0.3.
	}
	return sum.Value(), rounding
}

// keep makes a checked solution the incumbent, if it is better.
func (s *search) keep(pt point, source string) error {
	cost, rounding := s.costOf(pt, s.costStep)
	if s.Integral {
		rounded, whole, err := s.wholeCost(cost, rounding)
		if err != nil {
			s.refuted.Store(true)
		}
		if !whole {
			return err
		}
		cost, rounding = rounded, 0
	}
	if !s.improves(cost, rounding) {
		return nil
	}
	best := incumbent{point: s.merged(pt), cost: cost}
	if err := s.verify(best.point); err != nil {
		return fmt.Errorf("the model refuses a solution from %s: %w", source, err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.improves(cost, rounding) { // another thread was quicker
		return nil
	}
	if bound := s.globalBound(); cost < bound-OptimalityGap*math.Abs(cost)-1e6*rounding {
		s.refuted.Store(true)
		err := fmt.Errorf("a solution from %s costs %g, which refutes the bound %g: an oracle's proof or a promise of the model is wrong",
			source, s.external(best.cost), s.external(bound))
		return &rewordedError{err.Error(), &ComponentError{Kind: oracleKind, Names: s.oracleNames, Err: err}}
	}
	s.best.Store(&best)
	s.reportSolution(source)
	if s.gapReached() {
		return errGapReached
	}
	return nil
}

// wholeCost rounds the cost of a solution of a model that promises whole costs. A cost that is not whole is returned as
// it is. That is an error, unless continuous variables may still move to where the promise holds.
func (p *program) wholeCost(cost, rounding float64) (_ float64, whole bool, _ error) {
	if !(math.Abs(cost-math.Round(cost)) > 1e-6+1e6*rounding) {
		return math.Round(cost), true, nil
	}
	if slices.ContainsFunc(p.Statics, func(v Static) bool { return !v.Integer }) {
		return cost, false, nil
	}
	return cost, false, fmt.Errorf("the model promises whole costs, but a solution costs %g", p.sign*cost)
}

// merged returns a solution with each column once, in the order of the blocks, and without the columns of weight 0.
func (p *program) merged(pt point) point {
	merged := point{statics: pt.statics}
	for _, u := range pt.uses {
		k := slices.IndexFunc(merged.uses, func(other use) bool { return p.same(u.column, other.column) })
		if k >= 0 {
			merged.uses[k].weight += u.weight
		} else if u.weight > 0 {
			merged.uses = append(merged.uses, u)
		}
	}
	slices.SortStableFunc(merged.uses, func(a, b use) int { return a.block - b.block })
	return merged
}
