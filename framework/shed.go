package framework

import (
	"cmp"
	"slices"
)

// shed frees memory. The open nodes give up what only makes them quicker to solve, and from here on
// the deepest goes first, so that their number stops growing. It needs the lock.
func (s *search) shed() {
	if _, already := s.queue.order.(deepest); !already {
		s.queue.reorder(deepest{})
		s.notice("memory is short: the search sheds columns, and goes depth-first")
	}
	light := make(map[*snapshot]*snapshot)
	for _, n := range s.queue.heaps[byBound] {
		if light[n.start] == nil {
			light[n.start] = n.start.lightened()
		}
		// What was fixed costs no less than a bound that the search has kept, so it may come back.
		n.start, n.fixings = light[n.start], nil
	}
}

// lightened returns the least that still gives a quick start: the basis, or the duals if there is none.
func (s *snapshot) lightened() *snapshot {
	if s.rows == nil || s.center == nil && len(s.columns) == s.basic {
		return s
	}
	return &snapshot{columns: slices.Clone(s.columns[:s.basic]), basic: s.basic, statics: s.statics, rows: s.rows, measured: s.measured, settled: s.settled}
}

type deepest struct{}

func (deepest) Before(a, b OpenNode) bool { return cmp.Or(b.Depth-a.Depth, b.ID-a.ID) < 0 }
