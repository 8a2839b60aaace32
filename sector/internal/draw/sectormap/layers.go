package sectormap

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/palette"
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
	d := &drawing{Map: m, decimals: m.Decimals()}
	line, dot := size{m.Spacing / 11, 1.1, 3.6}, size{m.Spacing / 4.6, 1.6, 9}
	if !m.HasStreets() || len(m.streets) == 0 {
		line, dot = size{m.Spacing / 40, 0.35, 1.5}, size{m.Spacing / 3.6, 2.4, 10}
	}
	d.printf(`<g fill="none" stroke-linecap="round" stroke-linejoin="round">` + "\n")
	d.areas()
	d.layer("streets", `stroke="#aab2bd"`, line.times(0.55), func() {
		d.path("", func() {
			for _, a := range m.streets {
				d.line(m.street(a))
			}
		})
	})
	d.layer("trees", "", line, func() { d.branches(true) })
	// Dashes show where a sector only passes, and let the owner's street show through.
	dashes := fmt.Sprintf(`stroke-linecap="butt" stroke-dasharray="%.3g"`, 2*line.pixels())
	d.layer("passing", dashes, line, func() { d.branches(false) })
	d.layer("dots", `stroke="#66707d"`, dot, d.vertices)
	shared := m.Shared()
	d.layer("shared", `stroke="#1c2530"`, dot.times(1.25), func() { d.path("", func() { d.dots(shared) }) })
	d.layer("shared", `stroke="#fff"`, dot.times(0.75), func() { d.path("", func() { d.dots(shared) }) })
	d.printf("</g>\n")
	d.labels()
	d.centers()
	return d.String()
}

// Decimals returns how many a position needs, to be right at the greatest useful zoom.
func (m *Map) Decimals() int { return min(max(int(math.Ceil(math.Log10(250/m.Spacing))), 1), 4) }

type drawing struct {
	*Map
	bytes.Buffer
	decimals int
}

func (d *drawing) printf(format string, args ...any) { fmt.Fprintf(d, format, args...) }

func (d *drawing) layer(class, attributes string, width size, content func()) {
	d.printf(`<g class="%s" stroke-width="%.3g" data-width="%v" %s>`+"\n", class, width.pixels(), width, attributes)
	content()
	d.printf("</g>\n")
}

// path writes an element, unless its content is empty.
func (d *drawing) path(attributes string, content func()) {
	start := d.Len()
	d.printf(`<path %s d="`, attributes)
	opened := d.Len()
	content()
	if d.Len() == opened {
		d.Truncate(start)
	} else {
		d.WriteString("\"/>\n")
	}
}

func (d *drawing) painted(sector int, paint string) string {
	return fmt.Sprintf(`data-sector="%d" %s="%v"`, sector+1, paint, d.Colors[sector])
}

// line writes steps rather than positions, which is shorter. It rounds the positions first, so that no error builds up.
func (d *drawing) line(points []r2.Vec) {
	unit := math.Pow10(d.decimals)
	var last r2.Vec
	for i, p := range points {
		p = r2.Vec{X: math.Round(p.X * unit), Y: math.Round(p.Y * unit)}
		d.WriteString([]string{"M", "l", " "}[min(i, 2)])
		d.WriteString(strconv.FormatFloat((p.X-last.X)/unit, 'f', -1, 64) + " " + strconv.FormatFloat((p.Y-last.Y)/unit, 'f', -1, 64))
		last = p
	}
}

// dots draws each vertex as the round cap of a line of no length, so that one element holds thousands.
func (d *drawing) dots(vertices []int) {
	for _, v := range vertices {
		d.line(d.At[v : v+1])
		d.WriteString("h0")
	}
}

// areas are left out where the sectors are so mixed up that they would be confetti.
func (d *drawing) areas() {
	rings := 0
	for _, outline := range d.land.Outlines {
		rings += len(outline)
	}
	if rings > 2*len(d.Sectors) && rings > len(d.At)/5 {
		return
	}
	defer func(decimals int) { d.decimals = decimals }(d.decimals)
	d.decimals = 1
	d.layer("areas", fmt.Sprintf(`stroke="#fff" fill-opacity="%v" fill-rule="evenodd"`, palette.TintOpacity), size{d.Spacing / 10, 1.5, 3.5}, func() {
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

// branches draws the ways to the members that a sector owns, or to the others.
func (d *drawing) branches(owned bool) {
	for i, s := range d.Sectors {
		d.path(d.painted(i, "stroke"), func() {
			for _, member := range s.Members[1:] {
				if (d.Owner[member.Vertex] == i) == owned {
					d.line(d.branch(member))
				}
			}
		})
	}
}

func (d *drawing) vertices() {
	owned := map[int][]int{}
	for v, owner := range d.Owner {
		owned[owner] = append(owned[owner], v)
	}
	d.path("", func() { d.dots(owned[plan.None]) })
	for i := range d.Sectors {
		d.path(d.painted(i, "stroke"), func() { d.dots(owned[i]) })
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
		d.pin(s.Center, scale.pixels(), fmt.Sprintf(`<title>Sector %d: %s</title>%s`, i+1, human.Markup(d.Instance.Vertices[s.Center].ID), d.badge(i)))
	}
	d.printf("</g>\n")
}

// pin puts content at a vertex, where a script can keep its size.
func (d *drawing) pin(v int, scale float64, content string) {
	owner := ""
	if d.Owner[v] != plan.None {
		owner = fmt.Sprintf(`data-sector="%d" `, d.Owner[v]+1)
	}
	d.printf(`<g %stransform="translate(%.*f %.*f) scale(%.3g)">%s</g>`+"\n", owner, d.decimals, d.At[v].X, d.decimals, d.At[v].Y, scale, content)
}

// badge is a sector's number in a disc of its colour, at the origin.
func (m *Map) badge(sector int) string {
	number := strconv.Itoa(sector + 1)
	font := min(12, 30/float64(len(number)))
	return fmt.Sprintf(`<circle r="%d" fill="%v" stroke="#fff" stroke-width="2" visibility="visible"/>`+
		`<text y="%.2g" font-size="%.2g" font-weight="700" text-anchor="middle" fill="%v">%s</text>`,
		badgeRadius, m.Colors[sector], 0.35*font, font, m.Colors[sector].Ink(), number)
}
