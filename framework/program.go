package framework

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// program is a checked Master, with what the search needs of its model but none of its type
// parameters. Inside the search every problem is a minimisation, in the model's own costs.
type program struct {
	Master
	// sign is −1 if the model maximises, and 1 otherwise.
	sign float64
	// isItem marks the rows that pairs are made of. It is nil unless Pairs is set.
	isItem []bool
	// measure and quantities call the model's Measurer. They are nil if the model is no Measurer.
	measure    func(quantities []Quantity, c *column, amounts []float64)
	quantities func(point) []Quantity
	// verify calls the model's Verifier, if there is one.
	verify func(point) error
}

// programOf checks the master of a model, and binds the model's optional methods.
func programOf[P, C any](model Model[P, C]) (*program, error) {
	p, err := newProgram(model.Master())
	if err != nil {
		return nil, fmt.Errorf("invalid master: %w", err)
	}
	p.verify = func(point) error { return nil }
	if verifier, ok := model.(Verifier[C]); ok {
		p.verify = func(pt point) error { return verifier.Verify(solutionOf[C](pt)) }
	}
	if measurer, ok := model.(Measurer[C]); ok {
		p.measure = func(quantities []Quantity, c *column, amounts []float64) {
			measurer.Measure(quantities, c.block, valueOf[C](c), amounts)
		}
		p.quantities = func(pt point) []Quantity { return measurer.Quantities(solutionOf[C](pt)) }
	}
	return p, nil
}

func newProgram(m Master) (*program, error) {
	p := &program{Master: m, sign: 1}
	if m.Maximize {
		p.sign = -1
	}
	if p.Unit == 0 {
		p.Unit = 1
	}
	if err := p.validate(); err != nil {
		return nil, err
	}
	p.findItems()
	return p, nil
}

func (p *program) validate() error {
	if !finite(p.Unit) || p.Unit < 0 || p.MaxColumns < 0 {
		return fmt.Errorf("its Unit is %g and its MaxColumns %d", p.Unit, p.MaxColumns)
	}
	for i, row := range p.Rows {
		if !finite(row.RHS) || row.Sense < AtLeast || row.Sense > Exactly {
			return fmt.Errorf("row %d has the sense %d and the right-hand side %g", i, row.Sense, row.RHS)
		}
	}
	for i, s := range p.Statics {
		if !finite(s.Cost) || !(s.Lower <= s.Upper) || math.IsInf(s.Lower, 1) || math.IsInf(s.Upper, -1) {
			return fmt.Errorf("static %d has the cost %g and the bounds %g and %g", i, s.Cost, s.Lower, s.Upper)
		}
		if err := checkVector(s.Rows, len(p.Rows)); err != nil {
			return fmt.Errorf("the rows of static %d: %w", i, err)
		}
	}
	for j, b := range p.Blocks {
		if b.Min < 0 || b.Max < b.Min {
			return fmt.Errorf("block %d has a Min of %d and a Max of %d", j, b.Min, b.Max)
		}
	}
	return nil
}

// checkVector requires ascending indices below size, and finite values.
func checkVector(v lp.Vector, size int) error {
	if v.Value != nil && len(v.Value) != len(v.Index) {
		return fmt.Errorf("%d indices have %d values", len(v.Index), len(v.Value))
	}
	last := -1
	for k, i := range v.Index {
		switch {
		case i < 0 || i >= size:
			return fmt.Errorf("index %d is out of range", i)
		case i <= last:
			return errors.New("the indices do not ascend")
		case !finite(v.At(k)):
			return fmt.Errorf("the value at index %d is %g", i, v.At(k))
		}
		last = i
	}
	return nil
}

// amounts returns what a column adds to some quantities of the Measurer. The amounts are valid until the arena's next use.
func (p *program) amounts(quantities []Quantity, c *column, a *arena) []float64 {
	if len(quantities) == 0 {
		return nil
	}
	a.amounts = slices.Grow(a.amounts[:0], len(quantities))[:len(quantities)]
	p.measure(quantities, c, a.amounts)
	return a.amounts
}

// external converts a cost of the search to the model's sense and Unit. An infinite cost becomes NaN.
func (p *program) external(cost float64) float64 {
	if !finite(cost) {
		return math.NaN()
	}
	return p.sign*cost*p.Unit + 0 // Adding 0 turns −0 into 0.
}

// strengthen raises a proved bound by what the model promises of its costs.
func (p *program) strengthen(bound float64) float64 {
	if p.Integral {
		bound = math.Ceil(bound)
	}
	return max(bound, p.floor())
}

// floor is the bound that holds before any pricing.
func (p *program) floor() float64 {
	if p.NonNegative && !p.Maximize {
		return 0
	}
	return math.Inf(-1)
}

func (r Row) bounds() Range {
	switch r.Sense {
	case AtLeast:
		return Range{r.RHS, math.Inf(1)}
	case AtMost:
		return Range{math.Inf(-1), r.RHS}
	default:
		return Range{r.RHS, r.RHS}
	}
}

func (d Decision) bounds() Range { return Row{d.Sense, float64(d.Bound)}.bounds() }

// finite reports whether x is neither infinite nor NaN.
func finite(x float64) bool { return x-x == 0 }

// wholeTolerance is the distance from a whole number within which an LP value counts as whole.
const wholeTolerance = 1e-6

func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= wholeTolerance }
