// Package reduced solves a linear program by dynamic constraint aggregation (section 1.2.3 of J. Guillot's thesis).
package reduced

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/stabilizers/internal/aggregation"
)

// Settings says when groups change.
type Settings struct {
	// Merge is the share of the rows that merging must remove to be worth a new basis.
	Merge float64
	// Split is the most columns that split groups between two solves.
	Split int
	// Sweeps is the most passes over the incompatible columns in one disaggregation.
	Sweeps int
}

// Engine is an [lp.Solver] that keeps the whole program, and gives an inner engine only the aggregated
// master (AMP): one row for each group, and the compatible columns. Its values and duals are optimal for
// the whole program. The duals need not be a vertex, so the basis that comes with them is only a hint.
type Engine struct {
	Work framework.Aggregation

	settings Settings
	inner    lp.Solver
	program

	// groups is nil after a change to the rows.
	groups *aggregation.Groups
	// loaded says that inner matches groups; its columns are then those of compatible, in order.
	loaded                   bool
	compatible, incompatible []int
	// moved says that the last solve changed the set of columns in use.
	moved    bool
	solution lp.Solution
}

// New returns an engine with an empty program. It owns inner from then on.
func New(inner lp.Solver, settings Settings) *Engine {
	return &Engine{settings: settings, inner: inner}
}

// Close implements [lp.Solver].
func (e *Engine) Close() error { return e.inner.Close() }

// Solve implements [lp.Solver]. The loop ends because groups merge only before it.
func (e *Engine) Solve(ctx context.Context) (*lp.Solution, error) {
	if e.edits.Err != nil {
		return nil, e.edits.Err
	}
	e.merge()
	pivots := 0
	for {
		e.load()
		aggregated, err := e.inner.Solve(ctx)
		if err != nil {
			return nil, err
		}
		e.Work.Solves++
		e.Work.Rows += len(e.groups.Members)
		pivots += aggregated.Pivots
		if aggregated.Status == lp.Infeasible && len(e.incompatible) > 0 { // The incompatible columns may be what the program lacks.
			e.groups = aggregation.Singletons(e.rows)
			e.loaded = false
			continue
		}
		if aggregated.Status != lp.Optimal {
			return &lp.Solution{Status: aggregated.Status, Pivots: pivots}, nil
		}
		e.read(aggregated)
		improving := e.disaggregate(aggregated.Duals)
		if len(improving) == 0 {
			return e.report(aggregated.Objective, pivots), nil
		}
		for _, j := range improving[:min(len(improving), e.settings.Split)] {
			e.groups.Split(e.columns[j].Entries)
		}
		e.loaded = false
	}
}

// merge groups the rows that the columns in use cover alike, if there are no groups yet or if merging removes enough of them.
func (e *Engine) merge() {
	if e.groups != nil && !e.moved {
		return
	}
	e.moved = false
	merged := aggregation.Singletons(e.rows)
	if slices.ContainsFunc(e.columns, column.inUse) {
		merged = aggregation.Merged(e.rows, len(e.rows))
	}
	for _, c := range e.columns {
		if c.inUse() {
			merged.Split(c.Entries)
		}
	}
	if e.groups == nil || float64(len(merged.Members)) < (1-e.settings.Merge)*float64(len(e.groups.Members)) {
		e.groups = merged
		e.loaded = false
	}
}

// load gives the inner engine the aggregated master, and as much of the basis as it has room for.
func (e *Engine) load() {
	if e.loaded {
		return
	}
	for _, c := range e.columns {
		if !c.optional() {
			e.groups.Split(c.Entries)
		}
	}
	rows := make([]lp.Row, len(e.groups.Members))
	basis := lp.Basis{Rows: slices.Repeat([]lp.Position{lp.Basic}, len(rows))}
	for group, members := range e.groups.Members {
		rows[group] = lp.Row{Lower: e.rows[members[0]].Lower, Upper: e.rows[members[0]].Upper}
		for _, i := range members {
			if e.positions[i] != lp.Basic {
				basis.Rows[group] = e.positions[i]
			}
		}
	}
	e.inner.Clear()
	e.inner.AddRows(rows)
	e.compatible = e.compatible[:0]
	e.incompatible = e.incompatible[:0]
	e.loaded = true
	e.pass(0)
	for _, j := range e.compatible {
		basis.Columns = append(basis.Columns, e.columns[j].position)
	}
	e.inner.SetBasis(basis)
}

// pass gives the inner engine the compatible columns from start on.
func (e *Engine) pass(start int) {
	batch := make([]lp.Column, 0, len(e.columns)-start)
	for j := start; j < len(e.columns); j++ {
		c := e.columns[j].Column
		if !e.groups.Compatible(c.Entries) {
			e.incompatible = append(e.incompatible, j)
			if !e.columns[j].optional() {
				e.loaded = false
			}
			continue
		}
		c.Entries = e.groups.Aggregate(c.Entries)
		e.compatible = append(e.compatible, j)
		batch = append(batch, c)
	}
	e.inner.AddColumns(batch)
}

// read takes the values and the basis. A group's rows are equal, so all but its representative count as basic.
func (e *Engine) read(aggregated *lp.Solution) {
	for k, j := range e.compatible {
		c := &e.columns[j]
		wasInUse := c.inUse()
		c.value = aggregated.Values[k]
		c.position = aggregated.Basis.Columns[k]
		c.hinted = false
		e.moved = e.moved || c.inUse() != wasInUse
	}
	for _, j := range e.incompatible {
		c := &e.columns[j]
		c.value = 0
		c.position = lp.AtLower
		c.hinted = false
	}
	for group, members := range e.groups.Members {
		for _, i := range members {
			e.positions[i] = lp.Basic
		}
		e.positions[members[0]] = aggregated.Basis.Rows[group]
	}
}

func (e *Engine) report(objective float64, pivots int) *lp.Solution {
	s := &e.solution
	*s = lp.Solution{
		Status: lp.Optimal, Objective: objective, Pivots: pivots,
		Values: s.Values[:0], ReducedCosts: s.ReducedCosts[:0], Duals: append(s.Duals[:0], e.duals...),
		Basis: lp.Basis{Rows: append(s.Basis.Rows[:0], e.positions...), Columns: s.Basis.Columns[:0]},
	}
	for j := range e.columns {
		c := &e.columns[j]
		s.Values = append(s.Values, c.value)
		s.ReducedCosts = append(s.ReducedCosts, e.reducedCost(j))
		s.Basis.Columns = append(s.Basis.Columns, c.position)
	}
	return s
}
