package sectormap

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector/internal/draw/lettering"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// The measures of a sheet's map, in pixels. It fits both A4 and Letter, within margins of 12 mm and under a heading.
const (
	sheetWidth                           = 700
	leastSheetHeight, sheetHeight        = 440, 830
	sheetPadding, sheetFoot, sheetSquare = 34, 26, 140
	// leastSharedHeight is the least to which a map shrinks so that its list fits on the same page.
	leastSharedHeight = 0.8 * sheetHeight
)

// Sheet is the map of one sector, for paper.
type Sheet struct {
	// SVG is an element. Its group "names" has in data-to-map the transform that lays it on the whole map.
	SVG string
	// Squares holds, for each entry of the list, the square of the map's grid in which to look for it, such as "B3".
	Squares []string
}

// Sheet draws a sector with the entries of its list, which count from 1. The list is so many pixels long.
func (m *Map) Sheet(sector int, list []plan.Entry, listLength float64) Sheet {
	s := &sheet{Map: m, pen: pen{decimals: 1}, sector: sector}
	s.frame(sheetHeight - listLength)
	s.gather()
	s.printf(`<svg viewBox="0 0 %v %v" role="img" aria-label="Map of sector %d">`+"\n", s.size.X, s.size.Y+sheetFoot, sector+1)
	s.printf(`<svg width="%v" height="%v" fill="none" stroke-linecap="round" stroke-linejoin="round">`+"\n", s.size.X, s.size.Y)
	s.ground()
	s.grid()
	s.served()
	squares := s.letter(list)
	s.printf(`</svg><rect x="0.5" y="0.5" width="%v" height="%v" fill="none" stroke="%s"/>`+"\n", s.size.X-1, s.size.Y-1, ink)
	s.foot()
	s.printf("</svg>")
	return Sheet{s.String(), squares}
}

type sheet struct {
	*Map
	pen
	sector int
	// The sheet shows the map's point origin at its top left corner, and enlarges it by zoom.
	origin, size r2.Vec
	zoom         float64
	// own holds the features that the sector serves, and others the rest of those in sight, in the sheet's positions.
	own, others []Feature
	passing     [][]r2.Vec
	// hasNumbers says that some entry is marked by its number in the list.
	hasNumbers bool
}

// frame gives the sector as much of the page as its shape can use. A map that is only a little higher than shared shrinks to that.
func (s *sheet) frame(shared float64) {
	box := s.Bounds(s.sector)
	zoomWithin := func(height float64) float64 {
		const mostSpacing = 130
		return min((sheetWidth-2*sheetPadding)/box.Size().X, (height-2*sheetPadding)/box.Size().Y, mostSpacing/s.Spacing)
	}
	s.size = r2.Vec{X: sheetWidth, Y: max(math.Round(zoomWithin(sheetHeight)*box.Size().Y)+2*sheetPadding, leastSheetHeight)}
	if shared >= leastSharedHeight/sheetHeight*s.size.Y {
		s.size.Y = max(math.Floor(shared), leastSheetHeight)
	} else {
		// The list needs a page of its own anyway.
		s.size.Y = sheetHeight
	}
	s.zoom = zoomWithin(s.size.Y)
	s.origin = r2.Sub(box.Center(), r2.Scale(0.5/s.zoom, s.size))
}

func (s *sheet) place(p r2.Vec) r2.Vec { return r2.Scale(s.zoom, r2.Sub(p, s.origin)) }

func (s *sheet) placeAll(lines ...[]r2.Vec) [][]r2.Vec {
	placed := make([][]r2.Vec, len(lines))
	for i, line := range lines {
		for _, p := range line {
			placed[i] = append(placed[i], s.place(p))
		}
	}
	return placed
}

func (s *sheet) placed(f Feature) Feature {
	f.Lines, f.At = s.placeAll(f.Lines...), s.place(f.At)
	return f
}

// gather finds what is in sight. A sector that is strewn all over the map gets no surroundings, or each sheet would hold the whole map.
func (s *sheet) gather() {
	for _, f := range s.Features {
		low, high := s.place(f.Box.Min), s.place(f.Box.Max)
		switch {
		case f.Kind == Place && f.Street == plan.None && s.IsStreetMap(), f.Kind == Area && f.Bin != plan.None:
			// A crew needs neither the junctions of its streets nor the areas that only carried demand.
		case f.Sector == s.sector:
			s.own = append(s.own, s.placed(f))
		case f.Kind != Bin && high.X >= 0 && high.Y >= 0 && low.X <= s.size.X && low.Y <= s.size.Y:
			s.others = append(s.others, f)
		}
	}
	if len(s.others) > 300+12*len(s.own) {
		s.others = nil
	}
	for i, f := range s.others {
		s.others[i] = s.placed(f)
	}
	for _, member := range s.Sectors[s.sector].Members {
		if s.Owner[member.Vertex] != s.sector {
			s.passing = append(s.passing, s.placeAll(s.way(member))...)
		}
	}
}

// linesOf returns those of the features of one kind.
func linesOf(features []Feature, kind Kind) (lines [][]r2.Vec) {
	for _, f := range features {
		if f.Kind == kind {
			lines = append(lines, f.Lines...)
		}
	}
	return lines
}

// streetWidth leaves a block between the streets, however dense they are.
func (s *sheet) streetWidth() float64 {
	if !s.IsStreetMap() {
		return 2.5
	}
	if width := s.Spacing * s.zoom / 6; width < 8 {
		return max(width, 3)
	}
	// There is room to write the names within the streets.
	return nameFont + 3
}

