package sector

// The verifier finds a sector's diameter without working out every distance exactly, which would take minutes for a large sector.

import (
	"math"
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector/internal/geo/earth"
)

// diameter returns the largest distance between two members of the sector at hand.
func (x *inspection) diameter() *big.Rat {
	switch {
	case x.graph != nil:
		return x.graphDiameter()
	case x.in.Metric != "":
		return x.metricDiameter()
	}
	diameter := new(big.Rat)
	for _, from := range x.sector.Vertices {
		distances, _ := x.routes(from, x.sector.Vertices)
		diameter = largest(append(distances, diameter))
	}
	return diameter
}

// largest disregards the distances that are nil. It is 0 if there are no others.
func largest(distances []*big.Rat) *big.Rat {
	most := new(big.Rat)
	for _, distance := range distances {
		if distance != nil && distance.Cmp(most) > 0 {
			most = distance
		}
	}
	return most
}

// metricDiameter measures exactly only the pairs whose straight line is the longest, up to the errors of floating point.
func (x *inspection) metricDiameter() *big.Rat {
	members := x.sector.Vertices
	places, extent := make([]earth.Position, len(members)), 0.0
	for i, v := range members {
		places[i] = earth.Position{x.in.Vertices[v].X.Float64(), x.in.Vertices[v].Y.Float64()}
		if x.in.Metric == GreatCircle {
			places[i] = x.in.Vertices[v].onEarth()
		}
		extent = max(extent, math.Abs(places[i][0]), math.Abs(places[i][1]), math.Abs(places[i][2]))
	}
	line := func(a, b earth.Position) float64 {
		return math.Sqrt((a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) + (a[2]-b[2])*(a[2]-b[2]))
	}
	longest := 0.0
	for i, a := range places {
		for _, b := range places[:i] {
			longest = max(longest, line(a, b))
		}
	}
	// Many members may stand at one place, and one pair of two places is enough.
	measured, diameter := map[[4]Decimal]bool{}, new(big.Rat)
	for i, a := range places {
		for k, b := range places[:i] {
			if line(a, b) < longest-1e-12*extent {
				continue
			}
			from, to := x.in.Vertices[members[i]], x.in.Vertices[members[k]]
			if pair := [4]Decimal{from.X, from.Y, to.X, to.Y}; !measured[pair] {
				measured[pair] = true
				diameter = largest([]*big.Rat{diameter, plainDistance(x.in.Metric, from, to)})
			}
		}
	}
	return diameter
}

// graphDiameter also blames each member that cannot reach another.
//
// No member is farther from any other than by way of a third (Takes and Kosters, 2011). So each search bounds
// the distances from the other members, and most of them need no search of their own.
func (x *inspection) graphDiameter() *big.Rat {
	members, diameter := x.sector.Vertices, new(big.Rat)
	// farthest[i] bounds the distances from member i, unless it is nil.
	farthest := make([]*big.Rat, len(members))
	var open []int
	for i := range members {
		open = append(open, i)
	}
	byBound := func(i, k int) int {
		if farthest[i] == nil || farthest[k] == nil {
			return 0
		}
		return farthest[i].Cmp(farthest[k])
	}
	next := max(0, slices.Index(members, x.sector.Center))
	for turn := 0; len(open) > 0; turn++ {
		// A member far out may raise the diameter, and one near the middle lowers many bounds.
		if turn%2 == 1 {
			next = slices.MaxFunc(open, byBound)
		} else if turn > 0 {
			next = slices.MinFunc(open, byBound)
		}
		eccentricity, reachesAll := x.eccentricity(members[next])
		diameter = largest([]*big.Rat{diameter, eccentricity})
		farthest[next] = eccentricity
		if reachesAll {
			x.boundByWayOf(members[next], eccentricity, open, farthest)
		}
		open = slices.DeleteFunc(open, func(i int) bool { return farthest[i] != nil && farthest[i].Cmp(diameter) <= 0 })
	}
	return diameter
}

// eccentricity returns the largest distance from a member to those that it reaches.
func (x *inspection) eccentricity(from int) (_ *big.Rat, reachesAll bool) {
	distances, _ := x.routes(from, x.sector.Vertices)
	lost := slices.Index(distances, nil)
	if lost >= 0 && from != x.sector.Center { // The centre's own paths have been checked.
		x.blameSector(RulePath, from, -1, 0, "has no diameter, as vertex %s cannot reach vertex %s",
			x.in.vertexName(from), x.in.vertexName(x.sector.Vertices[lost]))
	}
	return largest(distances), lost < 0
}

// boundByWayOf lowers the bounds of the open members to their distance to a third, plus the largest distance from that third.
func (x *inspection) boundByWayOf(third int, eccentricity *big.Rat, open []int, farthest []*big.Rat) {
	paths := x.graph.reversed().paths(third, x.sector.Vertices)
	for _, i := range open {
		path, reaches := paths[x.sector.Vertices[i]]
		if !reaches {
			continue
		}
		detour := new(big.Rat).SetFrac(path.length, x.graph.denominator)
		detour.Add(detour, eccentricity)
		if farthest[i] == nil || detour.Cmp(farthest[i]) < 0 {
			farthest[i] = detour
		}
	}
}

// withArcsReversed returns the graph in which every arc runs the other way.
func (g *plainGraph) withArcsReversed() *plainGraph {
	reversed := &plainGraph{denominator: g.denominator, out: make([][]plainArc, len(g.out)), capacity: g.capacity, cache: map[int]map[int]plainPath{}}
	for from, arcs := range g.out {
		for _, arc := range arcs {
			reversed.out[arc.to] = append(reversed.out[arc.to], plainArc{from, arc.length})
		}
	}
	return reversed
}
