package depthfirst

import (
	"math/bits"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// coarsest is the least width of a rounded table, for each stop.
const coarsest = 3

// table bounds what the stops from each one on can add, with one capacity kept exactly
// and the others relaxed. It sees that items are whole, which multipliers alone cannot.
type table struct {
	resource   int
	multiplier float64
	// cells[k*width+c] is for stop k with a room of c<<shift. Weights are rounded down likewise, which keeps all that fits.
	shift int
	cells []float64
	width int
}

// fillTables makes one of up to so many cells for each resource, unless it would be too coarse to help.
func (o *Oracle) fillTables(multipliers []float64, cells int64) {
	o.tables = o.tables[:0]
	for r, room := range o.room {
		shift := bits.Len64(uint64(room / (cells/int64(len(o.stops)) + 1)))
		if shift > 0 && room>>shift < int64(coarsest*len(o.stops)) {
			continue
		}
		o.tables = knapsack.Extend(o.tables)
		t := &o.tables[len(o.tables)-1]
		t.resource, t.multiplier, t.shift, t.width = r, multipliers[r], shift, int(room>>shift)+1
		t.cells = knapsack.Resize(t.cells, t.width*len(o.stops))
		row := func(k int) []float64 { return t.cells[k*t.width:][:t.width] }
		clear(row(len(o.stops) - 1))
		for k := len(o.stops) - 2; k >= 0; k-- {
			s, exact := &o.stops[k], o.weights[k*len(o.room)+r]
			weight := int(min(exact>>shift, int64(t.width)))
			into, skip := row(k), row(int(s.end))
			copy(into[:weight], skip)
			maxPlus(into[weight:], skip[weight:], row(k+1), s.profit-s.cost+t.multiplier*float64(exact))
		}
		o.work += int64(len(t.cells) / 64)
		o.watch.Count(len(t.cells) / 64)
	}
}

// maxPlus sets into to the larger of skip, and take plus profit.
func maxPlus(into, skip, take []float64, profit float64) {
	for c := maxPlusFast(into, skip, take, profit); c < len(into); c++ {
		into[c] = larger(skip[c], take[c]+profit)
	}
}
