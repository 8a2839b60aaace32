package framework

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// probe tries both children of a split on a solved master, without pricing.
func (m *master) probe(ctx context.Context, split Split, room float64, pivots int) (Gains, error) {
	defer m.clock(time.Now())
	entries := m.rowOfQuantity(split.Quantity)
	scale := m.costs.engineScale()
	var gains [2]float64
	for side, d := range split.decisions() {
		bounds := d.bounds()
		gain, err := m.tryRow(ctx, lp.Row{Lower: bounds.Lower, Upper: bounds.Upper, Entries: entries}, room*scale, pivots)
		if err != nil {
			return Gains{}, m.engine.probeFailure(err)
		}
		gains[side] = min(max(0, gain/scale), room, m.costs.magnitude+m.costs.penalty)
	}
	return Gains{Down: gains[0], Up: gains[1]}, nil
}

// rowOfQuantity returns what each variable of the master adds to a quantity.
func (m *master) rowOfQuantity(q Quantity) (entries lp.Vector) {
	if q.Family == StaticFamily {
		return lp.Vector{Index: []int{q.I}}
	}
	quantity := []Quantity{q}
	for k, c := range m.live {
		if value := m.program.contribution(quantity, c.column, &m.scratch); value != 0 {
			entries.Index = append(entries.Index, m.firstLive()+k)
			entries.Value = append(entries.Value, value)
		}
	}
	return entries
}

// tryRow returns by how much one more row raises the master's value, in the engine's scale.
func (m *master) tryRow(ctx context.Context, row lp.Row, limit float64, maxPivots int) (float64, error) {
	if !m.engine.canProbe() {
		return m.solveWithRow(ctx, row)
	}
	m.probing = true
	gain, pivots, err := m.engine.Probe(ctx, row, limit, maxPivots)
	m.countSolve(pivots)
	return gain, err
}

// solveWithRow is tryRow for an engine that is no lp.Prober. It adds the row, solves, and restores the master.
func (m *master) solveWithRow(ctx context.Context, row lp.Row) (float64, error) {
	if !m.probing {
		m.probing = true
		m.probeBase = m.solution.Objective
		m.probeBasis = lp.Basis{Rows: slices.Clone(m.solution.Basis.Rows), Columns: slices.Clone(m.solution.Basis.Columns)}
	}
	m.engine.AddRows([]lp.Row{row})
	solution, err := m.engine.Solve(ctx)
	if err != nil {
		return 0, err
	}
	m.countSolve(solution.Pivots)
	gain := math.Inf(1)
	if solution.Status == lp.Optimal {
		gain = solution.Objective - m.probeBase
	}
	m.engine.DeleteRows([]int{m.engineRowCount})
	m.engine.SetBasis(m.probeBasis)
	return gain, nil
}
