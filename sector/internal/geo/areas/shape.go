// Package areas measures polygons in a plane, and finds what they border on and what they hold.
//
// It asks nothing of a polygon's validity: a point is inside if a ray from it crosses the rings an odd number of times.
package areas

import (
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
)

// Shape is an area in one part or more.
type Shape = []atlas.Polygon

// Moved returns a copy of a shape, with each point moved.
func Moved(shape Shape, move func(sector.Point) sector.Point) Shape {
	moved := make(Shape, len(shape))
	for i, polygon := range shape {
		for _, ring := range polygon {
			points := make([]sector.Point, len(ring))
			for j, p := range ring {
				points[j] = move(p)
			}
			moved[i] = append(moved[i], points)
		}
	}
	return moved
}

// RingArea is positive for a ring that runs anticlockwise.
func RingArea(ring []sector.Point) float64 {
	area, _ := ringMoments(ring, ring[0])
	return area
}

// ringMoments returns a ring's signed area, and that times its centroid. It counts from a point nearby, to lose no digits.
func ringMoments(ring []sector.Point, origin sector.Point) (area float64, moment sector.Point) {
	for i := 1; i < len(ring); i++ {
		a, b := minus(ring[i-1], origin), minus(ring[i], origin)
		triangle := cross(a, b) / 2
		area += triangle
		moment.X += triangle * (a.X + b.X) / 3
		moment.Y += triangle * (a.Y + b.Y) / 3
	}
	return area, moment
}

// Measure returns the area and the centroid of a shape, whichever way its rings run. A shape without an area has its first point for a centroid.
func Measure(shape Shape) (area float64, centroid sector.Point) {
	origin := shape[0][0][0]
	var total sector.Point
	for _, polygon := range shape {
		for i, ring := range polygon {
			signed, moment := ringMoments(ring, origin)
			sign := math.Copysign(1, signed)
			if i > 0 {
				sign = -sign
			}
			area += sign * signed
			total = sector.Point{X: total.X + sign*moment.X, Y: total.Y + sign*moment.Y}
		}
	}
	if area <= 0 {
		return 0, origin
	}
	return area, sector.Point{X: origin.X + total.X/area, Y: origin.Y + total.Y/area}
}

// Inside returns a point within the largest part of a shape. That is the part's centroid, unless this lies outside.
func Inside(shape Shape) sector.Point {
	var largest atlas.Polygon
	var point sector.Point
	most := -1.0
	for _, polygon := range shape {
		if area, centroid := Measure(Shape{polygon}); area > most {
			largest, most, point = polygon, area, centroid
		}
	}
	best, widest := point, 0.0
	for _, span := range spans(largest, point.Y) {
		if span[0].X < point.X && point.X < span[1].X {
			return point
		}
		if span.length() > widest {
			best, widest = span.at(0.5), span.length()
		}
	}
	return best
}

// spans returns the pieces of a horizontal line that lie within a polygon.
func spans(polygon atlas.Polygon, y float64) (within []Segment) {
	var crossings []float64
	for _, ring := range polygon {
		for i := 1; i < len(ring); i++ {
			if x, crosses := (Segment{ring[i-1], ring[i]}).crossingAt(y); crosses {
				crossings = append(crossings, x)
			}
		}
	}
	slices.Sort(crossings)
	for i := 1; i < len(crossings); i += 2 {
		within = append(within, Segment{{X: crossings[i-1], Y: y}, {X: crossings[i], Y: y}})
	}
	return within
}

// Segment is a straight piece of a line or a ring.
type Segment [2]sector.Point

func (s Segment) step() sector.Point { return minus(s[1], s[0]) }

func (s Segment) length() float64 { return math.Hypot(s[1].X-s[0].X, s[1].Y-s[0].Y) }

// at returns the point at a share of the way along.
func (s Segment) at(share float64) sector.Point {
	return sector.Point{X: s[0].X + share*(s[1].X-s[0].X), Y: s[0].Y + share*(s[1].Y-s[0].Y)}
}

// crossingAt returns where a segment crosses a horizontal line. Its upper end does not count, so a ring's corner counts once.
func (s Segment) crossingAt(y float64) (x float64, crosses bool) {
	if s[0].Y > s[1].Y { // Both sides of a border must come to the same number.
		s[0], s[1] = s[1], s[0]
	}
	if y < s[0].Y || y >= s[1].Y {
		return 0, false
	}
	return s.at((y - s[0].Y) / (s[1].Y - s[0].Y)).X, true
}

func (s Segment) distanceTo(p sector.Point) float64 {
	step := s.step()
	share := min(max(dot(minus(p, s[0]), step)/dot(step, step), 0), 1)
	return Segment{p, s.at(share)}.length()
}

func minus(a, b sector.Point) sector.Point { return sector.Point{X: a.X - b.X, Y: a.Y - b.Y} }
func cross(a, b sector.Point) float64      { return a.X*b.Y - a.Y*b.X }
func dot(a, b sector.Point) float64        { return a.X*b.X + a.Y*b.Y }
