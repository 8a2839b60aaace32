package framework

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/compensated"
)

// solve optimises the master.
func (m *master) solve(ctx context.Context) error {
	if m.rowScales.changed {
		m.refill()
	}
	defer m.clock(time.Now())
	for rescaled := 0; ; {
		solution, err := m.engine.Solve(ctx)
		if err != nil {
			return m.engine.failure(err)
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
			return m.engine.failure(fmt.Errorf("it calls a feasible master %v", solution.Status))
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
			dual = m.rows[i].signed(m.solution.Duals[row] / m.engineScale() / m.rowScales.unit(i))
		}
		m.duals = append(m.duals, dual)
	}
	var value compensated.Sum
	value.AddProduct(m.weight, m.fixedCost)
	m.magnitude, m.shortfall = math.Abs(value.Value()), 0
	for j, x := range m.solution.Values {
		isStatic := j < len(m.statics)
		if isStatic && (x == m.statics[j].Lower || x == m.statics[j].Upper) {
			// A variable at its bound is a constant. It has no part in the duals, and so none in the tolerances.
			value.AddProduct(x, m.cost(j))
			continue
		}
		if math.Abs(x) <= 1e-11 {
			continue
		}
		value.AddProduct(x, m.cost(j))
		m.magnitude += math.Abs(x * m.cost(j))
		if isStatic {
			m.staticExtents[j] = max(m.staticExtents[j], math.Abs(x))
		} else if j < m.firstLive() {
			m.shortfall += x
		}
	}
	m.value = value.Value()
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
