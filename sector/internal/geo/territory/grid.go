package territory

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// grid numbers its nodes row by row.
type grid struct {
	origin        r2.Vec
	step          float64
	width, height int
}

func gridAround(points []r2.Vec, step, padding float64) grid {
	box := Bounds(points)
	steps := func(length float64) int { return int((length+2*padding)/step) + 2 }
	return grid{r2.Sub(box.Min, r2.Vec{X: padding, Y: padding}), step, steps(box.Size().X), steps(box.Size().Y)}
}

// Bounds returns the least box round one or more points.
func Bounds(points []r2.Vec) r2.Box {
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}

func (g grid) nodes() int { return g.width * g.height }

func (g grid) at(node int) r2.Vec { return g.position(node%g.width, node/g.width) }

func (g grid) position(x, y int) r2.Vec {
	return r2.Vec{X: g.origin.X + float64(x)*g.step, Y: g.origin.Y + float64(y)*g.step}
}

// field holds, for each node, the nearest of some points and the square of its distance.
type field struct {
	points []r2.Vec
	index  []int32
	square []float64
}

func (f *field) point(node int) r2.Vec     { return f.points[f.index[node]] }
func (f *field) distance(node int) float64 { return math.Sqrt(f.square[node]) }

// nearest is Danielsson's distance transform: each node takes over the point of a neighbour
// if that is nearer, in a sweep down and a sweep up. It errs by a fraction of a step at most.
func (g grid) nearest(points []r2.Vec) field {
	f := field{points, slices.Repeat([]int32{-1}, g.nodes()), slices.Repeat([]float64{math.Inf(1)}, g.nodes())}
	offer := func(x, y int, point int32) {
		if square, node := squareBetween(g.position(x, y), points[point]), y*g.width+x; square < f.square[node] {
			f.index[node], f.square[node] = point, square
		}
	}
	for i, p := range points {
		x, y := int((p.X-g.origin.X)/g.step), int((p.Y-g.origin.Y)/g.step)
		for corner := range 4 {
			offer(x+corner%2, y+corner/2, int32(i))
		}
	}
	// take offers each node of row y, from column x on in the direction dx, the point of the node so far away.
	take := func(y, x, dx, away int) {
		for ; x >= 0 && x < g.width; x += dx {
			if node := y*g.width + x; f.index[node+away] >= 0 && f.index[node+away] != f.index[node] {
				offer(x, y, f.index[node+away])
			}
		}
	}
	sweep := func(y, dy int) {
		for ; y >= 0 && y < g.height; y += dy {
			take(y, 0, 1, -dy*g.width)
			take(y, 1, 1, -1)
			take(y, g.width-2, -1, 1)
		}
	}
	sweep(1, 1)
	sweep(g.height-2, -1)
	return f
}

func squareBetween(a, b r2.Vec) float64 { return r2.Norm2(r2.Sub(a, b)) }

func between(a, b r2.Vec, share float64) r2.Vec { return r2.Add(a, r2.Scale(share, r2.Sub(b, a))) }
