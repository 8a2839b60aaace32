package sectormip

import (
	"fmt"
	"math/bits"

	"github.com/branchprice/bp/framework/lp"
)

const (
	// Tolerance is the mip_feasibility_tolerance under which an excess of 1 shows in a row of rowBits.
	Tolerance = 1e-7
	// rowBits is the width of the largest capacity that is stated in one row.
	rowBits = 20
	// digitBits is the width of each further row.
	digitBits = 12
)

// addCapacity keeps a block within capacity r.
func (b *Builder) addCapacity(block Block, r int, demand []int64, capacity int64) {
	amounts := make([]int64, block.Tree.Len())
	for k, v := range block.Tree.Vertex {
		amounts[k] = min(demand[v], capacity+1)
	}
	b.addWideRow(block, "load", "", r, amounts, capacity)
}

// AddMinimums has a block reach the minimum of each resource, unless its centre is closed.
func (b *Builder) AddMinimums(block Block, demand [][]int64, minimum []int64) {
	for r, least := range minimum {
		if demand[r][block.Tree.Center()] >= least {
			continue
		}
		amounts := make([]int64, block.Tree.Len())
		for k, v := range block.Tree.Vertex {
			amounts[k] = -min(demand[r][v], least)
		}
		amounts[0] += least
		b.addWideRow(block, "minimum", "min", r, amounts, 0)
	}
}

// addWideRow keeps the amounts of a block's nodes, which are of resource r, to a sum of at most a limit.
// The row is named after its kind, and the names of its lower digits start with a prefix.
//
// A solver cannot tell 2^60 + 1 from 2^60, so a row of large numbers is stated as in
// long addition: a row for each digit, with a whole carry into the next. The
// rows add up to the plain one, and as a carry may fall to −1, they have its
// linear relaxation too. Only the last digit of a negative number is negative.
func (b *Builder) addWideRow(block Block, kind, prefix string, r int, amounts []int64, limit int64) {
	t := block.Tree
	width := bits.Len64(uint64(limit))
	for _, amount := range amounts {
		width = max(width, bits.Len64(uint64(max(amount, -amount))))
	}
	carry := -1
	for shift, place := 0, 1; ; place++ {
		size := min(digitBits, width-rowBits-shift)
		last := size <= 0
		digit := func(amount int64) float64 {
			if last {
				return float64(amount >> shift)
			}
			return float64(amount >> shift & (1<<size - 1))
		}
		var load lp.Vector
		add := func(column int, value float64) {
			load.Index, load.Value = append(load.Index, column), append(load.Value, value)
		}
		for k, amount := range amounts {
			if part := digit(amount); part != 0 {
				add(block.First+k, part)
			}
		}
		if carry >= 0 {
			add(carry, 1)
		}
		if last {
			if len(load.Index) > 0 {
				b.Constraint(b.Name(kind, r+1, t.Center()), AtMost(load, digit(limit)))
			}
			return
		}
		carry = b.Variable(b.Name(fmt.Sprint(prefix, "carry", place), r+1, t.Center()), lp.Column{Lower: -1, Upper: float64(t.Len())}, true)
		add(carry, -float64(int64(1)<<size))
		b.Constraint(b.Name(fmt.Sprint(prefix, "digit", place), r+1, t.Center()), AtMost(load, digit(limit)))
		shift += size
	}
}
