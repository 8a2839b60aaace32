package frameworktest

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/shrink"
)

// shrink drops parts of a model for as long as it still fails.
func (c *checker) shrink(m *Model, fault error) (*Model, error) {
	search := shrink.Search[*Model]{Simpler: (*Model).smaller, Try: c.try, Hang: errHang, TimeLimit: c.patience}
	return search.From(m, fault)
}

// smaller yields the model without each block, row, static and column in turn.
func (m *Model) smaller() iter.Seq[*Model] {
	var edits []func(*Model)
	for j := range m.Columns {
		edits = append(edits, func(m *Model) {
			m.Fixed.Blocks, m.Columns = slices.Delete(m.Fixed.Blocks, j, j+1), slices.Delete(m.Columns, j, j+1)
		})
	}
	for i := range m.Fixed.Rows {
		edits = append(edits, func(m *Model) { m.dropRow(i) })
	}
	for i := range m.Fixed.Statics {
		edits = append(edits, func(m *Model) { m.Fixed.Statics = slices.Delete(m.Fixed.Statics, i, i+1) })
	}
	for j, list := range m.Columns {
		for k := range list {
			edits = append(edits, func(m *Model) { m.Columns[j] = slices.Delete(m.Columns[j], k, k+1) })
		}
	}
	return func(yield func(*Model) bool) {
		for _, edit := range edits {
			smaller := m.clone()
			edit(smaller)
			if !yield(smaller) {
				return
			}
		}
	}
}

func (m *Model) dropRow(row int) {
	drop := func(v *lp.Vector) {
		dense := make([]float64, len(m.Fixed.Rows))
		v.AddTo(dense, 1)
		*v = sparse(slices.Delete(dense, row, row+1))
	}
	for i := range m.Fixed.Statics {
		drop(&m.Fixed.Statics[i].Rows)
	}
	for _, list := range m.Columns {
		for k := range list {
			drop(&list[k].Rows)
		}
	}
	m.Fixed.Rows = slices.Delete(m.Fixed.Rows, row, row+1)
}

// GoString returns the model as Go source, so that a failing one can become a test.
func (m *Model) GoString() string {
	var b strings.Builder
	f := m.Fixed
	fmt.Fprintf(&b, "&frameworktest.Model{\n\tFixed: framework.Master{\n\t\tMaximize: %t, MaxColumns: %d, Integral: %t, NonNegative: %t, Unit: %g,\n",
		f.Maximize, f.MaxColumns, f.Integral, f.NonNegative, f.Unit)
	fmt.Fprintf(&b, "\t\tRows: %#v,\n\t\tStatics: %#v,\n\t\tBlocks: %#v,\n\t},\n", f.Rows, f.Statics, f.Blocks)
	b.WriteString("\tColumns: [][]framework.Description{\n")
	for _, list := range m.Columns {
		b.WriteString("\t\t{\n")
		for _, c := range list {
			fmt.Fprintf(&b, "\t\t\t{Cost: %g, Rows: %#v, Variables: %#v},\n", c.Cost, c.Rows, c.Variables)
		}
		b.WriteString("\t\t},\n")
	}
	return strings.NewReplacer(
		"framework.Row{Sense:0", "{Sense:framework.AtLeast", "framework.Row{Sense:1", "{Sense:framework.AtMost",
		"framework.Row{Sense:2", "{Sense:framework.Exactly", "framework.Block{Min", "{Min", "framework.Static{Cost", "{Cost",
		"Index:[]int(nil), Value:[]float64(nil)", "", ", Value:[]float64(nil)", "", "+Inf", "math.Inf(1)", "-Inf", "math.Inf(-1)",
	).Replace(b.String()) + "\t},\n}"
}
