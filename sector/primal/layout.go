package primal

import (
	"math"

	"github.com/branchprice/bp/sector"
)

// layout gives each vertex an owner among K sectors. A sector is the paths from its centre to the
// vertices that it owns, so it is always connected; only its capacities can be broken.
type layout struct {
	model *sector.Model
	net   *sector.Network
	parts []part
	// owner is −1 for a vertex that no sector holds. place is a vertex's index in its owner's list.
	owner, place []int32
	orphans      int
	isCenter     []bool
	// effort counts the work done, in about nanoseconds.
	effort int
	// rents is what a unit of each resource costs even within the capacity, since a vertex held twice wastes room.
	rents []float64
	// sumWeight and radiusWeight say what a sector's distances cost.
	sumWeight, radiusWeight float64
}

// part is one sector of a layout.
type part struct {
	center int32
	// cells is indexed by vertex.
	cells []cell
	owned []int32
	load  []int64
	// prices is what a unit of each resource above its capacity costs.
	prices      []float64
	sum, radius float64
	// stale says that the farthest member has left, so that radius is too large.
	stale bool
}

// cell is a vertex as one sector sees it.
type cell struct {
	// distance is +Inf if the centre cannot reach the vertex.
	distance float64
	parent   int32
	// needs counts the reasons to hold the vertex: owning it, being centred on it, and each child that is held.
	needs int32
}

func newLayout(model *sector.Model) *layout {
	net := model.Network()
	n := len(net.Trees)
	l := &layout{model: model, net: net, parts: make([]part, net.MaxSectors), owner: make([]int32, n), place: make([]int32, n), isCenter: make([]bool, n), sumWeight: 1, rents: make([]float64, len(net.Capacity))}
	for s := range l.parts {
		l.parts[s] = part{cells: make([]cell, n), load: make([]int64, len(net.Capacity)), prices: make([]float64, len(net.Capacity))}
	}
	return l
}

// reset starts over with distinct centres that own nothing.
func (l *layout) reset(centers []int32) {
	clear(l.isCenter)
	for v := range l.owner {
		l.owner[v] = -1
	}
	l.orphans = len(l.owner)
	for s, center := range centers {
		l.parts[s].owned, l.isCenter[center] = l.parts[s].owned[:0], true
		l.plant(&l.parts[s], center)
	}
}

// plant centres a sector on a vertex that reaches all that it owns.
func (l *layout) plant(p *part, center int32) {
	t := l.net.Trees[center]
	if t.Len() < len(p.cells) {
		for v := range p.cells {
			p.cells[v] = cell{distance: math.Inf(1)}
		}
	}
	for k, v := range t.Vertex[1:] {
		p.cells[v] = cell{distance: t.Distance[k+1], parent: t.Vertex[t.Parent[k+1]]}
	}
	l.effort += 4 * len(p.cells)
	p.cells[center] = cell{parent: -1}
	p.center, p.sum, p.radius, p.stale = center, 0, 0, false
	clear(p.load)
	l.hold(p, center)
	for _, v := range p.owned {
		l.hold(p, v)
	}
}

func (l *layout) hold(p *part, v int32) {
	for ; v >= 0; v = p.cells[v].parent {
		c := &p.cells[v]
		l.effort += 10
		c.needs++
		if c.needs > 1 {
			return
		}
		for r, demand := range l.net.Demand {
			p.load[r] += demand[v]
		}
		p.sum += c.distance
		if c.distance >= p.radius {
			p.radius, p.stale = c.distance, false
		}
	}
}

func (l *layout) release(p *part, v int32) {
	for ; ; v = p.cells[v].parent {
		c := &p.cells[v]
		l.effort += 10
		c.needs--
		if c.needs > 0 {
			return
		}
		for r, demand := range l.net.Demand {
			p.load[r] -= demand[v]
		}
		p.sum -= c.distance
		p.stale = p.stale || c.distance == p.radius
	}
}

// assign gives a vertex to a sector that reaches it, or to none for −1.
func (l *layout) assign(v, s int32) {
	if old := l.owner[v]; old >= 0 {
		p := &l.parts[old]
		last := p.owned[len(p.owned)-1]
		p.owned[l.place[v]], l.place[last] = last, l.place[v]
		p.owned = p.owned[:len(p.owned)-1]
		l.release(p, v)
		l.orphans++
	}
	l.owner[v] = s
	if s >= 0 {
		p := &l.parts[s]
		l.place[v], p.owned = int32(len(p.owned)), append(p.owned, v)
		l.hold(p, v)
		l.orphans--
	}
}

func (p *part) reaches(v int32) bool { return p.cells[v].distance <= math.MaxFloat64 }

func (p *part) trueRadius() float64 {
	if p.stale {
		p.radius, p.stale = 0, false
		for _, v := range p.owned {
			if d := p.cells[v].distance; d > p.radius {
				p.radius = d
			}
		}
	}
	return p.radius
}

// energy is a sector's cost, with the price of its overloads.
func (l *layout) energy(p *part) float64 {
	energy := l.sumWeight*p.sum + l.overload(p.load, p.prices)
	l.effort += 8
	if l.radiusWeight > 0 {
		energy += l.radiusWeight * p.trueRadius()
	}
	return energy
}

func (l *layout) overload(load []int64, prices []float64) (price float64) {
	for r, capacity := range l.net.Capacity {
		price += l.rents[r] * float64(load[r])
		if load[r] > capacity {
			price += prices[r] * float64(load[r]-capacity)
		}
	}
	return price
}

// cost returns that of the layout under the model's objective, or +Inf if it is no cover.
func (l *layout) cost() (cost float64) {
	l.effort += 3 * len(l.parts)
	if l.orphans > 0 {
		return math.Inf(1)
	}
	for s := range l.parts {
		p := &l.parts[s]
		for r, capacity := range l.net.Capacity {
			if p.load[r] > capacity {
				return math.Inf(1)
			}
		}
		switch l.model.Objective() {
		case sector.Median:
			cost += p.sum
		case sector.Radius:
			cost += p.trueRadius()
		case sector.Center:
			cost++
		}
	}
	return cost
}

// plan is a layout without what can be derived.
type plan struct{ centers, owner []int32 }

func (l *layout) save(into *plan) {
	l.effort += len(l.owner) / 4
	into.centers, into.owner = into.centers[:0], append(into.owner[:0], l.owner...)
	for s := range l.parts {
		into.centers = append(into.centers, l.parts[s].center)
	}
}

func (l *layout) restore(from *plan) {
	l.reset(from.centers)
	for v, s := range from.owner {
		l.assign(int32(v), s)
	}
}

// sectors returns those that own anything.
func (l *layout) sectors() (sectors []sector.Sector) {
	for _, p := range l.parts {
		if len(p.owned) == 0 {
			continue
		}
		s := sector.Sector{Center: int(p.center)}
		for v, c := range p.cells {
			if c.needs > 0 {
				s.Vertices = append(s.Vertices, v)
			}
		}
		sectors = append(sectors, s)
	}
	return sectors
}
