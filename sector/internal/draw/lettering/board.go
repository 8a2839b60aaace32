// Package lettering finds room for names on a map, so that none covers another.
// It is greedy: each name takes the best place that the earlier ones have left.
package lettering

import (
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/internal/human"
)

// Size returns the room that a text needs. The reader's font is not known, so the widths are those of DejaVu Sans,
// which is the widest of the usual ones.
func Size(text string, font float64) r2.Vec {
	width := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune("ijlI.,' ", r):
			width += 0.31
		case strings.ContainsRune("ftr-()", r):
			width += 0.4
		case strings.ContainsRune("mwMWшщжюШЩЖЮ", r) || human.Width(string(r)) > 1:
			width++
		case unicode.IsUpper(r):
			width += 0.73
		default:
			width += 0.63
		}
	}
	return r2.Vec{X: width * font, Y: 1.15 * font}
}

// cell is the side of the squares in which a board keeps track of its room, in pixels.
const cell = 2

// Board is a map that is being lettered. Its top left corner is the origin.
type Board struct {
	columns, rows int
	// taken marks the cells that no name may cover, and inked those that it had better not.
	taken, inked []bool
}

// NewBoard returns an empty board.
func NewBoard(size r2.Vec) *Board {
	columns, rows := int(size.X/cell), int(size.Y/cell)
	return &Board{columns, rows, make([]bool, columns*rows), make([]bool, columns*rows)}
}

// Around returns the box of that size round a point.
func Around(middle, size r2.Vec) r2.Box {
	half := r2.Scale(0.5, size)
	return r2.Box{Min: r2.Sub(middle, half), Max: r2.Add(middle, half)}
}

// cells visits those that a box touches, and says whether the whole box lies on the board.
func (b *Board) cells(box r2.Box, visit func(cell int)) (within bool) {
	left, right := int(math.Floor(box.Min.X/cell)), int(math.Floor(box.Max.X/cell))
	top, bottom := int(math.Floor(box.Min.Y/cell)), int(math.Floor(box.Max.Y/cell))
	for y := max(top, 0); y <= min(bottom, b.rows-1); y++ {
		for x := max(left, 0); x <= min(right, b.columns-1); x++ {
			visit(y*b.columns + x)
		}
	}
	return left >= 0 && top >= 0 && right < b.columns && bottom < b.rows
}

// Reserve keeps every later name out of a box.
func (b *Board) Reserve(box r2.Box) {
	b.cells(box, func(cell int) { b.taken[cell] = true })
}

// ReserveLine keeps every later name off a line.
func (b *Board) ReserveLine(line []r2.Vec) {
	for _, p := range Resample(line, cell) {
		b.Reserve(r2.Box{Min: p, Max: p})
	}
}

// Ink notes a line, which names avoid where they can.
func (b *Board) Ink(line []r2.Vec) {
	for _, p := range Resample(line, cell) {
		b.cells(r2.Box{Min: p, Max: p}, func(cell int) { b.inked[cell] = true })
	}
}

// look says whether a box is free, and how much ink it would hide.
func (b *Board) look(box r2.Box) (free bool, ink int) {
	free = true
	within := b.cells(box, func(cell int) {
		free = free && !b.taken[cell]
		if b.inked[cell] {
			ink++
		}
	})
	return free && within, ink
}

// takeBest takes the first of the free boxes that hide the least ink, and returns its middle.
func (b *Board) takeBest(middles []r2.Vec, size r2.Vec) (best r2.Vec, found bool) {
	least := 0
	for _, middle := range middles {
		if free, ink := b.look(Around(middle, size)); free && (!found || ink < least) {
			best, found, least = middle, true, ink
		}
	}
	if found {
		b.Reserve(Around(best, size))
	}
	return best, found
}

// Beside finds room for a level name at a gap from a point, and returns its middle.
func (b *Board) Beside(at r2.Vec, gap float64, size r2.Vec) (middle r2.Vec, found bool) {
	var middles []r2.Vec
	for _, side := range []r2.Vec{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}} {
		middles = append(middles, r2.Add(at, r2.Vec{X: side.X * (gap - 3*side.Y*side.Y + size.X/2), Y: side.Y * (gap + size.Y/2)}))
	}
	return b.takeBest(middles, size)
}

// On finds room for a short, level name on a line, near the line's middle, and returns the name's middle.
func (b *Board) On(line []r2.Vec, size r2.Vec) (middle r2.Vec, found bool) {
	points := Resample(line, cell)
	for k := range points {
		// The steps alternate: 0, -1, 1, -2, 2 and so on.
		step := (k + 1) / 2 * (1 - 2*(k%2))
		if middle, found := b.takeBest(points[len(points)/2+step:][:1], size); found {
			return middle, true
		}
	}
	return r2.Vec{}, false
}
