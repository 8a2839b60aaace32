package primal

import (
	"slices"

	"github.com/branchprice/bp/sector"
)

// layout gives each vertex an owner among K sectors. A sector is the paths from its centre to the
// vertices that it owns, so it is always connected; but it may break its capacities and the rules of rules.go.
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
	// members is working memory.
	members []int32
}

// part is one sector of a layout.
type part struct {
	// index is the sector's own number. center is −1 while the sector has none.
	index, center int32
	ball          *sector.Ball
	// needs counts the reasons to hold each node: owning it, being centred on it, having it as a pad, and each child that is held.
	needs []int32
	owned []int32
	// pads lists the vertices that the sector holds to reach its minimum loads, if its ball has them.
	pads []int32
	// border lists the vertices that were next to another sector of the region when the sector was last surveyed.
	border []int32
	load   []int64
	// sum is that of the weighted distances of the nodes that are held.
	sum    float64
	radius float64
	// stale says that the farthest member has left, so that radius is too large.
	stale bool

	// Under intricate rules, held counts the nodes that are held, and far those of them that the sector may not reach.
	held, far int
	diameter  diameter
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
		parts:     make([]part, t.sectorCount),
		owner:     slices.Repeat([]int32{-1}, n),
		node:      make([]int32, n),
		place:     make([]int32, n),
		isCenter:  make([]bool, n),
		ballSizes: make([]int32, n),
	}
	for s := range l.parts {
		l.parts[s] = part{index: int32(s), center: -1, load: make([]int64, len(t.net.Capacity))}
	}
	return l
}

// ballFor returns the ball in which a sector of some radius has room to grow.
func (l *layout) ballFor(center int32, radius float64) *sector.Ball {
	l.effort += 30
	ball := l.trees.BallOf(int(center), l.ballSize)
	if ball.Radius < headroom*radius {
		ball = l.trees.Ball(int(center), headroom*radius)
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
	p.held = 0
	p.far = 0
	clear(p.load)
	l.effort += 30 + ball.Len()/8
	l.hold(p, 0)
	for _, v := range p.owned {
		l.node[v] = int32(ball.Node(int(v)))
		l.hold(p, l.node[v])
	}
	for _, v := range p.pads {
		if k := ball.Node(int(v)); k >= 0 {
			l.hold(p, int32(k))
		}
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
	p.pads = p.pads[:0]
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
		p.sum += l.weights[t.Vertex[k]] * t.Distance[k]
		if l.intricate {
			l.tally(p, k, 1)
		}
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
		p.sum -= l.weights[t.Vertex[k]] * t.Distance[k]
		if l.intricate {
			l.tally(p, k, -1)
		}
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

// togglePad makes a vertex a pad of a sector, or drops it if it is one.
func (l *layout) togglePad(v, s int32) {
	p := &l.parts[s]
	l.effort += 20 + len(p.pads)
	change := l.hold
	if at := slices.Index(p.pads, v); at >= 0 {
		p.pads = slices.Delete(p.pads, at, at+1)
		change = l.release
	} else {
		p.pads = append(p.pads, v)
	}
	if k := p.ball.Node(int(v)); k >= 0 {
		change(p, int32(k))
	}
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
		for _, v := range p.pads {
			if k := p.ball.Node(int(v)); k >= 0 {
				p.radius = max(p.radius, p.ball.Distance[k])
			}
		}
	}
	return p.radius
}

// cost returns that of a sector under the model's objective. For Center any cover will do, and the sum guides the search.
func (l *layout) cost(p *part) float64 {
	switch l.objective {
	case sector.Radius:
		return l.radiusOf(p)
	case sector.Diameter:
		return l.diameterOf(p)
	}
	return p.sum
}

// misplacement is the number of average vertices above a capacity that are as bad as one that is shared or too far away.
const misplacement = 4

// excess returns how far a sector breaks the rules, in shares of a full sector.
func (l *layout) excess(p *part) (excess float64) {
	for r, scale := range l.scales {
		if breach := l.breach(p, r, p.load[r]); breach > 0 {
			excess += float64(breach) / scale
		}
	}
	if l.intricate {
		excess += misplacement * (float64(l.overlap(p)) + l.overreach(p)) * float64(len(l.parts)) / float64(len(l.owner))
	}
	return excess
}

// outline is a sector without what can be derived.
type outline struct {
	ball        *sector.Ball
	owned, pads []int32
}

func (l *layout) save(s int32, into *outline) {
	p := &l.parts[s]
	l.effort += 10 + len(p.owned)/4
	into.ball = p.ball
	into.owned = append(into.owned[:0], p.owned...)
	into.pads = append(into.pads[:0], p.pads...)
}

// restore gives some sectors their outlines, which are indexed by sector.
func (l *layout) restore(sectors []int32, from []outline) {
	for _, s := range sectors {
		l.uproot(s)
	}
	for _, s := range sectors {
		l.parts[s].pads = append(l.parts[s].pads, from[s].pads...)
		l.plant(s, from[s].ball)
		for _, v := range from[s].owned {
			l.assign(v, s)
		}
	}
}

// sectors returns those that are not idle.
func (l *layout) sectors() (sectors []sector.Sector) {
	for s := range l.parts {
		if p := &l.parts[s]; !l.isIdle(p) {
			sectors = append(sectors, p.sector())
		}
	}
	return sectors
}

// heldNodes yields the nodes that a sector holds, parents first.
func (p *part) heldNodes(yield func(int32) bool) {
	for k := int32(0); int(k) < len(p.needs); {
		switch {
		case p.needs[k] == 0:
			k = p.ball.End[k]
		case yield(k):
			k++
		default:
			return
		}
	}
}

func (p *part) appendMembers(members []int32) []int32 {
	for k := range p.heldNodes {
		members = append(members, p.ball.Vertex[k])
	}
	return members
}

func (p *part) sector() sector.Sector {
	var nodes []int
	for k := range p.heldNodes {
		nodes = append(nodes, int(k))
	}
	return p.ball.Sector(nodes)
}