// ground draws the sector's land, and its surroundings in light grey.
func (s *sheet) ground() {
	tint := fmt.Sprintf(`fill="%v" fill-rule="evenodd"`, s.Colors[s.sector])
	s.lines(`stroke="#b4bbc4" stroke-width="0.8"`, linesOf(s.others, Area))
	if s.isAreaMap() {
		s.lines(tint+` fill-opacity="0.25" stroke="`+ink+`"`, linesOf(s.own, Area))
	} else if s.showsLand() {
		s.lines(tint+` fill-opacity="0.09"`, s.placeAll(s.land.Outlines[s.sector]...))
	}
	s.lines(fmt.Sprintf(`stroke="#c3c9d1" stroke-width="%.1f"`, min(max(s.streetWidth()/3.5, 1.1), 2.5)), linesOf(s.others, Street))
	s.lines(`stroke="#c3c9d1" stroke-width="5"`, linesOf(s.others, Place))
}

// grid divides the map into squares, with letters across and numbers down.
func (s *sheet) grid() {
	s.path(`stroke="#aab2bd" stroke-width="0.4"`, func() {
		for x := float64(sheetSquare); x < s.size.X; x += sheetSquare {
			s.line([]r2.Vec{{X: x}, {X: x, Y: s.size.Y}})
		}
		for y := s.rowHeight(); y < s.size.Y-1; y += s.rowHeight() {
			s.line([]r2.Vec{{Y: y}, {X: s.size.X, Y: y}})
		}
	})
	const style = `font-size="11" font-weight="700" text-anchor="middle" ` + muted + " " + halo
	for x := sheetSquare / 2.0; x < s.size.X; x += sheetSquare {
		s.text(x, 13, style, s.square(r2.Vec{X: x})[:1])
	}
	for y := s.rowHeight() / 2; y < s.size.Y; y += s.rowHeight() {
		s.text(9, y+4, style, s.square(r2.Vec{Y: y})[1:])
	}
}

func (s *sheet) rowHeight() float64 { return s.size.Y / math.Round(s.size.Y/sheetSquare) }

func (s *sheet) square(at r2.Vec) string {
	x, y := min(max(at.X, 0), s.size.X-1), min(max(at.Y, 0), s.size.Y-1)
	return fmt.Sprintf("%c%d", 'A'+int(x/sheetSquare), 1+int(y/s.rowHeight()))
}

// served draws what the sector serves with a dark edge, so that it stands out in grey too.
func (s *sheet) served() {
	stroke := func(color any, width float64) string {
		return fmt.Sprintf(`stroke="%v" stroke-width="%.1f"`, color, width)
	}
	color, width := s.Colors[s.sector], s.streetWidth()
	s.lines(stroke(ink, 1.6)+` stroke-dasharray="5 4" stroke-linecap="butt"`, s.passing)
	if !s.showsStreetsBetween && !s.IsStreetMap() && !s.isAreaMap() {
		var tree [][]r2.Vec
		for _, member := range s.Sectors[s.sector].Members[1:] {
			tree = append(tree, s.way(member))
		}
		s.lines(stroke(color, 0.6), s.placeAll(tree...))
	}
	streets := linesOf(s.own, Street)
	if s.IsStreetMap() {
		s.lines(stroke("#39434f", width), streets)
		s.lines(stroke(lightened(color), width-1.6), streets)
	} else {
		s.lines(stroke(color, width), streets)
	}
	s.lines(stroke(ink, 8), linesOf(s.own, Place))
	s.lines(stroke(color, 5.6), linesOf(s.own, Place))
	s.lines(stroke("#fff", s.binWidth()+1.5), linesOf(s.own, Bin))
	s.lines(stroke(ink, s.binWidth()), linesOf(s.own, Bin))
	center := s.place(s.At[s.Sectors[s.sector].Center])
	s.printf(`<g transform="translate(%.1f %.1f)">%s</g>`+"\n", center.X, center.Y, s.badge(s.sector))
}

func (s *sheet) binWidth() float64 { return min(max(s.streetWidth()/2, 2.5), 4.5) }

// foot holds the scale and the key.
func (s *sheet) foot() {
	y := s.size.Y + sheetFoot - 7
	s.scaleBar(1, y, s.Scale/s.zoom, s.ScaleUnit)
	x := s.size.X
	key := func(shows bool, sign, meaning string) {
		if shows {
			x -= lettering.Size(meaning, 10).X + 32
			s.printf(`<g transform="translate(%.0f %.0f)">%s</g>`, x+18, y-4, sign)
			s.text(x+31, y, `font-size="10" `+muted, meaning)
		}
	}
	has := func(features []Feature, kind Kind) bool {
		return slices.ContainsFunc(features, func(f Feature) bool { return f.Kind == kind })
	}
	key(s.ScaleUnit == "m", `<path d="M5-7l4 13-4-3-4 3z" fill="`+ink+`"/>`, "north")
	key(has(s.others, Street), `<path d="M-9 0h18" stroke="#c3c9d1" stroke-width="2"/>`, "other sector")
	key(len(s.passing) > 0, `<path d="M-9 0h18" stroke="`+ink+`" stroke-width="1.6" stroke-dasharray="5 2"/>`, "only passing")
	key(s.hasNumbers, `<text y="4" font-size="9" font-weight="700">7</text>`, "no. in list")
	key(has(s.own, Bin), `<circle cx="6" r="2.2" fill="`+ink+`"/>`, "bin")
	key(true, fmt.Sprintf(`<circle cx="3" r="6" fill="%v"/>`, s.Colors[s.sector]), "centre")
}
