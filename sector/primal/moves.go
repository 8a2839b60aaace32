package primal

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/sector"
)

// walk changes a region of a layout by small random moves. It minimises an energy: the cost, with a price on each broken rule.
type walk struct {
	*layout
	random *rand.Rand

	// region lists the sectors that may change, and vertices what they own.
	region, vertices []int32
	inRegion         []bool
	// steps counts the moves tried.
	steps int

	// unit is the mean distance from a centre, the scale of temperatures and prices.
	unit float64
	// sumWeight says what a sector's distances cost, and radiusWeight what its radius or its diameter does.
	sumWeight, radiusWeight float64
	// rents is what a unit of each resource costs even within the capacity, since a vertex held twice wastes room.
	rents []float64
	// prices[s] is what a unit of each resource beyond its limits costs in sector s. The prices of the other rules follow.
	prices [][]float64

	// changed lists the sectors that the last move changed.
	changed []int32
	// chain holds the transfers of the move in hand, and spare one that is being tried.
	chain [longestChain]*transfer
	spare *transfer
	// seen[k] is stamp if node k was met on the paths in hand.
	seen  []uint32
	stamp uint32
	load  []int64
	nodes []int32
	trial
	splitter
}

// These are the places of the prices that follow those of the resources.
const (
	overlapPrice = iota
	overreachPrice
	otherPrices
)

// transfer takes a vertex from its owner to another sector, with all that the owner serves through it.
type transfer struct {
	from, to int32
	vertices []int32
	// change is that of the energy, and penalty the part of it that overloads cause in the receiving sector.
	change, penalty float64
}

const (
	// longestChain is the most transfers of a move.
	longestChain = 2
	// ejections is the number of transfers that are sampled to continue a chain.
	ejections = 6
)

func newWalk(l *layout, random *rand.Rand) *walk {
	resources := len(l.net.Capacity)
	w := &walk{
		layout:   l,
		random:   random,
		inRegion: make([]bool, len(l.parts)),
		rents:    make([]float64, resources),
		spare:    &transfer{},
		seen:     make([]uint32, len(l.owner)),
		load:     make([]int64, resources),
	}
	for range l.parts {
		w.prices = append(w.prices, make([]float64, resources+otherPrices))
	}
	for k := range w.chain {
		w.chain[k] = &transfer{}
	}
	return w
}

// pick returns the item that the low 20 of some random bits choose.
func pick(items []int32, bits uint64) int32 { return items[(bits&(1<<20-1))*uint64(len(items))>>20] }

// allowances holds quantiles of the exponential distribution: a move is kept if it loses less than one of them times the temperature.
var allowances = func() (table [256]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / 256)
	}
	return table
}()

const (
	// recenterShare is how many of 256 moves try another centre.
	recenterShare = 24
	// growthPerStep is the most effort for each move that goes into new balls, and intricateGrowth the same for the slower moves of intricate rules.
	growthPerStep, intricateGrowth = 40, 400
)

// survey lists the border of a sector, and widens its ball if the sector has grown.
func (w *walk) survey(s int32) {
	p := &w.parts[s]
	p.border = p.border[:0]
	for _, v := range p.owned {
		for _, u := range w.near[v] {
			if other := w.owner[u]; other != s && w.inRegion[other] {
				p.border = append(p.border, v)
				break
			}
		}
	}
	w.effort += 20 + 15*len(p.owned)
	if p.ball.Radius < (1+headroom)/2*w.radiusOf(p) {
		w.plant(s, w.ballFor(p.center, p.radius))
	}
}

// step tries one move at the sector that was last surveyed, and reports whether it kept the move.
func (w *walk) step(s int32, temperature float64) bool {
	bits := w.random.Uint64()
	w.effort += 20
	w.steps++
	allowed := temperature * allowances[bits>>56]
	if w.intricate {
		return w.intricateStep(s, bits, allowed)
	}
	p := &w.parts[s]
	switch kind := bits >> 48 & 0xff; {
	case kind < recenterShare || len(p.owned) == 0:
		return w.tryCenter(s, bits, allowed)
	case kind%16 == 0 || len(p.border) == 0:
		return w.tryChain(pick(p.owned, bits), pick(w.region, bits>>20), allowed)
	}
	v := pick(p.border, bits)
	return w.tryChain(v, w.owner[pick(w.near[v], bits>>20)], allowed)
}

