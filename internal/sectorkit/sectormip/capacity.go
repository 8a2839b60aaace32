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
//
// A solver cannot tell 2^60 + 1 from 2^60, so a large capacity is stated as in
// long addition: a row for each digit, with a whole carry into the next. The
// rows add up to the plain one, and as a carry may fall to −1, they have its
// linear relaxation too.
func (b *Builder) addCapacity(block Block, r int, demand []int64, capacity int64) {
	t := block.Tree
	width := bits.Len64(uint64(capacity))
	for _, v := range t.Vertex {
		width = max(width, bits.Len64(uint64(min(demand[v], capacity+1))))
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
		for k, v := range t.Vertex {
			if amount := digit(min(demand[v], capacity+1)); amount > 0 {
				add(block.First+k, amount)
			}
		}
		if carry >= 0 {
			add(carry, 1)
		}
		if last {
			if len(load.Index) > 0 {
				b.Constraint(b.Name("load", r+1, t.Center()), AtMost(load, digit(capacity)))
			}
			return
		}
		carry = b.Variable(b.Name(fmt.Sprint("carry", place), r+1, t.Center()), lp.Column{Lower: -1, Upper: float64(t.Len())}, true)
		add(carry, -float64(int64(1)<<size))
		b.Constraint(b.Name(fmt.Sprint("digit", place), r+1, t.Center()), AtMost(load, digit(capacity)))
		shift += size
	}
}
