package territory

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// eachRing walks round every patch of nodes with one owner. The grid's rim has no owner, so no walk leaves it.
func (d *division) eachRing(visit func(owner int, ring []r2.Vec)) {
	steps := [4]int{1, d.width, -1, -d.width} // each a quarter turn from the last
	walked := make([][4]bool, len(d.owner))
	for start, owner := range d.owner {
		if owner == nobody {
			continue
		}
		for side, step := range steps {
			if d.owner[start+step] == owner || walked[start][side] {
				continue
			}
			var ring []r2.Vec
			for node, out := start, side; !walked[node][out]; {
				walked[node][out] = true
				ring = append(ring, d.crossing(node, node+steps[out]))
				switch ahead := node + steps[(out+1)%4]; {
				case d.owner[ahead] != owner:
					out = (out + 1) % 4
				case d.owner[ahead+steps[out]] == owner:
					node, out = ahead+steps[out], (out+3)%4
				default:
					node = ahead
				}
			}
			visit(int(owner), ring)
		}
	}
}

// smooth rounds the corners of a ring, and with them the traces of the grid.
func smooth(ring []r2.Vec) []r2.Vec {
	n, next := len(ring), make([]r2.Vec, len(ring))
	for range min(6, n/8) {
		for i, p := range ring {
			next[i] = between(p, between(ring[(i+n-1)%n], ring[(i+1)%n], 0.5), 0.5)
		}
		ring, next = next, ring
	}
	return ring
}

func simplifyRing(ring []r2.Vec, tolerance float64) []r2.Vec {
	return appendSimplified(nil, append(slices.Clip(ring), ring[0]), tolerance)
}

// appendSimplified is Douglas and Peucker's method. It leaves out the line's last point.
func appendSimplified(kept, line []r2.Vec, tolerance float64) []r2.Vec {
	first, last := line[0], line[len(line)-1]
	chord := r2.Sub(last, first)
	farthest, farthestSquare := 0, tolerance*tolerance
	for i, p := range line {
		share := 0.0
		if length := r2.Norm2(chord); length > 0 {
			share = min(max(r2.Dot(r2.Sub(p, first), chord)/length, 0), 1)
		}
		if square := squareBetween(p, between(first, last, share)); square > farthestSquare {
			farthest, farthestSquare = i, square
		}
	}
	if farthest == 0 {
		return append(kept, first)
	}
	return appendSimplified(appendSimplified(kept, line[:farthest+1], tolerance), line[farthest:], tolerance)
}
