package sectormap

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/draw/lettering"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

const (
	mostLabelled = 60
	labelFont    = 12
)

// labels names the places and areas of a small map, each on the side where it hides least.
func (d *drawing) labels() {
	if len(d.At) > mostLabelled || d.IsStreetMap() {
		return
	}
	board := lettering.NewBoard(r2.Vec{X: d.Width, Y: d.Height})
	for v, at := range d.At {
		board.Reserve(lettering.Around(at, r2.Scale(2*d.markRadius(v)-2, r2.Vec{X: 1, Y: 1})))
	}
	for _, f := range d.Features {
		board.Ink(f.Lines[0])
	}
	for _, s := range d.Sectors {
		for _, member := range s.Members[1:] {
			board.Ink(d.way(member))
		}
	}
	d.printf(`<g class="labels" data-scale="%v" font-size="%d" text-anchor="middle" fill="#39434f">`+"\n", size{1, 0.3, 1}, labelFont)
	for v, at := range d.At {
		if isKey(d.Name(v)) {
			continue
		}
		name := human.Shorten(d.Name(v), 20)
		if middle, found := board.Beside(at, d.markRadius(v)+2, lettering.Size(name, labelFont)); found {
			offset := r2.Sub(middle, at)
			d.pin(at, d.Owner[v], 1, fmt.Sprintf(`<text x="%.0f" y="%.0f">%s</text>`, offset.X, offset.Y+0.33*labelFont, human.Markup(name)))
		}
	}
	d.printf("</g>\n")
}

// isKey says that a name is a database's key, which tells a reader nothing.
func isKey(name string) bool { return len(name) > 5 && strings.Trim(name, "-_#0123456789") == "" }

func (m *Map) markRadius(v int) float64 {
	if owner := m.Owner[v]; owner != plan.None && m.Sectors[owner].Center == v {
		return badgeRadius + 2
	}
	return 5
}
