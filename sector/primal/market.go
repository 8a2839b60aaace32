package primal

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/sector"
)

// The constants of the market were tuned by random search.
const (
	// idleChance is that of a bid by a sector that has no quarrel, and jumpChance that of trying a centre near an orphan.
	idleChance, jumpChance = 0.09, 0.9
	// rivalTries is the mean number of nearby centres that a bid tries.
	rivalTries = 3.2
)

// market holds some sectors that are to cover some vertices, and the prices at which they bid for those.
type market struct {
	*shortlist
	prices
	net    *sector.Network
	random *rand.Rand
	// unit is the cost for each vertex, the scale of all prices.
	unit float64

	// vertices lists those that are needed.
	vertices []int32
	needed   []bool
	// A sector of no vertices is idle. isCenter also marks the centres outside the market.
	sectors  []holding
	isCenter []bool
	// least is the number of sectors, from the first on, that may not stay idle.
	least int
	// holders counts the sectors of each vertex, and orphans the needed vertices with none.
	holders []int
	orphans int

	// cover is the cheapest that the market has passed through. It costs best, and came in bestRound.
	cover             []sector.Sector
	best              float64
	rounds, bestRound int
	// keepsRules says that the sectors were a cover when they last held every vertex.
	keepsRules bool
}

// holding is a sector with its cost, and a ball that holds it.
type holding struct {
	sector.Sector
	cost float64
	ball *sector.Ball
}

func newMarket(list *shortlist, random *rand.Rand) *market {
	n := list.model.Size()
	return &market{
		shortlist: list,
		prices:    newPrices(list.model),
		net:       list.model.Outline(),
		random:    random,
		needed:    make([]bool, n),
		isCenter:  make([]bool, n),
		holders:   make([]int, n),
	}
}

// open starts a market for some vertices, with so many idle sectors, of which a cover needs at least some. The centres that are taken belong to other sectors.
func (m *market) open(vertices []int32, sectors, least int, taken []bool, unit float64) {
	m.bidder.effort += len(taken) + 20*len(vertices)
	m.unit = unit
	clear(m.needed)
	clear(m.holders)
	copy(m.isCenter, taken)
	m.vertices = append(m.vertices[:0], vertices...)
	for _, v := range vertices {
		m.needed[v] = true
	}
	m.orphans = len(vertices)
	m.sectors = make([]holding, sectors)
	m.least = least
	m.cover = nil
	m.best = math.Inf(1)
	m.keepsRules = true
	m.rounds = 0
	m.bestRound = 0
	m.resetPrices()
}

// seed starts from the first sectors of a list, as far as they leave each other alone. Required centres come before all.
func (m *market) seed(sectors []sector.Sector, required []int32) {
	k := 0
	place := func(s sector.Sector) {
		m.sectors[k] = m.holdingOf(s, m.model.Ball(s.Center, m.model.Radius(s)))
		m.hold(m.sectors[k], 1)
		k++
	}
	for _, center := range required {
		if m.isCenter[center] {
			continue
		}
		s := sector.Sector{Center: int(center), Vertices: []int{int(center)}}
		if at := slices.IndexFunc(sectors, func(other sector.Sector) bool { return other.Center == s.Center }); at >= 0 {
			s = sectors[at]
		}
		place(s)
	}
	for _, s := range sectors {
		if k == len(m.sectors) {
			return
		}
		free := 0
		for _, v := range s.Vertices {
			if m.needed[v] && m.holders[v] == 0 {
				free++
			}
		}
		if m.isCenter[s.Center] || float64(free) < guideOverlap*float64(len(s.Vertices)) {
			continue
		}
		place(s)
	}
}

// round lets the sectors bid in turn, and then moves the prices.
func (m *market) round(ctx context.Context) error {
	covered := false
	for _, k := range m.random.Perm(len(m.sectors)) {
		if !m.contested(m.sectors[k]) && m.random.Float64() > idleChance {
			continue
		}
		changed, err := m.rebid(ctx, k)
		if err != nil {
			return err
		}
		if m.orphans == 0 && changed {
			m.keepsRules = m.record()
		}
		covered = covered || m.orphans == 0 && m.keepsRules
	}
	m.movePrices(covered)
	m.rounds++
	m.bidder.effort += 30 * len(m.vertices)
	return ctx.Err()
}

// contested reports whether a sector shares a needed vertex, or could reach an orphan.
func (m *market) contested(s holding) bool {
	if len(s.Vertices) == 0 || m.trees[s.Center] == nil {
		return true
	}
	return slices.ContainsFunc(s.Vertices, m.isShared) || m.orphans > 0 && slices.ContainsFunc(m.trees[s.Center].Vertex, m.isOrphan)
}

// isShared reports whether a sector that holds a vertex has a quarrel over it, within the market or, in a partition, outside it.
func (m *market) isShared(v int) bool {
	if m.needed[v] {
		return m.holders[v] > 1
	}
	return m.net.Partition
}

func (m *market) isOrphan(v int32) bool { return m.holders[v] == 0 && m.needed[v] }

// rebid replaces sector k by the best that its centre, or one of a few others, can make of the present prices.
func (m *market) rebid(ctx context.Context, k int) (changed bool, _ error) {
	old := m.sectors[k]
	m.hold(old, -1)
	best := &bid{profit: m.profitOf(old)}
	if !m.isAllowed(k, old) {
		best.profit = math.Inf(-1)
	}
	var centers [16]int32
	for _, center := range m.candidates(old, centers[:0]) {
		if m.isCenter[center] || m.trees[center] == nil {
			continue
		}
		better, err := m.bidder.best(ctx, m.trees[center], m.rewards, best.profit+1e-9*m.unit)
		if err != nil {
			m.hold(old, 1)
			return false, err
		}
		if better != nil {
			best = better
			changed = true
		}
	}
	if changed {
		radius := slices.Max(m.trees[best.Center].Distance)
		m.sectors[k] = m.holdingOf(best.Sector, m.model.Ball(best.Center, radius))
	}
	m.hold(m.sectors[k], 1)
	return changed, nil
}

