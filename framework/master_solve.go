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

const (
	// feasibilityTolerance is the shortfall up to which a master's solution counts as a solution of the region.
	feasibilityTolerance = 1e-8
	// weightTolerance is the weight up to which a column counts as unused.
	weightTolerance = 1e-9
	// engineNoise is the magnitude up to which a value or a dual of the engine is taken for 0.
	engineNoise = 1e-11
)

var errUnbounded = errors.New("the master is unbounded: its static variables need bounds")

// solve optimises the master. It solves again whenever the solution shows that a row is missing or that the scale is wrong.
func (m *master) solve(ctx context.Context) error {
	if m.rowScales.changed {
		m.refill()
	}
	defer m.clock(time.Now())
	m.restoreBoxSides()
	rescales := 0
	refilled := false
	for {
		solution, err := m.engine.Solve(ctx)
		if err != nil {
			return m.engine.failure(err)
		}
		m.solution = solution
		m.countSolve(solution.Pivots)
		if solution.Status == lp.Unbounded {
			if !m.mendUnbounded() {
				return errUnbounded
			}
			continue
		}
		if solution.Status != lp.Optimal {
			if refilled {
				return m.engine.failure(fmt.Errorf("it calls a feasible master %v", solution.Status))
			}
			m.refill() // The engine's errors may be due to its basis, which this drops.
			refilled = true
			continue
		}
		if m.addBrokenRows() {
			continue
		}
		m.readDuals()
		m.readValue()
		if rescales == maxRescales || !m.rescale() {
			return nil
		}
		rescales++
	}
}

// mendUnbounded removes one reason why the master of a bounded model can be unbounded, and reports whether there was one.
// A block's row may be missing, or other variables may gain more from an artificial variable than that variable costs.
func (m *master) mendUnbounded() bool {
	if m.addBrokenRows() {
		return true
	}
	if m.costs.hasBox() {
		m.setBox(nil, nil)
		return true
	}
	return m.raisePenalty()
}

// addBrokenRows adds the rows of the blocks that the solution uses too often, and reports whether there were any.
// An unbounded master may be using any block without end, so it gets all missing rows.
func (m *master) addBrokenRows() bool {
	r := m.region
	optimal := m.solution.Status == lp.Optimal
	m.blockUsage = append(m.blockUsage[:0], make([]float64, len(r.blocks))...)
	if optimal {
		for k, value := range m.solution.Values[m.firstLive():] {
			if value != 0 {
				m.blockUsage[m.live[k].block] += value
			}
		}
	}
	firstNew := m.engineRowCount
	var rows []lp.Row
	for block, used := range m.blockUsage {
		i := r.blockRow(block)
		if m.engineRow[i] >= 0 || optimal && used <= r.rows[i].Upper+weightTolerance {
			continue
		}
		rows = append(rows, lp.Row{Lower: r.rows[i].Lower, Upper: r.rows[i].Upper})
		m.engineRow[i] = m.engineRowCount
		m.engineRowCount++
	}
	if len(rows) == 0 {
		return false
	}
	for k, c := range m.live {
		if i := m.engineRow[r.blockRow(c.block)]; i >= firstNew {
			entries := &rows[i-firstNew].Entries
			entries.Index = append(entries.Index, m.firstLive()+k)
		}
	}
	m.engine.AddRows(rows)
	return true
}

// readDuals converts the engine's duals to the region's rows and the model's costs.
func (m *master) readDuals() {
	m.duals = m.duals[:0]
	for i, row := range m.engineRow {
		dual := 0.0
		// Noise in place of 0 would make a static variable without bounds ruin the Lagrangian bound.
		if row >= 0 && math.Abs(m.solution.Duals[row]) > engineNoise {
			dual = m.region.rows[i].signed(m.solution.Duals[row] / m.costs.engineScale() / m.rowScales.unit(i))
		}
		m.duals = append(m.duals, dual)
	}
}

// readValue computes the value of the engine's solution, the magnitude of its terms, and its shortfall.
func (m *master) readValue() {
	statics := m.region.statics
	var value compensated.Sum
	value.AddProduct(m.costs.weight(), m.region.fixedCost)
	magnitude := math.Abs(value.Value())
	m.shortfall = 0
	for j, x := range m.solution.Values {
		isStatic := j < len(statics)
		if isStatic && (x == statics[j].Lower || x == statics[j].Upper) {
			// A variable at its bound is a constant. It has no part in the duals, and so none in the tolerances.
			value.AddProduct(x, m.cost(j))
			continue
		}
		if math.Abs(x) <= engineNoise {
			continue
		}
		value.AddProduct(x, m.cost(j))
		magnitude += math.Abs(x * m.cost(j))
		if isStatic {
			m.staticExtents[j] = max(m.staticExtents[j], math.Abs(x))
		} else if j < m.firstLive() {
			m.shortfall += math.Abs(x)
		}
	}
	m.value = value.Value()
	m.costs.magnitude = magnitude
}

// feasible reports whether the solution does without artificial variables.
func (m *master) feasible() bool { return m.shortfall <= feasibilityTolerance }

// solvesRegion reports whether the solution is feasible, and its value is a cost.
func (m *master) solvesRegion() bool { return m.costs.phase == costPhase && m.feasible() }

// point returns the solution, without the region's fixed columns.
func (m *master) point() point {
	pt := point{statics: slices.Clone(m.solution.Values[:m.firstArtificial()])}
	for k, weight := range m.solution.Values[m.firstLive():] {
		if weight > weightTolerance && !m.live[k].barred {
			pt.uses = append(pt.uses, use{m.live[k].column, weight})
		}
	}
	return pt
}
