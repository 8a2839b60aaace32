package primal

import (
	"math"

	"github.com/branchprice/bp/sector"
)

// displaced is a node of a sector that has lost the node's parent. Its vertices go to the heir, unless a sector next to them has their paths.
type displaced struct{ sector, node, heir int32 }

const (
	// A cascade may always move shortCascade vertices. The chance that it may move more falls in proportion to their number.
	shortCascade = 4
	// sequels is the number of cascades that are sampled to relieve the penalties of a first one.
	sequels = 4
	// untangledShare is the part of the new centres whose overlaps are ended at once.
	untangledShare = 0.9
)

// intricateStep is step for the rules whose moves must be tried.
func (w *walk) intricateStep(s int32, bits uint64, allowed float64) bool {
	p := &w.parts[s]
	kind := bits >> 48 & 0xff
	switch {
	case kind%4 == 1 && w.overlap(p) > 0:
		return w.tryDisentangle(s, bits, allowed)
	case kind%4 == 1 && w.mayPad() && (len(p.pads) > 0 || w.excess(p) > 0):
		return w.tryPad(s, w.padCandidate(p, bits), allowed)
	case kind < recenterShare || len(p.owned) == 0:
		return w.tryCenter(s, bits, allowed)
	case len(p.border) > 0 && w.random.Float64()*float64(len(p.owned)+10) < resplitShare:
		return w.tryResplit(s, w.owner[pick(w.near[pick(p.border, bits)], bits>>20)], allowed)
	case kind%16 == 0 || len(p.border) == 0:
		return w.tryCascade(pick(p.owned, bits), pick(w.region, bits>>20), allowed)
	}
	v := pick(p.border, bits)
	return w.tryCascade(v, w.owner[pick(w.near[v], bits>>20)], allowed)
}

// randomLimit returns the most vertices that a cascade may move.
func (w *walk) randomLimit() int {
	return shortCascade * len(w.owner) / (1 + w.random.IntN(len(w.owner)))
}

// tryCascade tries to give a vertex to a sector. If only penalties stand in the way, it tries a second cascade to relieve them.
func (w *walk) tryCascade(v, to int32, allowed float64) bool {
	from := w.owner[v]
	if to == from || !w.inRegion[to] {
		return false
	}
	w.openTrial(w.randomLimit())
	if !w.seize(v, to) || !w.rehome() {
		w.abandon()
		return false
	}
	change, penalties := w.outcome()
	if change <= allowed || change-penalties <= allowed && w.trySequels(from, to, allowed) {
		return true
	}
	w.abandon()
	return false
}

// trySequels samples cascades into the sector that has lost vertices, and out of the one that has gained them: an ejection chain.
func (w *walk) trySequels(loser, gainer int32, allowed float64) bool {
	first := len(w.journal)
	w.limit = 3*first + shortCascade
	for tries, draws := 0, 0; tries < sequels && draws < 4*sequels; draws++ {
		bits := w.random.Uint64()
		w.effort += 12
		s := gainer
		if w.excess(&w.parts[loser]) > 0 && (bits>>63 == 0 || w.excess(&w.parts[gainer]) == 0) {
			s = loser
		}
		if len(w.parts[s].border) == 0 {
			continue
		}
		v := pick(w.parts[s].border, bits)
		u := pick(w.near[v], bits>>20)
		if w.owner[v] != s || w.owner[u] == s || !w.inRegion[w.owner[u]] {
			continue
		}
		if s == loser {
			u, v = v, u
		}
		tries++
		// A sequel that only takes the first cascade back would be kept, for nothing.
		if w.seize(v, w.owner[u]) && w.rehome() && w.owner[w.journal[0].vertex] != w.journal[0].sector {
			if change, _ := w.outcome(); change <= allowed {
				return true
			}
		}
		w.rollBack(first)
	}
	return false
}

// seize gives a vertex to a sector, and in a partition the whole path to it. It reports whether it could.
func (w *walk) seize(v, s int32) bool {
	ball := w.parts[s].ball
	k := int32(ball.Node(int(v)))
	if k < 0 {
		return false
	}
	for ; k >= 0 && w.owner[ball.Vertex[k]] != s; k = ball.Parent[k] {
		if !w.take(ball.Vertex[k], s) {
			return false
		}
		if !w.net.Partition {
			break
		}
	}
	return true
}

// take gives one vertex to a sector, which displaces its children in the sector that it leaves.
func (w *walk) take(v, s int32) bool {
	from, k := w.owner[v], w.node[v]
	p := &w.parts[from]
	if len(w.journal) >= w.limit || !w.inRegion[from] || k == 0 && w.net.Partition && w.mustStay(p) {
		return false
	}
	// A sector that may overlap can serve the rest from a centre that it does not own.
	if k > 0 || w.net.Partition {
		w.displaceChildren(displaced{from, k, s})
	}
	w.give(v, s)
	return true
}

func (w *walk) displaceChildren(d displaced) {
	p := &w.parts[d.sector]
	if p.needs[d.node] == 1 && w.owner[p.ball.Vertex[d.node]] == d.sector {
		return
	}
	for child := d.node + 1; child < p.ball.End[d.node]; child = p.ball.End[child] {
		w.effort += 3
		if p.needs[child] > 0 {
			w.displaced = append(w.displaced, displaced{d.sector, child, d.heir})
		}
	}
}

