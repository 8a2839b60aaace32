package sectormap

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
)

// The colours that are no sector's.
const (
	ink      = "#1c2530"
	alarm    = "#c1121f"
	muted    = `fill="#5b6673"`
	toTheEnd = ` text-anchor="end"`
	// halo keeps text legible on lines.
	halo = `stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"`
)

// pen writes SVG.
type pen struct {
	bytes.Buffer
	decimals int
}

func (p *pen) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

// path writes an element, unless its content is empty.
func (p *pen) path(attributes string, content func()) {
	start := p.Len()
	p.printf(`<path %s d="`, attributes)
	opened := p.Len()
	content()
	if p.Len() == opened {
		p.Truncate(start)
	} else {
		p.WriteString("\"/>\n")
	}
}

// line writes steps rather than positions, which is shorter. It rounds the positions first, so that no error builds up.
// A line of one point shows as its round cap, so that one element holds thousands of dots.
func (p *pen) line(points []r2.Vec) {
	unit := math.Pow10(p.decimals)
	var last r2.Vec
	for i, at := range points {
		at = r2.Vec{X: math.Round(at.X * unit), Y: math.Round(at.Y * unit)}
		p.WriteString([]string{"M", "l", " "}[min(i, 2)])
		p.WriteString(strconv.FormatFloat((at.X-last.X)/unit, 'f', -1, 64) + " " + strconv.FormatFloat((at.Y-last.Y)/unit, 'f', -1, 64))
		last = at
	}
	if len(points) == 1 {
		p.WriteString("h0")
	}
}

// lines writes an element that holds some lines, unless there are none.
func (p *pen) lines(attributes string, lines [][]r2.Vec) {
	p.path(attributes, func() {
		for _, line := range lines {
			p.line(line)
		}
	})
}

func (p *pen) text(x, y float64, attributes, text string) {
	if text != "" {
		p.printf(`<text x="%.0f" y="%.0f" %s>%s</text>`+"\n", x, y, attributes, human.Markup(text))
	}
}

// mostScaleBar is the greatest length of a scale's bar, in pixels.
const mostScaleBar = 140

// scaleBar starts at a point. A pixel stands for so many of the unit. Nothing is drawn if that is 0.
func (p *pen) scaleBar(x, y, perPixel float64, unit string) {
	if perPixel == 0 {
		return
	}
	length := human.RoundBelow(mostScaleBar * perPixel)
	label := human.Grouped(length) + " " + unit
	if unit == "m" && length >= 1000 {
		label = human.Grouped(length/1000) + " km"
	}
	p.printf(`<g class="scale"><path d="M%.0f %.0fv6h%.1fv-6" fill="none" stroke="%s" stroke-width="1.5"/>`, x, y-7, length/perPixel, ink)
	p.text(x+length/perPixel+8, y, `font-size="12" fill="`+ink+`"`, label)
	p.printf("</g>\n")
}
