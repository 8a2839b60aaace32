package framework

import (
	"math"
	"slices"
	"strconv"
)

// report returns a copy of a solved master, in the model's sense and Unit.
func (m *master) report(node int) *MasterReport {
	report := &MasterReport{
		Node:        node,
		Maximize:    m.program.Maximize && m.costs.phase == costPhase,
		Feasibility: m.costs.phase == farkasPhase,
		Value:       m.reported(m.value),
		Variables:   m.variableReports(&arena{}),
	}
	for i, row := range m.region.rows {
		report.Rows = append(report.Rows, RowReport{m.region.rowName(i), row.Lower, row.Upper, m.reported(m.duals[i])})
	}
	for j := range report.Variables {
		v := &report.Variables[j]
		v.Cost = m.reported(v.Cost)
		v.ReducedCost = m.reported(v.ReducedCost)
		v.Entries.Index = slices.Clone(v.Entries.Index)
		v.Entries.Value = slices.Clone(v.Entries.Value)
	}
	return report
}

// reported converts a cost to the model's sense and Unit. The objective of the Farkas phase has neither, and stays as it is.
func (m *master) reported(cost float64) float64 {
	switch {
	case m.costs.phase == costPhase:
		return m.program.external(cost)
	case finite(cost):
		return cost
	}
	return math.NaN()
}

// variableReports describes the variables, as a minimisation in the model's own costs.
func (m *master) variableReports(a *arena) []VariableReport {
	reports := make([]VariableReport, m.variableCount())
	for j := range reports {
		v := VariableReport{Block: -1, Column: m.variable(j, a), Value: m.solution.Values[j]}
		v.ReducedCost = v.Cost - v.Entries.Dot(m.duals)
		switch {
		case j >= m.firstLive():
			v.Name = indexed("column", j-m.firstLive())
			v.Block = m.live[j-m.firstLive()].block
		case j >= m.firstArtificial():
			v.Name = indexed("artificial", j-m.firstArtificial())
		default:
			v.Name = indexed("static", j)
		}
		reports[j] = v
	}
	return reports
}

func (r *region) rowName(i int) string {
	switch {
	case i < r.modelRows():
		return indexed("row", i)
	case i < r.firstCut():
		return indexed("decision", i-r.modelRows())
	case i < r.linking():
		return indexed("cut", i-r.firstCut())
	case i == r.linking():
		return "columns"
	}
	return indexed("block", i-r.blockRow(0))
}

func indexed(name string, i int) string { return name + "(" + strconv.Itoa(i) + ")" }
