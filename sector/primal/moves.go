package primal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// walk changes a layout by small random moves.
type walk struct {
	*layout
	random *rand.Rand
	// near[v] lists the vertices from which v is nearest.
	near [][]int32
	// moved lists the vertices of the move in hand.
	moved []int32
	// seen[v] is stamp if v was met in the path in hand.
	seen  []int32
	stamp int32
	load  []int64
}

const neighbors = 10

// newWalk returns nil if ctx ends first.
func newWalk(ctx context.Context, l *layout, random *rand.Rand) *walk {
	n := len(l.owner)
	w := &walk{layout: l, random: random, near: make([][]int32, n), seen: make([]int32, n), load: make([]int64, len(l.net.Capacity))}
	distances := make([][]float64, n)
	for u, t := range l.net.Trees {
		if ctx.Err() != nil {
			return nil
		}
		for k, v := range t.Vertex[1:] {
			d := t.Distance[k+1]
			if len(distances[v]) == neighbors && d >= distances[v][neighbors-1] {
				continue
			}
			at, _ := slices.BinarySearch(distances[v], d)
			distances[v], w.near[v] = slices.Insert(distances[v], at, d), slices.Insert(w.near[v], at, int32(u))
			distances[v], w.near[v] = distances[v][:min(neighbors, len(distances[v]))], w.near[v][:min(neighbors, len(w.near[v]))]
		}
	}
	return w
}

// below scales 16 random bits to a number below n.
func below(bits uint64, n int) int { return int((bits & 0xffff) * uint64(n) >> 16) }

// allowances holds quantiles of the exponential distribution: a move is kept if it loses less than one of them times the temperature.
var allowances = func() (table [256]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / 256)
	}
	return table
}()

// Of 256 moves, so many swap vertices between two sectors, and so many move a centre. The others shift vertices one way.
const swapShare, recenterShare = 110, 24

// step tries one move, and reports whether it kept it.
func (w *walk) step(temperature float64) bool {
	bits := w.random.Uint64()
	w.effort += 20
	v, allowed, kind := int32(below(bits, len(w.owner))), temperature*allowances[bits>>16&0xff], bits>>24&0xff
	from := w.owner[v]
	switch {
	case from < 0:
		return w.adopt(v)
	case kind < recenterShare:
		if near := w.near[w.parts[from].center]; kind%4 != 0 && len(near) > 0 {
			v = near[below(bits>>32, len(near))]
		}
		// Larger sectors are dearer to move, and gain less by it.
		return below(bits>>48, len(w.parts[from].owned)) < 12 && w.recenter(from, v, allowed)
	}
	to := int32(below(bits>>32, len(w.parts)))
	if kind%16 != 0 && len(w.near[v]) > 0 {
		to = w.owner[w.near[v][below(bits>>32, len(w.near[v]))]]
	}
	if to < 0 || to == from || !w.parts[to].reaches(v) {
		return false
	}
	a, b := &w.parts[from], &w.parts[to]
	w.moved = w.moved[:0]
	w.collect(a, b, v)
	if len(w.moved) == 0 {
		return false
	}
	given := len(w.moved)
	if kind >= 256-swapShare && len(b.owned) > 0 {
		w.collect(b, a, w.nearestOf(b, a, bits>>48))
		if len(w.moved) == given {
			return false
		}
	}
	before := w.energy(a) + w.energy(b)
	w.exchange(given, to, from)
	if w.energy(a)+w.energy(b)-before <= allowed {
		return true
	}
	w.exchange(given, from, to)
	return false
}

// nearestOf returns, of two vertices that a sector owns, the one that loses less by going to another.
func (w *walk) nearestOf(p, other *part, bits uint64) int32 {
	u, v := p.owned[below(bits, len(p.owned))], p.owned[below(bits<<8|bits>>8, len(p.owned))]
	if other.cells[u].distance-p.cells[u].distance < other.cells[v].distance-p.cells[v].distance {
		return u
	}
	return v
}

