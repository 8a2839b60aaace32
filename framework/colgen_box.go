package framework

// This file steers the master's duals by a DualBox and its pull, as du Merle, Villeneuve, Desrosiers and Hansen (1999) do.

import (
	"context"
	"fmt"
	"slices"
)

// steering is the state of the box in one phase of column generation.
type steering struct {
	// stalled says that the last box was all that kept the master from its optimum, and stalls counts such boxes.
	stalled bool
	stalls  int
	// pull is what the stabilizer asks for, and strength is the share of it that is in force while there is a box.
	pull, strength float64
}

const (
	// The pull is lifted once the bound is within nearShare of the room from the value of the pulled master.
	nearShare = 0.03
	// If the master then has more to gain, both the pull and that share are divided by weakening, down to leastStrength.
	weakening     = 4
	leastStrength = 0.01
)

// wantBox reports whether a model with so many rows gets a dual box.
func (s *stabilizers) wantBox(rows int) bool {
	if len(s.boxes) == 0 {
		return false
	}
	defer s.boxes[0].blamePanic()
	return s.boxes[0].instance.Wanted(rows)
}

// startSteering resets the stabilizers, and asks for the pull.
func (g *generation) startSteering() error {
	stabilizers := g.generator.stabilizers
	stabilizers.reset()
	g.steering = steering{strength: 1}
	if !g.master.costs.boxable {
		return nil
	}
	puller, ok := stabilizers.boxes[0].instance.(Puller)
	if !ok {
		return nil
	}
	return stabilizers.boxes[0].call(func() error {
		g.steering.pull = puller.Pull()
		if !(g.steering.pull >= 0 && g.steering.pull < 1) {
			return fmt.Errorf("its pull is %g; it must be at least 0 and below 1", g.steering.pull)
		}
		return nil
	})
}

// moveBox asks the DualBox, if there is one, where the duals may go next.
func (g *generation) moveBox(round *Round) error {
	m := g.master
	if !m.costs.boxable || m.costs.phase == farkasPhase || m.costs.raised || g.steering.stalls > MaxMispricings {
		m.setBox(nil, nil)
		return nil
	}
	round.Center = g.center.duals
	round.Settled = g.settled
	stabilizer := g.generator.stabilizers.boxes[0]
	var box []Range
	err := stabilizer.call(func() error {
		box = stabilizer.instance.Box(round, g.steering.stalled)
		reversed := slices.ContainsFunc(box, func(r Range) bool { return !(r.Lower <= r.Upper) })
		if reversed || box != nil && len(box) != m.region.linking() {
			return fmt.Errorf("its box needs a range, from low to high, for each of %d duals", m.region.linking())
		}
		return nil
	})
	if err != nil {
		return err
	}
	g.steering.stalled = false
	if box == nil || g.center.duals == nil {
		m.setPull(0)
		m.setBox(box, make([]float64, len(box)))
		return nil
	}
	m.setBox(box, g.center.duals)
	m.setPull(g.steering.strength * g.steering.pull)
	return nil
}

// pullHasConverged reports whether the value at the stability centre is close to that of a pulled master.
func (g *generation) pullHasConverged() bool {
	m := g.master
	return m.costs.pull > 0 && m.value-g.center.value < nearShare*g.steering.strength*g.room()
}

// loosen follows a round that solved the master only with the help of the box or the pull. It returns unfinished, or how the phase ends.
func (g *generation) loosen(ctx context.Context) (ending, error) {
	m := g.master
	s := &g.steering
	if m.costs.pull == 0 {
		s.stalled = true
		s.stalls++
		return unfinished, nil
	}
	if s.strength == 1 { // Lifting the pull takes many pivots, and seldom ends the phase while the pull has its full strength.
		s.strength /= weakening
		return unfinished, nil
	}
	m.setPull(0)
	if err := g.solveMaster(ctx); err != nil {
		return inconclusive, err
	}
	if !m.feasible() && g.isNearBound() { // Any solution of about this value will do.
		m.setBox(nil, nil)
		if err := g.solveMaster(ctx); err != nil {
			return inconclusive, err
		}
	}
	if end := g.checkBounds(); end != unfinished && (end != solved || m.feasible()) {
		return end, nil
	}
	s.strength /= weakening
	if s.strength < leastStrength {
		s.strength = 0
	}
	return unfinished, nil
}

// prepareProbes loads and solves a region, unless the master has been probing that region already. A probe does no pricing,
// so its duals would stray to where the master lacks columns, and every split would seem to close the node. The box prevents that.
func (gen *generator) prepareProbes(ctx context.Context, r *region, from *snapshot) error {
	m := gen.master
	if m.region == r && m.probing {
		return nil
	}
	g := gen.begin(task{region: r, start: from})
	gen.stabilizers.reset()
	if err := g.moveBox(g.roundWithoutDuals()); err != nil {
		return err
	}
	return m.solve(ctx)
}
