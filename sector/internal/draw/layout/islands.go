package layout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector/internal/draw/plan"
)

// island is the disc of one sector. Its vertices are about one unit apart.
type island struct {
	// offset holds the place of each vertex that the sector owns, from its centre.
	offset map[int]r2.Vec
	radius float64
	wish   r2.Vec
}

// Islands draws each sector apart from the others, as a tree round its centre. It is for distances
// that no flat map can show. The sectors keep, roughly, the order of their centres in the given positions.
func Islands(p *plan.Plan, positions []r2.Vec) []r2.Vec {
	islands, area := make([]island, len(p.Sectors)), 0.0
	for i, s := range p.Sectors {
		islands[i] = radialTree(p, i)
		islands[i].wish = positions[s.Center]
		area += 4 * islands[i].radius * islands[i].radius
	}
	slices.SortStableFunc(islands, func(a, b island) int { return cmp.Compare(a.wish.Y, b.wish.Y) })
	placed, rowWidth, top := make([]r2.Vec, len(positions)), math.Sqrt(1.3*area), 0.0
	for len(islands) > 0 {
		end, width, height := 0, 0.0, 0.0
		for ; end < len(islands) && (end == 0 || width+islands[end].radius < rowWidth); end++ {
			width, height = width+2*islands[end].radius, max(height, 2*islands[end].radius)
		}
		row, left := islands[:end], -width/2
		slices.SortStableFunc(row, func(a, b island) int { return cmp.Compare(a.wish.X, b.wish.X) })
		for _, one := range row {
			for v, offset := range one.offset {
				placed[v] = r2.Add(r2.Vec{X: left + one.radius, Y: top + height/2}, offset)
			}
			left += 2 * one.radius
		}
		islands, top = islands[end:], top+height
	}
	return placed
}

// radialTree gives each branch an angle in proportion to its leaves. A vertex's distance from the
// centre follows its rank, not its length, which fills the disc evenly.
func radialTree(p *plan.Plan, sector int) island {
	s := p.Sectors[sector]
	children, rank := map[int][]int{}, map[int]int{s.Center: 0}
	host := map[int]int{s.Center: s.Center} // of each member, the last vertex on its path that the sector owns
	for _, m := range s.Members[1:] {
		host[m.Vertex] = host[m.Parent]
		if p.Owner[m.Vertex] == sector {
			children[host[m.Parent]] = append(children[host[m.Parent]], m.Vertex)
			host[m.Vertex], rank[m.Vertex] = m.Vertex, len(rank)
		}
	}
	// Siblings come nearest first; scattering them keeps the island from being a spiral.
	scatter := func(v int) float64 { return math.Mod(goldenAngle*float64(rank[v]), 2*math.Pi) }
	turn, leaves := map[int]float64{}, 0.0
	var visit func(v int)
	visit = func(v int) {
		first := leaves
		if len(children[v]) == 0 {
			leaves++
		}
		slices.SortFunc(children[v], func(a, b int) int { return cmp.Compare(scatter(a), scatter(b)) })
		for _, child := range children[v] {
			visit(child)
		}
		turn[v] = (first + leaves) / 2
	}
	visit(s.Center)

	const shore = 0.9
	radius := func(rank int) float64 { return 0.6 * math.Sqrt(float64(rank+2*min(rank, 1))) }
	result := island{offset: map[int]r2.Vec{}, radius: radius(len(rank)-1) + shore}
	for v, r := range rank {
		result.offset[v] = polar(radius(r), 2*math.Pi*turn[v]/leaves)
	}
	return result
}