// tryChain tries to give a vertex to a sector. If only the overload of that sector
// stands in the way, the sector passes something on, or back: an ejection chain.
func (w *walk) tryChain(v, to int32, allowed float64) bool {
	first := w.chain[0]
	if !w.appraise(first, v, to) {
		return false
	}
	change := first.change
	length := 1
	for change > allowed {
		last := w.chain[length-1]
		if length == longestChain || last.penalty <= 0 || change-last.penalty > allowed {
			w.undo(length - 1)
			return false
		}
		w.apply(last, last.to)
		if !w.eject(length) {
			w.undo(length)
			return false
		}
		change += w.chain[length].change
		length++
	}
	w.apply(w.chain[length-1], w.chain[length-1].to)
	w.changed = append(w.changed[:0], first.from)
	for _, t := range w.chain[:length] {
		w.changed = append(w.changed, t.to)
	}
	return true
}

// eject samples transfers out of the sector at the end of a chain, and makes the best the chain's next.
func (w *walk) eject(length int) (found bool) {
	last := w.chain[length-1]
	owned := w.parts[last.to].owned
	for tries, draws := 0, 0; tries < ejections && draws < 4*ejections; draws++ {
		bits := w.random.Uint64()
		w.effort += 12
		v := pick(owned, bits)
		if len(w.near[v]) == 0 || v == last.vertices[0] {
			continue
		}
		to := w.owner[pick(w.near[v], bits>>20)]
		if to == last.to && int(bits>>56)*len(owned) < 1024 {
			to = w.chain[0].from
		}
		if !w.appraise(w.spare, v, to) {
			continue
		}
		tries++
		if !found || w.spare.change < w.chain[length].change {
			w.spare, w.chain[length] = w.chain[length], w.spare
			found = true
		}
	}
	return found
}

func (w *walk) apply(t *transfer, to int32) {
	for _, v := range t.vertices {
		w.assign(v, to)
	}
}

// undo takes back the first transfers of the chain.
func (w *walk) undo(length int) {
	for _, t := range slices.Backward(w.chain[:length]) {
		w.apply(t, t.from)
	}
}

// appraise fills in the transfer of a vertex to a sector, without making it. It reports whether there is such a transfer.
func (w *walk) appraise(t *transfer, v, to int32) bool {
	from := w.owner[v]
	if to == from || !w.inRegion[to] {
		return false
	}
	t.from = from
	t.to = to
	a, b := &w.parts[from], &w.parts[to]
	if b.ball.Node(int(v)) < 0 {
		return false
	}
	w.effort += 40
	sum, radius := w.without(a, t, v)
	t.change = w.energy(from, sum, radius, w.load) - w.energyOf(from)

	copy(w.load, b.load)
	w.newStamp()
	sum, radius = b.sum, 0
	if w.radiusWeight > 0 {
		radius = w.radiusOf(b)
	}
	tree := b.ball.Tree
	for _, u := range t.vertices {
		k := int32(b.ball.Node(int(u)))
		if k < 0 {
			return false
		}
		radius = max(radius, tree.Distance[k])
		for ; b.needs[k] == 0 && w.seen[k] != w.stamp; k = tree.Parent[k] {
			w.effort += 10
			w.seen[k] = w.stamp
			sum += w.weights[tree.Vertex[k]] * tree.Distance[k]
			for r, d := range w.demand(tree.Vertex[k]) {
				w.load[r] += d
			}
		}
	}
	t.change += w.energy(to, sum, radius, w.load) - w.energyOf(to)
	t.penalty = w.penalty(to, w.load) - w.penalty(to, b.load)
	return true
}

// without lists in a transfer a vertex and all that its owner serves through it. It returns
// the sum and the radius of the rest of the sector, and leaves the load of that rest in w.load.
func (w *walk) without(p *part, t *transfer, v int32) (sum, radius float64) {
	copy(w.load, p.load)
	sum = p.sum
	if w.radiusWeight > 0 {
		radius = w.radiusOf(p)
	}
	t.vertices = append(t.vertices[:0], v)
	first := w.node[v]
	if first == 0 {
		return sum, radius
	}
	tree := p.ball.Tree
	farthest := 0.0
	drop := func(k int32) {
		w.effort += 10
		sum -= w.weights[tree.Vertex[k]] * tree.Distance[k]
		farthest = max(farthest, tree.Distance[k])
		for r, d := range w.demand(tree.Vertex[k]) {
			w.load[r] -= d
		}
	}
	drop(first)
	end := tree.End[first]
	for k := first + 1; k < end && p.needs[first] > 1; {
		if p.needs[k] == 0 {
			k = tree.End[k]
			continue
		}
		drop(k)
		if u := tree.Vertex[k]; w.owner[u] == t.from {
			t.vertices = append(t.vertices, u)
		}
		k++
	}
	for k := tree.Parent[first]; p.needs[k] == 1; k = tree.Parent[k] {
		drop(k)
	}
	if w.radiusWeight > 0 && farthest == radius {
		w.effort += 2 * len(p.owned)
		radius = 0
		for _, u := range p.owned {
			if k := w.node[u]; (k < first || k >= end) && tree.Distance[k] > radius {
				radius = tree.Distance[k]
			}
		}
	}
	return sum, radius
}

