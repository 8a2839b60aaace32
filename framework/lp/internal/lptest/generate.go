package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/branchprice/bp/framework/lp"
)

// Seeded returns the random source for a seed.
func Seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// Random returns a program with every kind of bound on its rows and columns,
// which is often infeasible or unbounded. Its numbers are small multiples of
// a half, so that its status does not hang on a tolerance.
func Random(r *rand.Rand, rows, columns int) *Program {
	p := &Program{}
	for range rows {
		lower, upper := randomBounds(r, randomInteger(r, 3))
		p.Rows = append(p.Rows, lp.Row{Lower: lower, Upper: upper})
	}
	for range columns {
		lower, upper := randomBounds(r, randomInteger(r, 2))
		p.Columns = append(p.Columns, lp.Column{Cost: randomInteger(r, 5), Lower: lower, Upper: upper, Entries: randomVector(r, rows)})
	}
	return p
}

// Solvable returns a program like [Random]'s that has an optimum: it is built
// around a feasible point and a feasible dual point.
func Solvable(r *rand.Rand, rows, columns int) *Program {
	p := &Program{}
	activities := make([]float64, rows)
	for range columns {
		value := randomInteger(r, 3)
		lower, upper := randomBounds(r, value)
		entries := randomVector(r, rows)
		entries.AddTo(activities, value)
		p.Columns = append(p.Columns, lp.Column{Lower: lower, Upper: upper, Entries: entries})
	}
	duals := make([]float64, rows)
	for i, activity := range activities {
		lower, upper := randomBounds(r, activity)
		p.Rows = append(p.Rows, lp.Row{Lower: lower, Upper: upper})
		duals[i] = randomPrice(r, lower, upper)
	}
	for j, column := range p.Columns {
		p.SetCost(j, column.Entries.Dot(duals)+randomPrice(r, column.Lower, column.Upper))
	}
	return p
}

// BadlyScaled returns a [Solvable] program whose rows differ in scale by up to seven orders of magnitude.
func BadlyScaled(r *rand.Rand, rows, columns int) *Program {
	p := Solvable(r, rows, columns)
	scales := make([]float64, rows)
	for i, row := range p.Rows {
		scales[i] = math.Ldexp(1, r.IntN(25)-12) // a power of two keeps the planted points exact
		p.SetRowBounds(i, row.Lower*scales[i], row.Upper*scales[i])
	}
	for j, column := range p.Columns {
		var scaled lp.Vector
		for k, i := range column.Entries.Index {
			appendEntry(&scaled, i, column.Entries.At(k)*scales[i])
		}
		p.Columns[j].Entries = scaled
	}
	return p
}

// Covering returns a degenerate set covering program, with many equal costs.
// Beyond the given columns it has an expensive column for each row, which keeps the program feasible.
func Covering(r *rand.Rand, rows, columns int) *Program {
	p := &Program{}
	for i := range rows {
		p.Rows = append(p.Rows, lp.Row{Lower: 1, Upper: inf})
		p.Columns = append(p.Columns, lp.Column{Cost: 20, Upper: inf, Entries: lp.Vector{Index: []int{i}}})
	}
	for range columns {
		p.Columns = append(p.Columns, randomSet(r, rows))
	}
	return p
}

// Partitioning returns a [Covering] program whose rows are equations.
func Partitioning(r *rand.Rand, rows, columns int) *Program {
	p := Covering(r, rows, columns)
	for i := range p.Rows {
		p.SetRowBounds(i, 1, 1)
	}
	return p
}

// Assignment returns an assignment program: one row is redundant, and half of every basis is at zero.
func Assignment(r *rand.Rand, size int) *Program {
	p := &Program{}
	for i := range size {
		p.Rows = append(p.Rows, lp.Row{Lower: 1, Upper: 1}, lp.Row{Lower: 1, Upper: 1})
		for j := range size {
			p.Columns = append(p.Columns, lp.Column{Cost: float64(r.IntN(4)), Upper: inf, Entries: lp.Vector{Index: []int{2 * i, 2*j + 1}}})
		}
	}
	return p
}

// packing returns a dense program with real numbers, which has one optimal basis and needs many pivots.
func packing(r *rand.Rand, rows, columns int) *Program {
	p := &Program{}
	for range rows {
		p.Rows = append(p.Rows, lp.Row{Lower: -inf, Upper: 10 + r.Float64()})
	}
	for range columns {
		column := lp.Column{Upper: inf}
		for _, i := range r.Perm(rows)[:rows/3] {
			value := 0.1 + r.Float64()
			appendEntry(&column.Entries, i, value)
			column.Cost -= value * (1 + r.Float64()/10)
		}
		p.Columns = append(p.Columns, column)
	}
	return p
}

func randomSet(r *rand.Rand, rows int) lp.Column {
	members := r.Perm(rows)[:min(rows, 2+r.IntN(7))]
	return lp.Column{Cost: float64(1 + len(members)/2 + r.IntN(2)), Upper: inf, Entries: lp.Vector{Index: members}}
}

func randomInteger(r *rand.Rand, limit int) float64 { return float64(r.IntN(2*limit+1) - limit) }

// randomBounds returns bounds of any kind that hold value, often with no room to spare.
func randomBounds(r *rand.Rand, value float64) (lower, upper float64) {
	lower, upper = value-float64(r.IntN(4)), value+float64(r.IntN(4))
	switch r.IntN(10) {
	case 0:
		return -inf, inf
	case 1:
		return value, value
	case 2, 3, 4:
		return lower, inf
	case 5, 6:
		return -inf, upper
	}
	return lower, upper
}

// randomPrice returns a dual or reduced cost whose sign the bounds allow.
func randomPrice(r *rand.Rand, lower, upper float64) float64 {
	price := randomInteger(r, 3)
	if price > 0 && lower == -inf || price < 0 && upper == inf {
		return 0
	}
	return price
}

// randomVector returns a few entries in any order: all ones, or any numbers, explicit zeros among them.
func randomVector(r *rand.Rand, size int) lp.Vector {
	v := lp.Vector{Index: r.Perm(size)[:r.IntN(min(size, 6)+1)]}
	if r.IntN(4) > 0 {
		for range v.Index {
			v.Value = append(v.Value, randomInteger(r, 6)/2)
		}
	}
	return v
}