// rehome finds other sectors for the displaced vertices, which may displace more. It reports whether that came to an end.
func (w *walk) rehome() bool {
	for next := 0; next < len(w.displaced); { // The list grows on the way.
		d := w.displaced[next]
		next++
		p := &w.parts[d.sector]
		switch v := p.ball.Vertex[d.node]; {
		case p.needs[d.node] == 0:
		case w.owner[v] != d.sector:
			w.displaceChildren(d)
		case !w.seize(v, w.heirOf(v, d)):
			return false
		}
	}
	w.displaced = w.displaced[:0]
	return true
}

// heirOf returns the sector that is to take a displaced vertex.
func (w *walk) heirOf(v int32, d displaced) int32 {
	w.effort += 3 * len(w.near[v])
	for _, u := range w.near[v] {
		s := w.owner[u]
		if s != d.sector && s != d.heir && w.inRegion[s] && w.adjoins(v, s) && !w.adjoins(v, d.heir) {
			return s
		}
	}
	return d.heir
}

// adjoins reports whether a sector owns the parent that a vertex has in its tree.
func (w *walk) adjoins(v, s int32) bool {
	w.effort += 10
	ball := w.parts[s].ball
	k := ball.Node(int(v))
	return k > 0 && w.owner[ball.Vertex[ball.Parent[k]]] == s
}

// tryDisentangle tries to end one overlap of a sector.
func (w *walk) tryDisentangle(s int32, bits uint64, allowed float64) bool {
	shared := w.sharedNodes(s)
	w.openTrial(4 * w.randomLimit())
	return w.settle(w.disentangle(s, pick(shared, bits), bits>>20&1 == 0), allowed)
}

// sharedNodes lists the nodes that a sector holds but does not own, parents first.
func (w *walk) sharedNodes(s int32) []int32 {
	p := &w.parts[s]
	w.effort += 4 * p.held
	w.nodes = w.nodes[:0]
	for k := range p.heldNodes {
		if w.owner[p.ball.Vertex[k]] != s {
			w.nodes = append(w.nodes, k)
		}
	}
	return w.nodes
}

// disentangle ends the overlap at a node of a sector, which either yields all that it serves through the node, or seizes the node.
func (w *walk) disentangle(s, k int32, yields bool) bool {
	v := w.parts[s].ball.Vertex[k]
	switch owner := w.owner[v]; {
	case owner == s || w.parts[s].needs[k] == 0:
		return true
	case yields && k > 0 && w.inRegion[owner]:
		w.displaceChildren(displaced{s, k, owner})
		return w.rehome()
	}
	return w.seize(v, s) && w.rehome()
}

// untangle ends the overlaps of a sector in a partition, or now and then leaves them to be priced. It reports false if a cascade did not end.
func (w *walk) untangle(s int32) bool {
	p := &w.parts[s]
	if !w.net.Partition || p.held == len(p.owned) || w.random.Float64() > untangledShare {
		return true
	}
	for _, k := range w.sharedNodes(s) {
		if !w.disentangle(s, k, w.random.Uint64()&1 == 0) {
			return false
		}
	}
	return true
}

// tryBall tries another centre for a sector. In a partition, the overlaps that its new paths cause are ended at once, or else priced.
func (w *walk) tryBall(s int32, ball *sector.Ball, allowed float64) bool {
	p := &w.parts[s]
	w.openTrial(len(p.owned)/4 + w.randomLimit())
	w.touch(s)
	// Few centres are good enough to be worth planting.
	gain := w.sumWeight * (w.ownedSum(p, p.ball) - w.ownedSum(p, ball))
	if math.IsInf(gain, -1) || w.radiusWeight == 0 && -gain > allowed+w.before[0].penalty+w.unit {
		return false
	}
	old := p.ball
	w.plant(s, ball)
	if w.untangle(s) {
		if change, _ := w.outcome(); change <= allowed {
			return true
		}
	}
	w.rollBack(0)
	w.plant(s, old)
	w.abandon()
	return false
}

// ownedSum returns the weighted distances in a ball of the vertices that a sector owns, or +Inf if the ball lacks any.
func (w *walk) ownedSum(p *part, ball *sector.Ball) (sum float64) {
	w.effort += 4 * len(p.owned)
	for _, v := range p.owned {
		k := ball.Node(int(v))
		if k < 0 {
			return math.Inf(1)
		}
		sum += w.weights[v] * ball.Distance[k]
	}
	return sum
}

// padCandidate returns one of a sector's pads, or a vertex next to a member.
func (w *walk) padCandidate(p *part, bits uint64) int32 {
	if len(p.pads) > 0 && bits>>40&1 == 0 {
		return pick(p.pads, bits)
	}
	w.effort += 4 * p.held
	w.members = p.appendMembers(w.members[:0])
	if near := w.near[pick(w.members, bits)]; len(near) > 0 {
		return pick(near, bits>>20)
	}
	return p.center
}

// tryPad tries to make a vertex a pad of a sector, or to drop it if it is one.
func (w *walk) tryPad(s, v int32, allowed float64) bool {
	w.openTrial(1)
	w.touch(s)
	w.journal = append(w.journal, entry{v, s, true})
	w.togglePad(v, s)
	return w.settle(true, allowed)
}