// isAllowed reports whether the rules let sector k be as small as it is.
func (m *market) isAllowed(k int, s holding) bool {
	if len(s.Vertices) == 0 {
		return k >= m.least
	}
	return m.net.Suffices(s.Vertices)
}

func (m *market) candidates(s holding, centers []int32) []int32 {
	if len(s.Vertices) > 0 && isRequired(m.net, int32(s.Center)) {
		return append(centers, int32(s.Center))
	}
	draw := func(from []int32) {
		if len(from) == 0 {
			return
		}
		if center := pick(from, m.random.Uint64()); !slices.Contains(centers, center) {
			centers = append(centers, center)
		}
	}
	if len(s.Vertices) > 0 {
		centers = append(centers, int32(s.Center))
		rivals := m.rivals[s.Center]
		if len(rivals) == 0 {
			rivals = m.servers[s.Center]
		}
		for range int(rivalTries + m.random.Float64()) {
			draw(rivals)
		}
	}
	if m.orphans > 0 && (len(s.Vertices) == 0 || m.random.Float64() < jumpChance) {
		at := m.random.IntN(len(m.vertices))
		for m.holders[m.vertices[at]] > 0 {
			at = (at + 1) % len(m.vertices)
		}
		draw(m.servers[m.vertices[at]])
	}
	if len(centers) == 0 && m.least > 0 {
		draw(m.servers[pick(m.vertices, m.random.Uint64())])
	}
	return centers
}

func (m *market) hold(s holding, change int) {
	if len(s.Vertices) > 0 {
		m.isCenter[s.Center] = change > 0
	}
	for _, v := range s.Vertices {
		m.holders[v] += change
		if m.holders[v] == max(change, 0) && m.needed[v] {
			m.orphans -= change
			m.setReward(v)
		}
	}
}

func (m *market) profitOf(s holding) (profit float64) {
	for _, v := range s.Vertices {
		profit += m.rewards[v]
	}
	return profit - s.cost
}

func (m *market) holdingOf(s sector.Sector, ball *sector.Ball) holding {
	m.bidder.effort += 100 + 30*len(s.Vertices)
	h := holding{Sector: sector.Sector{Center: s.Center, Vertices: s.Vertices}, ball: ball}
	for _, v := range s.Vertices {
		if m.bidder.objective == sector.Median {
			h.cost += m.bidder.weights[v] * h.distance(v)
		} else {
			h.cost = max(h.cost, h.distance(v))
		}
	}
	return h
}

func (h holding) distance(v int) float64 { return h.ball.Distance[h.ball.Node(v)] }

// isLeaf reports whether a sector holds nothing through a vertex.
func (h holding) isLeaf(v int) bool {
	node := int32(h.ball.Node(v))
	isChild := func(u int) bool { return h.ball.Parent[h.ball.Node(u)] == node }
	return h.ball.End[node] == node+1 || !slices.ContainsFunc(h.Vertices, isChild)
}

// record keeps the sectors, which hold every vertex, if they are the cheapest cover so far. It reports whether they are a cover.
func (m *market) record() bool {
	m.bidder.effort += 10 * len(m.vertices)
	var cover []sector.Sector
	cost := 0.0
	sectors, shared := m.trimmed()
	if shared > 0 && m.net.Partition {
		return false
	}
	for k, s := range sectors {
		if !m.isAllowed(k, s) {
			return false
		}
		if len(s.Vertices) > 0 {
			cover = append(cover, s.Sector)
			cost += s.cost
		}
	}
	if cost < m.best*(1-noise) {
		m.cover = cover
		m.best = cost
		m.bestRound = m.rounds
	}
	return true
}

// trimmed returns the sectors without the leaves that they need not hold, farthest first, and counts the members that are still shared.
func (m *market) trimmed() (_ []holding, shared int) {
	type member struct {
		sector, vertex int
		distance       float64
	}
	isSpare := func(v int) bool { return m.holders[v] > 1 || !m.needed[v] }
	var spare []member
	for k, s := range m.sectors {
		for _, v := range s.Vertices {
			if isSpare(v) && v != s.Center {
				spare = append(spare, member{k, v, s.distance(v)})
			}
		}
	}
	slices.SortStableFunc(spare, func(a, b member) int { return cmp.Compare(b.distance, a.distance) })
	sectors := slices.Clone(m.sectors)
	var dropped []int
	for _, x := range spare {
		s := sectors[x.sector]
		m.bidder.effort += 100 + 5*len(s.Vertices)
		if !isSpare(x.vertex) || !s.isLeaf(x.vertex) {
			continue
		}
		s.Vertices = slices.DeleteFunc(slices.Clone(s.Vertices), func(v int) bool { return v == x.vertex })
		if m.net.Suffices(s.Vertices) {
			m.holders[x.vertex]--
			dropped = append(dropped, x.vertex)
			sectors[x.sector] = m.holdingOf(s.Sector, s.ball)
		}
	}
	for _, s := range sectors {
		for _, v := range s.Vertices {
			if m.isShared(v) {
				shared++
			}
		}
	}
	for _, v := range dropped {
		m.holders[v]++
	}
	return sectors, shared
}
