package frameworktest

import (
	"context"
	"math"
	"math/bits"

	"github.com/branchprice/bp/framework"
)

// halvedFamily is half the sum of the rows in the bit set I, each as a lower bound, rounded up. If J is 1 it is negated.
const halvedFamily = "halved"

// Cuts separates Chvátal-Gomory cuts from up to three rows that hold no static variable. Half of them are stated as upper bounds.
func Cuts() framework.Component[framework.Separator[Problem, int]] {
	return framework.Define("halves", "half the sum of a few rows, rounded up", func() framework.Separator[Problem, int] { return halves{} })
}

type halves struct{}

func (halves) Requirement() string { return "" }

func (halves) Separate(_ context.Context, model framework.Model[Problem, int], solution framework.Solution[int], state framework.CutState) (cuts []framework.Decision, _ error) {
	const maxRows, perRound, rounds = 10, 2, 2 // few enough to leave something to branch on
	m, ok := model.(*Model)
	if !ok || state.Round >= rounds {
		return nil, nil
	}
	withStatics := 0
	for _, s := range m.Fixed.Statics {
		for _, row := range s.Rows.Index {
			withStatics |= 1 << row
		}
	}
	for set := 1; set < 1<<min(len(m.Fixed.Rows), maxRows) && len(cuts) < perRound; set++ {
		if set&withStatics != 0 || bits.OnesCount(uint(set)) > 3 {
			continue
		}
		cut := framework.Decision{Quantity: framework.Quantity{Family: halvedFamily, I: set}}
		cut.Bound = int(m.halved(set, func(row int) float64 { return m.Fixed.Rows[row].RHS }))
		value := 0.0
		for _, use := range solution.Columns {
			value += use.Weight * m.amount(cut.Quantity, use.Block, use.Column)
		}
		if value > float64(cut.Bound)-0.01 {
			continue
		}
		if set%2 == 1 {
			cut.Quantity.J = 1
			cut.Sense = framework.AtMost
			cut.Bound = -cut.Bound
		}
		cuts = append(cuts, cut)
	}
	return cuts, nil
}

func (m *Model) halved(set int, coefficient func(row int) float64) float64 {
	sum := 0.0
	for i, row := range m.Fixed.Rows {
		switch {
		case set>>i&1 == 0:
		case row.Sense == framework.AtMost:
			sum -= coefficient(i)
		default:
			sum += coefficient(i)
		}
	}
	return math.Ceil(sum / 2)
}
