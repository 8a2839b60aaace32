package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
)

// goldenAngle turns each point of a spiral as far as can be from the earlier ones.
var goldenAngle = math.Pi * (3 - math.Sqrt(5))

func polar(radius, angle float64) r2.Vec {
	sin, cos := math.Sincos(angle)
	return r2.Vec{X: radius * cos, Y: radius * sin}
}

// Complete sets the positions of the vertices without coordinates from those of the others: each
// goes between the nearest that have some, and by the step aside, so that it hides none of them.
func Complete(in *sector.Instance, positions []r2.Vec, step float64) {
	const anchors = 2
	within, anyKnown := spaceOf(in), slices.IndexFunc(in.Vertices, func(v sector.Vertex) bool { return v.HasCoordinates })
	for v, vertex := range in.Vertices {
		if vertex.HasCoordinates {
			continue
		}
		var near []reach
		for most, exhausted := nearVertices, false; len(near) == 0 && !exhausted; most *= 4 {
			near = within(v, most)
			exhausted = len(near) < most
			near = slices.DeleteFunc(near, func(r reach) bool { return !in.Vertices[r.vertex].HasCoordinates })
		}
		at := positions[anyKnown]
		if len(near) > 0 {
			at = positions[near[0].vertex]
		}
		if len(near) >= anchors && near[1].distance > 0 {
			share := near[0].distance / (near[0].distance + near[1].distance)
			at = r2.Add(at, r2.Scale(share, r2.Sub(positions[near[1].vertex], at)))
		}
		positions[v] = r2.Add(at, polar(step, goldenAngle*float64(v)))
	}
}
