package reduced

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

// The inner engine sees only part of each edit, so it cannot be left to refuse the invalid ones.
// Each check reports whether the edit may go ahead.

func (p *program) require(valid bool, fault func() string) bool {
	if !valid && p.err == nil {
		p.err = fmt.Errorf("lp: %s", fault())
	}
	return p.err == nil
}

func (p *program) checkIndex(kind string, index, count int) bool {
	return p.require(index >= 0 && index < count, func() string { return fmt.Sprintf("there is no %s %d", kind, index) })
}

func (p *program) checkCost(column int, cost float64) bool {
	return p.require(!notFinite(cost), func() string { return fmt.Sprintf("column %d has cost %v", column, cost) })
}

func (p *program) checkBounds(kind string, index int, lower, upper float64) bool {
	return p.require(lower <= upper && !math.IsInf(lower, 1) && !math.IsInf(upper, -1),
		func() string { return fmt.Sprintf("%s %d has bounds [%v, %v]", kind, index, lower, upper) })
}

func (p *program) checkEntries(kind string, index int, v lp.Vector, size int) bool {
	valid := (v.Value == nil || len(v.Value) == len(v.Index)) && !slices.ContainsFunc(v.Value, notFinite) &&
		(ascendBelow(v.Index, size) || ascendBelow(slices.Sorted(slices.Values(v.Index)), size))
	return p.require(valid, func() string {
		return fmt.Sprintf("%s %d needs distinct indices below %d, each with a finite value, but has %v", kind, index, size, v)
	})
}

func (p *program) checkDeletion(kind string, indices []int, count int) bool {
	return p.require(ascendBelow(indices, count),
		func() string {
			return fmt.Sprintf("the %ss to delete, %v, must ascend and be below %d", kind, indices, count)
		})
}

func (p *program) checkBasis(basis lp.Basis) bool {
	return p.require(len(basis.Rows) == len(p.rows) && len(basis.Columns) == len(p.columns), func() string {
		return fmt.Sprintf("a basis of %d rows and %d columns, for a program of %d and %d",
			len(basis.Rows), len(basis.Columns), len(p.rows), len(p.columns))
	})
}

func ascendBelow(indices []int, size int) bool {
	last := -1
	for _, i := range indices {
		if i <= last {
			return false
		}
		last = i
	}
	return last < size
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
