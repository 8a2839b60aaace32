package framework

import (
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// restrictions are what a node adds to the problem. Their slices are shared, and never changed.
type restrictions struct {
	decisions, cuts []Decision
	// fixings is nil, or holds what reduced costs have shown for each block.
	fixings []*fixing
}

// region is the part of the problem that some restrictions and some fixed columns leave.
type region struct {
	*program
	restrictions
	// fixed are the columns that a dive has put into the solution. All bounds below are net of them.
	fixed     []*column
	fixedCost float64

	// rows are laid out as in Round.Duals.
	rows []Range
	// measured holds the decision or cut of each row between the model's and that of MaxColumns.
	measured   []Decision
	quantities []Quantity
	statics    []Range
	blocks     []Block
	limits     [][]Limit
	pairs      []Pair
	// maxColumns is always finite.
	maxColumns int
}

func newRegion(p *program, given restrictions, fixed []*column) *region {
	r := &region{
		program: p, restrictions: given, fixed: fixed,
		rows:   make([]Range, 0, len(p.Rows)+len(given.decisions)+len(given.cuts)+1+len(p.Blocks)),
		blocks: slices.Clone(p.Blocks), limits: make([][]Limit, len(p.Blocks)), maxColumns: p.MaxColumns,
	}
	for _, row := range p.Rows {
		r.rows = append(r.rows, row.bounds())
	}
	for _, s := range p.Statics {
		if s.Integer {
			s.Lower, s.Upper = math.Ceil(s.Lower), math.Floor(s.Upper)
		}
		r.statics = append(r.statics, Range{s.Lower, s.Upper})
	}
	for _, d := range slices.Concat(given.decisions, given.cuts) {
		r.decide(d)
	}
	for block, f := range given.fixings {
		if f.closed {
			r.blocks[block].Max = 0
		}
		if f.needed {
			r.blocks[block].Min = max(r.blocks[block].Min, 1)
		}
	}
	for _, c := range fixed {
		r.fix(c)
	}
	if p.MaxColumns > 0 {
		r.rows = append(r.rows, Range{math.Inf(-1), float64(r.maxColumns)})
	} else {
		r.rows, r.maxColumns = append(r.rows, Range{math.Inf(-1), math.Inf(1)}), math.MaxInt
	}
	for _, b := range r.blocks {
		row := Range{math.Inf(-1), float64(b.Max)}
		if b.Min > 0 {
			row.Lower = float64(b.Min)
		}
		r.rows = append(r.rows, row)
	}
	return r
}

func (r *region) decide(d Decision) {
	q, allowed := d.Quantity, d.bounds()
	switch q.Family {
	case StaticFamily:
		r.statics[q.I] = Range{max(r.statics[q.I].Lower, allowed.Lower), min(r.statics[q.I].Upper, allowed.Upper)}
	case BlockFamily:
		if b := &r.blocks[q.J]; d.Sense == AtLeast {
			b.Min = max(b.Min, d.Bound)
		} else {
			b.Max = min(b.Max, d.Bound)
		}
	case VariableFamily:
		r.limits[q.J] = append(r.limits[q.J], Limit{q.I, max(0, allowed.Lower), allowed.Upper})
		if allowed.Lower > 0 { // an unused block has every variable at 0
			r.blocks[q.J].Min = 1
		}
	case PairFamily:
		r.decidePair(d)
	default:
		r.rows, r.measured, r.quantities = append(r.rows, allowed), append(r.measured, d), append(r.quantities, q)
	}
}

func (r *region) fix(c *column) {
	shift := func(row int, by float64) { r.rows[row] = Range{r.rows[row].Lower - by, r.rows[row].Upper - by} }
	for k, i := range c.rows.Index {
		shift(i, c.rows.At(k))
	}
	for k, amount := range r.amounts(r.quantities, c, &arena{}) {
		shift(len(r.Rows)+k, amount)
	}
	b := &r.blocks[c.block]
	b.Min, b.Max = max(0, b.Min-1), b.Max-1
	r.maxColumns--
	r.fixedCost += c.cost
}

// linking is the number of rows before that of MaxColumns, and so the index of that row.
func (r *region) linking() int { return len(r.Rows) + len(r.measured) }

func (r *region) blockRow(block int) int { return r.linking() + 1 + block }

// met reports whether a dive may leave out a row that its fixed columns already meet. Only a negative
// entry could break it again, and the solution's check would find that.
func (r *region) met(row int) bool {
	return len(r.fixed) > 0 && len(r.Statics) == 0 && row < r.linking() && r.rows[row].Lower <= 0 && math.IsInf(r.rows[row].Upper, 1)
}

// contradictory reports whether the bounds alone leave no solution.
func (r *region) contradictory() bool {
	room := r.maxColumns
	for _, b := range r.blocks {
		if room -= b.Min; b.Min > b.Max || room < 0 {
			return true
		}
	}
	return room < 0 || slices.ContainsFunc(r.statics, func(s Range) bool { return s.Lower > s.Upper })
}

func (r *region) allows(c *column) bool {
	return r.blocks[c.block].Max > 0 && r.withinLimits(c) && r.fixing(c.block).allows(r.program, c)
}

func (r *region) withinLimits(c *column) bool {
	for _, limit := range r.limits[c.block] {
		if value := c.variable(limit.Variable); value < limit.Lower || value > limit.Upper {
			return false
		}
	}
	for _, pair := range r.pairs {
		if !pair.allows(c) {
			return false
		}
	}
	return true
}

// cutoff is the profit at which a column of the block has a reduced cost of 0.
func (r *region) cutoff(block int, duals []float64) float64 {
	return -duals[r.linking()] - duals[r.blockRow(block)]
}

// arena hands out the memory of short-lived vectors.
type arena struct {
	index          []int
	value, amounts []float64
}

func (a *arena) reset() { a.index, a.value = a.index[:0], a.value[:0] }

// entries returns a column's coefficients in all rows.
func (r *region) entries(c *column, a *arena) lp.Vector {
	start, first, ones := len(a.index), len(a.value), c.rows.Value == nil
	a.index = append(a.index, c.rows.Index...)
	for k := range c.rows.Index {
		a.value = append(a.value, c.rows.At(k))
	}
	for k, value := range r.amounts(r.quantities, c, a) {
		if value != 0 {
			a.index, a.value, ones = append(a.index, len(r.Rows)+k), append(a.value, value), ones && value == 1
		}
	}
	a.index, a.value = append(a.index, r.linking(), r.blockRow(c.block)), append(a.value, 1, 1)
	if ones {
		a.value = a.value[:first]
		return lp.Vector{Index: slices.Clip(a.index[start:])}
	}
	return lp.Vector{Index: slices.Clip(a.index[start:]), Value: slices.Clip(a.value[first:])}
}

// amounts returns what a column adds to some of the model's quantities. They hold until the arena's next use.
func (p *program) amounts(quantities []Quantity, c *column, a *arena) []float64 {
	if len(quantities) == 0 {
		return nil
	}
	a.amounts = slices.Grow(a.amounts[:0], len(quantities))[:len(quantities)]
	p.measure(quantities, c, a.amounts)
	return a.amounts
}

// profit is that of a column whose cost counts weight times.
func (r *region) profit(c *column, weight float64, duals []float64, a *arena) float64 {
	profit := c.rows.Dot(duals) - weight*c.cost
	for k, amount := range r.amounts(r.quantities, c, a) {
		profit += duals[len(r.Rows)+k] * amount
	}
	return profit
}

// signed returns the nearest dual that the row allows.
func (row Range) signed(dual float64) float64 {
	if dual > 0 && math.IsInf(row.Lower, -1) || dual < 0 && math.IsInf(row.Upper, 1) {
		return 0
	}
	return dual
}
