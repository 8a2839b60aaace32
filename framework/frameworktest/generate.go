package frameworktest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Generate returns a model from [General], [Covering], [CuttingStock] or [FacilityLocation]. Its costs may be
// multiplied by a million or by a ten-thousandth, and the model may promise that its costs are whole.
func Generate(seed uint64) *Model {
	kinds := []func(uint64) *Model{General, Covering, CuttingStock, General, FacilityLocation, Covering}
	m := kinds[seed%uint64(len(kinds))](seed)
	r := newRandom(^seed)
	continuous := slices.ContainsFunc(m.Fixed.Statics, func(s framework.Static) bool { return !s.Integer })
	switch r.IntN(5) {
	case 0:
		return m.Scaled(1e6)
	case 1:
		return m.Scaled(1e-4)
	case 2:
		m.Fixed.Integral = !continuous
	case 3:
		m.Fixed.Integral = !continuous
		m.Fixed.Unit = 0.01
	}
	return m
}

// Scaled returns a copy with every cost multiplied by a positive factor, and without the promise that costs are whole.
func (m *Model) Scaled(factor float64) *Model {
	scaled := m.clone()
	scaled.Fixed.Integral = false
	for i := range scaled.Fixed.Statics {
		scaled.Fixed.Statics[i].Cost *= factor
	}
	for _, list := range scaled.Columns {
		for k := range list {
			list[k].Cost *= factor
		}
	}
	return scaled
}

// clone copies all but the vectors.
func (m *Model) clone() *Model {
	c := &Model{Fixed: m.Fixed}
	c.Fixed.Rows, c.Fixed.Statics, c.Fixed.Blocks = slices.Clone(m.Fixed.Rows), slices.Clone(m.Fixed.Statics), slices.Clone(m.Fixed.Blocks)
	for _, list := range m.Columns {
		c.Columns = append(c.Columns, slices.Clone(list))
	}
	return c
}

// CuttingStock returns a model with one block of identical rolls, whose columns are the patterns with no room to spare.
func CuttingStock(seed uint64) *Model {
	r := newRandom(seed)
	m := &Model{Fixed: framework.Master{NonNegative: true}}
	length := r.between(9, 12)
	widths := r.dense(2+r.IntN(3), 3, 7)
	for range widths {
		m.Fixed.Rows = append(m.Fixed.Rows, framework.Row{RHS: r.between(1, 4)})
	}
	var (
		patterns []framework.Description
		cut      func(pieces []float64, left float64)
	)
	cut = func(pieces []float64, left float64) {
		if i := len(pieces); i < len(widths) {
			for n := 0.0; n*widths[i] <= left; n++ {
				cut(append(pieces, n), left-n*widths[i])
			}
		} else if left < slices.Min(widths) && len(patterns) < 12 {
			patterns = append(patterns, framework.Description{Cost: 5 + left, Rows: sparse(pieces)})
		}
	}
	cut(nil, length)
	m.addBlock(framework.Block{Max: 4 + r.IntN(3)}, patterns)
	return m
}

// FacilityLocation returns a model in which an integer static opens each facility, a
// column is a set of customers that it serves, and a continuous static buys what a customer lacks.
func FacilityLocation(seed uint64) *Model {
	r := newRandom(seed)
	m := &Model{Fixed: framework.Master{NonNegative: true}}
	customers := 3 + r.IntN(3)
	facilities := 2 + r.IntN(2)
	demands := r.dense(customers, 1, 4)
	for i, demand := range demands {
		m.Fixed.Rows = append(m.Fixed.Rows, framework.Row{RHS: demand - r.between(0, 1)/2})
		m.Fixed.Statics = append(m.Fixed.Statics, framework.Static{Cost: r.between(4, 15), Upper: math.Inf(1), Rows: lp.Vector{Index: []int{i}}})
	}
	for range facilities {
		capacityRow := len(m.Fixed.Rows)
		distances := r.dense(customers, 0, 6)
		m.Fixed.Rows = append(m.Fixed.Rows, framework.Row{Sense: framework.AtMost})
		m.Fixed.Statics = append(m.Fixed.Statics, framework.Static{
			Cost: r.between(3, 12), Upper: 1, Integer: true, Rows: lp.Vector{Index: []int{capacityRow}, Value: []float64{-r.between(4, 8)}},
		})
		var list []framework.Description
		for _, served := range r.points(7, customers, 1) {
			rows := make([]float64, capacityRow+1)
			for i, x := range served {
				rows[i] = x * demands[i]
				rows[capacityRow] += x * demands[i]
			}
			list = append(list, framework.Description{Cost: sparse(served).Dot(distances), Rows: sparse(rows), Variables: sparse(served)})
		}
		m.addBlock(framework.Block{Max: 1}, list)
	}
	return m
}

