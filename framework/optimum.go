package framework

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// solve optimises the master.
func (m *master) solve(ctx context.Context) error {
	defer m.clock(time.Now())
	for rescaled := 0; ; {
		solution, err := m.engine.Solve(ctx)
		if err != nil {
			return fmt.Errorf("LP engine: %w", err)
		}
		m.solution = solution
		m.countPivots(solution.Pivots)
		switch solution.Status {
		case lp.Optimal:
		case lp.Unbounded:
			// Either the model is, or a block's row is missing, or variables gain more from an artificial one than it costs.
			if !m.addBrokenRows() && !m.dropBox() && !m.raisePenalty() {
				return errUnbounded
			}
			continue
		default:
			return fmt.Errorf("LP engine: it calls a feasible master %v", solution.Status)
		}
		if m.addBrokenRows() {
			continue
		}
		m.read()
		if rescaled++; rescaled > maxRescales || !m.rescale() {
			return nil
		}
	}
}

// addBrokenRows adds the rows of the blocks that the solution uses too often, and reports whether there were any.
// An unbounded master may be using any of them without end.
func (m *master) addBrokenRows() bool {
	m.usage = append(m.usage[:0], make([]float64, len(m.blocks))...)
	if m.solution.Status == lp.Optimal {
		for k, value := range m.solution.Values[m.firstLive():] {
			if value != 0 {
				m.usage[m.live[k].block] += value
			}
		}
	}
	var rows []lp.Row
	for block, used := range m.usage {
		i := m.blockRow(block)
		if m.lpRow[i] >= 0 || used <= m.rows[i].Upper+1e-9 && m.solution.Status == lp.Optimal {
			continue
		}
		row := lp.Row{Lower: m.rows[i].Lower, Upper: m.rows[i].Upper}
		for k, c := range m.live {
			if c.block == block {
				row.Entries.Index = append(row.Entries.Index, m.firstLive()+k)
			}
		}
		rows, m.lpRow[i], m.lpRows = append(rows, row), m.lpRows, m.lpRows+1
	}
	if len(rows) > 0 {
		m.engine.AddRows(rows)
	}
	return len(rows) > 0
}

// read converts the engine's solution.
func (m *master) read() {
	m.duals = m.duals[:0]
	for i, row := range m.lpRow {
		dual := 0.0
		// Rounding noise in place of 0 would make a static without bounds ruin the Lagrangian bound.
		if row >= 0 && math.Abs(m.solution.Duals[row]) > 1e-11 {
			dual = m.rows[i].signed(m.solution.Duals[row] / m.scale)
		}
		m.duals = append(m.duals, dual)
	}
	m.value, m.shortfall = m.weight*m.fixedCost, 0
	m.magnitude = math.Abs(m.value)
	for j, x := range m.solution.Values {
		if math.Abs(x) <= 1e-11 {
			continue
		}
		term := x * m.cost(j)
		m.value, m.magnitude = m.value+term, m.magnitude+math.Abs(term)
		if j >= len(m.statics) && j < m.firstLive() {
			m.shortfall += x
		}
	}
}

func (m *master) feasible() bool { return m.shortfall <= feasibilityTolerance }

// point returns the solution, without the fixed columns.
func (m *master) point() point {
	pt := point{statics: slices.Clone(m.solution.Values[:len(m.statics)])}
	for k, weight := range m.solution.Values[m.firstLive():] {
		if weight > 1e-9 && !m.live[k].barred {
			pt.uses = append(pt.uses, use{m.live[k].column, weight})
		}
	}
	return pt
}

// feasibilityTolerance is the shortfall up to which a master's solution counts as one of the region.
const feasibilityTolerance = 1e-8

var errUnbounded = errors.New("the master is unbounded: its static variables need bounds")
