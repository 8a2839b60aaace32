package framework

import (
	"cmp"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
)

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
	// sharp says that the tolerances are the finest that the engine can meet, and the penalty as low as it can be.
	sharp bool
	// box holds a range for each linking dual, or is empty. boxable says that each of those rows has two artificial variables.
	box     []Range
	boxable bool
	// typical is the mean cost of the first columns.
	typical float64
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
	// A sharp master has its costs scaled up, and its tolerance down, by this factor. Its penalty moves in smaller steps.
	sharpness        = 4096
	sharpPenaltyStep = 4
	// maxEngineCost is the greatest magnitude of a cost that the engine sees, as HiGHS takes 1e20 for infinite. If a solution
	// pays a cost that was cut down to it, the scale changes, and the engine sees the true cost.
	maxEngineCost = 1e11
	// basisSpread is how far the cost of a basic variable may exceed the size that the scale is made for.
	basisSpread = 1024
)

// startCosts guesses the scale and the penalty from the first columns.
func (c *costs) startCosts(columns []*column) {
	dearest, sum := 0.0, 0.0
	for _, c := range columns {
		dearest, sum = max(dearest, math.Abs(c.cost)), sum+math.Abs(c.cost)
	}
	if dearest == 0 {
		dearest = 1
	}
	c.weight, c.scale, c.penalty, c.typical = 1, scaleFor(dearest), 2*dearest, dearest
	if len(columns) > 0 {
		c.typical = cmp.Or(sum/float64(len(columns)), dearest)
	}
}

func scaleFor(magnitude float64) float64 {
	_, exponent := math.Frexp(magnitude)
	return math.Ldexp(scaledMagnitude, -max(exponent, -900))
}

// tolerance is the size below which a reduced cost counts as 0.
func (c *costs) tolerance() float64 {
	if c.isSharp() {
		return c.coarseTolerance() / sharpness / 64
	}
	return c.coarseTolerance()
}

// coarseTolerance is the tolerance of a master that is not sharp. It is well above the engine's errors.
func (c *costs) coarseTolerance() float64 { return 1e-10 * scaledMagnitude / c.scale }

func (c *costs) isSharp() bool { return c.sharp && c.weight != 0 }

// engineScale is the factor from the model's costs to the engine's.
func (c *costs) engineScale() float64 {
	if c.isSharp() {
		return c.scale * sharpness
	}
	return c.scale
}

func (m *master) engineCost(j int) float64 {
	return min(max(m.engineScale()*m.cost(j), -maxEngineCost), maxEngineCost)
}

// basisCost is the greatest magnitude of the cost of a basic variable. The duals match such a cost
// even while its variable is 0, so the scale must keep it below maxEngineCost.
func (m *master) basisCost() (greatest float64) {
	for j, position := range m.solution.Basis.Columns {
		if position == lp.Basic {
			greatest = max(greatest, math.Abs(m.cost(j)))
		}
	}
	return greatest
}

// sharpen prepares a solved master for a bound without the given lag. The penalty limits the duals, so it starts low.
func (m *master) sharpen(lag float64) {
	size := max(m.magnitude, math.Abs(lag)*1024)
	if size > 0 {
		m.scale, m.penalty = scaleFor(size), size
	}
	m.sharp, m.raised, m.box = true, true, nil
	m.passCosts()
}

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
	a := m.artificials[j-len(m.statics)]
	if a.row >= len(m.box) {
		return m.penalty
	}
	side := m.box[a.row].Upper
	if a.coefficient < 0 {
		side = m.box[a.row].Lower
	}
	// The row itself may already keep its dual on this side.
	if row := m.rows[a.row]; !finite(side) || row.signed(a.coefficient) == 0 && side*a.coefficient >= 0 {
		return m.penalty
	}
	return a.coefficient * m.rows[a.row].signed(side)
}

// setBox prices the artificial variables so that the duals stay in the box.
func (m *master) setBox(box []Range) {
	if slices.Equal(box, m.box) {
		return
	}
	m.box = append(m.box[:0], box...)
	for j := len(m.statics); j < m.firstLive(); j++ {
		m.engine.SetCost(j, m.engineCost(j))
	}
}

// dropBox reports whether there was one.
func (m *master) dropBox() bool {
	boxed := len(m.box) > 0
	m.setBox(nil)
	return boxed
}

func (m *master) passCosts() {
	for j := range m.variables() {
		m.engine.SetCost(j, m.engineCost(j))
	}
	m.purgedAt = math.Inf(1)
}

// rescale fits the scale and the penalty to the last solution, and reports whether it changed either.
// A penalty far above the costs would allow huge duals, whose rounding errors spoil the bound.
func (m *master) rescale() bool {
	size := max(m.magnitude, m.basisCost()/basisSpread)
	if size == 0 || m.weight == 0 {
		return false
	}
	scaled := size * m.scale
	// Without a magnitude, nothing says how fine the scale should be.
	drifted := scaled > scaledMagnitude*scaleDrift || scaled < scaledMagnitude/scaleDrift && m.magnitude > 0
	excessive := !m.raised && m.feasible() && m.magnitude > 0 && m.penalty > penaltyStep*penaltyStep*m.magnitude
	if drifted {
		m.scale = scaleFor(size)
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
	if m.sharp {
		m.penalty *= sharpPenaltyStep
	} else {
		// One fine among the costs must not make the penalty, and so the duals, huge at once.
		m.penalty = min(max(penaltyStep*m.penalty, 2*dearest), penaltyStep*penaltyStep*m.penalty)
	}
	m.raised = true
	m.passCosts()
	return true
}
