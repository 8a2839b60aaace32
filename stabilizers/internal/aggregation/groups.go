// Package aggregation groups the covering and partitioning rows of a master, and solves the problems
// that choose duals for the rows of a group. Section and equation numbers are those of J. Guillot's thesis.
package aggregation

import (
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Groups is a partition of rows: the aggregation 𝒜 of section 2.4.1.
type Groups struct {
	// Members holds the rows of each group, ascending. The first is the group's representative.
	Members [][]int

	// of holds the group of each row.
	of []int
	// covering marks the rows whose dual must not be negative.
	covering []bool
	// dense holds a column by row. It is zero between calls.
	dense []float64
}

// Merged returns the coarsest partition: of the first n rows, the covering ones (≥ 1)
// form one group and the partitioning ones (= 1) another. Every other row stands alone.
func Merged(rows []framework.Range, n int) *Groups {
	g := &Groups{of: make([]int, len(rows)), covering: make([]bool, len(rows)), dense: make([]float64, len(rows))}
	first := map[bool]int{} // The key true gives the covering group, and false the partitioning group.
	for i, row := range rows {
		g.covering[i] = math.IsInf(row.Upper, 1)
		joins := i < n && row.Lower == 1 && (row.Upper == 1 || g.covering[i])
		group, exists := first[g.covering[i]]
		if !joins || !exists {
			group = len(g.Members)
			g.Members = append(g.Members, nil)
		}
		if joins {
			first[g.covering[i]] = group
		}
		g.of[i] = group
		g.Members[group] = append(g.Members[group], i)
	}
	return g
}

// Singletons returns the partition in which every row stands alone.
func Singletons(rows []framework.Range) *Groups { return Merged(rows, 0) }

// Compatible reports whether a column treats all the rows of each group alike.
func (g *Groups) Compatible(column lp.Vector) bool {
	column.AddTo(g.dense, 1)
	defer g.clean(column)
	for _, i := range column.Index {
		if g.uneven(i) {
			return false
		}
	}
	return true
}

// Split divides as few groups as it takes to make a column compatible.
func (g *Groups) Split(column lp.Vector) {
	column.AddTo(g.dense, 1)
	defer g.clean(column)
	for _, i := range column.Index {
		if !g.uneven(i) {
			continue
		}
		group := g.of[i]
		for g.divide(group) {
			group = len(g.Members) - 1
		}
	}
}

// uneven compares a row with its representative in g.dense, and a representative with its whole group.
func (g *Groups) uneven(row int) bool {
	members := g.Members[g.of[row]]
	if row != members[0] {
		members = members[:1]
	}
	for _, i := range members {
		if g.dense[i] != g.dense[row] {
			return true
		}
	}
	return false
}

// divide moves the rows that differ from their representative in g.dense to a new group, if there are any.
func (g *Groups) divide(group int) bool {
	members := g.Members[group]
	kept := members[:1]
	var moved []int
	for _, i := range members[1:] {
		if g.dense[i] == g.dense[members[0]] {
			kept = append(kept, i)
		} else {
			g.of[i] = len(g.Members)
			moved = append(moved, i)
		}
	}
	g.Members[group] = kept
	if moved != nil {
		g.Members = append(g.Members, moved)
	}
	return moved != nil
}

func (g *Groups) clean(column lp.Vector) {
	for _, i := range column.Index {
		g.dense[i] = 0
	}
}

// Aggregate returns a compatible column with one entry for each group that it covers.
func (g *Groups) Aggregate(column lp.Vector) lp.Vector {
	short := lp.Vector{Index: make([]int, 0, len(column.Index))}
	for k, i := range column.Index {
		if g.Members[g.of[i]][0] != i {
			continue
		}
		short.Index = append(short.Index, g.of[i])
		if column.Value != nil {
			short.Value = append(short.Value, column.Value[k])
		}
	}
	return short
}

// Sums returns the aggregated duals Φ: for each group, the sum over its rows.
func (g *Groups) Sums(duals []float64) []float64 {
	sums := make([]float64, len(g.Members))
	for i, dual := range duals {
		sums[g.of[i]] += dual
	}
	return sums
}

// Rigid reports whether there is only one way to share a sum among the rows of a group.
func (g *Groups) Rigid(group int, sum float64) bool {
	members := g.Members[group]
	return len(members) == 1 || g.covering[members[0]] && sum <= 0
}

// zero is the size below which a variable's value, or its distance from a bound, counts as 0.
const zero = 1e-9

// OfRound groups the rows that the variables of the master's solution cover alike (section 2.4.1).
func OfRound(round *framework.Round, variables []framework.VariableReport) *Groups {
	g := Merged(round.Rows, round.Linking)
	for _, v := range variables {
		if math.Abs(v.Value) > zero {
			g.Split(v.Entries)
		}
	}
	return g
}
