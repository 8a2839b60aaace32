package framework

import "math"

// costs is how a master turns the model's costs into the engine's. Both the scale and the
// penalty follow the solution, so that no tolerance depends on the unit of the model's costs.
type costs struct {
	// weight is 1, or 0 while the master minimises its shortfall alone.
	weight float64
	// scale is a power of two.
	scale float64
	// penalty is the cost of an artificial variable; raised says that it has been found too low for this region.
	penalty float64
	raised  bool
	// magnitude is the sum of the magnitudes of the terms of the last solution's value.
	magnitude float64
}

const (
	// scaledMagnitude is the magnitude that the engine should see, give or take a factor of scaleDrift.
	scaledMagnitude = 1024
	scaleDrift      = 16
	maxRescales     = 8
	// A penalty moves by this factor, and never rises above maxPenalty times the dearest variable.
	penaltyStep = 16
	maxPenalty  = 1e12
)

// startCosts guesses from the first columns.
func startCosts(columns []*column) costs {
	dearest := 0.0
	for _, c := range columns {
		dearest = max(dearest, math.Abs(c.cost))
	}
	if dearest == 0 {
		dearest = 1
	}
	return costs{weight: 1, scale: scaleFor(dearest), penalty: 2 * dearest}
}

func scaleFor(magnitude float64) float64 {
	_, exponent := math.Frexp(magnitude)
	return math.Ldexp(scaledMagnitude, -max(exponent, -900))
}

// tolerance is the size below which a reduced cost counts as 0.
func (c *costs) tolerance() float64 { return 1e-10 * scaledMagnitude / c.scale }

// cost returns that of variable j, before scaling.
func (m *master) cost(j int) float64 {
	switch first := m.firstLive(); {
	case j >= first:
		return m.weight * m.live[j-first].cost
	case j < len(m.statics):
		return m.weight * m.sign * m.Statics[j].Cost
	case m.weight == 0:
		return 1
	}
	return m.penalty
}

func (m *master) passCosts() {
	for j := range m.variables() {
		m.engine.SetCost(j, m.scale*m.cost(j))
	}
	m.purgedAt = math.Inf(1)
}

// rescale fits the scale and the penalty to the last solution, and reports whether it changed either.
// A penalty far above the costs would allow huge duals, whose rounding errors spoil the bound.
func (m *master) rescale() bool {
	if m.magnitude == 0 || m.weight == 0 {
		return false
	}
	scaled := m.magnitude * m.scale
	drifted := scaled > scaledMagnitude*scaleDrift || scaled < scaledMagnitude/scaleDrift
	excessive := !m.raised && m.feasible() && m.penalty > penaltyStep*penaltyStep*m.magnitude
	if drifted {
		m.scale = scaleFor(m.magnitude)
	}
	if excessive {
		m.penalty = penaltyStep * m.magnitude
	}
	if drifted || excessive {
		m.passCosts()
	}
	return drifted || excessive
}

// setWeight switches between minimising the cost and minimising the shortfall.
func (m *master) setWeight(weight float64) {
	if m.weight, m.scale = weight, scaleFor(m.penalty); weight == 0 {
		m.scale = scaleFor(1)
	}
	m.passCosts()
}

// raisePenalty reports false if it has reached its limit.
func (m *master) raisePenalty() bool {
	dearest := 0.0
	for _, c := range m.live {
		dearest = max(dearest, math.Abs(c.cost))
	}
	for _, s := range m.Statics {
		dearest = max(dearest, math.Abs(s.Cost))
	}
	if m.penalty > maxPenalty*max(dearest, 1) {
		return false
	}
	m.penalty, m.raised = max(penaltyStep*m.penalty, 2*dearest), true
	m.passCosts()
	return true
}
