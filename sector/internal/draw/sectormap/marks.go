package sectormap

import (
	"fmt"
	"strconv"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/draw/lettering"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// This file shows what stands in the way of a cover.

// NotACover heads every drawing of a nearest plan.
const NotACover = "Not a cover: this plan breaks its rules"

// MarkName returns the letter of an obstacle, since numbers are the sectors'. After Z comes A2.
func MarkName(mark int) string {
	letter := string(rune('A' + mark%26))
	if mark < 26 {
		return letter
	}
	return letter + strconv.Itoa(mark/26+1)
}

// Breach says by how much a load is beyond a limit. It is empty for a load within them.
func Breach(limit plan.Limit, load float64) string {
	switch excess := limit.Excess(load); {
	case excess > 0:
		return Measured(excess, limit.Measure) + " over"
	case excess < 0:
		return Measured(-excess, limit.Measure) + " short"
	}
	return ""
}

// glow lies under the features of the obstacles.
func (d *drawing) glow(width size) {
	if len(d.Marks) == 0 {
		return
	}
	d.layer("glow", `stroke="`+alarm+`" stroke-opacity="0.45"`, width, func() {
		d.path("", func() {
			for _, mark := range d.Marks {
				for _, v := range mark.Vertices {
					for _, line := range d.Features[v].Lines {
						d.line(line)
					}
				}
			}
		})
	})
}

// mostFlags is the most vertices of an obstacle that each get a flag. Of more, only the first does.
const mostFlags = 12

// flags puts the letter of each obstacle above its vertices, and under each centre what its sector has too much or too little of.
func (d *drawing) flags() {
	if len(d.Marks) == 0 && !d.Nearest {
		return
	}
	d.printf(`<g class="flags" data-scale="%v" font-size="12" font-weight="700" text-anchor="middle" fill="%s">`+"\n", size{1, 1, 1}, alarm)
	limits := d.Limits()
	for _, s := range d.Sectors {
		y := 26
		for r, limit := range limits {
			if breach := Breach(limit, s.Load[r]); breach != "" && d.Nearest {
				at, text := d.At[s.Center], human.Shorten(limit.Name, 14)+" "+breach
				half := lettering.Size(text, 14).X / 2
				inward := min(max(at.X, half), d.Width-half) - at.X
				d.pin(at, plan.None, 1, fmt.Sprintf(`<text x="%.0f" y="%d" %s>%s</text>`, inward, y, halo, human.Markup(text)))
				y += 14
			}
		}
	}
	// Flags at one vertex stand in a row.
	flagged := map[int]int{}
	for i, mark := range d.Marks {
		vertices := mark.Vertices
		if len(vertices) > mostFlags {
			vertices = vertices[:1]
		}
		for _, v := range vertices {
			d.pin(d.At[v], plan.None, 1, fmt.Sprintf(`<title>%s</title><g data-mark="%d" transform="translate(%d -4)">%s</g>`, human.Markup(mark.Text), i, 23*flagged[v], flag(i)))
			flagged[v]++
		}
	}
	d.printf("</g>\n")
}

// flag is an obstacle's letter on a sign that points down at the origin.
func flag(mark int) string {
	return fmt.Sprintf(`<path d="M0-3l-5-7h-6v-20h22v20h-6z" stroke="#fff" stroke-width="1.5"/><text y="-16" fill="#fff">%s</text>`, MarkName(mark))
}
