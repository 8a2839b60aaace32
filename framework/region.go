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

// region is the part of the problem that some restrictions and some fixed columns leave. It never changes.
type region struct {
	program      *program
	restrictions restrictions
	// fixed holds the columns that a dive has put into the solution. All bounds below are net of those columns.
	fixed     []*column
	fixedCost float64

	// rows is laid out like Round.Duals: the model's rows, the measured rows, the row of MaxColumns, and a row for each block.
	rows []Range
	// measured holds the decisions and cuts on a Measurer's quantities, each of which is a row. quantities holds their quantities.
	measured   []Decision
	quantities []Quantity
	statics    []Range
	blocks     []Block
	// limits holds the decisions on the variables of each block.
	limits [][]Limit
	pairs  []Pair
	// maxColumns is math.MaxInt if the model sets no limit.
	maxColumns int
}

func newRegion(p *program, given restrictions, fixed []*column) *region {
	r := &region{
		program:      p,
		restrictions: given,
		fixed:        fixed,
		rows:         make([]Range, 0, len(p.Rows)+len(given.decisions)+len(given.cuts)+1+len(p.Blocks)),
		blocks:       slices.Clone(p.Blocks),
		limits:       make([][]Limit, len(p.Blocks)),
		maxColumns:   p.MaxColumns,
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
		r.applyDecision(d)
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
		r.applyFixedColumn(c)
	}
	r.addCountingRows()
	return r
}

func (r *region) applyDecision(d Decision) {
	q := d.Quantity
	allowed := d.bounds()
	switch q.Family {
	case StaticFamily:
		r.statics[q.I] = Range{max(r.statics[q.I].Lower, allowed.Lower), min(r.statics[q.I].Upper, allowed.Upper)}
	case BlockFamily:
		b := &r.blocks[q.J]
		if d.Sense == AtLeast {
			b.Min = max(b.Min, d.Bound)
		} else {
			b.Max = min(b.Max, d.Bound)
		}
	case VariableFamily:
		r.limits[q.J] = append(r.limits[q.J], Limit{q.I, max(0, allowed.Lower), allowed.Upper})
		if allowed.Lower > 0 { // An unused block has every variable at 0.
			r.blocks[q.J].Min = 1
		}
	case PairFamily: // The count of a pair is either at most 0 or at least 1.
		r.pairs = append(r.pairs, Pair{I: q.I, J: q.J, Together: d.Sense == AtLeast})
	default:
		r.rows = append(r.rows, allowed)
		r.measured = append(r.measured, d)
		r.quantities = append(r.quantities, q)
	}
}

func (r *region) applyFixedColumn(c *column) {
	shift := func(row int, by float64) { r.rows[row] = Range{r.rows[row].Lower - by, r.rows[row].Upper - by} }
	for k, i := range c.rows.Index {
		shift(i, c.rows.At(k))
	}
	for k, amount := range r.amounts(c, &arena{}) {
		shift(r.modelRows()+k, amount)
	}
	b := &r.blocks[c.block]
	b.Min = max(0, b.Min-1)
	b.Max--
	r.maxColumns--
	r.fixedCost += c.cost
}

// addCountingRows adds the row of MaxColumns, and the convexity row of each block.
func (r *region) addCountingRows() {
	total := Range{math.Inf(-1), float64(r.maxColumns)}
	if r.program.MaxColumns == 0 {
		total.Upper = math.Inf(1)
		r.maxColumns = math.MaxInt
	}
	r.rows = append(r.rows, total)
	for _, b := range r.blocks {
		row := Range{math.Inf(-1), float64(b.Max)}
		if b.Min > 0 {
			row.Lower = float64(b.Min)
		}
		r.rows = append(r.rows, row)
	}
}

// modelRows is the number of Master.Rows, and so the index of the first measured row.
func (r *region) modelRows() int { return len(r.program.Rows) }

