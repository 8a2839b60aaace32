package nearest

import "iter"

// Along yields the points that are within reach of the segment from a to b, and some that are up to twice as far.
func (index *Index) Along(a, b [3]float64, reach float64) iter.Seq[int] {
	s := sleeve{a, b, reach}
	return func(yield func(int) bool) { index.along(index.root, &s, yield) }
}

// sleeve is the space around a segment.
type sleeve struct {
	from, to [3]float64
	reach    float64
}

func (index *Index) along(n *node, s *sleeve, yield func(int) bool) (more bool) {
	if !s.touches(&n.low, &n.high) {
		return true
	}
	for _, i := range n.members {
		if s.touches(&index.points[i], &index.points[i]) && !yield(i) {
			return false
		}
	}
	return n.children[0] == nil || index.along(n.children[0], s, yield) && index.along(n.children[1], s, yield)
}

// touches says whether the segment passes through a box that is widened by the reach.
func (s *sleeve) touches(low, high *[3]float64) bool {
	enters, leaves := 0.0, 1.0
	for axis := range 3 {
		below := low[axis] - s.reach - s.from[axis]
		above := high[axis] + s.reach - s.from[axis]
		step := s.to[axis] - s.from[axis]
		switch {
		case below > 0 && below > step, above < 0 && above < step:
			return false
		case step > 0:
			enters, leaves = max(enters, below/step), min(leaves, above/step)
		case step < 0:
			enters, leaves = max(enters, above/step), min(leaves, below/step)
		}
	}
	return enters <= leaves
}
