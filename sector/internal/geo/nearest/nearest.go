// Package nearest finds the nearest of many points in space, by a k-d tree.
//
// It prunes by bounding boxes, not by splitting planes, so that a query far from all the points stays quick.
package nearest

import (
	"cmp"
	"math"
	"slices"
)

const leafSize = 16

// Index holds the points.
type Index struct {
	points [][3]float64
	root   *node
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
func New(points [][3]float64) *Index {
	members := make([]int, len(points))
	for i := range members {
		members[i] = i
	}
	index := &Index{points: points}
	index.root = index.split(members)
	return index
}

func (index *Index) split(members []int) *node {
	n := &node{low: index.points[members[0]], high: index.points[members[0]], first: slices.Min(members)}
	widest := 0
	for axis := range 3 {
		for _, i := range members {
			n.low[axis], n.high[axis] = min(n.low[axis], index.points[i][axis]), max(n.high[axis], index.points[i][axis])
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

// To returns the point that is nearest to p, the earliest of equals, and its distance.
func (index *Index) To(p [3]float64) (nearest int, distance float64) {
	least := math.Inf(1)
	beats := func(square float64, i int) bool { return square < least || square == least && i < nearest }
	var visit func(*node)
	visit = func(n *node) {
		if !beats(squareTo(p, n.low, n.high), n.first) {
			return
		}
		for _, i := range n.members {
			if square := squareTo(p, index.points[i], index.points[i]); beats(square, i) {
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

// squareTo returns the square of the distance from a point to a box.
func squareTo(p, low, high [3]float64) (square float64) {
	for axis := range 3 {
		gap := max(low[axis]-p[axis], p[axis]-high[axis], 0)
		square += float64(gap * gap) // the conversion forbids a fused multiply-add
	}
	return square
}
