package primal

import (
	"slices"

	"github.com/branchprice/bp/sector"
)

// layout gives each vertex an owner among K sectors. A sector is the paths from its centre to the
// vertices that it owns, so it is always connected; only its capacities can be broken.
type layout struct {
	*terrain
	parts []part
	// owner is −1 for a vertex that no sector owns. node is a vertex's node in its owner's ball, and place its index in its owner's list.
	owner, node, place []int32
	isCenter           []bool
	// effort counts the work done, in about nanoseconds.
	effort int
	// ballSizes holds the size of each centre's last ball. A ball of another size had to be grown, and grown is the effort of all such.
	ballSizes []int32
	grown     int
}

// part is one sector of a layout.
type part struct {
	// center is −1 while the sector has none.
	center int32
	ball   *sector.Ball
	// needs counts the reasons to hold each node: owning it, being centred on it, and each child that is held.
	needs []int32
	owned []int32
	load  []int64
	// sum is that of the distances of the nodes that are held.
	sum    float64
	radius float64
	// stale says that the farthest member has left, so that radius is too large.
	stale bool
}

const (
	// headroom is how far a sector sees, as a multiple of its radius.
	headroom = 1.4
	// growthEffort is that of one node of a new ball.
	growthEffort = 120
)

func newLayout(t *terrain) *layout {
	n := len(t.near)
	l := &layout{
		terrain:   t,
		parts:     make([]part, t.net.MaxSectors),
		owner:     slices.Repeat([]int32{-1}, n),
		node:      make([]int32, n),
		place:     make([]int32, n),
		isCenter:  make([]bool, n),
		ballSizes: make([]int32, n),
	}
	for s := range l.parts {
		l.parts[s] = part{center: -1, load: make([]int64, len(t.net.Capacity))}
	}
	return l
}

// ballFor returns the ball in which a sector of some radius has room to grow.
func (l *layout) ballFor(center int32, radius float64) *sector.Ball {
	l.effort += 30
	ball := l.model.BallOf(int(center), l.ballSize)
	if ball.Radius < headroom*radius {
		ball = l.model.Ball(int(center), headroom*radius)
	}
	if size := ball.Len(); size != int(l.ballSizes[center]) {
		l.ballSizes[center] = int32(size)
		l.grown += growthEffort * size
		l.effort += growthEffort * size
	}
	return ball
}

// plant gives a sector a ball that holds all that it owns.
func (l *layout) plant(s int32, ball *sector.Ball) {
	p := &l.parts[s]
	if p.center >= 0 {
		l.isCenter[p.center] = false
	}
	p.center = ball.Vertex[0]
	l.isCenter[p.center] = true
	p.ball = ball
	p.needs = append(p.needs[:0], make([]int32, ball.Len())...)
	p.sum = 0
	p.radius = 0
	p.stale = false
	clear(p.load)
	l.effort += 30 + ball.Len()/8
	l.hold(p, 0)
	for _, v := range p.owned {
		l.node[v] = int32(ball.Node(int(v)))
		l.hold(p, l.node[v])
	}
}

// uproot takes the centre and the vertices from a sector.
func (l *layout) uproot(s int32) {
	p := &l.parts[s]
	for _, v := range p.owned {
		l.owner[v] = -1
	}
	if p.center >= 0 {
		l.isCenter[p.center] = false
	}
	p.center = -1
	p.owned = p.owned[:0]
}

func (l *layout) hold(p *part, k int32) {
	t := p.ball.Tree
	for ; k >= 0; k = t.Parent[k] {
		l.effort += 8
		p.needs[k]++
		if p.needs[k] > 1 {
			return
		}
		for r, d := range l.demand(t.Vertex[k]) {
			p.load[r] += d
		}
		p.sum += t.Distance[k]
		if t.Distance[k] >= p.radius {
			p.radius = t.Distance[k]
			p.stale = false
		}
	}
}

func (l *layout) release(p *part, k int32) {
	t := p.ball.Tree
	for ; ; k = t.Parent[k] {
		l.effort += 8
		p.needs[k]--
		if p.needs[k] > 0 {
			return
		}
		for r, d := range l.demand(t.Vertex[k]) {
			p.load[r] -= d
		}
		p.sum -= t.Distance[k]
		p.stale = p.stale || t.Distance[k] == p.radius
	}
}

// assign gives a vertex to a sector whose ball holds it.
func (l *layout) assign(v, s int32) {
	if old := l.owner[v]; old >= 0 {
		p := &l.parts[old]
		last := p.owned[len(p.owned)-1]
		p.owned[l.place[v]] = last
		l.place[last] = l.place[v]
		p.owned = p.owned[:len(p.owned)-1]
		l.release(p, l.node[v])
	}
	p := &l.parts[s]
	l.owner[v] = s
	l.node[v] = int32(p.ball.Node(int(v)))
	l.place[v] = int32(len(p.owned))
	p.owned = append(p.owned, v)
	l.hold(p, l.node[v])
}

func (p *part) holds(v int32) bool {
	k := p.ball.Node(int(v))
	return k >= 0 && p.needs[k] > 0
}

func (l *layout) radiusOf(p *part) float64 {
	if p.stale {
		l.effort += 2 * len(p.owned)
		p.radius = 0
		p.stale = false
		for _, v := range p.owned {
			if d := p.ball.Distance[l.node[v]]; d > p.radius {
				p.radius = d
			}
		}
	}
	return p.radius
}

// cost returns that of a sector under the model's objective. For Center any cover will do, and the sum guides the search.
func (l *layout) cost(p *part) float64 {
	if l.model.Objective() == sector.Radius {
		return l.radiusOf(p)
	}
	return p.sum
}

// excess returns a sector's overloads, as shares of the capacities.
func (l *layout) excess(p *part) (excess float64) {
	for r, capacity := range l.net.Capacity {
		if p.load[r] > capacity {
			excess += float64(p.load[r]-capacity) / float64(capacity+1)
		}
	}
	return excess
}

// outline is a sector without what can be derived.
type outline struct {
	ball  *sector.Ball
	owned []int32
}

func (l *layout) save(s int32, into *outline) {
	p := &l.parts[s]
	l.effort += 10 + len(p.owned)/4
	into.ball = p.ball
	into.owned = append(into.owned[:0], p.owned...)
}

// restore gives some sectors their outlines, which are indexed by sector.
func (l *layout) restore(sectors []int32, from []outline) {
	for _, s := range sectors {
		l.uproot(s)
	}
	for _, s := range sectors {
		l.plant(s, from[s].ball)
		for _, v := range from[s].owned {
			l.assign(v, s)
		}
	}
}

// sectors returns those that own anything.
func (l *layout) sectors() (sectors []sector.Sector) {
	for s := range l.parts {
		if p := &l.parts[s]; len(p.owned) > 0 {
			sectors = append(sectors, p.sector())
		}
	}
	return sectors
}

func (p *part) sector() sector.Sector {
	var nodes []int
	for k := 0; k < len(p.needs); {
		if p.needs[k] == 0 {
			k = int(p.ball.End[k])
			continue
		}
		nodes = append(nodes, k)
		k++
	}
	return p.ball.Sector(nodes)
}