// Covering returns a set covering or partitioning model. Its 0/1 columns and many ties make it degenerate.
func Covering(seed uint64) *Model {
	r := newRandom(seed)
	m := &Model{Fixed: framework.Master{Rows: make([]framework.Row, 5+r.IntN(5)), NonNegative: true, MaxColumns: []int{0, 3, 4}[r.IntN(3)]}}
	partitioned := r.IntN(3) * len(m.Fixed.Rows) / 2
	for i := range m.Fixed.Rows {
		m.Fixed.Rows[i].RHS = 1
		if i < partitioned {
			m.Fixed.Rows[i].Sense = framework.Exactly
		}
	}
	for range 4 {
		var list []framework.Description
		for _, members := range r.points(9, len(m.Fixed.Rows), 1) {
			set := sparse(members)
			list = append(list, framework.Description{Cost: float64(len(set.Index)) + r.between(0, 5), Rows: set, Variables: set})
		}
		m.addBlock(framework.Block{Max: 1}, list)
	}
	return m
}

// General returns a model with any of the master's features: rows of every sense, coefficients and costs of
// both signs, statics, blocks that must be used or may be used often, variables above 1, MaxColumns and
// maximisation. Some of these models have no solution.
func General(seed uint64) *Model {
	r := newRandom(seed)
	m := &Model{Fixed: framework.Master{Maximize: r.IntN(2) == 0, Rows: make([]framework.Row, 1+r.IntN(5))}}
	// The right-hand sides lie near the activity of one point, so that most models have a solution.
	activity := make([]float64, len(m.Fixed.Rows))
	used := 0
	for j := range 1 + r.IntN(4) {
		block := framework.Block{Max: []int{1, 1, 1, 1, 1, 1, 0, 2, 2, 3}[r.IntN(10-j)]}
		if r.IntN(3) == 0 {
			block.Min = r.IntN(block.Max + 1)
		}
		var list []framework.Description
		for _, variables := range r.points(r.IntN(8), 3, r.between(1, 3)) {
			list = append(list, framework.Description{Cost: r.between(-9, 20), Rows: sparse(r.dense(len(activity), -2, 3)), Variables: sparse(variables)})
		}
		for n := block.Min + r.IntN(block.Max-block.Min+1); n > 0 && len(list) > 0; n-- {
			list[r.IntN(len(list))].Rows.AddTo(activity, 1)
			used++
		}
		m.addBlock(block, list)
	}
	for i := range r.IntN(4) {
		s := r.static(i, len(activity), m.sign())
		s.Rows.AddTo(activity, math.Ceil(s.Lower))
		m.Fixed.Statics = append(m.Fixed.Statics, s)
	}
	for i := range m.Fixed.Rows {
		sense := framework.Sense(r.IntN(5) / 2)
		slack := []float64{0, 0, 0, 0, 1, 1, 2, 0.5, 1.5, -1}[r.IntN(10)]
		m.Fixed.Rows[i] = framework.Row{Sense: sense, RHS: activity[i] + slack*[]float64{-1, 1, r.between(0, 1)}[sense]}
	}
	if r.IntN(3) == 0 {
		m.Fixed.MaxColumns = max(1, used+r.IntN(3)-1)
	}
	return m
}

// static returns the i-th static of a general model. Only the first two can be continuous, and they share no row.
func (r random) static(i, rows int, sign float64) framework.Static {
	s := framework.Static{Cost: r.between(-9, 20), Lower: r.between(-4, 2) / 2, Integer: i > 1 || r.IntN(2) == 0}
	s.Upper = s.Lower + r.between(1, 4)/2
	coefficients := r.dense(rows, -3, 3)
	if !s.Integer {
		for row := i; row < rows; row += 2 {
			coefficients[row] = 0
		}
		if sign*s.Cost >= 0 && r.IntN(2) == 0 {
			s.Upper = math.Inf(1)
		}
	}
	s.Rows = sparse(coefficients)
	return s
}

func (m *Model) addBlock(block framework.Block, columns []framework.Description) {
	m.Fixed.Blocks = append(m.Fixed.Blocks, block)
	m.Columns = append(m.Columns, columns)
}

type random struct{ *rand.Rand }

func newRandom(seed uint64) random { return random{rand.New(rand.NewPCG(seed, 1))} }

// between returns a whole number from lower to upper.
func (r random) between(lower, upper int) float64 { return float64(lower + r.IntN(upper-lower+1)) }

func (r random) dense(size, lower, upper int) []float64 {
	v := make([]float64, size)
	for i := range v {
		v[i] = r.between(lower, upper)
	}
	return v
}

// points returns at most n different vectors of whole numbers from 0 to upper, most of them 0.
func (r random) points(n, size int, upper float64) (points [][]float64) {
	for range n {
		point := r.dense(size, 1, int(upper))
		for i := range point {
			if r.IntN(5) < 3 {
				point[i] = 0
			}
		}
		if !slices.ContainsFunc(points, func(other []float64) bool { return slices.Equal(point, other) }) {
			points = append(points, point)
		}
	}
	return points
}

// sparse leaves out the zeros, and the values too if all others are 1.
func sparse(dense []float64) (v lp.Vector) {
	for i, value := range dense {
		if value != 0 {
			v.Index = append(v.Index, i)
			v.Value = append(v.Value, value)
		}
	}
	if !slices.ContainsFunc(v.Value, func(value float64) bool { return value != 1 }) {
		v.Value = nil
	}
	return v
}
