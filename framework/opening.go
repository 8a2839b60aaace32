package framework

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// estimateTolerance is the distance from a whole number below which an estimated value is not worth a branch.
const estimateTolerance = 0.05

// open runs the WarmStarter, and reports whether that ends the work on the region.
func (w *worker) open(ctx context.Context, parentAbandoned bool) (end ending, over bool, err error) {
	m, before := w.master, w.pricingEffort
	w.opening, w.phaseBound = true, math.Inf(-1)
	defer func() { w.opening = false }()
	closed := func() bool { return math.IsInf(w.bound, 1) || !w.settings.RootOnly && w.hopeless(w.bound) }
	opening := &Opening{
		Rows: w.shownRows, Linking: m.linking(), Duals: w.center.duals, Scale: m.typical, Abandoned: parentAbandoned, Target: w.target,
		Price: func(ctx context.Context, duals []float64) (*Pricing, error) {
			if err := m.checkDuals(duals); err != nil || closed() {
				return nil, err
			}
			w.offers.reset()
			pricing, err := w.price(ctx, duals)
			if err == nil {
				err = w.afterStep(ctx, nil)
			}
			return pricing, err
		},
	}
	opened, err := guarded(func() (WarmStart, error) { return w.starter.instance.Start(ctx, opening) })
	if err == nil && len(opened.Weights) != len(opened.Columns) {
		err = fmt.Errorf("it gave %d weights for %d columns", len(opened.Weights), len(opened.Columns))
	}
	if err != nil {
		return stuck, true, w.starter.blame(err)
	}
	w.estimate, w.settled = m.merge(opened), w.settled || opened.Settled && w.center.duals != nil
	switch {
	case math.IsInf(w.bound, 1):
		return empty, true, nil
	case closed() && (!w.exact || finite(opened.Patience)):
		return hopeless, true, nil
	case finite(opened.Patience) && !w.settings.RootOnly && finite(w.bound) && len(w.candidatesOf(w.estimated())) > 0:
		if w.patience = m.effort + opened.Patience*(w.pricingEffort-before); opened.Patience <= 0 {
			return abandoned, true, nil
		}
	}
	var columns []*column
	for _, u := range w.estimate.uses[:min(len(w.estimate.uses), 2*m.spareColumns())] {
		columns = append(columns, u.column)
	}
	w.stats.Columns += m.add(columns)
	return solved, false, nil
}

// merge adds up the weights of equal columns, and puts the heaviest first.
func (m *master) merge(opened WarmStart) point {
	pt, place := point{statics: make([]float64, len(m.statics))}, make(map[uint64]int)
	for k, offer := range opened.Columns {
		c, weight := offer.column, opened.Weights[k]
		if c == nil || !(weight > 0 && finite(weight)) || !m.allows(c) {
			continue
		}
		if at, seen := place[c.hash]; seen && m.same(pt.uses[at].column, c) {
			pt.uses[at].weight += weight
		} else {
			place[c.hash], pt.uses = len(pt.uses), append(pt.uses, use{c, weight})
		}
	}
	slices.SortStableFunc(pt.uses, func(a, b use) int { return cmp.Compare(b.weight, a.weight) })
	return pt
}

// estimated is the relaxation of a node whose master was abandoned.
func (w *worker) estimated() *relaxation {
	r := w.master.region
	start := &snapshot{center: w.center.duals, measured: r.measured, abandoned: true, settled: w.settled}
	return &relaxation{region: r, point: w.estimate, start: start, bound: w.bound, evidence: w.evidence}
}

// candidatesOf lists what a relaxation can branch on.
func (s *search) candidatesOf(r *relaxation) []Candidate {
	if r.start.abandoned {
		// An estimate may break a decision on a quantity, which must not be made twice.
		return slices.DeleteFunc(s.candidates(r.point, estimateTolerance), func(c Candidate) bool {
			sides := c.Split().decisions()
			return slices.Contains(r.region.decisions, sides[0]) || slices.Contains(r.region.decisions, sides[1])
		})
	}
	candidates := s.candidates(r.point, wholeTolerance)
	if len(candidates) == 0 {
		candidates = s.mixtures(r.point)
	}
	if len(candidates) == 0 { // large coefficients can make the last digits of a weight matter
		candidates = s.candidates(r.point, 1e-9)
	}
	return candidates
}
