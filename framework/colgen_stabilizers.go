package framework

// This file holds every call of a stabilizer, with the check of its answer, and all that a stabilizer is shown.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// stabilizers holds the stabilizers of one thread, by the interfaces that they have.
type stabilizers struct {
	all       []named[Stabilizer]
	chain     []named[DualStabilizer]
	selectors []named[ColumnSelector]
	// Only the first of boxes and the first of starters are used.
	boxes    []named[DualBox]
	starters []named[WarmStarter]
}

func newStabilizers(all []named[Stabilizer]) *stabilizers {
	return &stabilizers{
		all:       all,
		chain:     implementing[DualStabilizer](all),
		selectors: implementing[ColumnSelector](all),
		boxes:     implementing[DualBox](all),
		starters:  implementing[WarmStarter](all),
	}
}

// implementing returns the stabilizers that have the interface T, in order.
func implementing[T any](all []named[Stabilizer]) (found []named[T]) {
	for _, stabilizer := range all {
		if instance, ok := stabilizer.instance.(T); ok {
			found = append(found, named[T]{stabilizer.identity, instance})
		}
	}
	return found
}

func (s *stabilizers) reset() {
	for _, stabilizer := range s.all {
		stabilizer.run(stabilizer.instance.Reset)
	}
}

// stabilize passes the master's duals down the chain, and returns the duals to price.
func (s *stabilizers) stabilize(ctx context.Context, round *Round, m *master) ([]float64, error) {
	duals := m.duals
	for _, stabilizer := range s.chain {
		if round.Mispricings >= MaxMispricings {
			break
		}
		err := stabilizer.call(func() (err error) {
			duals, err = stabilizer.instance.Duals(ctx, round, duals)
			if err != nil {
				return err
			}
			return m.region.checkDuals(duals)
		})
		if err != nil {
			return nil, err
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

// priced tells the chain the outcome of a pricing.
func (s *stabilizers) priced(round *Round, pricing *Pricing) error {
	for _, stabilizer := range s.chain {
		err := stabilizer.call(func() error {
			stabilizer.instance.Priced(round, pricing)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// selectColumns returns the improving columns that some selector chooses, or else the best improving column, if there is one.
func (s *stabilizers) selectColumns(ctx context.Context, round *Round, pricing *Pricing) (selected []*column, _ error) {
	offers := slices.DeleteFunc(slices.Clone(pricing.Found), func(o Offer) bool { return !o.improves })
	if len(offers) == 0 {
		return nil, nil
	}
	chosen := make([]bool, len(offers))
	for _, selector := range s.selectors {
		err := selector.call(func() error {
			indices, err := selector.instance.Select(ctx, round, offers)
			if err != nil {
				return err
			}
			for _, k := range indices {
				if k < 0 || k >= len(offers) {
					return fmt.Errorf("it chose column %d of %d", k, len(offers))
				}
				chosen[k] = true
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if !slices.Contains(chosen, true) {
		chosen[0] = true
	}
	for k, offer := range offers {
		if chosen[k] {
			selected = append(selected, offer.column)
		}
	}
	return selected, nil
}

func (s *stabilizers) hasStarter() bool { return len(s.starters) > 0 }

// start runs the WarmStarter.
func (s *stabilizers) start(ctx context.Context, opening *Opening) (found WarmStart, err error) {
	starter := s.starters[0]
	err = starter.call(func() (err error) {
		found, err = starter.instance.Start(ctx, opening)
		if err == nil && len(found.Weights) != len(found.Columns) {
			return fmt.Errorf("it gave %d weights for %d columns", len(found.Weights), len(found.Columns))
		}
		return err
	})
	return found, err
}

// tally lets each Tallier add to the statistics.
func (s *stabilizers) tally(stats *Stats) (err error) {
	for _, tallier := range implementing[Tallier](s.all) {
		err = errors.Join(err, tallier.call(func() error {
			tallier.instance.Tally(stats)
			return nil
		}))
	}
	return err
}

// roundWithoutDuals is what a DualBox is shown before the first master solve.
func (g *generation) roundWithoutDuals() *Round {
	r := g.master.region
	return &Round{Rows: g.shownRows, Model: r.modelRows(), Linking: r.linking(), Tolerance: g.master.costs.tolerance()}
}

// newRound describes the master that was just solved.
func (g *generation) newRound(degenerate bool) *Round {
	round := g.roundWithoutDuals()
	round.Value = g.master.value
	round.Duals = g.master.duals
	round.Degenerate = degenerate
	round.Center = g.center.duals
	round.Settled = g.settled
	round.Master = restrictedMaster{g}
	return round
}

// roundReport describes a round whose last pricing was at the given duals.
func (g *generation) roundReport(round *Round, priced []float64) RoundReport {
	m := g.master
	report := RoundReport{
		Node:         g.task.node.id,
		Diving:       g.task.diving(),
		Feasibility:  m.costs.phase == farkasPhase,
		MasterValue:  m.reported(m.value),
		Bound:        m.reported(g.roundBound),
		Mispricings:  round.Mispricings,
		DualDistance: math.NaN(),
	}
	if len(g.lastPriced) > 0 {
		report.DualDistance = math.Abs(m.reported(distance(g.lastPriced, priced)))
	}
	return report
}

// distance is the Euclidean distance over the indices of a.
func distance(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += (a[i] - b[i]) * (a[i] - b[i])
	}
	return math.Sqrt(sum)
}

// restrictedMaster implements RestrictedMaster.
type restrictedMaster struct{ g *generation }

func (r restrictedMaster) Variables() []VariableReport {
	return r.g.master.variableReports(&r.g.generator.pricer.offers)
}

func (r restrictedMaster) Price(ctx context.Context, duals []float64) (*Pricing, error) {
	if err := r.g.master.region.checkDuals(duals); err != nil {
		return nil, err
	}
	return r.g.price(ctx, duals, false)
}

func (r restrictedMaster) Enter(offer Offer) {
	if offer.column != nil && r.g.master.accepts(offer.column) {
		r.g.enter(offer.column)
	}
}

func (r restrictedMaster) NewLP() (lp.Solver, error) {
	engine, err := r.g.search.options.engine.New()
	if err == nil && engine == nil {
		err = errors.New("the LP engine is nil")
	}
	return engine, err
}
