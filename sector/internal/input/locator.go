package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/earth"
	"github.com/branchprice/bp/sector/internal/geo/nearest"
)

// farMetres is how far from every street a point is reported.
const farMetres = 200

// locator finds what is near a point.
type locator struct {
	*draft
	vertices *nearest.Index
	// segments holds the straight pieces of the streets, and streetOf the street of each. They are made when they are first needed.
	segments *nearest.Index
	streetOf []int
	// areas is made when it is first needed, where those are the units.
	areas *areaMap
	// reach is farMetres, or the like in a plane of unknown units.
	reach float64
}

// newLocator returns nil unless every vertex has coordinates.
func newLocator(d *draft) *locator {
	if slices.ContainsFunc(d.Vertices, func(v sector.Vertex) bool { return !v.HasCoordinates }) {
		return nil
	}
	l := &locator{draft: d, reach: farMetres}
	positions := make([][3]float64, len(d.Vertices))
	for v, vertex := range d.Vertices {
		positions[v] = l.inSpace(crs.PointOf(vertex))
	}
	l.vertices = nearest.New(positions)
	if unit := d.metresPerUnit(); unit > 0 {
		l.reach = farMetres / unit
	} else {
		// Twice the spacing that the vertices would have on a square grid.
		l.reach = 2 * l.vertices.Extent() / math.Sqrt(float64(2*len(positions)))
	}
	return l
}

func (l *locator) inSpace(p sector.Point) earth.Position {
	if l.CRS == degrees {
		return earth.At(p.X, p.Y)
	}
	return earth.Position{p.X, p.Y}
}

// nearestUnit returns the nearest vertex. A street or an area is as near as its line or its polygon.
func (l *locator) nearestUnit(p sector.Point) int {
	var v int
	switch {
	case l.units == atlas.Streets && l.hasStreetLines():
		v, _ = l.nearestStreet(p)
	case l.units == atlas.Areas:
		v, _ = l.nearestArea(p)
	default:
		v, _ = l.vertices.To(l.inSpace(p))
	}
	return v
}

// hasStreetLines is false for streets that were converted without coordinates, and got those of their middles later.
func (d *draft) hasStreetLines() bool {
	return len(d.atlas.Streets) > 0 && d.atlas.Streets[0].Line != nil
}

// nearestStreet returns an index in the atlas, whose streets must have lines.
func (l *locator) nearestStreet(p sector.Point) (street int, distance float64) {
	if l.segments == nil {
		var starts, ends [][3]float64
		for k, st := range l.atlas.Streets {
			for i := 1; i < len(st.Line); i++ {
				starts, ends = append(starts, l.inSpace(st.Line[i-1])), append(ends, l.inSpace(st.Line[i]))
				l.streetOf = append(l.streetOf, k)
			}
		}
		l.segments = nearest.NewSegments(starts, ends)
	}
	segment, distance := l.segments.To(l.inSpace(p))
	return l.streetOf[segment], distance
}

// beyondReach returns the distance to the network, or 0 if that is within reach.
func (l *locator) beyondReach(p sector.Point) float64 {
	_, distance := l.vertices.To(l.inSpace(p))
	if distance > l.reach && l.hasStreetLines() {
		_, toStreet := l.nearestStreet(p)
		distance = min(distance, toStreet)
	}
	if distance > l.reach && l.units == atlas.Areas {
		_, distance = l.nearestArea(p)
	}
	if distance <= l.reach {
		return 0
	}
	return distance
}

func (l *locator) describe(distance float64) string {
	switch {
	case l.CRS != degrees && l.metresPerUnit() > 0:
		return fmt.Sprintf("%.0f m", distance*l.metresPerUnit())
	case l.CRS != degrees:
		return fmt.Sprintf("%.4g", distance)
	case distance < 10_000:
		return fmt.Sprintf("%.0f m", distance)
	}
	return fmt.Sprintf("%.0f km", 2*earth.Radius*math.Asin(min(1, distance/(2*earth.Radius)))/1000)
}
