package sector

import "sync"

// sharedGeometry gives each call a clone of a geometry that no other call is using.
type sharedGeometry struct {
	original geometry

	mu   sync.Mutex
	idle []geometry
}

func (s *sharedGeometry) borrow() geometry {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.idle) == 0 {
		return s.original.clone()
	}
	g := s.idle[len(s.idle)-1]
	s.idle = s.idle[:len(s.idle)-1]
	return g
}

func (s *sharedGeometry) giveBack(g geometry) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, g)
}

func (s *sharedGeometry) ball(center int, radius float64, count int) (*Tree, float64) {
	g := s.borrow()
	defer s.giveBack(g)
	return g.ball(center, radius, count)
}

func (s *sharedGeometry) skeleton(center int, radius float64, reach []float64, divisor float64) *Tree {
	g := s.borrow()
	defer s.giveBack(g)
	return g.skeleton(center, radius, reach, divisor)
}

func (s *sharedGeometry) bestMean(vertex int, rewards, reach []float64, divisor float64) (mean float64, visited int) {
	g := s.borrow()
	defer s.giveBack(g)
	return g.bestMean(vertex, rewards, reach, divisor)
}

func (s *sharedGeometry) distances(center int, into []float64) ([]float64, bool) {
	g := s.borrow()
	defer s.giveBack(g)
	return g.distances(center, into)
}

func (s *sharedGeometry) servers(vertex int, radius float64, yield func(center int32, distance float64)) {
	g := s.borrow()
	defer s.giveBack(g)
	g.servers(vertex, radius, yield)
}

func (s *sharedGeometry) scale() scale { return s.original.scale() }

func (s *sharedGeometry) clone() geometry { return s }
