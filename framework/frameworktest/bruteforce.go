package frameworktest

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
	"github.com/branchprice/bp/internal/compensated"
)

// sign is the factor that makes the model a minimisation.
func (m *Model) sign() float64 {
	if m.Fixed.Maximize {
		return -1
	}
	return 1
}

func (m *Model) unit() float64 { return cmp.Or(m.Fixed.Unit, 1) }

// greatestCost is the largest magnitude of a cost, or 1 if all are 0.
func (m *Model) greatestCost() (cost float64) {
	for _, c := range slices.Concat(m.Columns...) {
		cost = max(cost, math.Abs(c.Cost))
	}
	for _, s := range m.Fixed.Statics {
		cost = max(cost, math.Abs(s.Cost))
	}
	return cmp.Or(cost, 1)
}

// largest is the largest magnitude in a row, or 1 if all are 0.
func (m *Model) largest(row int) float64 {
	largest := math.Abs(m.Fixed.Rows[row].RHS)
	for _, c := range slices.Concat(m.Columns...) {
		largest = max(largest, math.Abs(entry(c.Rows, row)))
	}
	for _, s := range m.Fixed.Statics {
		largest = max(largest, math.Abs(entry(s.Rows, row)))
	}
	return cmp.Or(largest, 1)
}

func boundsOf(row framework.Row) (lower, upper float64) {
	switch row.Sense {
	case framework.AtLeast:
		return row.RHS, math.Inf(1)
	case framework.AtMost:
		return math.Inf(-1), row.RHS
	}
	return row.RHS, row.RHS
}

// Optimum tries every solution, and returns the best value in the model's Unit, or NaN if there is none.
func (m *Model) Optimum() float64 { return m.optimum().value(m) }

func (m *Model) optimum() cost {
	e := enumeration{Model: m, activity: make([]float64, len(m.Fixed.Rows)), flexible: make([]bool, len(m.Fixed.Rows))}
	e.best.sum.Add(math.Inf(1))
	for _, s := range m.Fixed.Statics {
		for _, row := range s.Rows.Index {
			e.flexible[row] = e.flexible[row] || !s.Integer
		}
	}
	e.chooseColumns(0, 0, 0, cmp.Or(m.Fixed.MaxColumns, math.MaxInt), cost{})
	return e.best
}

// cost is that of a solution, as a minimisation.
type cost struct {
	sum compensated.Sum
	// inexact is the sum of the magnitudes of the terms that are not whole numbers. Only those can have been rounded.
	inexact float64
}

func (c cost) plus(amount, price float64) cost {
	c.sum.AddProduct(amount, price)
	if amount != math.Floor(amount) || price != math.Floor(price) {
		c.inexact += math.Abs(amount * price)
	}
	return c
}

// value returns the cost in the model's sense and Unit, or NaN if it is infinite.
func (c cost) value(m *Model) float64 {
	if math.IsInf(c.sum.Value(), 1) {
		return math.NaN()
	}
	return m.sign() * c.sum.Value() * m.unit()
}

type enumeration struct {
	*Model
	activity []float64
	// flexible marks the rows that hold a continuous static.
	flexible []bool
	best     cost
}

// chooseColumns extends a solution that has count columns of the block with those from the index next on.
func (e *enumeration) chooseColumns(block, next, count, room int, cost cost) {
	if block == len(e.Columns) {
		e.chooseIntegers(0, cost)
		return
	}
	if count >= e.Fixed.Blocks[block].Min {
		e.chooseColumns(block+1, 0, 0, room, cost)
	}
	for k := next; k < len(e.Columns[block]) && count < e.Fixed.Blocks[block].Max && room > 0; k++ {
		c := &e.Columns[block][k]
		c.Rows.AddTo(e.activity, 1)
		e.chooseColumns(block, k, count+1, room-1, cost.plus(1, e.sign()*c.Cost))
		c.Rows.AddTo(e.activity, -1)
	}
}

