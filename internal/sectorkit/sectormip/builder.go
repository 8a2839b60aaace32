// Package sectormip states the sectors of one centre as a MIP: the part that
// the compact models and the pricing model share.
package sectormip

import (
	"math"
	"strconv"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
)

// Builder is a MIP under construction, with its matrix in its rows.
type Builder struct {
	highs.MIP
	// Labels holds a word for each vertex. Without them, no names are kept.
	Labels                []string
	RowNames, ColumnNames []string
}

// Name joins a kind, a number unless it is 0, and the labels of some vertices.
func (b *Builder) Name(kind string, number int, vertices ...int) string {
	if b.Labels == nil {
		return ""
	}
	if number != 0 {
		kind += "_" + strconv.Itoa(number)
	}
	for _, v := range vertices {
		kind += "_" + b.Labels[v]
	}
	return kind
}

// Variable adds a column, and returns its index.
func (b *Builder) Variable(name string, column lp.Column, integer bool) int {
	if b.Labels != nil {
		b.ColumnNames = append(b.ColumnNames, name)
	}
	return b.AddColumn(column, integer)
}

// Constraint adds a row.
func (b *Builder) Constraint(name string, row lp.Row) {
	if b.Labels != nil {
		b.RowNames = append(b.RowNames, name)
	}
	b.Rows = append(b.Rows, row)
}

// AtMost returns the row entries·x ≤ limit.
func AtMost(entries lp.Vector, limit float64) lp.Row {
	return lp.Row{Lower: math.Inf(-1), Upper: limit, Entries: entries}
}

// NotAll returns the row that keeps some 0/1 columns from all being 1.
func NotAll(columns []int) lp.Row {
	return AtMost(lp.Vector{Index: columns}, float64(len(columns)-1))
}

var difference = []float64{1, -1}

// implies returns the row x[premise] ≤ x[conclusion].
func implies(premise, conclusion int) lp.Row {
	return AtMost(lp.Vector{Index: []int{premise, conclusion}, Value: difference}, 0)
}
