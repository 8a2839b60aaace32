package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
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
	// streets holds points along the streets. It is made when it is first needed.
	streets *nearest.Index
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
	if d.CRS != degrees {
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

func (l *locator) nearestVertex(p sector.Point) int {
	v, _ := l.vertices.To(l.inSpace(p))
	return v
}

// beyondReach returns the distance to the network, or 0 if that is within reach.
func (l *locator) beyondReach(p sector.Point) float64 {
	_, distance := l.vertices.To(l.inSpace(p))
	if distance > l.reach && len(l.Arcs) > 0 {
		if l.streets == nil {
			l.streets = nearest.New(l.samples())
		}
		_, toStreet := l.streets.To(l.inSpace(p))
		distance = min(distance, toStreet)
	}
	if distance <= l.reach {
		return 0
	}
	return distance
}

// samples returns points along the streets, a fraction of the reach apart.
func (l *locator) samples() (samples [][3]float64) {
	var segments [][2]earth.Position
	total := 0.0
	for _, arc := range l.Arcs {
		from := l.inSpace(crs.PointOf(l.Vertices[arc.From]))
		for _, point := range append(slices.Clip(arc.Via), crs.PointOf(l.Vertices[arc.To])) {
			to := l.inSpace(point)
			segments, total, from = append(segments, [2]earth.Position{from, to}), total+from.Chord(to), to
		}
	}
	const most = 2_000_000
	step := max(l.reach/4, total/most, math.SmallestNonzeroFloat64)
	for _, segment := range segments {
		from, to := segment[0], segment[1]
		pieces := 1 + int(from.Chord(to)/step)
		for i := range pieces {
			share := (float64(i) + 0.5) / float64(pieces)
			samples = append(samples, [3]float64{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1]), from[2] + share*(to[2]-from[2])})
		}
	}
	return samples
}

func (l *locator) describe(distance float64) string {
	switch {
	case l.CRS != degrees:
		return fmt.Sprintf("%.4g", distance)
	case distance < 10_000:
		return fmt.Sprintf("%.0f m", distance)
	}
	return fmt.Sprintf("%.0f km", 2*earth.Radius*math.Asin(min(1, distance/(2*earth.Radius)))/1000)
}
