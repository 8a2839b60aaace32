package sectormap

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// size is a length that grows as one zooms in, but within limits on the screen.
type size struct{ natural, least, most float64 }

func (s size) pixels() float64 { return min(max(s.natural, s.least), s.most) }

func (s size) times(factor float64) size {
	return size{factor * s.natural, factor * s.least, factor * s.most}
}

// String gives a page's script what it needs to keep the size right at any zoom.
func (s size) String() string { return fmt.Sprintf("%.3g %.3g %.3g", s.natural, s.least, s.most) }

// Layers returns the map's SVG elements, bottom first. They need no style sheet and no script.
// Whatever belongs to a sector has its number in data-sector.
func (m *Map) Layers() string {
	d := &drawing{Map: m, pen: pen{decimals: m.Decimals()}}
	line, dot := size{m.Spacing / 11, 1.1, 3.6}, size{m.Spacing / 4.6, 1.6, 9}
	switch {
	case m.IsStreetMap():
		line, dot = size{m.Spacing / 9.5, 1.4, 6}, size{m.Spacing / 5.5, 1.6, 8}
	case !m.showsStreetsBetween:
		line, dot = size{m.Spacing / 40, 0.35, 1.5}, size{m.Spacing / 3.6, 2.4, 10}
	}
	d.printf(`<g fill="none" stroke-linecap="round" stroke-linejoin="round">` + "\n")
	d.ground()
	d.layer("tracts", `stroke="#aab2bd"`, size{0.6, 0.6, 1}, func() { d.lines("", linesOf(m.Features[len(m.At):], Area)) })
	d.glow(size{m.Spacing / 2, 12, 22})
	if m.IsStreetMap() {
		d.layer("streets", `stroke="#8d97a3"`, line, func() { d.bySector(m.Features, Street, "stroke") })
	} else {
		d.layer("streets", `stroke="#aab2bd"`, line.times(0.4), func() { d.bySector(m.Features, Street, "stroke") })
	}
	if !m.IsStreetMap() && !m.isAreaMap() {
		d.layer("trees", "", line, func() { d.ways(true) })
	}
	// Dashes show where a sector only passes, and let the owner's street show through.
	dashes := fmt.Sprintf(`stroke-linecap="butt" stroke-dasharray="%.3g"`, 2*line.pixels())
	d.layer("passing", dashes, line, func() { d.ways(false) })
	if !m.IsStreetMap() || m.Units == atlas.Streets {
		d.layer("dots", `stroke="#66707d"`, dot, func() { d.bySector(m.Features, Place, "stroke") })
	}
	bin := size{m.Spacing / 11, 1.5, 6}
	d.layer("bins", `stroke="#fff"`, bin.times(1.5), func() { d.lines("", linesOf(m.Features, Bin)) })
	d.layer("bins", `stroke="`+ink+`"`, bin, func() { d.lines("", linesOf(m.Features, Bin)) })
	d.layer("shared", `stroke="`+ink+`"`, dot.times(1.25), func() { d.lines("", m.sharedPoints()) })
	d.layer("shared", `stroke="#fff"`, dot.times(0.75), func() { d.lines("", m.sharedPoints()) })
	d.printf("</g>\n")
	d.labels()
	d.centers()
	d.flags()
	return d.String()
}

// ScaleBar returns the SVG elements of a scale for the bottom left corner of the map.
func (m *Map) ScaleBar() string {
	var p pen
	p.scaleBar(14, m.Height-12, m.Scale, m.ScaleUnit)
	return p.String()
}

// SharedSign says how the map shows that sectors overlap. It is empty if they do not.
func (m *Map) SharedSign() string {
	switch {
	case len(m.Shared()) == 0:
		return ""
	case m.IsStreetMap():
		return "Dashes mark a street that another sector passes along."
	}
	return "A ring marks a vertex that another sector passes through, along a dashed line."
}

func (m *Map) sharedPoints() (points [][]r2.Vec) {
	if !m.IsStreetMap() {
		for _, v := range m.Shared() {
			points = append(points, m.At[v:v+1])
		}
	}
	return points
}

// Decimals returns how many a position needs, to be right at the greatest useful zoom.
func (m *Map) Decimals() int { return min(max(int(math.Ceil(math.Log10(250/m.Spacing))), 1), 4) }

type drawing struct {
	*Map
	pen
}

func (d *drawing) layer(class, attributes string, width size, content func()) {
	d.printf(`<g class="%s" stroke-width="%.3g" data-width="%v" %s>`+"\n", class, width.pixels(), width, attributes)
	content()
	d.printf("</g>\n")
}

