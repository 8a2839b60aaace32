package highs

import "github.com/branchprice/bp/framework/lp"

// additions collects new rows, or new columns, in the arrays that HiGHS takes.
type additions struct {
	cost, lower, upper []float64
	starts, index      []int32
	value              []float64
}

func (a *additions) add(cost, lower, upper float64, entries lp.Vector) {
	a.cost = append(a.cost, cost)
	a.lower = append(a.lower, lower)
	a.upper = append(a.upper, upper)
	a.starts = append(a.starts, int32(len(a.index)))
	for k, i := range entries.Index {
		a.index = append(a.index, int32(i))
		a.value = append(a.value, entries.At(k))
	}
}

func (a *additions) sendAsRows(in *instance) {
	if len(a.starts) > 0 {
		in.check("add rows, which may hold too large a number",
			in.c.addRows(in.h, int32(len(a.starts)), a.lower, a.upper, int32(len(a.index)), a.starts, a.index, a.value))
		a.reset()
	}
}

func (a *additions) sendAsColumns(in *instance) {
	if len(a.starts) > 0 {
		in.check("add columns, which may hold too large a number",
			in.c.addColumns(in.h, int32(len(a.starts)), a.cost, a.lower, a.upper, int32(len(a.index)), a.starts, a.index, a.value))
		a.reset()
	}
}

func (a *additions) reset() {
	*a = additions{a.cost[:0], a.lower[:0], a.upper[:0], a.starts[:0], a.index[:0], a.value[:0]}
}

// changes collects a pair of new bounds, or one new cost, for some indices. The last change of an index wins.
type changes struct {
	index         []int32
	first, second []float64
	slots         []int // by index: 1 + its place in the slices above, or 0
}

func (c *changes) put(index int, first, second float64) {
	if index >= len(c.slots) {
		c.slots = append(c.slots, make([]int, index+1-len(c.slots))...)
	}
	if slot := c.slots[index]; slot > 0 {
		c.first[slot-1], c.second[slot-1] = first, second
		return
	}
	c.index = append(c.index, int32(index))
	c.first = append(c.first, first)
	c.second = append(c.second, second)
	c.slots[index] = len(c.index)
}

func (c *changes) count() int32 { return int32(len(c.index)) }

func (c *changes) reset() {
	for _, index := range c.index {
		c.slots[index] = 0
	}
	c.index = c.index[:0]
	c.first = c.first[:0]
	c.second = c.second[:0]
}

// pending holds the edits that HiGHS has not seen yet: each call costs it a
// pass over the program, whatever the size of the edit.
type pending struct {
	rows, columns                  additions // at most one of them holds anything
	rowBounds, columnBounds, costs changes
}

func (p *pending) send(in *instance) {
	p.rows.sendAsRows(in)
	p.columns.sendAsColumns(in)
	if c := &p.rowBounds; c.count() > 0 {
		in.check("change the bounds of rows", in.c.changeRowBounds(in.h, c.count(), c.index, c.first, c.second))
		c.reset()
	}
	if c := &p.columnBounds; c.count() > 0 {
		in.check("change the bounds of columns", in.c.changeColumnBounds(in.h, c.count(), c.index, c.first, c.second))
		c.reset()
	}
	if c := &p.costs; c.count() > 0 {
		in.check("change costs", in.c.changeCosts(in.h, c.count(), c.index, c.first))
		c.reset()
	}
}
