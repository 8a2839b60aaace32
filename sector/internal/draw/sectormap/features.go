package sectormap

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/geo/territory"
)

// Kind says what a feature is.
type Kind string

// The kinds of features. A place is a junction, or any other vertex that is drawn as a point.
const (
	Street Kind = "street"
	Area   Kind = "area"
	Place  Kind = "place"
	Bin    Kind = "bin"
)

// Feature is something on the map that a reader can point at.
type Feature struct {
	Kind Kind
	// Sector serves the feature. Vertex, Street and Bin are its indices in the plan. Any of them may be plan.None.
	Sector, Vertex, Street, Bin int
	// Lines holds a street's line, an area's rings, or a line of one point.
	Lines [][]r2.Vec
	// At is a point on or in the feature, and Box lies round it.
	At  r2.Vec
	Box r2.Box
}

// mostStreetsPerVertex is the most in a planar graph. Any more are no street map, and would hide the sectors.
const mostStreetsPerVertex = 3

// collectFeatures lists the vertices, then the streets between them, then the bins.
func (m *Map) collectFeatures() {
	for v, at := range m.At {
		f := Feature{Kind: Place, Sector: m.Owner[v], Vertex: v, Street: m.StreetOf(v), Bin: plan.None, At: at}
		switch {
		case m.project == nil:
		case f.Street != plan.None && len(m.Streets[f.Street].Line) > 1:
			f.Kind, f.Lines = Street, [][]r2.Vec{m.projected(m.Streets[f.Street].Line)}
		case len(m.Atlas.Places) > 0 && len(m.Atlas.Places[v].Shape) > 0:
			f.Kind, f.Lines = Area, m.rings(m.Atlas.Places[v].Shape)
		}
		m.add(f)
	}
	m.showsStreetsBetween = m.canShowStreetsBetween()
	if m.showsStreetsBetween {
		for s, street := range m.Streets {
			line := []r2.Vec{m.At[street.From], m.At[street.To]}
			if m.project != nil && len(street.Line) > 1 {
				line = m.projected(street.Line)
			}
			at := r2.Scale(0.5, r2.Add(line[(len(line)-1)/2], line[len(line)/2]))
			m.add(Feature{Kind: Street, Sector: street.Sector, Vertex: plan.None, Street: s, Bin: plan.None, Lines: [][]r2.Vec{line}, At: at})
		}
	}
	for b, bin := range m.Bins {
		f := Feature{Kind: Bin, Sector: bin.Sector, Vertex: plan.None, Street: plan.None, Bin: b}
		switch {
		case m.project != nil && len(bin.Shape) > 0:
			f.Kind, f.Lines, f.At = Area, m.rings(bin.Shape), m.project(bin.At)
		case m.project != nil && bin.HasCoordinates:
			f.At = m.project(bin.At)
		case bin.Name != "" && bin.Vertex != plan.None:
			f.At = m.At[bin.Vertex]
		default:
			continue
		}
		// A row with a mistyped position may lie anywhere on earth.
		if r2.NewBox(0, 0, m.Width, m.Height).Contains(f.At) || f.Kind == Area {
			m.add(f)
		}
	}
}

func (m *Map) add(f Feature) {
	if f.Lines == nil {
		f.Lines = [][]r2.Vec{{f.At}}
	}
	f.Box = territory.Bounds(slices.Concat(f.Lines...))
	m.Features = append(m.Features, f)
}

func (m *Map) canShowStreetsBetween() bool {
	if m.Units == atlas.Streets || m.apart {
		return false
	}
	pairs := map[[2]int]bool{}
	for _, street := range m.Streets {
		pairs[[2]int{min(street.From, street.To), max(street.From, street.To)}] = true
	}
	return len(pairs) > 0 && len(pairs) <= mostStreetsPerVertex*len(m.At)
}

func (m *Map) projected(points []sector.Point) []r2.Vec {
	line := make([]r2.Vec, len(points))
	for i, p := range points {
		line[i] = m.project(p)
	}
	return line
}

func (m *Map) rings(shape []atlas.Polygon) (rings [][]r2.Vec) {
	for _, ring := range slices.Concat(shape...) {
		rings = append(rings, m.projected(ring))
	}
	return rings
}

// FeaturesOf returns the indices of the features of an entry in a sector's list. There are none if its streets are not drawn.
func (m *Map) FeaturesOf(entry plan.Entry) (features []int) {
	if entry.Vertex != plan.None {
		return []int{entry.Vertex}
	}
	for _, s := range entry.Streets {
		if v := m.Streets[s].Vertex; v != plan.None {
			features = append(features, v)
		} else if m.showsStreetsBetween {
			features = append(features, len(m.At)+s)
		}
	}
	return features
}

// NameOf returns what people call a feature, and its id. The name is the id if it has no other.
func (m *Map) NameOf(f Feature) (name, id string) {
	switch {
	case f.Bin != plan.None:
		name, id = m.Bins[f.Bin].Name, m.Bins[f.Bin].ID
	case f.Vertex != plan.None:
		name, id = m.GivenName(f.Vertex), m.Instance.Vertices[f.Vertex].ID
	default:
		name, id = m.Streets[f.Street].Name, m.Streets[f.Street].ID
	}
	return cmp.Or(name, id), id
}

// CenterName returns what people call a sector's centre. On a street map, one without a name goes by the nearest street that has one.
func (m *Map) CenterName(sector int) string {
	v := m.Sectors[sector].Center
	name, least := m.Name(v), math.Inf(1)
	if m.GivenName(v) != "" || !m.IsStreetMap() || !isKey(name) {
		return name
	}
	for _, f := range m.Features {
		if f.Kind != Street || f.Sector != sector || m.Streets[f.Street].Name == "" {
			continue
		}
		for _, p := range f.Lines[0] {
			if distance := r2.Norm(r2.Sub(p, m.At[v])); distance < least {
				name, least = "near "+m.Streets[f.Street].Name, distance
			}
		}
	}
	return name
}

// IsStreetMap says that the map shows a planner's streets. Their junctions and the sectors' trees are then not drawn.
func (m *Map) IsStreetMap() bool {
	return m.Units == atlas.Junctions && m.showsStreetsBetween || m.Units == atlas.Streets && m.project != nil
}

// isAreaMap says that the vertices are drawn as areas.
func (m *Map) isAreaMap() bool { return m.Units == atlas.Areas && m.project != nil }

// way returns the line by which a sector reaches a member, or that it passes along if the member is a street.
func (m *Map) way(member plan.Member) []r2.Vec {
	if f := m.Features[member.Vertex]; f.Kind == Street {
		return f.Lines[0]
	}
	line := []r2.Vec{m.At[member.Parent]}
	if m.project != nil {
		line = append(line, m.projected(m.Via(member))...)
	}
	return append(line, m.At[member.Vertex])
}

// Bounds returns the box round all that a sector serves or passes through, but for the areas that only carry its demand.
func (m *Map) Bounds(sector int) r2.Box {
	var corners []r2.Vec
	for _, member := range m.Sectors[sector].Members {
		corners = append(corners, m.Features[member.Vertex].Box.Min, m.Features[member.Vertex].Box.Max)
	}
	for _, f := range m.Features {
		if f.Sector == sector && f.Kind != Area {
			corners = append(corners, f.Box.Min, f.Box.Max)
		}
	}
	return territory.Bounds(corners)
}