// firstCut is the index of the row of the first cut. The cuts are the last of the linking rows.
func (r *region) firstCut() int { return r.linking() - len(r.restrictions.cuts) }

// linking is the number of linking rows, and so the index of the row of MaxColumns.
func (r *region) linking() int { return r.modelRows() + len(r.measured) }

func (r *region) blockRow(block int) int { return r.linking() + 1 + block }

// metByFixedColumns reports whether a dive may leave out a row that its fixed columns already meet.
// Only a negative entry could break the row again, and the check of the solution would find that.
func (r *region) metByFixedColumns(row int) bool {
	if len(r.fixed) == 0 || len(r.statics) > 0 || row >= r.linking() {
		return false
	}
	return r.rows[row].Lower <= 0 && math.IsInf(r.rows[row].Upper, 1)
}

// contradictory reports whether the bounds alone leave no solution.
func (r *region) contradictory() bool {
	left := r.maxColumns
	for _, b := range r.blocks {
		left -= b.Min
		if b.Min > b.Max || left < 0 {
			return true
		}
	}
	return left < 0 || slices.ContainsFunc(r.statics, func(s Range) bool { return s.Lower > s.Upper })
}

// allows reports whether a solution of the region may hold a column.
func (r *region) allows(c *column) bool {
	return r.blocks[c.block].Max > 0 && r.withinLimits(c) && r.fixing(c.block).allows(r.program, c)
}

// withinLimits reports whether a column respects the decisions on variables and on pairs.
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

// alike reports whether two columns have the same cost and the same entries in the region's master.
func (r *region) alike(a, b *column) bool {
	return a == b || a.sameDescription(b) && slices.Equal(r.amounts(a, &arena{}), r.amounts(b, &arena{}))
}

// cutoff is the profit at which a column of the block has a reduced cost of 0.
func (r *region) cutoff(block int, duals []float64) float64 {
	return -duals[r.linking()] - duals[r.blockRow(block)]
}

// amounts returns a column's coefficients in the measured rows. They are valid until the arena's next use.
func (r *region) amounts(c *column, a *arena) []float64 { return r.program.amounts(r.quantities, c, a) }

// entries returns a column's coefficients in all rows. They are valid until the arena is reset.
func (r *region) entries(c *column, a *arena) lp.Vector {
	firstIndex, firstValue := len(a.index), len(a.value)
	allOnes := c.rows.Value == nil
	a.index = append(a.index, c.rows.Index...)
	for k := range c.rows.Index {
		a.value = append(a.value, c.rows.At(k))
	}
	for k, amount := range r.amounts(c, a) {
		if amount != 0 {
			a.add(r.modelRows()+k, amount)
			allOnes = allOnes && amount == 1
		}
	}
	a.add(r.linking(), 1)
	a.add(r.blockRow(c.block), 1)
	if allOnes {
		a.value = a.value[:firstValue]
		return lp.Vector{Index: slices.Clip(a.index[firstIndex:])}
	}
	return lp.Vector{Index: slices.Clip(a.index[firstIndex:]), Value: slices.Clip(a.value[firstValue:])}
}

// signed returns the nearest dual that the row allows.
func (row Range) signed(dual float64) float64 {
	if dual > 0 && math.IsInf(row.Lower, -1) || dual < 0 && math.IsInf(row.Upper, 1) {
		return 0
	}
	return dual
}

// arena hands out the memory of short-lived vectors.
type arena struct {
	index          []int
	value, amounts []float64
}

func (a *arena) reset() {
	a.index = a.index[:0]
	a.value = a.value[:0]
}

func (a *arena) add(index int, value float64) {
	a.index = append(a.index, index)
	a.value = append(a.value, value)
}

// single returns a vector with one entry.
func (a *arena) single(index int, value float64) lp.Vector {
	a.add(index, value)
	return lp.Vector{Index: a.index[len(a.index)-1:], Value: a.value[len(a.value)-1:]}
}
