package primal

import "slices"

// trial is a move that is made in order to learn what it is worth, and taken back if that is too little.
// It is slower than the appraisal of moves.go, but it serves every rule and objective.
type trial struct {
	// journal lists the changes so far. A move is given up once they are more than limit.
	journal []entry
	limit   int
	// before holds the state of each sector in walk.changed before the move.
	before []state
	// displaced lists the nodes whose parents have left their sectors.
	displaced []displaced
}

// entry says that a vertex has left a sector, or has become or ceased to be one of its pads.
type entry struct {
	vertex, sector int32
	isPad          bool
}

type state struct {
	energy, penalty float64
	widest          widest
}

// openTrial starts a move of at most so many changes.
func (w *walk) openTrial(limit int) {
	w.journal = w.journal[:0]
	w.limit = limit
	w.changed = w.changed[:0]
	w.before = w.before[:0]
	w.displaced = w.displaced[:0]
}

// touch notes the state of a sector that is about to change.
func (w *walk) touch(s int32) {
	if slices.Contains(w.changed, s) {
		return
	}
	energy, penalty := w.fullEnergy(s)
	w.changed = append(w.changed, s)
	w.before = append(w.before, state{energy, penalty, w.parts[s].diameter.widest})
}

// give passes a vertex to a sector whose ball holds it.
func (w *walk) give(v, to int32) {
	w.effort += 25
	from := w.owner[v]
	w.touch(from)
	w.touch(to)
	w.journal = append(w.journal, entry{vertex: v, sector: from})
	w.assign(v, to)
}

// rollBack takes back all but the first changes.
func (w *walk) rollBack(kept int) {
	for _, e := range slices.Backward(w.journal[kept:]) {
		w.effort += 15
		if e.isPad {
			w.togglePad(e.vertex, e.sector)
		} else {
			w.assign(e.vertex, e.sector)
		}
	}
	w.journal = w.journal[:kept]
	w.displaced = w.displaced[:0]
}

// abandon takes back the whole move.
func (w *walk) abandon() {
	w.rollBack(0)
	for k, s := range w.changed {
		w.parts[s].diameter.set(w.before[k].widest)
	}
}

// outcome returns the change of the energy so far, and the part of it that comes from penalties that have risen.
func (w *walk) outcome() (change, penalties float64) {
	// A penalty can be so high that its rounding alone would look like a gain.
	const rounding = 1e-13
	for k, s := range w.changed {
		energy, penalty := w.fullEnergy(s)
		change += energy*(1+rounding) - w.before[k].energy
		penalties += max(0, penalty-w.before[k].penalty)
	}
	return change, penalties
}

// settle keeps a move that was completed and loses no more than is allowed, and abandons any other.
func (w *walk) settle(completed bool, allowed float64) (kept bool) {
	if completed {
		if change, _ := w.outcome(); change <= allowed {
			return true
		}
	}
	w.abandon()
	return false
}

// fullEnergy returns the energy of a sector under every rule, and the part of it that is the penalty for broken rules.
func (w *walk) fullEnergy(s int32) (energy, penalty float64) {
	w.effort += 12
	p := &w.parts[s]
	energy = w.sumWeight * p.sum
	if w.radiusWeight > 0 {
		energy += w.radiusWeight * w.cost(p)
	}
	for r, rent := range w.rents {
		energy += rent * float64(p.load[r])
	}
	prices := w.prices[s][len(w.rents):]
	penalty = w.loadPenalty(p, p.load) + prices[overlapPrice]*float64(w.overlap(p)) + prices[overreachPrice]*w.overreach(p)
	return energy + penalty, penalty
}

// convexity makes the price of a breach of a fifth of a sector twice that of a small one.
const convexity = 5

// loadPenalty returns what a sector pays for a load beyond its limits. It grows
// faster than the breach, so that a large breach spreads to the neighbours, who can pass it on.
func (w *walk) loadPenalty(p *part, load []int64) (penalty float64) {
	for r, scale := range w.scales {
		if breach := float64(w.breach(p, r, load[r])); breach > 0 {
			penalty += w.prices[p.index][r] * breach * (1 + convexity*breach/scale)
		}
	}
	return penalty
}
