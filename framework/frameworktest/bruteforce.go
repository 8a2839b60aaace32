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
)

// sign is the factor that makes the model a minimisation.
func (m *Model) sign() float64 {
	if m.Fixed.Maximize {
		return -1
	}
	return 1
}

func (m *Model) unit() float64 { return cmp.Or(m.Fixed.Unit, 1) }

// dearest is the largest magnitude of a cost, or 1 if all are 0.
func (m *Model) dearest() (cost float64) {
	for _, c := range slices.Concat(m.Columns...) {
		cost = max(cost, math.Abs(c.Cost))
	}
	for _, s := range m.Fixed.Statics {
		cost = max(cost, math.Abs(s.Cost))
	}
	return cmp.Or(cost, 1)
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
func (m *Model) Optimum() float64 {
	e := enumeration{Model: m, activity: make([]float64, len(m.Fixed.Rows)), flexible: make([]bool, len(m.Fixed.Rows)), best: math.Inf(1)}
	for _, s := range m.Fixed.Statics {
		for _, row := range s.Rows.Index {
			e.flexible[row] = e.flexible[row] || !s.Integer
		}
	}
	e.chooseColumns(0, 0, 0, cmp.Or(m.Fixed.MaxColumns, math.MaxInt), 0)
	if math.IsInf(e.best, 1) {
		return math.NaN()
	}
	return m.sign() * e.best * m.unit()
}

type enumeration struct {
	*Model
	activity []float64
	// flexible marks the rows that hold a continuous static.
	flexible []bool
	best     float64
}

// chooseColumns extends a solution that has count columns of the block with those from the index next on.
func (e *enumeration) chooseColumns(block, next, count, room int, cost float64) {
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
		e.chooseColumns(block, k, count+1, room-1, cost+e.sign()*c.Cost)
		c.Rows.AddTo(e.activity, -1)
	}
}

func (e *enumeration) chooseIntegers(i int, cost float64) {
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
		e.chooseIntegers(i+1, cost+e.sign()*s.Cost*value)
		s.Rows.AddTo(e.activity, -value)
	}
}

// finish checks the rows, and puts each continuous static at the better end of the interval that they leave it.
func (e *enumeration) finish(cost float64) {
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
			a, b := (lower-e.activity[i])/s.Rows.At(k), (upper-e.activity[i])/s.Rows.At(k)
			s.Lower, s.Upper = max(s.Lower, min(a, b)), min(s.Upper, max(a, b))
		}
		switch price := e.sign() * s.Cost; {
		case s.Lower > s.Upper:
			return
		case price > 0:
			cost += price * s.Lower
		case price < 0:
			cost += price * s.Upper
		}
	}
	e.best = min(e.best, cost)
}

// Relaxation solves the linear program over all columns at once. It returns
// the optimum in the model's Unit, or NaN if there is no solution.
func (m *Model) Relaxation() (value float64, err error) {
	var (
		rows    []lp.Row
		columns []lp.Column
	)
	for _, row := range m.Fixed.Rows {
		lower, upper := boundsOf(row)
		rows = append(rows, lp.Row{Lower: lower, Upper: upper})
	}
	scale := m.sign() / m.dearest()
	for _, s := range m.Fixed.Statics {
		if s.Integer {
			s.Lower, s.Upper = math.Ceil(s.Lower), math.Floor(s.Upper)
		}
		if s.Lower > s.Upper {
			return math.NaN(), nil
		}
		columns = append(columns, lp.Column{Cost: scale * s.Cost, Lower: s.Lower, Upper: s.Upper, Entries: s.Rows})
	}
	counts, total := make([]lp.Row, len(m.Columns)), lp.Row{Upper: cmp.Or(float64(m.Fixed.MaxColumns), math.Inf(1))}
	for j, list := range m.Columns {
		counts[j].Lower, counts[j].Upper = float64(m.Fixed.Blocks[j].Min), float64(m.Fixed.Blocks[j].Max)
		for _, c := range list {
			counts[j].Entries.Index = append(counts[j].Entries.Index, len(columns))
			total.Entries.Index = append(total.Entries.Index, len(columns))
			columns = append(columns, lp.Column{Cost: scale * c.Cost, Upper: math.Inf(1), Entries: c.Rows})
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
