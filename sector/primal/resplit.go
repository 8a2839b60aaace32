package primal

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/branchprice/bp/sector"
)

// splitter divides the vertices of two sectors anew between two centres, like the recombination
// moves of political districting. That moves whole quarters, and takes centres through bottlenecks.
//
// It orders the vertices by how much nearer they are to the first centre than to the second. Along a shortest path from a centre
// that lead never grows. So wherever the order is cut, both sides hold the paths to their vertices: they are weighted Voronoi cells.
type splitter struct {
	pair  [2]int32
	balls [2]*sector.Ball
	pool  []pooled
	// isReached[side][v] says that the path from that side's centre to v stays within the two sectors. It is false between uses.
	isReached [2][]bool
	// bands holds the sums of the vertices with about the same lead. The first side takes those before cut.
	bands [bandCount]band
	cut   int
	// below is the weight under each node of a ball, and saved holds outlines by sector.
	below []float64
	saved []outline
}

// pooled is a vertex of either sector, with its node in each ball, or −1.
type pooled struct {
	vertex int32
	nodes  [2]int32
	lead   float64
	band   int
}

// band holds what some vertices would add to either side.
type band struct {
	sum, radius [2]float64
	load        []int64
	count       int
}

const (
	bandCount = 64
	// A sector tries about resplitShare new splits in as many moves as it has vertices.
	resplitShare = 8
	// A split may lose as much as boldness moves of single vertices, for each vertex that it concerns.
	boldness = 0.07
	// keptCenter is the chance that a centre stays where it is.
	keptCenter = 0.4
	// lloydRounds is the most times that the centres move to the middles of their sides.
	lloydRounds = 2
)

// tryResplit tries new centres for two sectors, and the best cut between them.
func (w *walk) tryResplit(s, t int32, allowed float64) bool {
	if s == t || !w.inRegion[t] {
		return false
	}
	w.pair = [2]int32{s, t}
	w.pool = w.pool[:0]
	for _, s := range w.pair {
		for _, v := range w.parts[s].owned {
			w.pool = append(w.pool, pooled{vertex: v})
		}
	}
	if len(w.pool) < 2 {
		return false
	}
	allowed *= 1 + boldness*float64(len(w.pool))
	centers := [2]int32{w.proposeCenter(s), w.proposeCenter(t)}
	energy := w.split(centers)
	for range w.random.IntN(lloydRounds + 1) {
		if math.IsInf(energy, 1) {
			break
		}
		middles := [2]int32{w.middleOf(0), w.middleOf(1)}
		if middles == centers {
			break
		}
		centers = middles
		energy = w.split(centers)
	}
	w.openTrial(len(w.pool)/8 + w.randomLimit())
	for k, s := range w.pair {
		w.touch(s)
		p := &w.parts[s]
		energy -= w.sumWeight*p.sum + w.radiusWeight*w.radiusOf(p) + w.before[k].penalty
	}
	return energy <= allowed && w.trySplit(allowed)
}

func (w *walk) proposeCenter(s int32) int32 {
	p := &w.parts[s]
	if w.isPinned(p) || w.random.Float64() < keptCenter {
		return p.center
	}
	return w.nearestCandidate(w.pool[w.random.IntN(len(w.pool))].vertex)
}

// split finds the best cut between two centres. It returns about the energy of the two sides, or +Inf if there is no cut.
func (w *walk) split(centers [2]int32) float64 {
	if centers[0] == centers[1] {
		return math.Inf(1)
	}
	first, second := &w.parts[w.pair[0]], &w.parts[w.pair[1]]
	radius := max(w.radiusOf(first), w.radiusOf(second))
	for side, center := range centers {
		if w.isCenter[center] && center != first.center && center != second.center || !w.affordsBall(center) {
			return math.Inf(1)
		}
		w.balls[side] = w.ballFor(center, radius)
	}
	if !w.sortIntoBands() {
		return math.Inf(1)
	}
	return w.chooseCut()
}

// sortIntoBands reports whether each vertex is in one of the balls.
func (w *walk) sortIntoBands() bool {
	w.effort += 40*len(w.pool) + 10*bandCount
	w.markReached(0)
	w.markReached(1)
	low, high, seen := math.Inf(1), math.Inf(-1), true
	for i := range w.pool {
		x := &w.pool[i]
		w.measureLead(x)
		seen = seen && (x.nodes[0] >= 0 || x.nodes[1] >= 0)
		if !math.IsInf(x.lead, 0) {
			low, high = min(low, x.lead), max(high, x.lead)
		}
	}
	if !seen {
		return false
	}
	for b := range w.bands {
		w.bands[b] = band{load: append(w.bands[b].load[:0], make([]int64, len(w.load))...)}
	}
	// The first and the last band hold the vertices that only one side can take.
	width := max(high-low, math.SmallestNonzeroFloat64*bandCount) / (bandCount - 3)
	for i := range w.pool {
		x := &w.pool[i]
		switch {
		case math.IsInf(x.lead, 1):
			x.band = 0
		case math.IsInf(x.lead, -1):
			x.band = bandCount - 1
		default:
			x.band = min(1+int((high-x.lead)/width), bandCount-2)
		}
		w.addToBand(x)
	}
	return true
}

