package primal

import "github.com/branchprice/bp/sector"

// prices says what the sectors of a market earn. A vertex is worth its price and a premium on its size. To that
// its pressure is added if no other sector holds it, and from that most of it is taken if one does.
type prices struct {
	price, pressure []float64
	// size[r][v] is a demand as a multiple of the mean.
	size           [][]float64
	premium, worth []float64
	// rewards holds what a sector would earn for each vertex. It is never 0, or an oracle would add the vertex for nothing.
	rewards []float64
	// uncovered counts the rounds since the sectors last covered.
	uncovered int
}

// These are in units of the market.
const (
	firstPressure, restingPressure = 0.85, 0.3
	orphanRise, sharedFall         = 0.27, 0.1728
	orphanPressure, sharedPressure = 0.02, 0.014
	firstPremium, premiumRise      = 0.5, 0.003
)

// These are the shares by which a round draws prices to the root's duals, pressures to rest and premiums to 0.
// A round that covers adds relief to the first two, so that the sectors part again and look for a cheaper cover.
const priceDecay, pressureDecay, premiumDecay, relief = 0.015, 0.0005, 0.0005, 0.02

// Pressures rise twice as fast after hasteRounds without a cover, and so on.
const hasteRounds = 400

func newPrices(model *sector.Model) prices {
	n := model.Size()
	p := prices{price: make([]float64, n), pressure: make([]float64, n), worth: make([]float64, n), rewards: make([]float64, n)}
	for _, demand := range model.Outline().Demand {
		total := 1e-9
		for _, d := range demand {
			total += float64(d)
		}
		size := make([]float64, n)
		for v, d := range demand {
			size[v] = float64(d) * float64(n) / total
		}
		p.size = append(p.size, size)
	}
	p.premium = make([]float64, len(p.size))
	return p
}

// resetPrices starts the prices of the market's vertices from the root's duals.
func (m *market) resetPrices() {
	foreign := leastReward
	if m.net.Partition {
		foreign = barredReward
	}
	for v := range m.rewards {
		m.rewards[v] = foreign * m.unit
	}
	for _, v := range m.vertices {
		m.price[v] = m.duals[v]
		m.pressure[v] = firstPressure * m.unit
	}
	m.uncovered = 0
	for r := range m.premium {
		m.premium[r] = firstPremium * m.unit
	}
	m.setRewards()
}

func (m *market) setRewards() {
	for _, v := range m.vertices {
		m.worth[v] = m.price[v]
		for r, size := range m.size {
			m.worth[v] += m.premium[r] * size[v]
		}
		m.setReward(int(v))
	}
}

// leastReward is that of a vertex that the market does not need, in units. In a partition such a vertex is another's, and has barredReward.
const leastReward, barredReward = -1e-6, -1e3

func (m *market) setReward(v int) {
	switch {
	case m.holders[v] == 0:
		m.rewards[v] = m.worth[v] + m.pressure[v]
	case m.net.Partition:
		m.rewards[v] = m.worth[v] - 0.8*m.pressure[v]
	default:
		m.rewards[v] = max(leastReward*m.unit, m.worth[v]-0.8*m.pressure[v])
	}
}

func (m *market) movePrices(covered bool) {
	// A premium rises while more of its resource is left out than is held twice, and makes the sectors fill up.
	for r, size := range m.size {
		missing := -0.05
		for _, v := range m.vertices {
			missing -= size[v] * float64(m.holders[v]-1)
		}
		m.premium[r] = max(0, m.premium[r]*(1-premiumDecay)+premiumRise*m.unit*missing/float64(len(m.sectors)))
	}
	eased := 0.0
	m.uncovered++
	if covered {
		eased = relief
		m.uncovered = 0
	}
	haste := 1 + float64(m.uncovered)/hasteRounds
	for _, v := range m.vertices {
		switch {
		case m.holders[v] == 0:
			m.price[v] += orphanRise * m.unit
			m.pressure[v] += haste * orphanPressure * m.unit
		case m.holders[v] > 1:
			m.price[v] -= sharedFall * m.unit
			m.pressure[v] += haste * sharedPressure * m.unit
		}
		m.price[v] += (priceDecay + eased) * (m.duals[v] - m.price[v])
		m.pressure[v] += (pressureDecay + eased) * (restingPressure*m.unit - m.pressure[v])
	}
	m.setRewards()
}