func (w *walk) newStamp() {
	w.stamp++
	if w.stamp == 0 {
		clear(w.seen)
		w.stamp = 1
	}
}

// tryCenter tries a centre next to a sector's own, or else one of its vertices. A sector that owns next to nothing may go anywhere.
func (w *walk) tryCenter(s int32, bits uint64, allowed float64) bool {
	p := &w.parts[s]
	// Larger sectors cost more to move, and gain less by it.
	if w.random.IntN(len(p.owned)+1) > 12 {
		return false
	}
	candidates := w.near[p.center]
	switch {
	case len(p.owned) == 0:
		candidates = w.vertices
	case bits>>20%4 == 0 || len(candidates) == 0:
		candidates = p.owned
	}
	center := w.nearestCandidate(pick(candidates, bits))
	return w.affordsBall(center) && w.recenter(s, center, allowed)
}

// affordsBall reports whether a centre may be tried. The first try needs a ball, and such balls must not take most of the effort.
func (w *walk) affordsBall(center int32) bool {
	if w.intricate {
		return w.ballSizes[center] > 0 || w.grown <= intricateGrowth*w.steps
	}
	return w.ballSizes[center] > 0 || w.grown <= growthPerStep*w.steps
}

// recenter tries another centre for the same owned vertices.
func (w *walk) recenter(s, center int32, allowed float64) bool {
	p := &w.parts[s]
	if w.isCenter[center] || !w.mayBeCenter(center) || w.isPinned(p) {
		return false
	}
	ball := w.ballFor(center, w.radiusOf(p))
	if w.intricate {
		return w.tryBall(s, ball, allowed)
	}
	if !w.suits(s, ball, w.energyOf(s)+allowed) {
		return false
	}
	w.plant(s, ball)
	w.changed = append(w.changed[:0], s)
	return true
}

// suits reports whether a ball holds all that a sector owns, with an energy within a limit.
func (w *walk) suits(s int32, ball *sector.Ball, limit float64) bool {
	w.newStamp()
	w.seen[0] = w.stamp
	copy(w.load, w.demand(ball.Vertex[0]))
	sum, radius := 0.0, 0.0
	for _, v := range w.parts[s].owned {
		k := int32(ball.Node(int(v)))
		if k < 0 {
			return false
		}
		w.effort += 14
		radius = max(radius, ball.Distance[k])
		for ; w.seen[k] != w.stamp; k = ball.Parent[k] {
			w.seen[k] = w.stamp
			sum += w.weights[ball.Vertex[k]] * ball.Distance[k]
			for r, d := range w.demand(ball.Vertex[k]) {
				w.load[r] += d
			}
		}
		if w.sumWeight*sum+w.radiusWeight*radius > limit {
			return false
		}
	}
	return w.energy(s, sum, radius, w.load) <= limit
}

func (w *walk) energyOf(s int32) float64 {
	p := &w.parts[s]
	if w.radiusWeight > 0 {
		w.radiusOf(p)
	}
	return w.energy(s, p.sum, p.radius, p.load)
}

func (w *walk) energy(s int32, sum, radius float64, load []int64) float64 {
	energy := w.sumWeight*sum + w.radiusWeight*radius + w.penalty(s, load)
	for r, rent := range w.rents {
		energy += rent * float64(load[r])
	}
	return energy
}

// penalty returns the price of a sector's overloads.
func (w *walk) penalty(s int32, load []int64) (penalty float64) {
	for r, capacity := range w.net.Capacity {
		if load[r] > capacity {
			penalty += w.prices[s][r] * float64(load[r]-capacity)
		}
	}
	return penalty
}
