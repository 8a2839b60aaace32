package framework

import (
	"cmp"
	"math"

	"github.com/branchprice/bp/framework/lp"
)

// phase says what a master minimises.
type phase int

const (
	// costPhase minimises the costs, plus a penalty on the artificial variables.
	costPhase phase = iota
	// farkasPhase minimises the artificial variables alone. A positive bound then proves that the region has no solution.
	farkasPhase
)

// weight is the factor on the model's costs.
func (p phase) weight() float64 {
	if p == farkasPhase {
		return 0
	}
	return 1
}

// costs says how a master turns the model's costs into the engine's costs. Both the scale and the
// penalty follow the solution, so that no tolerance depends on the unit of the model's costs.
type costs struct {
	phase phase
	// scale is a power of two.
	scale float64
	// penalty is the cost of an artificial variable.
	penalty float64
	// raised says that the penalty has been found too low for this region.
	raised bool
	// precise says that the tolerances are the finest that the engine can meet, and that the penalty is as low as it can be.
	precise bool
	// box holds a range for each linking dual, or is empty.
	box []Range
	// anchor holds the linking duals at which the master may buy or sell up to pull of each row. It is empty if box is.
	anchor []float64
	pull   float64
	// boxable says that each linking row has three artificial variables: two for the box, and one for the pull.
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
	// maxRescales ends a solve whose scale does not settle.
	maxRescales = 8
	// minExponent keeps the scale of a tiny magnitude finite.
	minExponent = -900
	// reducedCostTolerance is relative to scaledMagnitude. It is well above the engine's errors.
	reducedCostTolerance = 1e-10
	// A penalty moves by a factor of penaltyStep, and never rises above maxPenalty times the greatest cost.
	penaltyStep = 16
	maxPenalty  = 1e12
	// A precise master has its costs scaled up by preciseScale. Its tolerance in the engine's scale is preciseTolerance
	// times finer, and its penalty moves by a factor of precisePenaltyStep.
	preciseScale       = 4096
	preciseTolerance   = 64
	precisePenaltyStep = 4
	// lagScale is the least ratio between the magnitude that a precise master is scaled for and the lag that it must close.
	lagScale = 1024
	// maxEngineCost is the greatest magnitude of a cost that the engine sees, as HiGHS takes 1e20 for infinite. If a solution
	// pays a cost that was cut down to it, the scale changes, and the engine sees the true cost.
	maxEngineCost = 1e11
	// basisSpread is how far the cost of a basic variable may exceed the size that the scale is made for.
	basisSpread = 1024
)

// guessFrom guesses the scale and the penalty from the first columns.
func (c *costs) guessFrom(columns []*column) {
	var greatest, sum float64
	for _, column := range columns {
		greatest = max(greatest, math.Abs(column.cost))
		sum += math.Abs(column.cost)
	}
	if greatest == 0 {
		greatest = 1
	}
	c.scale = scaleFor(greatest)
	c.penalty = 2 * greatest
	c.typical = greatest
	if len(columns) > 0 {
		c.typical = cmp.Or(sum/float64(len(columns)), greatest)
	}
}

// restart forgets what held only for the last region. The scale and the penalty carry over.
func (c *costs) restart() {
	c.phase = costPhase
	c.raised = false
	c.precise = false
	c.box, c.anchor, c.pull = nil, nil, 0
}

// scaleFor returns the power of two that brings a magnitude near scaledMagnitude.
func scaleFor(magnitude float64) float64 {
	_, exponent := math.Frexp(magnitude)
	return math.Ldexp(scaledMagnitude, -max(exponent, minExponent))
}

func (c *costs) weight() float64 { return c.phase.weight() }

func (c *costs) hasBox() bool { return len(c.box) > 0 }

func (c *costs) isPrecise() bool { return c.precise && c.phase == costPhase }

// tolerance is the size below which a reduced cost counts as 0.
func (c *costs) tolerance() float64 {
	if c.isPrecise() {
		return c.coarseTolerance() / preciseScale / preciseTolerance
	}
	return c.coarseTolerance()
}

// coarseTolerance is the tolerance of a master that is not precise.
func (c *costs) coarseTolerance() float64 { return reducedCostTolerance * scaledMagnitude / c.scale }

// engineScale is the factor from the model's costs to the engine's costs.
func (c *costs) engineScale() float64 {
	if c.isPrecise() {
		return c.scale * preciseScale
	}
	return c.scale
}

