package areas

import (
	"maps"
	"math"
	"slices"

	"github.com/peterstace/simplefeatures/rtree"

	"github.com/branchprice/bp/sector"
)

// Index holds some shapes, each of which has a ring at least.
type Index struct {
	shapes []Shape
	// tolerance is how far apart two lines may be drawn, and still be one.
	tolerance float64
	boxes     *rtree.RTree
	// borders holds that of each shape, once it has been needed.
	borders []*border
}

// border holds the segments of a shape that have a length.
type border struct {
	segments []Segment
	tree     *rtree.RTree
}

// New indexes the shapes.
func New(shapes []Shape, tolerance float64) *Index {
	items := make([]rtree.BulkItem, len(shapes))
	for k, shape := range shapes {
		items[k] = rtree.BulkItem{Box: boxOf(shape), RecordID: k}
	}
	return &Index{shapes: shapes, tolerance: tolerance, boxes: rtree.BulkLoad(items), borders: make([]*border, len(shapes))}
}

func boxOf(shape Shape) rtree.Box {
	box := rtree.Box{MinX: math.Inf(1), MinY: math.Inf(1), MaxX: math.Inf(-1), MaxY: math.Inf(-1)}
	for _, polygon := range shape {
		for _, ring := range polygon {
			for _, p := range ring {
				box = rtree.Box{MinX: min(box.MinX, p.X), MinY: min(box.MinY, p.Y), MaxX: max(box.MaxX, p.X), MaxY: max(box.MaxY, p.Y)}
			}
		}
	}
	return box
}

func (s Segment) box(margin float64) rtree.Box {
	return rtree.Box{
		MinX: min(s[0].X, s[1].X) - margin, MinY: min(s[0].Y, s[1].Y) - margin,
		MaxX: max(s[0].X, s[1].X) + margin, MaxY: max(s[0].Y, s[1].Y) + margin,
	}
}

// search visits the items of a tree whose boxes meet a box.
func search(tree *rtree.RTree, box rtree.Box, visit func(item int)) {
	_ = tree.RangeSearch(box, func(item int) error { // Only the callback can fail.
		visit(item)
		return nil
	})
}

func (index *Index) border(k int) *border {
	if index.borders[k] != nil {
		return index.borders[k]
	}
	b := &border{}
	var items []rtree.BulkItem
	for _, polygon := range index.shapes[k] {
		for _, ring := range polygon {
			for i := 1; i < len(ring); i++ {
				if s := (Segment{ring[i-1], ring[i]}); s[0] != s[1] {
					items = append(items, rtree.BulkItem{Box: s.box(0), RecordID: len(b.segments)})
					b.segments = append(b.segments, s)
				}
			}
		}
	}
	b.tree = rtree.BulkLoad(items)
	index.borders[k] = b
	return b
}

func (b *border) holds(p sector.Point) (inside bool) {
	search(b.tree, rtree.Box{MinX: p.X, MinY: p.Y, MaxX: math.Inf(1), MaxY: p.Y}, func(i int) {
		if x, crosses := b.segments[i].crossingAt(p.Y); crosses && x > p.X {
			inside = !inside
		}
	})
	return inside
}

// lengthWithin returns how much of a segment lies inside. It looks a margin to either side, so what runs along the border counts half.
func (b *border) lengthWithin(s Segment, margin float64) (within float64) {
	length, step := s.length(), s.step()
	if length == 0 {
		return 0
	}
	cuts := []float64{0, 1}
	search(b.tree, s.box(margin), func(i int) {
		other := b.segments[i]
		offset, turn := minus(other[0], s[0]), cross(step, other.step())
		if onOther := cross(offset, step) / turn; onOther >= 0 && onOther <= 1 {
			cuts = append(cuts, cross(offset, other.step())/turn)
		}
		if margin > 0 && s.distanceTo(other[0]) <= margin { // The border may turn away here.
			cuts = append(cuts, dot(offset, step)/(length*length))
		}
	})
	cuts = slices.DeleteFunc(cuts, func(share float64) bool { return share < 0 || share > 1 })
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i := 1; i < len(cuts); i++ {
		middle := s.at((cuts[i-1] + cuts[i]) / 2)
		for _, side := range [2]float64{margin / length, -margin / length} {
			if b.holds(sector.Point{X: middle.X - side*step.Y, Y: middle.Y + side*step.X}) {
				within += length * (cuts[i] - cuts[i-1]) / 2
			}
		}
	}
	return within
}

