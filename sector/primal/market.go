package primal

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// All the constants of the market were tuned by random search, on tight instances of 76 to 262 vertices.
const (
	// idleChance is that of a bid by a sector that has no quarrel, and jumpChance that of trying a centre near an orphan.
	idleChance, jumpChance = 0.09, 0.9
	// rivalTries is the mean number of nearby centres that a bid tries.
	rivalTries = 3.2
)

// market holds sectors that need not cover, and the prices at which they bid for vertices.
type market struct {
	*appraisal
	*shortlist
	oracle *meter
	random *rand.Rand

	// A sector of no vertices is idle. holders counts the sectors of each vertex, and orphans the vertices with none.
	sectors  []sector.Sector
	isCenter []bool
	holders  []int
	orphans  int

	prices

	problem           sector.Problem
	best              float64
	cover             []sector.Sector
	rounds, bestRound int
}

func newMarket(a *appraisal, list *shortlist, oracle *meter, random *rand.Rand) *market {
	net, n := a.model.Outline(), len(a.duals)
	return &market{
		appraisal: a, shortlist: list, oracle: oracle, random: random, prices: newPrices(a),
		sectors: make([]sector.Sector, net.MaxSectors), isCenter: make([]bool, n), holders: make([]int, n), orphans: n,
		problem: sector.Problem{Demand: net.Demand, Capacity: net.Capacity, Hasty: true}, best: math.Inf(1),
	}
}

// round lets the sectors bid in turn, and then moves the prices.
func (m *market) round(ctx context.Context) error {
	covered := false
	for _, k := range m.random.Perm(len(m.sectors)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !m.contested(m.sectors[k]) && m.random.Float64() > idleChance {
			continue
		}
		if err := m.rebid(ctx, k); err != nil {
			return err
		}
		if m.orphans == 0 {
			covered = true
			m.record()
		}
	}
	m.movePrices(covered)
	m.rounds++
	m.oracle.effort += 30 * float64(len(m.price))
	return nil
}

// contested reports whether a sector shares a vertex, or could reach an orphan.
func (m *market) contested(s sector.Sector) bool {
	return len(s.Vertices) == 0 || slices.ContainsFunc(s.Vertices, func(v int) bool { return m.holders[v] > 1 }) ||
		m.orphans > 0 && slices.ContainsFunc(m.trees[s.Center].Vertex, func(v int32) bool { return m.holders[v] == 0 })
}

// rebid replaces sector k by the best that its centre, or one of a few others, can make of the present prices.
func (m *market) rebid(ctx context.Context, k int) error {
	old := m.sectors[k]
	m.hold(old, -1)
	best := bid{old, m.profitOf(old)}
	var centers [16]int32
	for _, center := range m.candidates(old, centers[:0]) {
		if m.isCenter[center] {
			continue
		}
		pose(&m.problem, m.trees[center], m.model.Objective(), m.reward)
		m.problem.Cutoff = best.profit + 1e-9*m.unit
		better, err := m.oracle.best(ctx, &m.problem)
		if err != nil {
			m.hold(old, 1)
			return err
		}
		if better != nil {
			best = *better
		}
	}
	m.sectors[k] = best.Sector
	m.hold(best.Sector, 1)
	return nil
}

func (m *market) candidates(s sector.Sector, centers []int32) []int32 {
	pick := func(from []int32) {
		if len(from) > 0 {
			if center := from[m.random.IntN(len(from))]; !slices.Contains(centers, center) {
				centers = append(centers, center)
			}
		}
	}
	if len(s.Vertices) > 0 {
		centers = append(centers, int32(s.Center))
		for range int(rivalTries + m.random.Float64()) {
			pick(m.rivals[s.Center])
		}
	}
	if m.orphans > 0 && (len(s.Vertices) == 0 || m.random.Float64() < jumpChance) {
		v := m.random.IntN(len(m.holders))
		for m.holders[v] > 0 {
			v = (v + 1) % len(m.holders)
		}
		pick(m.servers[v])
	}
	return centers
}

