package sector

// This file chooses the neighbourhoods on whose number of centres the search may branch.

import (
	"cmp"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// A node is offered up to offeredNeighbourhoods of them, each with fewer than about neighbourhoodCenters centres.
const offeredNeighbourhoods, neighbourhoodCenters = 6, 4

// nearSectors is the size of the ball in which a centre counts as near, as a multiple of the mean size of a sector.
const nearSectors = 6

// openedNear returns, for each open centre, the open centres that lie near it.
func (m *Model) openedNear(centers []int, opened []float64) [][]mass {
	near := make([][]mass, m.Size())
	for _, j := range centers {
		b := m.BallOf(j, nearSectors*m.Size()/max(1, m.net.MaxSectors))
		for k, v := range b.Vertex {
			if opened[v] > 0 {
				near[v] = append(near[v], mass{b.Distance[k], opened[j]})
			}
		}
	}
	return near
}

// bestNeighbourhoods returns the few counts of centres that should be hardest to make whole. A relaxation meets a branch
// on such a count by moving a fraction of a centre across the ring between the centres inside and those outside, so wide rings come first.
func bestNeighbourhoods(near [][]mass) (best []framework.Quantity) {
	type rated struct {
		framework.Quantity
		count, score float64
	}
	var all []rated
	for v, masses := range near {
		slices.SortFunc(masses, func(a, b mass) int { return cmp.Compare(a.distance, b.distance) })
		count := 0.0
		for k := 0; k+1 < len(masses) && count < neighbourhoodCenters; k++ {
			count += masses[k].weight
			low, high := masses[k].distance, masses[k+1].distance
			grade, ok := gradeBetween(low, high)
			fraction := count - math.Floor(count)
			if ok {
				all = append(all, rated{framework.Quantity{Family: centersFamily, I: v, J: grade}, count, fraction * (1 - fraction) * (high - low)})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	var counts []float64
	for _, r := range all {
		// Equal counts nearly always stand for the same centres.
		if len(best) < offeredNeighbourhoods && !slices.ContainsFunc(counts, func(count float64) bool { return math.Abs(count-r.count) < 1e-9 }) {
			best = append(best, r.Quantity)
			counts = append(counts, r.count)
		}
	}
	return best
}