// Holding returns, in ascending order, the shapes that have a point inside. If onBorder is set, it adds those whose border the point is on.
func (index *Index) Holding(p sector.Point, onBorder bool) (shapes []int) {
	around := Segment{p, p}.box(index.tolerance)
	search(index.boxes, around, func(k int) {
		b := index.border(k)
		holds := b.holds(p)
		if onBorder && !holds {
			search(b.tree, around, func(i int) { holds = holds || b.segments[i].distanceTo(p) <= index.tolerance })
		}
		if holds {
			shapes = append(shapes, k)
		}
	})
	slices.Sort(shapes)
	return shapes
}

// Part is how much of something lies within a shape.
type Part struct {
	Shape int
	Size  float64
}

func partsOf(sizes map[int]float64, least float64) (parts []Part) {
	for _, k := range slices.Sorted(maps.Keys(sizes)) {
		if sizes[k] > least {
			parts = append(parts, Part{k, sizes[k]})
		}
	}
	return parts
}

// Lengths returns how much of a line lies within each shape. Where it runs along a border, each side has half.
// It leaves out the shapes that the line only touches.
func (index *Index) Lengths(line []sector.Point) []Part {
	sizes, total := map[int]float64{}, 0.0
	for i := 1; i < len(line); i++ {
		s := Segment{line[i-1], line[i]}
		total += s.length()
		search(index.boxes, s.box(index.tolerance), func(k int) { sizes[k] += index.border(k).lengthWithin(s, index.tolerance) })
	}
	return partsOf(sizes, min(index.tolerance, total/4))
}

// Overlaps estimates how much of another shape's area lies within each shape, by measuring along horizontal lines. It leaves out slivers.
func (index *Index) Overlaps(other Shape) []Part {
	const (
		lines  = 120
		sliver = 0.002
	)
	sizes, total := map[int]float64{}, 0.0
	for _, polygon := range other {
		box := boxOf(Shape{polygon})
		spacing := (box.MaxY - box.MinY) / lines
		for i := range lines {
			for _, s := range spans(polygon, box.MinY+(float64(i)+0.5)*spacing) {
				total += spacing * s.length()
				search(index.boxes, s.box(0), func(k int) { sizes[k] += spacing * index.border(k).lengthWithin(s, 0) })
			}
		}
	}
	return partsOf(sizes, sliver*total)
}

// Nearest returns the shape whose border is nearest to a point, and the distance to that.
func (index *Index) Nearest(p sector.Point) (nearest int, distance float64) {
	distance = math.Inf(1)
	// Boxes come in the order of their distances, and nothing within a box is nearer than it.
	visitUntilBeyond := func(tree *rtree.RTree, box func(item int) rtree.Box, visit func(item int)) {
		_ = tree.PrioritySearch(Segment{p, p}.box(0), func(item int) error { // Only the callback can fail.
			b := box(item)
			if math.Hypot(max(b.MinX-p.X, p.X-b.MaxX, 0), max(b.MinY-p.Y, p.Y-b.MaxY, 0)) >= distance {
				return rtree.Stop
			}
			visit(item)
			return nil
		})
	}
	extent := func(k int) rtree.Box {
		box, _ := index.border(k).tree.Extent()
		return box
	}
	visitUntilBeyond(index.boxes, extent, func(k int) {
		b := index.border(k)
		visitUntilBeyond(b.tree, func(i int) rtree.Box { return b.segments[i].box(0) }, func(i int) {
			if own := b.segments[i].distanceTo(p); own < distance {
				nearest, distance = k, own
			}
		})
	})
	return nearest, distance
}