// collect adds a vertex to the move, with all that its owner serves through it, if the other sector reaches them.
func (w *walk) collect(p, other *part, v int32) {
	start := len(w.moved)
	if p.cells[v].needs == 1 || v == p.center {
		w.moved = append(w.moved, v)
	} else {
		center := int(p.center)
		w.effort += 3 * len(p.owned)
		first := w.model.Node(center, int(v))
		end := int(w.net.Trees[center].End[first])
		for _, u := range p.owned {
			if k := w.model.Node(center, int(u)); k >= first && k < end {
				w.moved = append(w.moved, u)
			}
		}
	}
	for _, u := range w.moved[start:] {
		if !other.reaches(u) {
			w.moved = w.moved[:start]
			return
		}
	}
}

// exchange gives the first moved vertices to one sector, and the rest to another.
func (w *walk) exchange(first int, one, another int32) {
	for k, v := range w.moved {
		if k < first {
			w.assign(v, one)
		} else {
			w.assign(v, another)
		}
	}
}

// adopt gives an orphan to the nearest sector. If none reaches it, it becomes the centre of a random one.
func (w *walk) adopt(v int32) bool {
	if s := w.nearestPart(v); s >= 0 {
		w.assign(v, s)
		return true
	}
	s := int32(w.random.IntN(len(w.parts)))
	p := &w.parts[s]
	for len(p.owned) > 0 {
		w.assign(p.owned[0], -1)
	}
	w.isCenter[p.center], w.isCenter[v] = false, true
	w.plant(p, v)
	w.assign(v, s)
	return true
}

func (l *layout) nearestPart(v int32) int32 {
	best, least := int32(-1), math.Inf(1)
	l.effort += 3 * len(l.parts)
	for s := range l.parts {
		if d := l.parts[s].cells[v].distance; d < least {
			best, least = int32(s), d
		}
	}
	return best
}

// recenter tries another centre for the same owned vertices.
func (w *walk) recenter(s, center int32, allowed float64) bool {
	if w.isCenter[center] {
		return false
	}
	p, t := &w.parts[s], w.net.Trees[center]
	limit := w.energy(p) + allowed
	w.stamp++
	w.seen[center] = w.stamp
	for r, demand := range w.net.Demand {
		w.load[r] = demand[center]
	}
	sum, radius := 0.0, 0.0
	for _, v := range p.owned {
		k := int32(w.model.Node(int(center), int(v)))
		if k < 0 {
			return false
		}
		radius, w.effort = max(radius, t.Distance[k]), w.effort+30
		for ; w.seen[t.Vertex[k]] != w.stamp; k = t.Parent[k] {
			w.seen[t.Vertex[k]], sum = w.stamp, sum+t.Distance[k]
			for r, demand := range w.net.Demand {
				w.load[r] += demand[t.Vertex[k]]
			}
		}
		if w.sumWeight*sum+w.radiusWeight*radius > limit {
			return false
		}
	}
	if w.sumWeight*sum+w.radiusWeight*radius+w.overload(w.load, p.prices) > limit {
		return false
	}
	w.isCenter[p.center], w.isCenter[center] = false, true
	w.plant(p, center)
	return true
}

// descend gives each vertex to its nearest centre and tries the centres next door, for as long as that gains and ctx lasts.
func (w *walk) descend(ctx context.Context) {
	last := math.Inf(1)
	for {
		for v := range int32(len(w.owner)) {
			if ctx.Err() != nil {
				return
			}
			if from, to := w.owner[v], w.nearestPart(v); from >= 0 && to != from {
				before := w.energy(&w.parts[from]) + w.energy(&w.parts[to])
				w.moved = w.moved[:0]
				w.collect(&w.parts[from], &w.parts[to], v)
				w.exchange(len(w.moved), to, from)
				if w.energy(&w.parts[from])+w.energy(&w.parts[to]) > before {
					w.exchange(len(w.moved), from, to)
				}
			}
		}
		energy := 0.0
		for s := range w.parts {
			if ctx.Err() != nil {
				return
			}
			for _, center := range w.near[w.parts[s].center] {
				w.recenter(int32(s), center, 0)
			}
			energy += w.energy(&w.parts[s])
		}
		if !(energy > 0 && energy < last*(1-1e-9)) { // rounding can leave an energy of 0 just below it
			return
		}
		last = energy
	}
}
