package sectormap

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector/internal/draw/plan"
)

const (
	mostLabelled = 60
	labelFont    = 12
	// letterWidth is a generous mean, as a share of the font's size.
	letterWidth = 0.56
)

// labels names the vertices of a small map, each on the side where it hides least.
func (d *drawing) labels() {
	if len(d.At) > mostLabelled {
		return
	}
	var taken []r2.Box
	for v, at := range d.At {
		r := d.markRadius(v)
		taken = append(taken, r2.NewBox(at.X-r, at.Y-r, at.X+r, at.Y+r))
	}
	crossed := d.pointsOnLines()
	d.printf(`<g class="labels" data-scale="%v" font-size="%d" text-anchor="middle" fill="#39434f">`+"\n", size{1, 0.3, 1}, labelFont)
	for v, vertex := range d.Instance.Vertices {
		if len(vertex.ID) > 5 && strings.Trim(vertex.ID, "-0123456789") == "" {
			continue // a database's key tells a reader nothing
		}
		name := human.Shorten(vertex.ID, 20)
		if box, found := d.labelBox(v, letterWidth*labelFont*float64(human.Width(name)), taken, crossed); found {
			taken = append(taken, box)
			offset := r2.Sub(box.Center(), d.At[v])
			d.pin(v, 1, fmt.Sprintf(`<text x="%.0f" y="%.0f">%s</text>`, offset.X, offset.Y+0.33*labelFont, human.Markup(name)))
		}
	}
	d.printf("</g>\n")
}

func (d *drawing) markRadius(v int) float64 {
	if owner := d.Owner[v]; owner != plan.None && d.Sectors[owner].Center == v {
		return badgeRadius + 2
	}
	return 5
}

// pointsOnLines samples the streets and trees.
func (d *drawing) pointsOnLines() (points []r2.Vec) {
	sample := func(line []r2.Vec) {
		for i, to := range line[1:] {
			along := r2.Sub(to, line[i])
			for done, length := 0.0, r2.Norm(along); done < length; done += 4 {
				points = append(points, r2.Add(line[i], r2.Scale(done/length, along)))
			}
		}
	}
	for _, a := range d.streets {
		sample(d.street(a))
	}
	for _, s := range d.Sectors {
		for _, member := range s.Members[1:] {
			sample(d.branch(member))
		}
	}
	return points
}

// labelBox finds a place beside a vertex that is free, within the map, and on the fewest lines.
func (d *drawing) labelBox(v int, width float64, taken []r2.Box, crossed []r2.Vec) (best r2.Box, found bool) {
	half, frame, fewest := r2.Vec{X: width/2 + 0.5, Y: labelFont / 2}, r2.NewBox(0, 0, d.Width, d.Height), 0
	for _, side := range []r2.Vec{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}} {
		gap := d.markRadius(v) + 2
		middle := r2.Add(d.At[v], r2.Vec{X: side.X * (gap - 3*side.Y*side.Y + half.X), Y: side.Y * (gap + half.Y)})
		box := r2.Box{Min: r2.Sub(middle, half), Max: r2.Add(middle, half)}
		overlaps := func(b r2.Box) bool {
			return b.Min.X < box.Max.X && box.Min.X < b.Max.X && b.Min.Y < box.Max.Y && box.Min.Y < b.Max.Y
		}
		if !frame.Contains(box.Min) || !frame.Contains(box.Max) || slices.ContainsFunc(taken, overlaps) {
			continue
		}
		hidden := 0
		for _, p := range crossed {
			if box.Contains(p) {
				hidden++
			}
		}
		if !found || hidden < fewest {
			best, found, fewest = box, true, hidden
		}
	}
	return best, found
}
