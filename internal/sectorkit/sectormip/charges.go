package sectormip

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/sector"
)

// Charge is an amount that falls on a sector if it holds two nodes, which may be the same.
type Charge struct {
	Node, Other int
	Amount      float64
}

// NodeCharges returns a charge for each node.
func NodeCharges(amounts []float64) []Charge {
	charges := make([]Charge, len(amounts))
	for k, amount := range amounts {
		charges[k] = Charge{k, k, amount}
	}
	return charges
}

// SpanCharges returns the charges whose largest is a sector's diameter, given the span of each two vertices.
// A sector holds the parents of its nodes, so two nodes need no charge where one's parent has a greater span to the other.
func SpanCharges(t *sector.Tree, spans [][]float64) []Charge {
	span := func(a, b int) float64 { return spans[t.Vertex[a]][t.Vertex[b]] }
	charges := []Charge{{}} // The centre alone has a diameter of 0.
	for b := 1; b < t.Len(); b++ {
		for a := range b {
			amount := span(a, b)
			if span(a, int(t.Parent[b])) <= amount && (a == 0 || span(int(t.Parent[a]), b) <= amount) {
				charges = append(charges, Charge{a, b, amount})
			}
		}
	}
	return charges
}

// Indicator returns a sum of columns that is 1 if the sector holds both nodes of a charge, and else at most 0.
// It is x(a) + x(b) − x(c), where c is the last node that the paths to a and b share.
func (b Block) Indicator(c Charge) lp.Vector {
	fork, last := min(c.Node, c.Other), max(c.Node, c.Other)
	if last < int(b.Tree.End[fork]) { // One node lies on the path to the other.
		return lp.Vector{Index: []int{b.First + last}, Value: []float64{1}}
	}
	for last >= int(b.Tree.End[fork]) {
		fork = int(b.Tree.Parent[fork])
	}
	return lp.Vector{Index: []int{b.First + c.Node, b.First + c.Other, b.First + fork}, Value: []float64{1, 1, -1}}
}

// KeepPossible forbids the sectors that would pay an infinite charge, and returns the other charges.
func (b *Builder) KeepPossible(block Block, charges []Charge) (finite []Charge) {
	for _, c := range charges {
		if math.IsInf(c.Amount, 1) {
			b.Constraint(b.chargeName("apart", block, c), AtMost(block.Indicator(c), 0))
		} else {
			finite = append(finite, c)
		}
	}
	return finite
}

// AddSteps charges a sector for how far the highest level of its nodes lies above the centre's.
func (b *Builder) AddSteps(block Block, level []float64, cost func(height float64) float64) {
	b.AddChargeSteps(block, NodeCharges(level), cost)
}

// AddChargeSteps has a sector pay for how far its largest charge lies above the least of all: a 0/1 variable
// for each step up, ordered by (3.12) and tied to the nodes by (3.13). cost prices the height of a step.
func (b *Builder) AddChargeSteps(block Block, charges []Charge, cost func(height float64) float64) {
	center := block.Tree.Center()
	var levels []float64
	for _, c := range charges {
		levels = append(levels, c.Amount)
	}
	slices.Sort(levels)
	levels = slices.Compact(levels)
	before := len(b.Columns) - 1 // step s is column before + s
	for s := 1; s < len(levels); s++ {
		y := b.Variable(b.Name("y", s, center), lp.Column{Cost: cost(levels[s] - levels[s-1]), Upper: 1}, true)
		if s > 1 {
			b.Constraint(b.Name("order", s, center), implies(y, y-1))
		}
	}
	for _, c := range charges {
		if s, _ := slices.BinarySearch(levels, c.Amount); s > 0 {
			b.bind(block, c, 1, before+s)
		}
	}
}

// BindLargest keeps a continuous column above every charge that a sector pays (3.5). length converts an amount.
func (b *Builder) BindLargest(column int, block Block, charges []Charge, length func(amount float64) float64) {
	for _, c := range charges {
		if c.Amount > 0 {
			b.bind(block, c, length(c.Amount), column)
		}
	}
}

// bind keeps a column above a multiple of a charge's indicator.
func (b *Builder) bind(block Block, c Charge, factor float64, column int) {
	entries := block.Indicator(c)
	for i := range entries.Value {
		entries.Value[i] *= factor
	}
	entries.Index = append(entries.Index, column)
	entries.Value = append(entries.Value, -1)
	b.Constraint(b.chargeName("reach", block, c), AtMost(entries, 0))
}

func (b *Builder) chargeName(kind string, block Block, c Charge) string {
	t := block.Tree
	if c.Node == c.Other {
		return b.Name(kind, 0, int(t.Vertex[c.Node]), t.Center())
	}
	return b.Name(kind, 0, int(t.Vertex[c.Node]), int(t.Vertex[c.Other]), t.Center())
}
