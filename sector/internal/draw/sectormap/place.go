package sectormap

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/draw/layout"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/territory"
)

// The vertices fill the width or the height of this frame, within its padding.
const (
	frameWidth, frameHeight = 1000, 860
	leastWidth, leastHeight = 560, 240
	padding                 = 42
)

// mostDistortion is the error of a computed layout from which it misleads more than it shows.
const mostDistortion = 0.2

// projection leads from the instance's coordinates to a plane.
type projection func(sector.Point) r2.Vec

// place sets the positions and the size of the map.
func (m *Map) place() {
	in := m.Instance
	var known []sector.Point
	for _, v := range in.Vertices {
		if v.HasCoordinates {
			known = append(known, crs.PointOf(v))
		}
	}
	// Files that have no coordinates often give every vertex the same ones.
	spread := slices.ContainsFunc(known, func(p sector.Point) bool { return p != known[0] })
	if missing := len(in.Vertices) - len(known); in.Metric != "" || missing == 0 && len(known) == 1 || spread && missing <= len(known) {
		m.placeByCoordinates(known)
	} else {
		m.placeByLayout()
	}
	m.fit()
}

func (m *Map) placeByCoordinates(known []sector.Point) {
	m.Scale, m.project = 1, func(p sector.Point) r2.Vec { return r2.Vec{X: p.X, Y: -p.Y} }
	if locate := crs.LocatorOf(m.Instance); locate != nil {
		m.project, m.ScaleUnit = localMetres(locate, known), "m"
	}
	m.At = make([]r2.Vec, len(m.Owner))
	var placed []r2.Vec
	for v, vertex := range m.Instance.Vertices {
		if vertex.HasCoordinates {
			m.At[v] = m.project(crs.PointOf(vertex))
			placed = append(placed, m.At[v])
		}
	}
	if missing := len(m.At) - len(known); missing > 0 {
		layout.Complete(m.Instance, m.At, r2.Norm(territory.Bounds(placed).Size())/math.Sqrt(float64(len(m.At)))/6)
		m.Note = fmt.Sprintf("Vertices without coordinates (%d of %d) are drawn near their neighbours.", missing, len(m.At))
	}
}

// localMetres is an equirectangular projection that is true at the middle latitude of the points.
func localMetres(locate crs.Locator, points []sector.Point) projection {
	origin, south, north := locate(points[0]), 90.0, -90.0
	for _, p := range points {
		latitude := locate(p).Y
		south, north = min(south, latitude), max(north, latitude)
	}
	eastward, northward := crs.MetresPerDegree((south + north) / 2)
	return func(p sector.Point) r2.Vec {
		p = locate(p)
		return r2.Vec{X: crs.Wrap(p.X-origin.X) * eastward, Y: (origin.Y - p.Y) * northward}
	}
}

func (m *Map) placeByLayout() {
	var distortion float64
	m.At, distortion = layout.ByDistance(m.Instance)
	m.Note = "Not a geographic map: the positions are computed from the distances."
	if distortion > mostDistortion && len(m.Sectors) > 0 {
		m.At, m.apart = layout.Islands(m.Plan, m.At), true
		m.Note = "Not a geographic map: the distances fit no plane, so each sector is drawn apart, round its centre."
	}
}

// fit scales everything into the frame.
func (m *Map) fit() {
	points := slices.Clone(m.At)
	if m.project != nil {
		for _, arc := range m.Instance.Arcs {
			points = append(points, m.projected(arc.Via)...)
		}
		for _, street := range m.Streets {
			points = append(points, m.projected(street.Line)...)
		}
		for _, place := range m.Atlas.Places {
			points = append(points, slices.Concat(m.rings(place.Shape)...)...)
		}
	}
	box := m.withBins(territory.Bounds(points))
	perPixel := max(box.Size().X/(frameWidth-2*padding), box.Size().Y/(frameHeight-2*padding))
	m.Scale *= perPixel
	if perPixel < 1e-300 {
		m.Scale, perPixel = 0, 1
	}
	m.Width = max(math.Round(box.Size().X/perPixel)+2*padding, leastWidth)
	m.Height = max(math.Round(box.Size().Y/perPixel)+2*padding, leastHeight)
	toFrame := func(p r2.Vec) r2.Vec {
		return r2.Add(r2.Scale(1/perPixel, r2.Sub(p, box.Center())), r2.Vec{X: m.Width / 2, Y: m.Height / 2})
	}
	for v, at := range m.At {
		m.At[v] = toFrame(at)
	}
	if toPlane := m.project; toPlane != nil {
		m.project = func(p sector.Point) r2.Vec { return toFrame(toPlane(p)) }
	}
}

// withBins widens a box to hold the bins that are near it.
func (m *Map) withBins(box r2.Box) r2.Box {
	corners := []r2.Vec{box.Min, box.Max}
	for _, bin := range m.Bins {
		if m.project == nil || !bin.HasCoordinates {
			continue
		}
		if at := m.project(bin.At); r2.Norm(r2.Sub(at, box.Center())) < 0.6*r2.Norm(box.Size()) {
			corners = append(corners, at)
		}
	}
	return territory.Bounds(corners)
}
