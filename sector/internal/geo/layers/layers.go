// Package layers reads the files in which a GIS keeps its layers: GeoPackages and shapefiles.
package layers

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/areas"
)

// Kind is what the features of a layer are, as a message words it.
type Kind string

// The kinds of layers.
const (
	Points   Kind = "points"
	Lines    Kind = "lines"
	Polygons Kind = "polygons"
	// Table has no geometry.
	Table Kind = "a table"
	// Empty has no features.
	Empty Kind = "empty"
)

// Layer is a list of features that has yet to be read.
type Layer struct {
	Name string
	Kind Kind
	// Open reads the layer. It tells warn what is in doubt.
	Open func(warn func(message string)) (*Contents, error)
}

// Contents is what a layer holds.
type Contents struct {
	// System names the coordinate system by a code or in well-known text. It is empty if the file names none.
	System  string
	Columns []string
	// Key is the column that only numbers the features, or "".
	Key      string
	Features []Feature
	// size counts the points and the cells that are not empty.
	size int
}

// Feature is a geometry with its values.
type Feature struct {
	// Number counts from 1, in the order of the file.
	Number int
	Geometry
	// Values holds those that are not empty.
	Values []Value
}

// Value is a cell in one of Contents.Columns.
type Value struct {
	Column int
	atlas.Cell
}

// Geometry holds the parts of a feature, without heights and measures.
type Geometry struct {
	Points   []sector.Point
	Lines    [][]sector.Point
	Polygons []atlas.Polygon
}

// The limits of a layer.
const (
	MaxFeatures = 5_000_000
	// MaxSize is the most points and values.
	MaxSize = 20_000_000
)

var errTooLarge = fmt.Errorf("there are more than %d features, or more than %d points and values; cut a smaller extract", MaxFeatures, MaxSize)

func (c *Contents) add(f Feature) error {
	// Empty cells take no memory, but they take time.
	const emptyCellsPerValue = 10
	c.size += len(f.Values) + len(c.Columns)/emptyCellsPerValue
	for _, run := range f.Runs() {
		c.size += len(run)
	}
	if c.size > MaxSize || len(c.Features) == MaxFeatures {
		return errTooLarge
	}
	c.Features = append(c.Features, f)
	return nil
}

// Runs returns all points of a geometry: its single ones, and those of each line and ring.
func (g Geometry) Runs() [][]sector.Point {
	return slices.Concat([][]sector.Point{g.Points}, g.Lines, slices.Concat(g.Polygons...))
}

// Moved returns a copy with each point moved.
func (g Geometry) Moved(move func(sector.Point) sector.Point) (moved Geometry) {
	if g.Points != nil {
		moved.Points = areas.Moved(areas.Shape{{g.Points}}, move)[0][0]
	}
	if g.Lines != nil {
		moved.Lines = areas.Moved(areas.Shape{g.Lines}, move)[0]
	}
	if g.Polygons != nil {
		moved.Polygons = areas.Moved(g.Polygons, move)
	}
	return moved
}

// Kind returns Table for a geometry that is empty.
func (g Geometry) Kind() Kind {
	switch {
	case g.Lines != nil:
		return Lines
	case g.Polygons != nil:
		return Polygons
	case g.Points != nil:
		return Points
	}
	return Table
}

// AddPolygon closes the rings that are open, and passes those of fewer than three corners. Without its outer ring, it passes the polygon.
func (g *Geometry) AddPolygon(rings [][]sector.Point) {
	var polygon atlas.Polygon
	for i, ring := range rings {
		ring = closed(ring)
		switch {
		case ring != nil:
			polygon = append(polygon, ring)
		case i == 0:
			return
		}
	}
	if polygon != nil {
		g.Polygons = append(g.Polygons, polygon)
	}
}

// closed returns nil for a ring of fewer than three corners.
func closed(ring []sector.Point) []sector.Point {
	ring = slices.Compact(ring)
	if len(ring) > 0 && ring[0] != ring[len(ring)-1] {
		ring = append(ring, ring[0])
	}
	if len(ring) < 4 {
		return nil
	}
	return ring
}

// cursor reads binary data. It keeps its first fault in err, and gives zeros after that.
type cursor struct {
	rest  []byte
	order binary.ByteOrder
	err   error
}

var errCutShort = errors.New("its geometry is damaged or cut short")

func (c *cursor) fail(err error) {
	if c.err == nil {
		c.err = err
	}
	c.rest = nil
}

// take returns the next bytes, of which there are at most a few dozen.
func (c *cursor) take(size int) []byte {
	if len(c.rest) < size {
		c.fail(errCutShort)
		return make([]byte, size)
	}
	taken := c.rest[:size]
	c.rest = c.rest[size:]
	return taken
}

func (c *cursor) uint32() uint32 { return c.order.Uint32(c.take(4)) }

func (c *cursor) float() float64 { return math.Float64frombits(c.order.Uint64(c.take(8))) }

// count reads how many things follow, each of which takes at least so many bytes.
func (c *cursor) count(bytesEach int) int {
	n := uint64(c.uint32())
	if n*uint64(bytesEach) > uint64(len(c.rest)) {
		c.fail(errCutShort)
		return 0
	}
	return int(n)
}

// checked refuses what no map has, so that lengths stay finite.
func (c *cursor) checked(p sector.Point) sector.Point {
	const largest = 1e15
	if !(math.Abs(p.X) < largest && math.Abs(p.Y) < largest) {
		c.fail(fmt.Errorf("(%v, %v) is no position", p.X, p.Y))
	}
	return p
}

// points reads so many, and passes some further numbers after each.
func (c *cursor) points(count, further int) []sector.Point {
	if count > len(c.rest)/16 {
		c.fail(errCutShort)
		return nil
	}
	points := make([]sector.Point, count)
	for i := range points {
		points[i] = c.checked(sector.Point{X: c.float(), Y: c.float()})
		c.take(8 * further)
	}
	return points
}
