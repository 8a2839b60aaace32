// Package nearest finds the nearest of many points or segments in space, by a k-d tree.
//
// It prunes by bounding boxes, not by splitting planes, so that a query far from all the points stays quick.
package nearest

import (
	"cmp"
	"math"
	"slices"
)

const leafSize = 16

// Index holds the segments, each from one of points to one of ends. A point is a segment of no length.
type Index struct {
	points, ends [][3]float64
	root         *node
}

// node has either members or two children.
type node struct {
	low, high [3]float64
	// first is the least index of a point within.
	first    int
	members  []int
	children [2]*node
}

// New indexes one point or more.
func New(points [][3]float64) *Index { return NewSegments(points, points) }

// NewSegments indexes one segment or more.
func NewSegments(points, ends [][3]float64) *Index {
	members := make([]int, len(points))
	for i := range members {
		members[i] = i
	}
	index := &Index{points: points, ends: ends}
	index.root = index.split(members)
	return index
}

func (index *Index) split(members []int) *node {
	n := &node{low: index.points[members[0]], high: index.points[members[0]], first: slices.Min(members)}
	widest := 0
	for axis := range 3 {
		for _, i := range members {
			n.low[axis] = min(n.low[axis], index.points[i][axis], index.ends[i][axis])
			n.high[axis] = max(n.high[axis], index.points[i][axis], index.ends[i][axis])
		}
		if n.high[axis]-n.low[axis] > n.high[widest]-n.low[widest] {
			widest = axis
		}
	}
	if len(members) <= leafSize {
		n.members = members
		return n
	}
	slices.SortFunc(members, func(i, j int) int { return cmp.Compare(index.points[i][widest], index.points[j][widest]) })
	n.children = [2]*node{index.split(members[:len(members)/2]), index.split(members[len(members)/2:])}
	return n
}

// Extent returns the diagonal of the box around the points.
func (index *Index) Extent() float64 {
	return math.Sqrt(squareTo(index.root.low, index.root.high, index.root.high))
}

// To returns the point or segment that is nearest to p, the earliest of equals, and its distance.
func (index *Index) To(p [3]float64) (nearest int, distance float64) {
	least := math.Inf(1)
	beats := func(square float64, i int) bool { return square < least || square == least && i < nearest }
	var visit func(*node)
	visit = func(n *node) {
		if !beats(squareTo(p, n.low, n.high), n.first) {
			return
		}
		for _, i := range n.members {
			if square := index.squareToMember(p, i); beats(square, i) {
				least, nearest = square, i
			}
		}
		if near, far := n.children[0], n.children[1]; near != nil {
			if squareTo(p, far.low, far.high) < squareTo(p, near.low, near.high) {
				near, far = far, near
			}
			visit(near)
			visit(far)
		}
	}
	visit(index.root)
	return nearest, math.Sqrt(least)
}

// squareToMember returns the square of the distance from a point to a segment. Segments that share their nearest end tie exactly.
func (index *Index) squareToMember(p [3]float64, i int) float64 {
	from, to := index.points[i], index.ends[i]
	along, length := 0.0, 0.0
	for axis := range 3 {
		step := to[axis] - from[axis]
		along += float64(step * (p[axis] - from[axis]))
		length += float64(step * step)
	}
	switch {
	case along <= 0:
		return squareTo(p, from, from)
	case along >= length:
		return squareTo(p, to, to)
	}
	for axis := range 3 {
		from[axis] += float64((to[axis] - from[axis]) * along / length)
	}
	return squareTo(p, from, from)
}

// squareTo returns the square of the distance from a point to a box.
func squareTo(p, low, high [3]float64) (square float64) {
	for axis := range 3 {
		gap := max(low[axis]-p[axis], p[axis]-high[axis], 0)
		square += float64(gap * gap) // the conversion forbids a fused multiply-add
	}
	return square
}