func (d *drawing) painted(sector int, paint string) string {
	return fmt.Sprintf(`data-sector="%d" %s="%v"`, sector+1, paint, d.Colors[sector])
}

// bySector draws the features of a kind, with one element for each sector and one for those that have none.
func (d *drawing) bySector(features []Feature, kind Kind, paint string) {
	lines := d.linesBySector(features, kind)
	d.lines("", lines[0])
	for i := range d.Sectors {
		d.lines(d.painted(i, paint), lines[i+1])
	}
}

// linesBySector returns the lines of the features that have no sector, and then those of each sector.
func (m *Map) linesBySector(features []Feature, kind Kind) [][][]r2.Vec {
	lines := make([][][]r2.Vec, len(m.Sectors)+1)
	for _, f := range features {
		if f.Kind == kind {
			lines[f.Sector+1] = append(lines[f.Sector+1], f.Lines...)
		}
	}
	return lines
}

// ground tints the areas, if the vertices are such, and otherwise the land round each sector.
func (d *drawing) ground() {
	const style = `stroke="#fff" fill="#66707d" fill-opacity="%v" fill-rule="evenodd"`
	if d.isAreaMap() {
		// Each sector's fill hides the inner half of its thick edge, and all of it between its own areas.
		d.layer("edges", `stroke="#39434f" fill="#fff" fill-rule="evenodd" paint-order="stroke"`, size{d.Spacing / 12, 3.5, 6}, func() {
			for _, rings := range d.linesBySector(d.Features[:len(d.At)], Area) {
				d.lines("", rings)
			}
		})
		d.layer("areas units", fmt.Sprintf(style, 2*palette.TintOpacity), size{d.Spacing / 40, 0.6, 1.5}, func() { d.bySector(d.Features[:len(d.At)], Area, "fill") })
		return
	}
	if !d.showsLand() {
		return
	}
	defer func(decimals int) { d.decimals = decimals }(d.decimals)
	d.decimals = 1
	d.layer("areas", fmt.Sprintf(style, palette.TintOpacity), size{d.Spacing / 10, 1.5, 3.5}, func() {
		for i, outline := range d.land.Outlines {
			d.path(d.painted(i, "fill"), func() {
				for _, ring := range outline {
					d.line(ring)
					d.WriteString("z")
				}
			})
		}
	})
}

// ways draws those to the members that a sector owns, or to the others.
func (d *drawing) ways(owned bool) {
	for i, s := range d.Sectors {
		d.path(d.painted(i, "stroke"), func() {
			for _, member := range s.Members[1:] {
				if (d.Owner[member.Vertex] == i) == owned {
					d.line(d.way(member))
				}
			}
		})
	}
}

// badgeRadius is that of a centre's mark at its full size. Below legibleBadge of that size it has no number.
const (
	badgeRadius  = 11
	legibleBadge = 0.6
)

func (d *drawing) centers() {
	scale := size{math.Sqrt(d.land.Area/float64(max(len(d.Sectors), 1))) / 85, 0.25, 1.1}
	numbers := "visible"
	if scale.pixels() < legibleBadge {
		numbers = "hidden"
	}
	d.printf(`<g class="centers" data-scale="%v" data-legible="%v" visibility="%s">`+"\n", scale, legibleBadge, numbers)
	for i, s := range d.Sectors {
		d.pin(d.At[s.Center], i, scale.pixels(), fmt.Sprintf(`<title>Sector %d: %s</title>%s`, i+1, human.Markup(d.CenterName(i)), d.badge(i)))
	}
	d.printf("</g>\n")
}

// pin puts content at a point, where a script can keep its size. The sector may be plan.None.
func (d *drawing) pin(at r2.Vec, sector int, scale float64, content string) {
	owner := ""
	if sector != plan.None {
		owner = fmt.Sprintf(`data-sector="%d" `, sector+1)
	}
	d.printf(`<g %stransform="translate(%.*f %.*f) scale(%.3g)">%s</g>`+"\n", owner, d.decimals, at.X, d.decimals, at.Y, scale, content)
}

// badge is a sector's number in a disc of its colour, at the origin.
func (m *Map) badge(sector int) string {
	number := strconv.Itoa(sector + 1)
	font := min(12, 30/float64(len(number)))
	return fmt.Sprintf(`<circle r="%d" fill="%v" stroke="#fff" stroke-width="2" visibility="visible"/>`+
		`<text y="%.2g" font-size="%.2g" font-weight="700" text-anchor="middle" fill="%v">%s</text>`,
		badgeRadius, m.Colors[sector], 0.35*font, font, m.Colors[sector].Ink(), number)
}
