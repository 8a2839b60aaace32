package framework

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// prober returns Node.Probe for a relaxation.
func (w *worker) prober(n *node, r *relaxation, candidates []Candidate, room float64) func(context.Context, []Split, int) ([]Gains, error) {
	// Fixing may have left no solution, and the children will find that out.
	tightened := newRegion(w.program, n.restrictions, nil)
	if tightened.contradictory() {
		tightened = r.region
	}
	return func(ctx context.Context, splits []Split, pivots int) ([]Gains, error) {
		for _, split := range splits {
			if err := w.checkSplit(split, r.point, candidates); err != nil {
				return nil, err
			}
		}
		gains := make([]Gains, len(splits))
		w.stats.Probes += 2 * len(splits)
		return gains, w.share(ctx, len(splits)/4, func(ctx context.Context, helper *worker, part, parts int) (err error) {
			m := helper.master
			if m.region != tightened || !m.probeable {
				m.load(tightened, r.start)
				err = m.solve(ctx)
			}
			for k := part; k < len(splits) && err == nil; k += parts {
				gains[k], err = m.probe(ctx, splits[k], room, pivots)
			}
			return err
		})
	}
}

// probe tries both children of a split on a solved master.
func (m *master) probe(ctx context.Context, split Split, room float64, pivots int) (Gains, error) {
	defer m.clock(time.Now())
	var entries lp.Vector
	if q := split.Quantity; q.Family == StaticFamily {
		entries = lp.Vector{Index: []int{q.I}}
	} else {
		quantity := []Quantity{q}
		for k, c := range m.live {
			if value := m.share(quantity, c.column, &m.scratch); value != 0 {
				entries.Index, entries.Value = append(entries.Index, m.firstLive()+k), append(entries.Value, value)
			}
		}
	}
	var gains [2]float64
	for side, d := range split.decisions() {
		bounds := d.bounds()
		gain, err := m.try(ctx, lp.Row{Lower: bounds.Lower, Upper: bounds.Upper, Entries: entries}, room*m.engineScale(), pivots)
		if err != nil {
			return Gains{}, err
		}
		gains[side] = min(max(0, gain/m.engineScale()), room, m.magnitude+m.penalty)
	}
	return Gains{gains[0], gains[1]}, nil
}

// try returns by how much a row raises the master's value, in the engine's scale.
func (m *master) try(ctx context.Context, row lp.Row, limit float64, maxPivots int) (float64, error) {
	if m.engine.canProbe() {
		m.probeable = true
		gain, pivots, err := m.engine.Probe(ctx, row, limit, maxPivots)
		m.countPivots(pivots)
		return gain, m.engine.probeFailure(err)
	}
	if !m.probeable {
		m.probeBase, m.probeable = m.solution.Objective, true
		m.probeBasis = lp.Basis{Rows: slices.Clone(m.solution.Basis.Rows), Columns: slices.Clone(m.solution.Basis.Columns)}
	}
	m.engine.AddRows([]lp.Row{row})
	solution, err := m.engine.Solve(ctx)
	if err != nil {
		return 0, m.engine.probeFailure(err)
	}
	gain := math.Inf(1)
	if m.countPivots(solution.Pivots); solution.Status == lp.Optimal {
		gain = solution.Objective - m.probeBase
	}
	m.engine.DeleteRows([]int{m.lpRows})
	m.engine.SetBasis(m.probeBasis)
	return gain, nil
}
