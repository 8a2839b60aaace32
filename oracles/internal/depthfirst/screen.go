package depthfirst

import (
	"math"

	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// dismisses reports whether the centre's last multipliers alone show that no sector exceeds the cutoff. Most problems end so, and
// one pass over the tree is much cheaper than loading them. The pass disregards forced nodes and triples, which can only lower a profit.
func (o *Oracle) dismisses(p *sector.Problem, multipliers []float64) bool {
	if len(p.Penalty) > 0 {
		return false
	}
	t := p.Tree
	o.worth = append(o.worth[:0], p.Profit...)
	worth := o.worth
	for r, multiplier := range multipliers {
		if multiplier == 0 {
			continue
		}
		demand := p.Demand[r]
		for k, v := range t.Vertex[:len(worth)] {
			worth[k] -= multiplier * float64(demand[v])
		}
	}
	for _, k := range p.Forbidden {
		worth[k] = closed
	}
	// magnitude is at least the sum of the magnitudes of the terms of any sum that is kept.
	roomWorth := knapsack.Cost(multipliers, p.Capacity)
	magnitude := roomWorth + math.Abs(worth[0])
	for r, multiplier := range multipliers {
		if multiplier >= 0 {
			continue
		}
		leeway := p.Capacity[r]
		if len(p.Minimum) > 0 {
			leeway -= p.Minimum[r]
		}
		roomWorth -= multiplier * float64(leeway)
		magnitude -= 2 * multiplier * float64(p.Capacity[r])
	}
	parent := t.Parent[:len(worth)]
	for k := len(worth) - 1; k > 0; k-- {
		gain := positivePart(worth[k])
		worth[parent[k]] += gain
		magnitude += gain
	}
	return worth[0]+roomWorth+screenMargin*magnitude <= p.Cutoff
}

// screenMargin is far above the rounding of the pass. A problem that it keeps from being dismissed is merely solved.
const screenMargin = 1e-9

// positivePart is max(x, 0) without a branch.
func positivePart(x float64) float64 {
	bits := math.Float64bits(x)
	return math.Float64frombits(bits &^ uint64(int64(bits)>>63))
}
