package sector

import (
	"math"
	"slices"
	"sort"

	"github.com/branchprice/bp/framework"
)

// priceQuantities adds the duals of the model's own quantities to a problem.
func (m *Model) priceQuantities(b *Ball, request *framework.Request, p *Problem) {
	block, rewarded := request.Block, false
	for _, priced := range request.Quantities {
		switch q := priced.Quantity; {
		case priced.Dual == 0:
		case q.Family == tripleFamily:
			priceTriple(b, tripleOf(q), priced.Dual, priced.Dual, p)
		case q.Family == subsetRowFamily:
			priceTriple(b, tripleOf(q), 0, -priced.Dual, p)
		case q.Family == togetherFamily:
			pricePair(b, q, priced.Dual, p)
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
		case q.Family == centersFamily && m.isWithin(block, q.I, q.J):
			p.Profit[0] += priced.Dual
		case q.Family == servedFamily && b.distance(q.I) <= distanceOf(q.J):
			p.Profit[b.Node(q.I)] += priced.Dual
		}
	}
	if rewarded {
		// A sector may pay for a radius beyond its farthest member, so that penalties never fall with distance.
		least := math.Inf(1)
		for _, k := range slices.Backward(b.nodesByDistance()) {
			if p.Penalty[k] < least {
				least = p.Penalty[k]
			}
			p.Penalty[k] = least
		}
	}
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
	radius := m.Radius(s)
	least := penalty(radius)
	for _, priced := range request.Quantities {
		limit := distanceOf(priced.Quantity.I)
		if !isReward(priced) || limit < radius {
			continue
		}
		if beyond, exists := m.distanceBeyond(s.Center, limit); exists && penalty(beyond) < least {
			s.padded, least = beyond, penalty(beyond)
		}
	}
	return s
}

// distanceBeyond returns the least distance in a centre's tree that exceeds a limit.
func (m *Model) distanceBeyond(center int, limit float64) (distance float64, exists bool) {
	for b := m.Ball(center, limit); ; b = m.BallOf(center, 2*b.Len()) {
		nodes := b.nodesByDistance()
		at := sort.Search(len(nodes), func(i int) bool { return b.Distance[nodes[i]] > limit })
		if at < len(nodes) {
			return b.Distance[nodes[at]], true
		}
		if b.isWhole() {
			return 0, false
		}
	}
}
