package layers

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/branchprice/bp/sector"
)

// The types of well-known binary, as ISO 13249-3 numbers them.
const (
	wkbPoint = iota + 1
	wkbLineString
	wkbPolygon
	wkbMultiPoint
	wkbMultiLineString
	wkbMultiPolygon
	wkbCollection
	wkbCircularString
	wkbCompoundCurve
	wkbCurvePolygon
	wkbMultiCurve
	wkbMultiSurface
)

// wkbReader reads the curves too, which layers from ArcGIS and from cadastres have, and which libraries for simple features refuse.
type wkbReader struct {
	cursor
	depth int
	// drawn counts the points that arcs have been given.
	drawn int
}

// read adds the next geometry to g.
func (r *wkbReader) read(g *Geometry) {
	const deepest = 32
	r.depth++
	defer func() { r.depth-- }()
	if r.depth > deepest {
		r.fail(errors.New("its geometry is nested too deeply"))
		return
	}
	switch kind, further := r.header(); kind {
	case wkbPoint:
		p := sector.Point{X: r.float(), Y: r.float()}
		r.take(8 * further)
		if !math.IsNaN(p.X) || !math.IsNaN(p.Y) { // An empty point has NaN for both.
			g.Points = append(g.Points, r.checked(p))
		}
	case wkbLineString:
		g.addLine(r.points(r.count(16), further))
	case wkbCircularString:
		g.addLine(r.arcs(r.points(r.count(16), further)))
	case wkbPolygon:
		var rings [][]sector.Point
		for range r.count(4) {
			if ring := r.points(r.count(16), further); len(ring) > 0 {
				rings = append(rings, ring)
			}
		}
		g.AddPolygon(rings)
	case wkbCompoundCurve:
		var line []sector.Point
		for _, piece := range r.curves() {
			if len(line) > 0 && line[len(line)-1] == piece[0] {
				piece = piece[1:]
			}
			line = append(line, piece...)
		}
		g.addLine(line)
	case wkbCurvePolygon:
		g.AddPolygon(r.curves())
	case wkbMultiPoint, wkbMultiLineString, wkbMultiPolygon, wkbCollection, wkbMultiCurve, wkbMultiSurface:
		r.members(g)
	default:
		r.fail(fmt.Errorf("its geometry is of the type %d, which is no point, line or polygon", kind))
	}
}

func (g *Geometry) addLine(line []sector.Point) {
	if len(line) > 0 {
		g.Lines = append(g.Lines, line)
	}
}

func (r *wkbReader) members(g *Geometry) {
	const smallest = 9
	for range r.count(smallest) {
		if r.err == nil {
			r.read(g)
		}
	}
}

func (r *wkbReader) curves() [][]sector.Point {
	var parts Geometry
	r.members(&parts)
	return parts.Lines
}

// header returns the type of a geometry, and how many numbers its points have beyond x and y.
func (r *wkbReader) header() (kind uint32, further int) {
	const hasZ, hasM, hasSystem = 1 << 31, 1 << 30, 1 << 29 // as PostGIS marks them
	r.order = binary.LittleEndian
	if r.take(1)[0] == 0 {
		r.order = binary.BigEndian
	}
	kind = r.uint32()
	for _, flag := range [2]uint32{hasZ, hasM} {
		if kind&flag != 0 {
			further++
		}
	}
	if kind&hasSystem != 0 {
		r.uint32()
	}
	kind &^= hasZ | hasM | hasSystem
	switch kind / 1000 {
	case 1, 2:
		return kind % 1000, 1
	case 3:
		return kind % 1000, 2
	}
	return kind, further
}

// arcs draws circular arcs, each through three points of which the last starts the next, in short straight steps.
func (r *wkbReader) arcs(points []sector.Point) (line []sector.Point) {
	const step = 4 * math.Pi / 180
	if len(points) == 0 {
		return nil
	}
	if len(points)%2 == 0 {
		r.fail(errCutShort)
	}
	line = append(line, points[0])
	for i := 2; i < len(points) && r.err == nil; i += 2 {
		centre, sweep := circleThrough(points[i-2], points[i-1], points[i])
		steps := int(math.Ceil(math.Abs(sweep) / step))
		x, y := points[i-2].X-centre.X, points[i-2].Y-centre.Y
		for k := 1; k < steps; k++ {
			sin, cos := math.Sincos(sweep * float64(k) / float64(steps))
			line = append(line, r.checked(sector.Point{X: centre.X + x*cos - y*sin, Y: centre.Y + x*sin + y*cos}))
		}
		line = append(line, points[i])
		r.drawn += steps
		if r.drawn > MaxSize {
			r.fail(errTooLarge)
		}
	}
	return line
}

// circleThrough returns the centre of the arc from a through b to c, and the angle that it sweeps anticlockwise. That is 0 if they are in line.
func circleThrough(a, b, c sector.Point) (centre sector.Point, sweep float64) {
	if a == c {
		return sector.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}, 2 * math.Pi
	}
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	turn, toB, toC := 2*(bx*cy-by*cx), bx*bx+by*by, cx*cx+cy*cy
	if math.Abs(turn) <= 1e-9*toC {
		return a, 0
	}
	x, y := (cy*toB-by*toC)/turn, (bx*toC-cx*toB)/turn
	sweep = math.Atan2(cy-y, cx-x) - math.Atan2(-y, -x)
	if sweep*turn < 0 {
		sweep += math.Copysign(2*math.Pi, turn)
	}
	return sector.Point{X: a.X + x, Y: a.Y + y}, sweep
}
