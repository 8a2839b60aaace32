package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// medians is a set of centres, with each vertex at the nearest. It prices the exchange of one centre for
// another from the nearest two centres of each vertex, as Whitaker (1983) and Resende and Werneck (2007) do.
type medians struct {
	// clients[c] lists the vertices that c may serve, nearest first.
	clients [][]link
	// servers[v] lists the open centres that may serve v.
	servers [][]link
	service []service
	// far stands for the distance of a vertex that has no server.
	far float64
	// reach is at least every second distance, so that farther clients cannot matter.
	reach float64

	// isFixed marks the centres that must stay open, and the vertices that must stay closed.
	isFixed []bool
	open    []int32
	isOpen  []bool
	cost    float64
	// loss[c] is what closing centre c would cost, and refund the part of it that the candidate in hand would save.
	// Both have a last entry for the vertices without a server.
	loss, refund []float64
	refunded     []int32
	effort       int
}

// link leads to a vertex or a centre at some distance, which includes the weight of the client.
type link struct {
	to       int32
	distance float64
}

// service holds the distances of a vertex from its nearest two centres, and the nearest centre.
type service struct {
	first, second float64
	center        int32
}

// listLength is the number of nearest vertices that a centre may serve: as many as some sectors hold, and more where that costs little.
func listLength(model *sector.Model) int {
	const sectors, cheapLists = 5, 2500
	n := model.Size()
	return min(n, max(leastBall/2+sectors*n/model.Outline().MaxSectors, cheapLists*leastBall/n))
}

// newMedians returns nil if ctx ends first. No centre is open.
func newMedians(ctx context.Context, t *terrain) *medians {
	model := t.trees
	n := model.Size()
	m := &medians{
		clients: make([][]link, n),
		servers: make([][]link, n),
		service: make([]service, n),
		isOpen:  make([]bool, n),
		isFixed: make([]bool, n),
		loss:    make([]float64, n+1),
		refund:  make([]float64, n+1),
	}
	length := listLength(t.model)
	for c := range m.clients {
		if ctx.Err() != nil {
			return nil
		}
		m.clients[c] = m.nearestLinks(model.BallOf(c, length), length)
	}
	if !m.linkOutliers(ctx, model) {
		return nil
	}
	for c, clients := range m.clients {
		m.isFixed[c] = !t.mayBeCenter(int32(c)) || isRequired(t.net, int32(c))
		for k, client := range clients {
			clients[k].distance *= t.weights[client.to]
		}
		if t.net.Weight != nil {
			slices.SortStableFunc(clients, byDistance)
		}
		m.far = max(m.far, 2*clients[len(clients)-1].distance+1)
	}
	for v := range m.service {
		m.service[v] = service{m.far, m.far, int32(n)}
	}
	m.recount()
	return m
}

func byDistance(a, b link) int { return cmp.Compare(a.distance, b.distance) }

func (m *medians) nearestLinks(ball *sector.Ball, count int) []link {
	m.effort += growthEffort * ball.Len()
	links := make([]link, ball.Len())
	for k, v := range ball.Vertex {
		links[k] = link{v, ball.Distance[k]}
	}
	slices.SortStableFunc(links, byDistance)
	return slices.Clone(links[:min(count, len(links))])
}

// linkOutliers adds each vertex that few centres list to the clients of the vertices nearest to it. It reports whether ctx lasted.
func (m *medians) linkOutliers(ctx context.Context, model *sector.Model) bool {
	listed := make([]int, len(m.clients))
	for _, clients := range m.clients {
		for _, client := range clients {
			listed[client.to]++
		}
	}
	outliers := make([][]link, len(m.clients))
	for v, clients := range m.clients {
		if 3*listed[v] >= 2*len(clients) {
			continue
		}
		for _, c := range clients[:2*len(clients)/3] {
			if own := m.clients[c.to]; c.distance > own[len(own)-1].distance {
				outliers[c.to] = append(outliers[c.to], link{int32(v), c.distance})
			}
		}
	}
	for c, links := range outliers {
		if ctx.Err() != nil {
			return false
		}
		if len(links) == 0 {
			continue
		}
		// The way back may be longer or shorter than the way there.
		ball := model.Ball(c, slices.MaxFunc(links, byDistance).distance)
		m.effort += growthEffort * ball.Len()
		last := m.clients[c][len(m.clients[c])-1].distance
		for _, outlier := range links {
			if k := ball.Node(int(outlier.to)); k >= 0 && ball.Distance[k] > last {
				m.clients[c] = append(m.clients[c], link{outlier.to, ball.Distance[k]})
			}
		}
		slices.SortStableFunc(m.clients[c], byDistance)
	}
	return true
}

