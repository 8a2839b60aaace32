package plan

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/atlas"
	"github.com/branchprice/bp/sector/internal/geo/crs"
	"github.com/branchprice/bp/sector/internal/geo/territory"
)

const (
	// mostCells is the size of the grid on which outlines are traced, along its longer side.
	mostCells = 1200
	// mostSites is what streets may claim. Only streets that cross all over the map would need more.
	mostSites = 2_000_000
)

// Outlines returns the ground of each sector, in the coordinates of the vertices: what is nearer to its streets
// and vertices than to those of any other. No two overlap. A sector without coordinates has no ground.
func (p *Plan) Outlines() [][]atlas.Polygon {
	outlines, plane := make([][]atlas.Polygon, len(p.Sectors)), p.plane()
	var sites []territory.Site
	var points []r2.Vec
	for v, vertex := range p.Instance.Vertices {
		if vertex.HasCoordinates && p.Owner[v] != None {
			at := plane.of(crs.PointOf(vertex))
			sites, points = append(sites, territory.Site{At: at, Owner: p.Owner[v]}), append(points, at)
		}
	}
	for _, street := range p.Streets {
		for _, point := range street.Line {
			points = append(points, plane.of(point))
		}
	}
	if len(sites) == 0 {
		return outlines
	}
	size := territory.Bounds(points).Size()
	extent, count := max(size.X, size.Y), float64(len(sites))
	spacing := max(math.Sqrt(size.X*size.Y/count), extent/count)
	cell := max(spacing/20, extent/mostCells)
	if cell*cell == 0 || math.IsInf(extent*extent, 0) {
		return outlines
	}
	margin := max(spacing/2, 2*cell)
	settings := territory.Settings{Cell: cell, Margin: margin, Reach: 4 * margin, Exact: true}
	land := territory.Divide(append(sites, p.sitesAlongStreets(plane, cell/2)...), len(p.Sectors), settings)
	for i, rings := range land.Outlines {
		outlines[i] = plane.polygons(rings)
	}
	return outlines
}

func (p *Plan) sitesAlongStreets(plane plane, step float64) (sites []territory.Site) {
	for _, street := range p.Streets {
		for k := 1; k < len(street.Line) && street.Sector != None; k++ {
			from := plane.of(street.Line[k-1])
			along := r2.Sub(plane.of(street.Line[k]), from)
			steps := math.Ceil(r2.Norm(along) / step)
			for taken := 0.5; taken < steps; taken++ {
				sites = append(sites, territory.Site{At: r2.Add(from, r2.Scale(taken/steps, along)), Owner: street.Sector})
			}
		}
		if len(sites) > mostSites {
			return nil
		}
	}
	return sites
}

// polygons gives each hole, which runs clockwise, to the smallest outer ring around it.
func (pl plane) polygons(rings [][]r2.Vec) (polygons []atlas.Polygon) {
	var outer, holes [][]r2.Vec
	for _, ring := range rings {
		if signedArea(ring) > 0 {
			outer = append(outer, ring)
		} else {
			holes = append(holes, ring)
		}
	}
	slices.SortStableFunc(outer, func(a, b []r2.Vec) int { return cmp.Compare(signedArea(a), signedArea(b)) })
	for _, ring := range outer {
		polygons = append(polygons, atlas.Polygon{pl.closed(ring)})
	}
	for _, hole := range holes {
		if k := slices.IndexFunc(outer, func(ring []r2.Vec) bool { return encloses(ring, hole[0]) }); k >= 0 {
			polygons[k] = append(polygons[k], pl.closed(hole))
		}
	}
	return polygons
}

func (pl plane) closed(ring []r2.Vec) (points []sector.Point) {
	for _, at := range ring {
		points = append(points, pl.back(at))
	}
	return append(points, points[0])
}

func signedArea(ring []r2.Vec) (area float64) {
	for k := 2; k < len(ring); k++ {
		area += r2.Cross(r2.Sub(ring[k-1], ring[0]), r2.Sub(ring[k], ring[0])) / 2
	}
	return area
}

// encloses counts how often a ray to the east crosses the ring.
func encloses(ring []r2.Vec, at r2.Vec) (inside bool) {
	for k, to := range ring {
		from := ring[(k+len(ring)-1)%len(ring)]
		if (from.Y > at.Y) != (to.Y > at.Y) && at.X < from.X+(to.X-from.X)*(at.Y-from.Y)/(to.Y-from.Y) {
			inside = !inside
		}
	}
	return inside
}
