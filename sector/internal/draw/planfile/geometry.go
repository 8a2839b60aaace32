package planfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/peterstace/simplefeatures/geom"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
)

// places makes geometries. It never makes up a place: what has no coordinates has a null geometry, as RFC 7946 provides.
type places struct {
	in *sector.Instance
	// locate is nil if the coordinates cannot be turned into degrees. They are then written as they are.
	locate crs.Locator
	// unplaced counts the vertices without coordinates.
	unplaced int
}

type position = [2]float64

func placesOf(in *sector.Instance) places {
	p := places{in: in, locate: crs.LocatorOf(in)}
	for _, v := range in.Vertices {
		if !v.HasCoordinates {
			p.unplaced++
		}
	}
	return p
}

// foreignSystem names the system of coordinates that are not degrees, for the member "crs" of the
// GeoJSON of 2008. GDAL heeds it, and without it would take any numbers for longitude and latitude.
func (p places) foreignSystem() string {
	switch code := crs.Code(p.in.CRS); {
	case p.locate != nil || p.unplaced == len(p.in.Vertices):
		return ""
	case code != 0 && !crs.Known(p.in.CRS):
		return fmt.Sprintf("urn:ogc:def:crs:EPSG::%d", code)
	}
	return `LOCAL_CS["plane",UNIT["unknown",1],AXIS["x",EAST],AXIS["y",NORTH]]`
}

const noCoordinates = "the instance has no coordinates, so the features have no geometry; .svg and .html draw a computed layout"

func (p places) warning() string {
	const outside = "the coordinates are written as they are, not as the longitude and latitude of RFC 7946, since "
	var warnings []string
	switch {
	case p.unplaced == len(p.in.Vertices):
		return noCoordinates
	case p.locate != nil:
	case p.in.CRS == "":
		warnings = append(warnings, outside+`the instance names no "crs"`)
	case crs.Known(p.in.CRS):
		warnings = append(warnings, outside+"they do not fit "+p.in.CRS)
	default:
		warnings = append(warnings, outside+"bp cannot convert from "+p.in.CRS)
	}
	if p.unplaced > 0 {
		warnings = append(warnings, fmt.Sprintf("vertices without coordinates (%d of %d) and their streets have no geometry", p.unplaced, len(p.in.Vertices)))
	}
	return strings.Join(warnings, "; ")
}

func (p places) position(point sector.Point) position {
	if p.locate != nil {
		point = p.locate(point)
	}
	return position{point.X, point.Y}
}

func geometry(kind string, coordinates any) object {
	return object{{"type", kind}, {"coordinates", coordinates}}
}

func (p places) point(v int) any {
	if !p.in.Vertices[v].HasCoordinates {
		return nil
	}
	return geometry("Point", p.position(crs.PointOf(p.in.Vertices[v])))
}

func (p places) way(from int, via []sector.Point, to int) any {
	first, last := p.in.Vertices[from], p.in.Vertices[to]
	if !first.HasCoordinates || !last.HasCoordinates {
		return nil
	}
	return p.line(slices.Concat([]sector.Point{crs.PointOf(first)}, via, []sector.Point{crs.PointOf(last)}))
}

func (p places) positions(points []sector.Point) []position {
	positions := make([]position, len(points))
	for k, point := range points {
		positions[k] = p.position(point)
	}
	return positions
}

// polygons turns outer rings anticlockwise and holes clockwise (RFC 7946, section 3.1.6).
func (p places) polygons(shape []atlas.Polygon) any {
	locate := func(xy geom.XY) geom.XY {
		at := p.position(sector.Point(xy))
		return geom.XY{X: at[0], Y: at[1]}
	}
	return polygonsOf(shape).TransformXY(locate).ForceCCW()
}

func (p places) line(points []sector.Point) any {
	if len(points) == 0 {
		return nil
	}
	line := p.positions(points)
	if p.locate != nil {
		if parts := cutAtAntimeridian(line); len(parts) > 1 {
			return geometry("MultiLineString", parts)
		}
	}
	return geometry("LineString", line)
}

// cutAtAntimeridian keeps a street in Fiji from being drawn round the world (RFC 7946, section 3.1.9).
func cutAtAntimeridian(line []position) (parts [][]position) {
	part := []position{line[0]}
	for i, to := range line[1:] {
		if from := line[i]; math.Abs(to[0]-from[0]) > 180 {
			edge, latitude := math.Copysign(180, from[0]), from[1]
			if east := crs.Wrap(to[0] - from[0]); east != 0 {
				latitude += (to[1] - from[1]) * (edge - from[0]) / east
			}
			parts, part = append(parts, append(part, position{edge, latitude})), []position{{-edge, latitude}}
		}
		part = append(part, to)
	}
	return append(parts, part)
}
