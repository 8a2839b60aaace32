package sector

import (
	"math"
	"slices"
	"sort"

	"github.com/branchprice/bp/framework"
)

// priceQuantities adds the duals of the model's own quantities to a problem.
func (m *Model) priceQuantities(request *framework.Request, p *Problem) {
	block, rewarded := request.Block, false
	for _, priced := range request.Quantities {
		switch q := priced.Quantity; {
		case priced.Dual == 0:
		case q.Family == tripleFamily:
			m.priceTriple(tripleOf(q), priced.Dual, p)
		case q.Family == radiusFamily:
			if q.J >= 0 && q.J != block {
				continue
			}
			limit := distanceOf(q.I)
			for k := range p.Penalty {
				if p.Tree.Distance[k] > limit {
					p.Penalty[k] -= priced.Dual
				}
			}
			rewarded = rewarded || priced.Dual > 0
		case m.distance(block, q.I) > distanceOf(q.J):
		case q.Family == centersFamily:
			p.Profit[0] += priced.Dual
		case q.Family == servedFamily:
			p.Profit[m.nodes[block][q.I]] += priced.Dual
		}
	}
	if rewarded {
		// A sector may pay for a radius beyond its farthest member, so that penalties never fall with distance.
		least := math.Inf(1)
		for _, k := range slices.Backward(m.nodesByDistance(block)) {
			if p.Penalty[k] < least {
				least = p.Penalty[k]
			}
			p.Penalty[k] = least
		}
	}
}

func (m *Model) nodesByDistance(center int) []int16 {
	return m.byDistance[center]()
}

// Complete implements [framework.Completer]: it pads a sector to the radius that its pricing problem charged for.
func (m *Model) Complete(request *framework.Request, s Sector) Sector {
	isReward := func(q framework.PricedQuantity) bool { return q.Dual > 0 && q.Quantity.Family == radiusFamily }
	if !slices.ContainsFunc(request.Quantities, isReward) {
		return s
	}
	if _, err := m.cost(request.Block, s); err != nil {
		return s // for Describe to report
	}
	penalty := func(radius float64) float64 {
		sum := request.CostWeight * radius
		for _, priced := range request.Quantities {
			if q := priced.Quantity; q.Family == radiusFamily && (q.J < 0 || q.J == s.Center) && radius > distanceOf(q.I) {
				sum -= priced.Dual
			}
		}
		return sum
	}
	radius, distance, nodes := m.Radius(s), m.net.Trees[s.Center].Distance, m.nodesByDistance(s.Center)
	least := penalty(radius)
	for _, priced := range request.Quantities {
		limit := distanceOf(priced.Quantity.I)
		if !isReward(priced) || limit < radius {
			continue
		}
		if at := sort.Search(len(nodes), func(i int) bool { return distance[nodes[i]] > limit }); at < len(nodes) {
			if beyond := distance[nodes[at]]; penalty(beyond) < least {
				s.padded, least = beyond, penalty(beyond)
			}
		}
	}
	return s
}
