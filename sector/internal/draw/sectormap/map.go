// Package sectormap draws a plan as a map, in SVG.
package sectormap

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/draw/plan"
	"github.com/branchprice/bp/sector/internal/geo/territory"
)

// Map is a plan made ready for drawing. Its unit is a pixel at the usual size, and y runs down.
type Map struct {
	*plan.Plan
	Width, Height float64
	// At is the position of each vertex.
	At []r2.Vec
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
	// streets are the arcs to draw under the trees, one for each street.
	streets []int
	land    territory.Land
}

// New lays out and colours a plan.
func New(p *plan.Plan) *Map {
	m := &Map{Plan: p}
	if len(p.Owner) == 0 {
		m.Width, m.Height, m.Spacing = leastWidth, leastHeight, leastHeight
		return m
	}
	m.chooseStreets()
	m.place()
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

// maxStreetsPerVertex is the most in a planar graph. Any more are no street map, and would hide the sectors.
const maxStreetsPerVertex = 3

func (m *Map) chooseStreets() {
	// The two directions of a street are one line, but two ways between the same ends are not.
	type street struct {
		low, high int
		middle    [2]float64
	}
	seen := map[street]bool{}
	for a, arc := range m.Instance.Arcs {
		key := street{low: min(arc.From, arc.To), high: max(arc.From, arc.To)}
		if n := len(arc.Via); n > 0 {
			key.middle = [2]float64{arc.Via[n/2].X + arc.Via[(n-1)/2].X, arc.Via[n/2].Y + arc.Via[(n-1)/2].Y}
		}
		if !seen[key] && (arc.From != arc.To || len(arc.Via) > 0) {
			seen[key], m.streets = true, append(m.streets, a)
		}
		if len(m.streets) > maxStreetsPerVertex*len(m.Owner) {
			m.streets = nil
			return
		}
	}
}

// street returns the line of an arc.
func (m *Map) street(a int) []r2.Vec {
	arc := m.Instance.Arcs[a]
	line := []r2.Vec{m.At[arc.From]}
	if m.project != nil {
		for _, point := range arc.Via {
			line = append(line, m.project(point))
		}
	}
	return append(line, m.At[arc.To])
}

// branch returns the line between a member and its parent, in either direction.
func (m *Map) branch(member plan.Member) []r2.Vec {
	if member.Arc != plan.None {
		return m.street(member.Arc)
	}
	return []r2.Vec{m.At[member.Parent], m.At[member.Vertex]}
}

func lengthOf(line []r2.Vec) (length float64) {
	for i, p := range line[1:] {
		length += r2.Norm(r2.Sub(p, line[i]))
	}
	return length
}

// streetLengths returns the lengths on the map, shortest first.
func (m *Map) streetLengths() []float64 {
	lengths := make([]float64, len(m.streets))
	for i, a := range m.streets {
		lengths[i] = lengthOf(m.street(a))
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

// sites lets each vertex claim ground for its owner, and so each half of a street, unless streets cross all over the map.
func (m *Map) sites() (sites []territory.Site) {
	for v, at := range m.At {
		sites = append(sites, territory.Site{At: at, Owner: m.Owner[v]})
	}
	total, step := 0.0, m.landSettings().Cell
	for _, length := range m.streetLengths() {
		total += length
	}
	if total > 4*float64(len(m.At))*m.evenSpacing() {
		return sites
	}
	for _, a := range m.streets {
		line, arc := m.street(a), m.Instance.Arcs[a]
		length, done, next := lengthOf(line), 0.0, step
		for i, to := range line[1:] {
			along := r2.Sub(to, line[i])
			for piece := r2.Norm(along); next < done+piece; next += step {
				site := territory.Site{At: r2.Add(line[i], r2.Scale((next-done)/piece, along)), Owner: m.Owner[arc.From]}
				if next > length/2 {
					site.Owner = m.Owner[arc.To]
				}
				sites = append(sites, site)
			}
			done += r2.Norm(along)
		}
	}
	return sites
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
	for _, a := range m.streets {
		borders.Add(m.Owner[m.Instance.Arcs[a].From], m.Owner[m.Instance.Arcs[a].To], junction)
	}
	for i, s := range m.Sectors {
		for _, member := range s.Members {
			borders.Add(i, m.Owner[member.Vertex], junction)
		}
	}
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
