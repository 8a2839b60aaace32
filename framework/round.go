package framework

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

type stabilizers []named[Stabilizer]

func (all stabilizers) reset() {
	for _, s := range all {
		func() {
			defer s.blamePanic()
			s.instance.Reset()
		}()
	}
}

func (w *worker) newRound(degenerate bool) *Round {
	m := w.master
	return &Round{
		Value: m.value, Duals: m.duals, Rows: w.shownRows, Model: len(m.Rows), Linking: m.linking(),
		Tolerance: m.tolerance(), Degenerate: degenerate, Center: w.center.duals, Settled: w.settled, Master: roundAccess{w},
	}
}

// findColumns fills w.entering. It leaves that empty only if a bound has decided
// the region, or if the oracles find nothing at the master's own duals.
func (w *worker) findColumns(ctx context.Context, round *Round) (RoundReport, error) {
	m := w.master
	w.offers.reset()
	w.entering, w.roundBound = w.entering[:0], math.Inf(-1)
	report := RoundReport{
		Node: w.node.id, Diving: w.heuristic != "", Feasibility: m.weight == 0,
		MasterValue: m.reported(m.value), DualDistance: math.NaN(),
	}
	var priced []float64
	for done := false; !done; {
		var err error
		round.Center = w.center.duals
		if priced, err = w.stabilize(ctx, round); err != nil {
			return report, err
		}
		if _, over := w.decided(); over { // by a stabilizer's own pricing
			break
		}
		pricing, err := w.price(ctx, priced)
		if err != nil {
			return report, err
		}
		for _, s := range w.stabilizers {
			if stabilizer, ok := s.instance.(DualStabilizer); ok {
				if _, err := guarded(func() (any, error) { stabilizer.Priced(round, pricing); return nil, nil }); err != nil {
					return report, s.blame(err)
				}
			}
		}
		if err := w.choose(ctx, round, pricing); err != nil {
			return report, err
		}
		_, over := w.decided()
		if done = over || len(w.entering) > 0 || slices.Equal(priced, m.duals); !done {
			round.Mispricings++
		}
	}
	if w.stats.Columns += len(w.entering); len(w.entering) > 0 && w.node.parent >= 0 && len(w.lastPriced) == 0 {
		w.entering = append(w.entering, m.recall()...)
	}
	if len(w.lastPriced) > 0 {
		report.DualDistance = math.Abs(m.reported(distance(w.lastPriced, priced)))
	}
	w.lastPriced = append(w.lastPriced[:0], priced[:len(m.Rows)]...)
	report.Bound, report.Mispricings = m.reported(w.roundBound), round.Mispricings
	return report, nil
}

func distance(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += (a[i] - b[i]) * (a[i] - b[i])
	}
	return math.Sqrt(sum)
}

// stabilize passes the master's duals down the chain of stabilizers.
func (w *worker) stabilize(ctx context.Context, round *Round) ([]float64, error) {
	duals := w.master.duals
	for _, s := range w.stabilizers {
		stabilizer, ok := s.instance.(DualStabilizer)
		if !ok || round.Mispricings >= MaxMispricings {
			continue
		}
		var err error
		if duals, err = guarded(func() ([]float64, error) { return stabilizer.Duals(ctx, round, duals) }); err == nil {
			err = w.master.checkDuals(duals)
		}
		if err != nil {
			return nil, s.blame(err)
		}
	}
	return duals, nil
}

func (r *region) checkDuals(duals []float64) error {
	if len(duals) != len(r.rows) {
		return fmt.Errorf("it gave %d duals for %d rows", len(duals), len(r.rows))
	}
	for i, dual := range duals {
		if !finite(dual) || r.rows[i].signed(dual) != dual {
			return fmt.Errorf("it gave the dual %g to %s, which runs from %g to %g", dual, r.rowName(i), r.rows[i].Lower, r.rows[i].Upper)
		}
	}
	return nil
}

// choose lets the selectors pick among the improving columns.
func (w *worker) choose(ctx context.Context, round *Round, pricing *Pricing) error {
	offers := slices.DeleteFunc(slices.Clone(pricing.Found), func(o Offer) bool { return !o.improves })
	if len(offers) == 0 {
		return nil
	}
	chosen := make([]bool, len(offers))
	for _, s := range w.stabilizers {
		selector, ok := s.instance.(ColumnSelector)
		if !ok {
			continue
		}
		indices, err := guarded(func() ([]int, error) { return selector.Select(ctx, round, offers) })
		for _, k := range indices {
			if k < 0 || k >= len(offers) {
				err = cmp.Or(err, fmt.Errorf("it chose column %d of %d", k, len(offers)))
				break
			}
			chosen[k] = true
		}
		if err != nil {
			return s.blame(err)
		}
	}
	chosen[0] = chosen[0] || !slices.Contains(chosen, true)
	for k, offer := range offers {
		if chosen[k] {
			w.enter(offer.column)
		}
	}
	return nil
}

func (w *worker) enter(c *column) {
	if !slices.ContainsFunc(w.entering, func(other *column) bool { return w.master.alike(c, other) }) {
		w.entering = append(w.entering, c)
	}
}

// roundAccess is the RestrictedMaster of a round.
type roundAccess struct{ w *worker }

func (a roundAccess) Variables() []VariableReport { return a.w.master.variableReports(&a.w.offers) }

func (a roundAccess) Price(ctx context.Context, duals []float64) (*Pricing, error) {
	if err := a.w.master.checkDuals(duals); err != nil {
		return nil, err
	}
	return a.w.price(ctx, duals)
}

func (a roundAccess) Enter(offer Offer) {
	if c, m := offer.column, a.w.master; c != nil && m.allows(c) && !m.holds(c) {
		a.w.enter(c)
	}
}

func (a roundAccess) NewLP() (lp.Solver, error) {
	engine, err := a.w.settings.engine.New()
	if err == nil && engine == nil {
		err = errors.New("the LP engine is nil")
	}
	return engine, err
}
