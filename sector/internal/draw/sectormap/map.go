// Package sectormap draws a plan as a map, in SVG.
package sectormap

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/lettering"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/geo/territory"
)

// Map is a plan made ready for drawing. Its unit is a pixel at the usual size, and y runs down.
type Map struct {
	*plan.Plan
	// Units is that of the atlas, but is empty for a plain graph, whose arcs are no more than arcs.
	Units         atlas.Units
	Width, Height float64
	// At is the position of each vertex.
	At []r2.Vec
	// Features starts with one for each vertex.
	Features []Feature
	// Colors holds that of each sector.
	Colors []palette.Color
	// Scale is the length for which a pixel stands, in ScaleUnit, which may be unknown. It is 0 if the map has no scale.
	Scale     float64
	ScaleUnit string
	// Note tells the reader what was made up or left out, if anything.
	Note string
	// Spacing is the usual distance between neighbouring vertices.
	Spacing float64

	// project places a shape point. It is nil if the positions are computed.
	project projection
	// apart says that each sector is drawn on its own, and showsStreetsBetween that the streets between the vertices are features.
	apart, showsStreetsBetween bool
	land                       territory.Land
}

// New lays out and colours a plan.
func New(p *plan.Plan) *Map {
	m := &Map{Plan: p, Units: p.Atlas.Units}
	fromAMap := func(s plan.Street) bool { return s.Name != "" || s.Row > 0 || len(s.Cells) > 0 }
	if m.Units == atlas.Junctions && !slices.ContainsFunc(p.Streets, fromAMap) {
		m.Units = ""
	}
	if len(p.Owner) == 0 {
		m.Width, m.Height, m.Spacing = leastWidth, leastHeight, leastHeight
		return m
	}
	m.place()
	m.collectFeatures()
	m.Spacing = m.evenSpacing()
	if len(p.Sectors) > 0 {
		m.land = territory.Divide(m.sites(), len(p.Sectors), m.landSettings())
		m.Spacing = min(m.Spacing, math.Sqrt(m.land.Area/float64(len(m.At))))
	}
	if lengths := m.streetLengths(); len(lengths) > 0 {
		m.Spacing = min(m.Spacing, max(1.3*lengths[len(lengths)/2], m.Spacing/50))
	}
	m.Colors = palette.Assign(len(p.Sectors), m.Borders())
	return m
}

// streetLengths returns the lengths on the map, shortest first.
func (m *Map) streetLengths() (lengths []float64) {
	for _, line := range linesOf(m.Features, Street) {
		lengths = append(lengths, lettering.Length(line))
	}
	slices.Sort(lengths)
	return lengths
}

// evenSpacing is the distance between vertices if they filled the map evenly.
func (m *Map) evenSpacing() float64 { return math.Sqrt(m.Width * m.Height / float64(len(m.At))) }

func (m *Map) landSettings() territory.Settings {
	even := m.evenSpacing()
	return territory.Settings{Cell: min(max(even/8, 1.5), 3), Margin: min(max(even/2.5, 8), padding-12), Reach: min(max(1.5*even, 30), 220)}
}

// sites lets each vertex claim ground for its owner, and so each street, unless streets cross all over the map.
func (m *Map) sites() (sites []territory.Site) {
	streetsCross := floats.Sum(m.streetLengths()) > 4*float64(len(m.At))*m.evenSpacing()
	for _, f := range m.Features {
		if f.Sector == plan.None {
			continue
		}
		if f.Vertex != plan.None {
			sites = append(sites, territory.Site{At: f.At, Owner: f.Sector})
		}
		if f.Kind == Street && !streetsCross {
			for _, at := range lettering.Resample(f.Lines[0], m.landSettings().Cell)[1:] {
				sites = append(sites, territory.Site{At: at, Owner: f.Sector})
			}
		}
	}
	return sites
}

// showsLand is false where the sectors are so mixed up that their ground would be confetti.
func (m *Map) showsLand() bool {
	rings := 0
	for _, outline := range m.land.Outlines {
		rings += len(outline)
	}
	return rings <= 2*len(m.Sectors) || rings <= len(m.At)/5
}

// Borders returns the sectors that are neighbours: side by side or close on the map, along a street, or by a vertex that both hold.
func (m *Map) Borders() palette.Borders {
	borders := palette.Borders{}
	if len(m.Sectors) == 0 {
		return borders
	}
	for pair, length := range m.land.Borders {
		borders.Add(pair[0], pair[1], length)
	}
	m.addClosePairs(borders)
	const junction = 10 // counts as so many cells of border
	if len(m.Instance.Arcs) <= 2*mostStreetsPerVertex*len(m.At) || m.Units != "" {
		for _, arc := range m.Instance.Arcs {
			borders.Add(m.Owner[arc.From], m.Owner[arc.To], junction)
		}
	}
	for i, s := range m.Sectors {
		for _, member := range s.Members {
			borders.Add(i, m.Owner[member.Vertex], junction)
		}
	}
	// A nearest plan may leave vertices without a sector.
	maps.DeleteFunc(borders, func(pair [2]int, _ int) bool { return pair[0] == plan.None })
	return borders
}

// addClosePairs joins the sectors that only a sliver of a third keeps apart. Their border is the least, so it gives way first.
func (m *Map) addClosePairs(borders palette.Borders) {
	cell := math.Sqrt(m.land.Area/float64(len(m.Sectors))) / 6
	owners := map[[2]int][]int{}
	for v, at := range m.At {
		for corner := range 4 {
			key, owner := [2]int{int(at.X/cell) + corner%2, int(at.Y/cell) + corner/2}, m.Owner[v]
			if slices.Contains(owners[key], owner) || len(owners[key]) >= len(palette.All()) {
				continue
			}
			for _, other := range owners[key] {
				if borders[[2]int{min(owner, other), max(owner, other)}] == 0 {
					borders.Add(owner, other, 1)
				}
			}
			owners[key] = append(owners[key], owner)
		}
	}
}
