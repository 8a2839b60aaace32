package sector

import (
	"math"

	"github.com/branchprice/bp/framework"
)

// togetherFamily counts the sectors that hold both vertex I and vertex J. Under Partition, a branch on it is that of Ryan and
// Foster (1981): the two are together or apart. It names no centre, which also suits Diameter, where many centres give one sector the same cost.
const togetherFamily = "together"

// branchesOnPairs reports whether the model gains from togetherFamily.
func (m *Model) branchesOnPairs() bool { return m.net.Partition || m.objective == Diameter }

// pricePair adds the dual of a pair to a problem. A reward for both vertices is half of it for each, less that half for just one.
func pricePair(b *Ball, q framework.Quantity, dual float64, p *Problem) {
	first, second := int32(b.Node(q.I)), int32(b.Node(q.J))
	if first < 0 || second < 0 {
		return
	}
	if dual < 0 {
		p.Triples = append(p.Triples, Triple{Nodes: [3]int32{first, second, -1}, Penalty: -dual})
		return
	}
	p.Profit[first] += dual / 2
	p.Profit[second] += dual / 2
	p.Pairs = append(p.Pairs, Pair{Nodes: [2]int32{first, second}, Penalty: dual / 2})
}

// splitPairs pairs each of n vertices with the earlier one whose count of shared sectors is nearest to a half.
func splitPairs(solution framework.Solution[Sector], n int) (pairs []framework.Quantity) {
	holders, together := make([][]framework.Use[Sector], n), make([]float64, n)
	for _, use := range solution.Columns {
		for _, v := range use.Column.Vertices {
			holders[v] = append(holders[v], use)
		}
	}
	for v := range n {
		for _, use := range holders[v] {
			for _, u := range use.Column.Vertices {
				if u >= v {
					break
				}
				together[u] += use.Weight
			}
		}
		partner, nearest := -1, 0.49
		for _, use := range holders[v] {
			for _, u := range use.Column.Vertices {
				if miss := math.Abs(together[u] - 0.5); miss < nearest || miss == nearest && u < partner {
					partner, nearest = u, miss
				}
			}
		}
		if partner >= 0 {
			pairs = append(pairs, framework.Quantity{Family: togetherFamily, I: partner, J: v})
		}
		forget(together, holders[v])
	}
	return pairs
}
