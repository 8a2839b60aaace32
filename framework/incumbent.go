package framework

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// incumbent is the best solution so far.
type incumbent struct {
	point
	// cost is +Inf while there is none.
	cost float64
	// size is what gaps are relative to: |cost|, unless that is small because its terms cancel. It is 0 if they all are.
	size float64
}

// sizeOf is what a solution's gap is relative to. One that costs nothing takes its scale from the model's other costs.
func (s *search) sizeOf(solution *incumbent) float64 {
	cheapest := math.Float64frombits(s.cheapest.Load())
	if math.Abs(solution.cost) > 1e-12*cheapest {
		return solution.size
	}
	return cmp.Or(max(solution.size, cheapest), 1e-3)
}

func (s *search) noteCost(cost float64) {
	// Magnitudes are ordered as their bits are.
	for bits := math.Float64bits(math.Abs(cost)); bits > 0; {
		if old := s.cheapest.Load(); old != 0 && old <= bits || s.cheapest.CompareAndSwap(old, bits) {
			return
		}
	}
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
	return limit + 1e-13*math.Abs(limit)
}

func (s *search) beyondCutoff(bound float64) bool { return s.strengthen(bound) > s.cutoff }

// hopeless reports whether a region with this bound holds nothing that the search wants.
func (s *search) hopeless(bound float64) bool {
	best := s.best.Load()
	return s.beyondCutoff(bound) || s.strengthen(bound) >= best.cost-pruningGap*s.sizeOf(best)
}

// target is a bound that is just hopeless, or +Inf.
func (s *search) target() float64 {
	best := s.best.Load()
	target := min(best.cost-pruningGap*s.sizeOf(best), math.Nextafter(s.cutoff, math.Inf(1)))
	if s.Integral && finite(target) {
		target = min(math.Ceil(target)-1, s.cutoff)
		target = math.Nextafter(target+1e-6, math.Inf(1))
	}
	return target
}

func (s *search) improves(cost float64) bool {
	best := s.best.Load()
	return cost <= s.cutoff && cost < best.cost-1e-12*best.size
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
	if s.check(whole) != nil {
		return nil //nolint:nilerr // rounding broke a row, so this is no solution yet, and the node branches on what was rounded
	}
	return s.keep(whole, cmp.Or(heuristic, "tree"))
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

// keep makes a checked solution the incumbent, if it is better.
func (s *search) keep(pt point, source string) error {
	best := incumbent{point: point{statics: pt.statics}}
	add := func(term float64) { best.cost, best.size = best.cost+term, best.size+math.Abs(term) }
	for _, u := range pt.uses {
		add(u.weight * u.cost)
		s.noteCost(u.cost)
		if k := slices.IndexFunc(best.uses, func(other use) bool { return u.equals(other.column) }); k >= 0 {
			best.uses[k].weight += u.weight
		} else if u.weight > 0 {
			best.uses = append(best.uses, u)
		}
	}
	for i, value := range pt.statics {
		add(value * s.sign * s.Statics[i].Cost)
	}
	if best.size = max(math.Abs(best.cost), best.size/1000); s.Integral {
		if math.Abs(best.cost-math.Round(best.cost)) > 1e-6*max(1, best.size) {
			// Continuous variables may still move to where the promise holds.
			if slices.ContainsFunc(s.Statics, func(v Static) bool { return !v.Integer }) {
				return nil
			}
			s.refuted.Store(true)
			return fmt.Errorf("the model promises whole costs, but a solution costs %g", s.sign*best.cost)
		}
		best.cost = math.Round(best.cost)
	}
	if !s.improves(best.cost) {
		return nil
	}
	slices.SortStableFunc(best.uses, func(a, b use) int { return a.block - b.block })
	if err := s.verify(best.point); err != nil {
		return fmt.Errorf("the model refuses a solution from %s: %w", source, err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.improves(best.cost) { // another thread was quicker
		return nil
	}
	if bound := s.globalBound(); best.cost < bound-OptimalityGap*s.sizeOf(&best) {
		s.refuted.Store(true)
		return fmt.Errorf("a solution from %s costs %g, which refutes the bound %g: an oracle's proof or a promise of the model is wrong",
			source, s.external(best.cost), s.external(bound))
	}
	s.best.Store(&best)
	s.reportSolution(source)
	if s.gapReached() {
		return errGapReached
	}
	return nil
}

// check says why a point is no solution of the master.
func (p *program) check(pt point) error {
	if len(pt.statics) != len(p.Statics) {
		return fmt.Errorf("it has %d static variables, not %d", len(pt.statics), len(p.Statics))
	}
	activity, counts, total := make([]float64, len(p.Rows)), make([]float64, len(p.Blocks)), 0.0
	for _, u := range pt.uses {
		if u.weight < 0 || u.weight != math.Floor(u.weight) {
			return fmt.Errorf("a column has the weight %g", u.weight)
		}
		u.rows.AddTo(activity, u.weight)
		counts[u.block], total = counts[u.block]+u.weight, total+u.weight
	}
	for i, value := range pt.statics {
		s := &p.Statics[i]
		if !finite(value) || value < s.Lower || value > s.Upper || s.Integer && value != math.Floor(value) {
			return fmt.Errorf("static %d cannot be %g", i, value)
		}
		s.Rows.AddTo(activity, value)
	}
	for j, b := range p.Blocks {
		if counts[j] < float64(b.Min) || counts[j] > float64(b.Max) {
			return fmt.Errorf("block %d has %g columns, not %d to %d", j, counts[j], b.Min, b.Max)
		}
	}
	if p.MaxColumns > 0 && total > float64(p.MaxColumns) {
		return errors.New("it has more than MaxColumns columns")
	}
	for i, row := range p.Rows {
		slack := 1e-7 + 1e-13*math.Abs(row.RHS)
		if bounds := row.bounds(); !(activity[i] >= bounds.Lower-slack && activity[i] <= bounds.Upper+slack) {
			return fmt.Errorf("row %d is %g, and must be %v %g", i, activity[i], row.Sense, row.RHS)
		}
	}
	return nil
}
