package sector

import (
	"slices"
	"sync"
)

// isWithin reports whether a centre's tree has a vertex within a grade of distance.
func (m *Model) isWithin(center, vertex, grade int) bool {
	limit := distanceOf(grade)
	b := m.balls.get(center)
	if b == nil || b.Radius < limit {
		// Most centres are far from the vertex, and their balls need not grow to show that.
		if !m.isSmall() && !m.vicinities.holds(m.net, vicinity{vertex, grade}, center) {
			return false
		}
		b = m.Ball(center, limit)
	}
	return b != nil && b.distance(vertex) <= limit
}

// vicinity names the centres from which a vertex is within a grade of distance, capacities aside.
type vicinity struct{ vertex, grade int }

// vicinities keeps the ascending centres of the vicinities that were asked for lately.
type vicinities struct {
	mu      sync.RWMutex
	centers map[vicinity][]int32
}

const maxVicinities = 4096

func (vs *vicinities) holds(net *Network, v vicinity, center int) bool {
	vs.mu.RLock()
	centers := vs.centers[v]
	vs.mu.RUnlock()
	if centers == nil {
		centers = vs.add(net, v)
	}
	_, found := slices.BinarySearch(centers, int32(center))
	return found
}

func (vs *vicinities) add(net *Network, v vicinity) []int32 {
	centers := []int32{int32(v.vertex)}
	net.servers(v.vertex, distanceOf(v.grade), func(center int32, _ float64) { centers = append(centers, center) })
	slices.Sort(centers)
	vs.mu.Lock()
	defer vs.mu.Unlock()
	if vs.centers == nil || len(vs.centers) >= maxVicinities {
		vs.centers = make(map[vicinity][]int32)
	}
	vs.centers[v] = centers
	return centers
}