// add opens a centre.
func (m *medians) add(c int32) {
	m.isOpen[c] = true
	m.open = append(m.open, c)
	m.effort += 12 * len(m.clients[c])
	for _, client := range m.clients[c] {
		v := client.to
		m.servers[v] = append(m.servers[v], link{c, client.distance})
		switch s := m.service[v]; {
		case client.distance < s.first:
			m.serve(v, service{client.distance, s.first, c})
		case client.distance < s.second:
			m.serve(v, service{s.first, client.distance, s.center})
		}
	}
}

// remove closes a centre.
func (m *medians) remove(c int32) {
	m.isOpen[c] = false
	m.open[slices.Index(m.open, c)] = m.open[len(m.open)-1]
	m.open = m.open[:len(m.open)-1]
	m.effort += 30*len(m.clients[c]) + len(m.open)/4
	for _, client := range m.clients[c] {
		v := client.to
		servers := m.servers[v]
		servers[slices.Index(servers, link{c, client.distance})] = servers[len(servers)-1]
		m.servers[v] = servers[:len(servers)-1]
		if client.distance <= m.service[v].second {
			m.serve(v, m.nearestTwo(v))
		}
	}
	m.loss[c] = 0
}

func (m *medians) nearestTwo(v int32) service {
	s := service{m.far, m.far, int32(len(m.service))}
	for _, server := range m.servers[v] {
		switch {
		case server.distance < s.first:
			s = service{server.distance, s.first, server.to}
		case server.distance < s.second:
			s.second = server.distance
		}
	}
	return s
}

func (m *medians) serve(v int32, s service) {
	old := m.service[v]
	m.cost += s.first - old.first
	m.loss[old.center] -= old.second - old.first
	m.loss[s.center] += s.second - s.first
	m.service[v] = s
	m.reach = max(m.reach, s.second)
}

// become opens just the given centres.
func (m *medians) become(centers []int32) {
	wanted := make([]bool, len(m.isOpen))
	for _, c := range centers {
		wanted[c] = true
	}
	for _, c := range slices.Clone(m.open) {
		if !wanted[c] {
			m.remove(c)
		}
	}
	for _, c := range centers {
		if !m.isOpen[c] {
			m.add(c)
		}
	}
	m.recount()
}

// recount clears the rounding that the sums have gathered.
func (m *medians) recount() {
	m.effort += 5 * len(m.service)
	m.cost = 0
	m.reach = 0
	clear(m.loss)
	for _, s := range m.service {
		m.cost += s.first
		m.reach = max(m.reach, s.second)
		m.loss[s.center] += s.second - s.first
	}
}

// bestSwap returns the open centre that a candidate would best replace, and the change of the cost.
// It compares the centres that would lose clients to the candidate, and one more, which may lie anywhere.
func (m *medians) bestSwap(candidate, distant int32) (out int32, change float64) {
	gain := 0.0
	m.refunded = m.refunded[:0]
	clients := m.clients[candidate]
	for k, client := range clients {
		if client.distance >= m.reach {
			clients = clients[:k]
			break
		}
		s := &m.service[client.to]
		if client.distance >= s.second {
			continue
		}
		distance := client.distance
		if distance < s.first {
			gain += s.first - distance
			distance = s.first
		}
		if m.refund[s.center] == 0 {
			m.refunded = append(m.refunded, s.center)
		}
		m.refund[s.center] += s.second - distance
	}
	m.effort += 60 + 5*len(clients)
	out = distant
	least := m.loss[distant]
	for _, c := range m.refunded {
		if loss := m.loss[c] - m.refund[c]; loss < least && int(c) < len(m.service) && !m.isFixed[c] {
			out = c
			least = loss
		}
		m.refund[c] = 0
	}
	return out, least - gain
}

// leastMissed returns the open centre whose closing costs least. At least one must be free to close.
func (m *medians) leastMissed() int32 {
	m.effort += len(m.open)
	best, least := m.open[0], math.Inf(1)
	for _, c := range m.open {
		if m.loss[c] < least && !m.isFixed[c] {
			best = c
			least = m.loss[c]
		}
	}
	return best
}
