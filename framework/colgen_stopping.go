package framework

// This file holds the rules by which column generation stops.

import (
	"math"
)

const (
	// maxExactEffort is the effort, about half a second, that partial pricing spends on the root's exact optimum.
	// That optimum is worth reporting, but is not worth a long wait.
	maxExactEffort = 5e8
	// A node stops early once its remaining gap is below tailShare of its room. The room counts
	// as at most tailRoom of the value, so that a poor incumbent, or none, does not stop every node early.
	tailShare = 0.2
	tailRoom  = 0.02
)

// checkBounds applies the stopping rules. It then gives up the exact optimum, if that has become too expensive.
func (g *generation) checkBounds() ending {
	end := g.endingByBounds()
	options := &g.search.options
	if g.exact && g.master.costs.phase == costPhase && options.partialPricing && !options.rootOnly {
		g.exact = g.generator.meter.effort() < maxExactEffort
	}
	return end
}

// endingByBounds returns unfinished, unless the bounds make further columns pointless.
func (g *generation) endingByBounds() ending {
	m := g.master
	incumbents := g.search.incumbents
	// A bound of this size has met the value of the master.
	converged := m.value - m.costs.tolerance()
	switch {
	case math.IsInf(g.phaseBound, 1):
		return infeasible
	case m.costs.phase == farkasPhase:
		return g.endingOfFarkasPhase()
	case g.exact:
		if !g.search.options.rootOnly && incumbents.beyondCutoff(g.bound) {
			return pruned
		}
	case incumbents.prunable(g.bound):
		return pruned
	case m.feasible() && m.program.strengthen(g.bound) >= converged:
		return solved // More columns could not raise the rounded bound.
	case m.feasible() && g.tailingOff():
		return solved
	}
	if m.feasible() && max(g.bound, m.program.floor()) >= converged || g.phaseBound >= converged {
		return solved
	}
	if !m.feasible() && g.gapDwarfsGain() {
		return approximate
	}
	if !m.feasible() && !g.center.rough && g.pullHasConverged() {
		return solved // Only the pulled master is solved, and generate goes on.
	}
	return unfinished
}

func (g *generation) endingOfFarkasPhase() ending {
	switch {
	case g.phaseBound > 0:
		return infeasible
	case g.master.feasible():
		return solved
	}
	return unfinished
}

// tailingOff reports whether the node will branch anyway, and has little left to gain from more columns.
func (g *generation) tailingOff() bool {
	return g.isNearBound() && !g.master.point().whole(g.master.program)
}

func (g *generation) isNearBound() bool {
	return g.search.options.partialPricing && g.certificate != nil && g.master.value-g.bound < tailShare*g.room()
}

// room is by how much the master's value must rise to close the node, but at most tailRoom of that value.
func (g *generation) room() float64 {
	m := g.master
	return min(g.search.incumbents.target()-m.value, tailRoom*min(m.costs.magnitude, math.Abs(m.value)))
}

// A master that uses its box is approximated after patientRounds rounds, or at once below such a master.
// It must be within approximateShare of the gap from the bound, and miss its rows by at most maxShortfall on average. Tests change all three.
var patientRounds, approximateShare, maxShortfall = 40, 0.05, 0.1

// wideRoom is the most that the gap counts for there, as a share of the value.
const wideRoom = 0.1

// gapDwarfsGain reports whether a master that uses its box has little to gain beside the gap to the incumbent.
// Freeing the master from its box can take hundreds of rounds, and only branching can close such a gap.
func (g *generation) gapDwarfsGain() bool {
	m := g.master
	options := &g.search.options
	if !options.partialPricing || options.rootOnly || g.task.diving() || !m.costs.hasBox() || m.costs.precise || !g.search.incumbents.exists() {
		return false
	}
	if g.certificate == nil || g.rounds < patientRounds && !g.task.start.approximate {
		return false
	}
	size := min(m.costs.magnitude, math.Abs(m.value))
	gap := g.search.incumbents.target() - m.value
	return gap > tailRoom*size && m.value-g.bound < approximateShare*min(gap, wideRoom*size) &&
		m.shortfall < maxShortfall*float64(m.region.modelRows()) && m.region.canSplit(m.point())
}
