package framework

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// errGapReached unwinds a search whose gap has become small enough.
var errGapReached = errors.New("the gap is reached")

// publish hands the worker's statistics and bound to the search, and reports a round if there was one.
// It returns errGapReached if that bound was all that the search still needed.
func (w *worker) publish(report *RoundReport) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.flush(); w.heuristic == "" {
		n := w.node
		if n.bound = max(n.bound, w.bound); n.plain && w.settled && w.center.duals != nil && w.master.weight != 0 {
			n.start = &snapshot{columns: n.start.columns, center: w.center.duals, settled: true} // for a checkpoint in a long root
		}
	}
	for _, o := range w.settings.Observers {
		if report != nil && o.AfterRound != nil {
			o.AfterRound(*report, w.progress())
		} else if report == nil && o.AfterStep != nil {
			o.AfterStep(w.progress())
		}
	}
	if w.gapReached() {
		return errGapReached
	}
	return nil
}

func (s *search) notice(format string, args ...any) {
	for _, o := range s.settings.Observers {
		if o.AfterNotice != nil {
			o.AfterNotice(fmt.Sprintf(format, args...))
		}
	}
}

func (s *search) reportNode(n *node, fate Fate) {
	report := NodeReport{ID: n.id, Parent: n.parent, Depth: n.path.depth(), Bound: s.external(s.strengthen(n.bound)), Fate: fate}
	if report.Depth > 0 {
		report.Decision = n.path.Decision
	}
	for _, o := range s.settings.Observers {
		if o.AfterNode != nil {
			o.AfterNode(report, s.progress())
		}
	}
}

func (s *search) reportSolution(source string) {
	for _, o := range s.settings.Observers {
		if o.AfterSolution != nil {
			o.AfterSolution(source, s.progress())
		}
	}
}

func (s *search) reportMaster(n *node, m *master) {
	for _, o := range s.settings.Observers {
		if o.AfterMaster == nil {
			continue
		}
		report := &MasterReport{
			Node: n.id, Maximize: m.Maximize && m.weight != 0, Feasibility: m.weight == 0,
			Value: m.reported(m.value), Variables: m.variableReports(&arena{}),
		}
		for i, row := range m.rows {
			report.Rows = append(report.Rows, RowReport{m.rowName(i), row.Lower, row.Upper, m.reported(m.duals[i])})
		}
		for j := range report.Variables {
			v := &report.Variables[j]
			v.Cost, v.ReducedCost = m.reported(v.Cost), m.reported(v.ReducedCost)
			v.Entries.Index, v.Entries.Value = slices.Clone(v.Entries.Index), slices.Clone(v.Entries.Value)
		}
		s.locked(func() { o.AfterMaster(report) })
	}
}

// reported is external, but that a shortfall has no unit.
func (m *master) reported(cost float64) float64 {
	switch {
	case m.weight != 0:
		return m.external(cost)
	case finite(cost):
		return cost
	}
	return math.NaN()
}

func (m *master) variableReports(a *arena) []VariableReport {
	reports := make([]VariableReport, m.variables())
	for j := range reports {
		v := VariableReport{Block: -1, Column: m.variable(j, a), Value: m.solution.Values[j]}
		v.ReducedCost = v.Cost - v.Entries.Dot(m.duals)
		switch first := m.firstLive(); {
		case j >= first:
			v.Name, v.Block = indexed("column", j-first), m.live[j-first].block
		case j >= len(m.statics):
			v.Name = indexed("artificial", j-len(m.statics))
		default:
			v.Name = indexed("static", j)
		}
		reports[j] = v
	}
	return reports
}

func (r *region) rowName(i int) string {
	switch {
	case i < len(r.Rows):
		return indexed("row", i)
	case i < r.linking() && i >= r.linking()-len(r.cuts):
		return indexed("cut", i-r.linking()+len(r.cuts))
	case i < r.linking():
		return fmt.Sprintf("decision(%d)", i-len(r.Rows))
	case i == r.linking():
		return "columns"
	}
	return indexed("block", i-r.linking()-1)
}

func indexed(name string, i int) string { return name + "(" + strconv.Itoa(i) + ")" }
