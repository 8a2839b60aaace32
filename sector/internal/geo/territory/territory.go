// Package territory finds the ground that belongs to each of several sets of points: what
// is nearer to it than to the others, within a smooth outline round them all.
package territory

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Site is a point that claims the ground around it for an owner.
type Site struct {
	At    r2.Vec
	Owner int
}

// Settings are lengths in the sites' unit.
type Settings struct {
	// Cell is the step of the grid, and so the size of the finest detail.
	Cell float64
	// Margin is how far the outline keeps from the outermost sites.
	Margin float64
	// Reach is the radius of the largest gap between sites that is filled. It exceeds Margin by several cells.
	Reach float64
	// Exact leaves the rings unsmoothed. Then no ring crosses itself or another, and neighbours have the same border.
	Exact bool
}

// Land is the ground of all owners.
type Land struct {
	// Outlines holds the rings of each owner, holes among them.
	Outlines [][][]r2.Vec
	// Area is that within all outlines.
	Area float64
	// Borders holds the length, in cells, along which two owners meet or nearly meet; the lower one comes first.
	Borders map[[2]int]int
}

const nobody = -1

// Divide shares out the ground among owners from 0 to owners − 1. It needs a site at least.
func Divide(sites []Site, owners int, settings Settings) Land {
	points := make([]r2.Vec, len(sites))
	for i, site := range sites {
		points[i] = site.At
	}
	d := &division{Settings: settings, grid: gridAround(points, settings.Cell, settings.Reach+3*settings.Cell)}
	d.sites = d.nearest(points)
	d.shore = d.nearest(d.shorePoints())

	land := Land{Outlines: make([][][]r2.Vec, owners), Borders: map[[2]int]int{}}
	d.owner = make([]int32, d.nodes())
	for node := range d.owner {
		d.owner[node] = nobody
		if !d.withinReach(node) {
			continue
		}
		owner := sites[d.sites.index[node]].Owner
		for _, next := range [2]int{node + 1, node + d.width} {
			if other := sites[d.sites.index[next]].Owner; other != owner {
				land.Borders[[2]int{min(owner, other), max(owner, other)}]++
			}
		}
		if d.depth(node) > 0 {
			d.owner[node] = int32(owner)
			land.Area += d.Cell * d.Cell
		}
	}
	d.eachRing(func(owner int, ring []r2.Vec) {
		if !d.Exact {
			ring = simplifyRing(smooth(ring), d.Cell/10)
		}
		if len(ring) >= 3 {
			land.Outlines[owner] = append(land.Outlines[owner], ring)
		}
	})
	return land
}

// division closes the gaps between sites by growing them by Reach, to a shore, and then giving back all but Margin.
type division struct {
	Settings
	grid
	sites, shore field
	owner        []int32
}

func (d *division) withinReach(node int) bool { return d.sites.square[node] <= d.Reach*d.Reach }

// shorePoints returns points at exactly Reach from the sites, one for each node just beyond that.
func (d *division) shorePoints() (points []r2.Vec) {
	for node := range d.nodes() {
		if distance := d.sites.distance(node); distance > d.Reach && distance < d.Reach+1.5*d.Cell {
			points = append(points, between(d.sites.point(node), d.at(node), d.Reach/distance))
		}
	}
	return points
}

// depth is how far a node within reach lies inside the outline.
func (d *division) depth(node int) float64 { return d.shore.distance(node) - (d.Reach - d.Margin) }

// crossing returns where the border runs between a node that is owned and its neighbour.
func (d *division) crossing(inside, outside int) r2.Vec {
	if d.owner[outside] != nobody && outside < inside { // Both owners then get the very same point.
		inside, outside = outside, inside
	}
	p, q := d.at(inside), d.at(outside)
	here, there := d.depth(inside), d.depth(outside)
	if d.owner[outside] != nobody {
		ours, theirs := d.sites.point(inside), d.sites.point(outside)
		here, there = squareBetween(p, theirs)-squareBetween(p, ours), squareBetween(q, theirs)-squareBetween(q, ours)
	}
	share := here / (here - there)
	if math.IsNaN(share) {
		share = 0.5
	}
	const clearance = 0.01 // A ring that ran through a node could touch itself there.
	return between(p, q, min(max(share, clearance), 1-clearance))
}
