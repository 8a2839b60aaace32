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

// named is an instance of a component.
type named[T any] struct {
	name     string
	instance T
}

type stabilizers []named[Stabilizer]

func (all stabilizers) reset() {
	for _, s := range all {
		s.instance.Reset()
	}
}

func (g *generator) newRound(degenerate bool) *Round {
	m := g.master
	g.shownRows = append(g.shownRows[:0], m.rows...)
	return &Round{
		Value: m.value, Duals: m.duals, Rows: g.shownRows, Linking: m.linking(),
		Tolerance: m.tolerance(), Degenerate: degenerate, Master: roundAccess{g},
	}
}

// findColumns fills g.entering. It leaves that empty only if a bound has decided
// the region, or if the oracles find nothing at the master's own duals.
func (g *generator) findColumns(ctx context.Context, round *Round) (RoundReport, error) {
	m := g.master
	g.offers.reset()
	g.entering, g.roundBound = g.entering[:0], math.Inf(-1)
	report := RoundReport{
		Node: g.node.id, Diving: g.heuristic != "", Feasibility: m.weight == 0,
		MasterValue: m.reported(m.value), DualDistance: math.NaN(),
	}
	var priced []float64
	for done := false; !done; {
		var err error
		if priced, err = g.stabilize(ctx, round); err != nil {
			return report, err
		}
		if _, over := g.decided(); over { // by a stabilizer's own pricing
			break
		}
		pricing, err := g.price(ctx, priced)
		if err != nil {
			return report, err
		}
		for _, s := range g.stabilizers {
			if stabilizer, ok := s.instance.(DualStabilizer); ok {
				if _, err := guarded(func() (any, error) { stabilizer.Priced(round, pricing); return nil, nil }); err != nil {
					return report, fmt.Errorf("stabilizer %s: %w", s.name, err)
				}
			}
		}
		if err := g.choose(ctx, round, pricing); err != nil {
			return report, err
		}
		_, over := g.decided()
		if done = over || len(g.entering) > 0 || slices.Equal(priced, m.duals); !done {
			round.Mispricings++
		}
	}
	if g.stats.Columns += len(g.entering); len(g.entering) > 0 && g.node.parent >= 0 {
		g.entering = append(g.entering, m.recall()...)
	}
	if len(g.lastPriced) > 0 {
		report.DualDistance = math.Abs(m.reported(distance(g.lastPriced, priced)))
	}
	g.lastPriced = append(g.lastPriced[:0], priced[:len(m.Rows)]...)
	report.Bound, report.Mispricings = m.reported(g.roundBound), round.Mispricings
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
func (g *generator) stabilize(ctx context.Context, round *Round) ([]float64, error) {
	duals := g.master.duals
	for _, s := range g.stabilizers {
		stabilizer, ok := s.instance.(DualStabilizer)
		if !ok || round.Mispricings >= MaxMispricings {
			continue
		}
		var err error
		if duals, err = guarded(func() ([]float64, error) { return stabilizer.Duals(ctx, round, duals) }); err == nil {
			err = g.master.checkDuals(duals)
		}
		if err != nil {
			return nil, fmt.Errorf("stabilizer %s: %w", s.name, err)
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
func (g *generator) choose(ctx context.Context, round *Round, pricing *Pricing) error {
	offers := slices.DeleteFunc(slices.Clone(pricing.Found), func(o Offer) bool { return !o.improves })
	if len(offers) == 0 {
		return nil
	}
	chosen := make([]bool, len(offers))
	for _, s := range g.stabilizers {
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
			return fmt.Errorf("stabilizer %s: %w", s.name, err)
		}
	}
	chosen[0] = chosen[0] || !slices.Contains(chosen, true)
	for k, offer := range offers {
		if chosen[k] {
			g.enter(offer.column)
		}
	}
	return nil
}

func (g *generator) enter(c *column) {
	if !slices.ContainsFunc(g.entering, c.equals) {
		g.entering = append(g.entering, c)
	}
}

// roundAccess is the RestrictedMaster of a round.
type roundAccess struct{ g *generator }

func (a roundAccess) Variables() []VariableReport { return a.g.master.variableReports(&a.g.offers) }

func (a roundAccess) Price(ctx context.Context, duals []float64) (*Pricing, error) {
	if err := a.g.master.checkDuals(duals); err != nil {
		return nil, err
	}
	return a.g.price(ctx, duals)
}

func (a roundAccess) Enter(offer Offer) {
	if c, m := offer.column, a.g.master; c != nil && m.allows(c) && !m.holds(c) {
		a.g.enter(c)
	}
}

func (a roundAccess) NewLP() (lp.Solver, error) {
	engine, err := a.g.search.settings.engine.New()
	if err == nil && engine == nil {
		err = errors.New("the LP engine is nil")
	}
	return engine, err
}
