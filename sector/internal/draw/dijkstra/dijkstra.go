// Package dijkstra is Dijkstra's algorithm for drawings and plans, on any graph and with any kind of length.
// The trees of a search come from a version in package sector, which is twice as fast on its own keys.
//
// The caller has the arcs and the arithmetic. It takes each shortest path from Next, and offers its extensions:
//
//	search.Start(source)
//	for search.Next() {
//		for _, arc := range arcsFrom(search.Path().Vertex) {
//			search.Offer(extend(search.Path(), arc))
//		}
//	}
package dijkstra

// Path leads to a vertex. Paths are ordered by Length, and then by Label.
type Path[L any] struct {
	// Label holds what the caller knows besides, such as an exact length or a rule for ties.
	Label L
	// Length may be rounded, if a longer path never gets a lower one.
	Length float64
	Vertex int
}

// state is how far a search has come with a vertex.
type state uint8

const (
	unreached state = iota
	waiting
	settled
)

// Search finds the shortest paths from one vertex at a time, and keeps its memory for the next.
type Search[L any] struct {
	compare func(a, b L) int
	// state and best are by vertex. reached lists the vertices whose state a start has to clear.
	state   []state
	best    []Path[L]
	reached []int
	// queue is a binary heap. It also holds paths that shorter ones have replaced.
	queue   []Path[L]
	current int
}

// New returns a search on so many vertices. The function orders the labels of paths of equal Length.
func New[L any](vertices int, compare func(a, b L) int) *Search[L] {
	return &Search[L]{compare: compare, state: make([]state, vertices), best: make([]Path[L], vertices)}
}

// Start forgets the last search, which need not have ended, and begins with a path without arcs.
func (s *Search[L]) Start(source Path[L]) {
	for _, v := range s.reached {
		s.state[v] = unreached
	}
	s.reached = s.reached[:0]
	s.queue = s.queue[:0]
	s.Offer(source)
}

// Next settles the nearest vertex that is still waiting. It reports false if there is none.
func (s *Search[L]) Next() bool {
	for len(s.queue) > 0 {
		s.current = s.pop()
		if s.state[s.current] == waiting {
			s.state[s.current] = settled
			return true
		}
	}
	return false
}

// Path returns the shortest path to the vertex that Next has settled.
func (s *Search[L]) Path() Path[L] { return s.best[s.current] }

// Settled reports whether the shortest path to a vertex is final, so that no offer need be made for it.
func (s *Search[L]) Settled(vertex int) bool { return s.state[vertex] == settled }

// Offer takes an extension of the current path, and keeps it if no path to its vertex is as short.
func (s *Search[L]) Offer(path Path[L]) {
	best := &s.best[path.Vertex]
	switch s.state[path.Vertex] {
	case settled:
		return
	case unreached:
		s.state[path.Vertex] = waiting
		s.reached = append(s.reached, path.Vertex)
	case waiting:
		if !s.before(&path, best) {
			return
		}
	}
	*best = path
	s.push(best)
}

func (s *Search[L]) before(a, b *Path[L]) bool {
	if a.Length != b.Length {
		return a.Length < b.Length
	}
	return s.compare(a.Label, b.Label) < 0
}

func (s *Search[L]) push(path *Path[L]) {
	s.queue = append(s.queue, *path)
	queue := s.queue
	at := len(queue) - 1
	for at > 0 {
		parent := (at - 1) / 2
		if !s.before(path, &queue[parent]) {
			break
		}
		queue[at] = queue[parent]
		at = parent
	}
	queue[at] = *path
}

// pop removes the first path of the queue, and returns its vertex.
func (s *Search[L]) pop() int {
	queue := s.queue
	first := queue[0].Vertex
	last := len(queue) - 1
	at := 0
	for child := 1; child < last; child = 2*at + 1 {
		if child+1 < last && s.before(&queue[child+1], &queue[child]) {
			child++
		}
		if !s.before(&queue[child], &queue[last]) {
			break
		}
		queue[at] = queue[child]
		at = child
	}
	queue[at] = queue[last]
	s.queue = queue[:last]
	return first
}
