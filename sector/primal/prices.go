package primal

import "slices"

// prices says what the sectors of a market earn. A vertex is worth its price and a premium on its size; to that
// its pressure is added if no other sector holds it, and from that most of it is taken if one does.
type prices struct {
	price, pressure []float64
	// size[r][v] is a demand as a multiple of the mean.
	size           [][]float64
	premium, worth []float64
}

// These are in units of the bound for each vertex.
const (
	firstPressure, restingPressure = 0.85, 0.3
	orphanRise, sharedFall         = 0.27, 0.1728
	orphanPressure, sharedPressure = 0.02, 0.014
	firstPremium, premiumRise      = 0.5, 0.003
)

// These are the shares by which a round draws prices to the root's duals, pressures to rest and premiums to 0.
// A round that covers adds relief to the first two, so that the sectors part again and look for a cheaper cover.
const priceDecay, pressureDecay, premiumDecay, relief = 0.015, 0.0005, 0.0005, 0.02

func newPrices(a *appraisal) prices {
	n := len(a.duals)
	p := prices{price: slices.Clone(a.duals), pressure: slices.Repeat([]float64{firstPressure * a.unit}, n), worth: make([]float64, n)}
	for _, demand := range a.model.Outline().Demand {
		total, size := 1e-9, make([]float64, n)
		for _, d := range demand {
			total += float64(d)
		}
		for v, d := range demand {
			size[v] = float64(d) * float64(n) / total
		}
		p.size, p.premium = append(p.size, size), append(p.premium, firstPremium*a.unit)
	}
	p.sum()
	return p
}

func (p *prices) sum() {
	copy(p.worth, p.price)
	for r, size := range p.size {
		for v := range p.worth {
			p.worth[v] += p.premium[r] * size[v]
		}
	}
}

// reward is what a sector earns for a vertex. It is never 0, or an oracle would add the vertex for nothing.
func (m *market) reward(v int) float64 {
	if m.holders[v] == 0 {
		return m.worth[v] + m.pressure[v]
	}
	return max(-1e-6*m.unit, m.worth[v]-0.8*m.pressure[v])
}

func (m *market) movePrices(covered bool) {
	// A premium rises while more of its resource is left out than is held twice, and makes the sectors fill up.
	for r, size := range m.size {
		missing := -0.05
		for v, holders := range m.holders {
			missing -= size[v] * float64(holders-1)
		}
		m.premium[r] = max(0, m.premium[r]*(1-premiumDecay)+premiumRise*m.unit*missing/float64(len(m.sectors)))
	}
	eased := 0.0
	if covered {
		eased = relief
	}
	for v, holders := range m.holders {
		switch {
		case holders == 0:
			m.price[v] += orphanRise * m.unit
			m.pressure[v] += orphanPressure * m.unit
		case holders > 1:
			m.price[v] -= sharedFall * m.unit
			m.pressure[v] += sharedPressure * m.unit
		}
		m.price[v] += (priceDecay + eased) * (m.duals[v] - m.price[v])
		m.pressure[v] += (pressureDecay + eased) * (restingPressure*m.unit - m.pressure[v])
	}
	m.sum()
}