func (e *enumeration) chooseIntegers(i int, cost cost) {
	if i == len(e.Fixed.Statics) {
		e.finish(cost)
		return
	}
	s := &e.Fixed.Statics[i]
	if !s.Integer {
		e.chooseIntegers(i+1, cost)
		return
	}
	for value := math.Ceil(s.Lower); value <= s.Upper; value++ {
		s.Rows.AddTo(e.activity, value)
		e.chooseIntegers(i+1, cost.plus(value, e.sign()*s.Cost))
		s.Rows.AddTo(e.activity, -value)
	}
}

// finish checks the rows, and puts each continuous static at the better end of the interval that they leave it.
func (e *enumeration) finish(cost cost) {
	for i, row := range e.Fixed.Rows {
		if lower, upper := boundsOf(row); !e.flexible[i] && (e.activity[i] < lower || e.activity[i] > upper) {
			return
		}
	}
	for _, s := range e.Fixed.Statics {
		if s.Integer {
			continue
		}
		for k, i := range s.Rows.Index {
			lower, upper := boundsOf(e.Fixed.Rows[i])
			a := (lower - e.activity[i]) / s.Rows.At(k)
			b := (upper - e.activity[i]) / s.Rows.At(k)
			s.Lower = max(s.Lower, min(a, b))
			s.Upper = min(s.Upper, max(a, b))
		}
		switch price := e.sign() * s.Cost; {
		case s.Lower > s.Upper:
			return
		case price > 0:
			cost = cost.plus(s.Lower, price)
		case price < 0:
			cost = cost.plus(s.Upper, price)
		}
	}
	if cost.sum.Value() < e.best.sum.Value() {
		e.best = cost
	}
}

// Relaxation solves the linear program over all columns at once. It returns
// the optimum in the model's Unit, or NaN if there is no solution.
func (m *Model) Relaxation() (value float64, err error) {
	var (
		rows    []lp.Row
		columns []lp.Column
	)
	var units []float64
	for i, row := range m.Fixed.Rows {
		lower, upper := boundsOf(row)
		units = append(units, m.largest(i))
		rows = append(rows, lp.Row{Lower: lower / units[i], Upper: upper / units[i]})
	}
	inUnits := func(v lp.Vector) lp.Vector {
		values := make([]float64, len(v.Index))
		for k, i := range v.Index {
			values[k] = v.At(k) / units[i]
		}
		return lp.Vector{Index: v.Index, Value: values}
	}
	scale := m.sign() / m.greatestCost()
	for _, s := range m.Fixed.Statics {
		if s.Integer {
			s.Lower = math.Ceil(s.Lower)
			s.Upper = math.Floor(s.Upper)
		}
		if s.Lower > s.Upper {
			return math.NaN(), nil
		}
		columns = append(columns, lp.Column{Cost: scale * s.Cost, Lower: s.Lower, Upper: s.Upper, Entries: inUnits(s.Rows)})
	}
	counts := make([]lp.Row, len(m.Columns))
	total := lp.Row{Upper: cmp.Or(float64(m.Fixed.MaxColumns), math.Inf(1))}
	for j, list := range m.Columns {
		counts[j].Lower, counts[j].Upper = float64(m.Fixed.Blocks[j].Min), float64(m.Fixed.Blocks[j].Max)
		for _, c := range list {
			counts[j].Entries.Index = append(counts[j].Entries.Index, len(columns))
			total.Entries.Index = append(total.Entries.Index, len(columns))
			columns = append(columns, lp.Column{Cost: scale * c.Cost, Upper: math.Inf(1), Entries: inUnits(c.Rows)})
		}
	}
	engine := simplex.New()
	defer func() { err = errors.Join(err, engine.Close()) }()
	engine.AddRows(rows)
	engine.AddColumns(columns)
	engine.AddRows(append(counts, total))
	solution, err := engine.Solve(context.Background())
	switch {
	case err != nil || solution.Status == lp.Infeasible:
		return math.NaN(), err
	case solution.Status == lp.Unbounded:
		return math.NaN(), errors.New("the relaxation is unbounded")
	}
	return solution.Objective / scale * m.unit(), nil
}
