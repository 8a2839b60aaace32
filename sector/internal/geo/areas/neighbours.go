package areas

import (
	"cmp"
	"math"
	"slices"
)

// contact is how much of one shape's border has been found to run along another's, and how much within the other.
type contact struct{ along, within float64 }

// Neighbours returns the pairs of shapes that share a border, in ascending order.
//
// Two shapes do so if they have a segment in common, or if more than twice the tolerance of one's border runs along the other's or
// within the other. So a corner is not enough, while gaps, overlaps and points that do not match are no harm.
// It gives up if there are more than so many pairs, or if the shapes lie in such heaps that the work would grow as their square.
func (index *Index) Neighbours(most int) (pairs [][2]int, ok bool) {
	budget := 1_000_000
	for k := range index.shapes {
		budget += 50 * len(index.border(k).segments)
	}
	found := map[[2]int]bool{}
	for k := range index.shapes {
		contacts := map[int]contact{}
		for _, s := range index.border(k).segments {
			search(index.boxes, s.box(index.tolerance), func(other int) {
				budget--
				pair := [2]int{min(k, other), max(k, other)}
				if other == k || found[pair] {
					return
				}
				c := index.meet(contacts[other], s, index.border(other), &budget)
				contacts[other] = c
				if max(c.along, c.within) > 2*index.tolerance {
					found[pair], pairs = true, append(pairs, pair)
				}
			})
			if budget < 0 || len(pairs) > most {
				return nil, false
			}
		}
	}
	slices.SortFunc(pairs, func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) })
	return pairs, true
}

// meet adds a segment to a contact with a border.
func (index *Index) meet(c contact, s Segment, b *border, budget *int) contact {
	along := 0.0
	search(b.tree, s.box(index.tolerance), func(i int) {
		*budget--
		other := b.segments[i]
		if other == s || other == (Segment{s[1], s[0]}) {
			c.along = math.Inf(1)
		}
		along += s.lengthAlong(other, index.tolerance)
	})
	c.along += min(along, s.length())
	if c.along <= 2*index.tolerance {
		c.within += b.lengthWithin(s, 0)
	}
	return c
}

// lengthAlong returns how much of a segment has another beside it, within the tolerance and nearly parallel.
func (s Segment) lengthAlong(other Segment, tolerance float64) float64 {
	const (
		// A segment that stays within the tolerance may be this steep, as where a border was traced by hand.
		steepest = 0.5
		// One that leaves the tolerance must be as flat as the side of a sliver. A steeper one makes a corner.
		flat = 0.05
	)
	length, step := s.length(), s.step()
	// x runs along the segment, and y across it.
	x0, y0 := dot(minus(other[0], s[0]), step)/length, cross(step, minus(other[0], s[0]))/length
	x1, y1 := dot(minus(other[1], s[0]), step)/length, cross(step, minus(other[1], s[0]))/length
	from, to := max(min(x0, x1), 0), min(max(x0, x1), length)
	if from >= to {
		return 0
	}
	slope := (y1 - y0) / (x1 - x0)
	first, last := y0+slope*(from-x0), y0+slope*(to-x0)
	low, high := min(first, last), max(first, last)
	switch {
	case low > tolerance || high < -tolerance || math.Abs(slope) >= steepest:
		return 0
	case low >= -tolerance && high <= tolerance:
		return to - from
	case math.Abs(slope) < flat:
		return (to - from) * (min(high, tolerance) - max(low, -tolerance)) / (high - low)
	}
	return 0
}