func (w *walk) markReached(side int) {
	if w.isReached[side] == nil {
		w.isReached[side] = make([]bool, len(w.owner))
	}
	t := w.balls[side].Tree
	for k := int32(0); int(k) < t.Len(); {
		v := t.Vertex[k]
		if s := w.owner[v]; s != w.pair[0] && s != w.pair[1] || t.Distance[k] > w.maxRadius {
			k = t.End[k]
			continue
		}
		w.isReached[side][v] = true
		k++
	}
}

// measureLead finds the nodes of a vertex, and the lead of the first centre. It is infinite if only one centre can take the vertex.
func (w *walk) measureLead(x *pooled) {
	v := x.vertex
	eitherReaches := w.isReached[0][v] || w.isReached[1][v]
	distances := [2]float64{math.Inf(1), math.Inf(1)}
	for side, ball := range w.balls {
		k := ball.Node(int(v))
		x.nodes[side] = int32(k)
		if k >= 0 && (w.isReached[side][v] || !eitherReaches) {
			distances[side] = ball.Distance[k]
		}
		w.isReached[side][v] = false
	}
	x.lead = distances[1] - distances[0]
}

func (w *walk) addToBand(x *pooled) {
	b := &w.bands[x.band]
	b.count++
	for r, d := range w.demand(x.vertex) {
		b.load[r] += d
	}
	for side, k := range x.nodes {
		if k < 0 {
			continue
		}
		distance := w.balls[side].Distance[k]
		b.sum[side] += w.weights[x.vertex]*distance + w.feeFor(x.vertex, w.pair[side])
		if distance > b.radius[side] {
			b.radius[side] = distance
		}
	}
}

// chooseCut returns the energy of the best cut.
func (w *walk) chooseCut() (least float64) {
	// energies[side][b] is that of a side which takes the bands from its own end up to b.
	var energies [2][bandCount]float64
	for side, s := range w.pair {
		clear(w.load)
		sum, radius, energy := 0.0, 0.0, math.Inf(1)
		for step := range bandCount - 1 {
			at := step + side*(bandCount-1-2*step)
			if b := &w.bands[at]; b.count > 0 {
				w.effort += 15
				sum += b.sum[side]
				radius = max(radius, b.radius[side])
				for r, load := range b.load {
					w.load[r] += load
				}
				energy = w.sumWeight*sum + w.radiusWeight*radius + w.loadPenalty(&w.parts[s], w.load)
			}
			energies[side][at] = energy
		}
	}
	least = math.Inf(1)
	for cut := 1; cut < bandCount; cut++ {
		if energy := energies[0][cut-1] + energies[1][cut]; energy < least {
			least = energy
			w.cut = cut
		}
	}
	return least
}

func (w *walk) sideOf(x pooled) int {
	if x.band < w.cut {
		return 0
	}
	return 1
}

// middleOf returns the deepest vertex in a side's tree below which more than half of the side's weight lies: the median of that tree.
func (w *walk) middleOf(side int) int32 {
	t := w.balls[side].Tree
	if w.isPinned(&w.parts[w.pair[side]]) {
		return t.Vertex[0]
	}
	w.effort += 4*len(w.pool) + t.Len()
	w.below = append(w.below[:0], make([]float64, t.Len())...)
	for _, x := range w.pool {
		if w.sideOf(x) == side {
			w.below[x.nodes[side]] += w.weights[x.vertex]
		}
	}
	half := floats.Sum(w.below) / 2
	for k := t.Len() - 1; k > 0; k-- {
		if w.below[k] > half && w.mayBeCenter(t.Vertex[k]) {
			return t.Vertex[k]
		}
		w.below[t.Parent[k]] += w.below[k]
	}
	return t.Vertex[0]
}

// trySplit makes the split that was last found, and keeps it if it loses no more than is allowed.
func (w *walk) trySplit(allowed float64) bool {
	if w.saved == nil {
		w.saved = make([]outline, len(w.parts))
	}
	for _, s := range w.pair {
		w.save(s, &w.saved[s])
		w.uproot(s)
	}
	for side, s := range w.pair {
		w.plant(s, w.balls[side])
	}
	w.effort += 10 * len(w.pool)
	for _, x := range w.pool {
		w.assign(x.vertex, w.pair[w.sideOf(x)])
	}
	if w.untangle(w.pair[0]) && w.untangle(w.pair[1]) {
		if change, _ := w.outcome(); change <= allowed {
			return true
		}
	}
	w.rollBack(0)
	w.restore(w.pair[:], w.saved)
	w.abandon()
	return false
}