// cost returns the cost of variable j, before scaling.
func (m *master) cost(j int) float64 {
	switch {
	case j >= m.firstLive():
		return m.costs.weight() * m.live[j-m.firstLive()].cost
	case j < m.firstArtificial():
		return m.costs.weight() * m.program.sign * m.program.Statics[j].Cost
	case m.costs.phase == farkasPhase:
		return 1
	}
	return m.artificialCost(m.artificials[j-m.firstArtificial()])
}

// artificialCost is the penalty, unless the variable keeps a dual on one side of the box, or draws it to its anchor.
func (m *master) artificialCost(a artificial) float64 {
	switch {
	case a.pulls && !m.costs.hasBox():
		return 0
	case a.pulls:
		return a.coefficient * m.costs.anchor[a.row]
	case a.row >= len(m.costs.box):
		return m.costs.penalty
	}
	side := m.costs.box[a.row].Upper
	if a.coefficient < 0 {
		side = m.costs.box[a.row].Lower
	}
	row := m.region.rows[a.row]
	keptByRow := row.signed(a.coefficient) == 0 && side*a.coefficient >= 0
	if !finite(side) || keptByRow {
		return m.costs.penalty
	}
	return a.coefficient * row.signed(side)
}

func (m *master) engineCost(j int) float64 {
	return min(max(m.costs.engineScale()*m.cost(j), -maxEngineCost), maxEngineCost)
}

// basisCost is the greatest magnitude of the cost of a basic variable. The duals match such a cost
// even while its variable is 0, so the scale must keep the cost below maxEngineCost.
func (m *master) basisCost() (greatest float64) {
	for j, position := range m.solution.Basis.Columns {
		if position == lp.Basic {
			greatest = max(greatest, math.Abs(m.cost(j)))
		}
	}
	return greatest
}

// passCosts gives the engine the cost of every variable anew.
func (m *master) passCosts() {
	for j := range m.variableCount() {
		m.engine.SetCost(j, m.engineCost(j))
	}
	m.purgedAt = math.Inf(1)
}

func (m *master) setPhase(next phase) {
	m.costs.phase = next
	if next == farkasPhase {
		m.costs.scale = scaleFor(1)
	} else {
		m.costs.scale = scaleFor(m.costs.penalty)
	}
	m.passCosts()
}

// makePrecise prepares a solved master for a bound without the given lag. The penalty limits the duals, so it starts low.
func (m *master) makePrecise(lag float64) {
	c := &m.costs
	if size := max(c.magnitude, math.Abs(lag)*lagScale); size > 0 {
		c.scale = scaleFor(size)
		c.penalty = size
	}
	c.precise = true
	c.raised = true
	m.setBox(nil, nil)
	m.passCosts()
}

// rescale fits the scale and the penalty to the last solution, and reports whether it changed either.
// A penalty far above the costs would allow huge duals, whose rounding errors spoil the bound.
func (m *master) rescale() bool {
	c := &m.costs
	size := max(c.magnitude, m.basisCost()/basisSpread)
	if size == 0 || c.phase == farkasPhase {
		return false
	}
	scaled := size * c.scale
	// Without a magnitude, nothing says how fine the scale should be.
	drifted := scaled > scaledMagnitude*scaleDrift || scaled < scaledMagnitude/scaleDrift && c.magnitude > 0
	excessive := !c.raised && m.feasible() && c.magnitude > 0 && c.penalty > penaltyStep*penaltyStep*c.magnitude
	if !drifted && !excessive {
		return false
	}
	if drifted {
		c.scale = scaleFor(size)
	}
	if excessive {
		c.penalty = penaltyStep * c.magnitude
	}
	m.passCosts()
	return true
}

// raisePenalty makes the artificial variables more expensive. It reports false if the penalty has reached its limit.
func (m *master) raisePenalty() bool {
	greatest := 0.0
	for _, column := range m.live {
		greatest = max(greatest, math.Abs(column.cost))
	}
	for _, static := range m.program.Statics {
		greatest = max(greatest, math.Abs(static.Cost))
	}
	c := &m.costs
	if c.penalty > maxPenalty*max(greatest, 1) {
		return false
	}
	if c.precise {
		c.penalty *= precisePenaltyStep
	} else {
		// One fine among the costs must not make the penalty, and so the duals, huge at once.
		c.penalty = min(max(penaltyStep*c.penalty, 2*greatest), penaltyStep*penaltyStep*c.penalty)
	}
	c.raised = true
	m.passCosts()
	return true
}