func (m *market) hold(s sector.Sector, change int) {
	if len(s.Vertices) > 0 {
		m.isCenter[s.Center] = change > 0
	}
	for _, v := range s.Vertices {
		m.holders[v] += change
		if m.holders[v] == max(change, 0) {
			m.orphans -= change
		}
	}
}

func (m *market) profitOf(s sector.Sector) (profit float64) {
	for _, v := range s.Vertices {
		profit += m.reward(v)
	}
	return profit - m.costOf(s)
}

func (m *market) costOf(s sector.Sector) (cost float64) {
	for _, v := range s.Vertices {
		d := m.distance(s.Center, v)
		if m.model.Objective() == sector.Median {
			cost += d
		} else {
			cost = max(cost, d)
		}
	}
	return cost
}

func (m *market) total(cover []sector.Sector) (cost float64) {
	for _, s := range cover {
		cost += m.costOf(s)
	}
	return cost
}

// record keeps the sectors, which cover, if they are the cheapest so far.
func (m *market) record() {
	cover := m.trimmed(m.sectors)
	m.oracle.effort += 20 * float64(len(m.price))
	if cost := m.total(cover); cost < m.best {
		m.best, m.cover, m.bestRound = cost, cover, m.rounds
	}
}

// seed starts from the heaviest sectors of a solution, as far as they leave each other alone.
func (m *market) seed(guide framework.Solution[sector.Sector]) {
	keys := make(map[int]float64)
	for _, use := range guide.Columns {
		keys[use.Block] += use.Weight * (1 + m.random.Float64())
	}
	slices.SortStableFunc(guide.Columns, func(a, b framework.Use[sector.Sector]) int {
		return cmp.Or(cmp.Compare(keys[b.Block], keys[a.Block]), cmp.Compare(b.Weight, a.Weight))
	})
	k := 0
	for _, use := range guide.Columns {
		free := 0
		for _, v := range use.Column.Vertices {
			free += 1 - min(m.holders[v], 1)
		}
		if k < len(m.sectors) && m.trees[use.Block] != nil && !m.isCenter[use.Block] && 2*free >= len(use.Column.Vertices) {
			m.balls[use.Block] = m.model.Ball(use.Block, max(m.model.Radius(use.Column), m.balls[use.Block].Radius))
			m.sectors[k] = sector.Sector{Center: use.Block, Vertices: use.Column.Vertices}
			m.hold(m.sectors[k], 1)
			k++
		}
	}
}

// trimmed returns the sectors without the leaves that another holds too, farthest first.
func (m *market) trimmed(sectors []sector.Sector) []sector.Sector {
	type member struct {
		sector, vertex int
		distance       float64
	}
	holders := make([]int, len(m.holders))
	for _, s := range sectors {
		for _, v := range s.Vertices {
			holders[v]++
		}
	}
	var shared []member
	for k, s := range sectors {
		for _, v := range s.Vertices {
			if holders[v] > 1 {
				shared = append(shared, member{k, v, m.distance(s.Center, v)})
			}
		}
	}
	slices.SortStableFunc(shared, func(a, b member) int { return cmp.Compare(b.distance, a.distance) })
	sectors = slices.Clone(sectors)
	for _, x := range shared {
		s := &sectors[x.sector]
		ball := m.balls[s.Center]
		node := int32(ball.Node(x.vertex))
		if holders[x.vertex] > 1 && !slices.ContainsFunc(s.Vertices, func(v int) bool { return ball.Parent[ball.Node(v)] == node }) {
			holders[x.vertex]--
			s.Vertices = slices.DeleteFunc(slices.Clone(s.Vertices), func(v int) bool { return v == x.vertex })
		}
	}
	return slices.DeleteFunc(sectors, func(s sector.Sector) bool { return len(s.Vertices) == 0 })
}
