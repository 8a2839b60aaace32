package palette

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Borders holds how much each two regions touch, in any unit.
type Borders map[[2]int]int

// Add notes that two regions touch. A region does not border itself.
func (b Borders) Add(one, other, length int) {
	if one != other {
		b[[2]int{min(one, other), max(one, other)}] += length
	}
}

type neighbor struct{ region, border int }

// Assign colours regions so that neighbours differ, and, as far as it can, differ much to every reader.
// That always succeeds on a planar map. A region that borders every colour takes the one that it borders least.
func Assign(regions int, borders Borders) []Color {
	neighbors := make([][]neighbor, regions)
	for _, pair := range slices.SortedFunc(maps.Keys(borders), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		for side, region := range pair {
			neighbors[region] = append(neighbors[region], neighbor{pair[1-side], borders[pair]})
		}
	}
	c := newColoring(regions)
	order := smallestLast(neighbors)
	const passes = 4 // the later ones choose again, with all neighbours known
	for range passes {
		for _, region := range order {
			c.choose(region, neighbors[region])
		}
	}
	colors := make([]Color, regions)
	for region, choice := range c.choice {
		colors[region] = c.colors[choice]
	}
	return colors
}

// smallestLast puts last, again and again, the region with the fewest neighbours
// left. On a planar map each then comes after at most five of its neighbours.
func smallestLast(neighbors [][]neighbor) []int {
	left, order := make([]int, len(neighbors)), make([]int, len(neighbors))
	for region := range left {
		left[region], order[region] = len(neighbors[region]), region
	}
	for end := len(order) - 1; end > 0; end-- {
		fewest := end
		for i, region := range order[:end] {
			if left[region] < left[order[fewest]] {
				fewest = i
			}
		}
		order[fewest], order[end] = order[end], order[fewest]
		for _, n := range neighbors[order[end]] {
			left[n.region]--
		}
	}
	return order
}

type coloring struct {
	colors []Color
	// likeness[a][b] is how far two colours fall short of a clear difference.
	likeness [][]float64
	// choice is an index in colors for each region, or −1, and uses counts the regions of each colour.
	choice, uses []int
}

// clearDifference is one that nobody needs to look at twice. Between two areas, less will do.
const clearDifference, clearTints = 0.13, 0.05

func newColoring(regions int) *coloring {
	c := &coloring{colors: All(), choice: slices.Repeat([]int{-1}, regions), uses: make([]int, len(All()))}
	for _, a := range c.colors {
		var row []float64
		for _, b := range c.colors {
			row = append(row, max(0, clearDifference-Difference(a, b))+max(0, clearTints-Difference(a.tint(), b.tint())))
		}
		c.likeness = append(c.likeness, row)
	}
	return c
}

func (c *coloring) choose(region int, neighbors []neighbor) {
	if old := c.choice[region]; old >= 0 {
		c.uses[old]--
	}
	best, leastClash, leastCost := 0, math.MaxInt, 0.0
	for color := range c.colors {
		// A colour that is little used is worth a slight likeness: then a small map has one for each sector.
		clash, cost := 0, 0.08*float64(c.uses[color]*len(c.colors))/float64(len(c.choice))
		for _, n := range neighbors {
			if theirs := c.choice[n.region]; theirs == color {
				clash += n.border
			} else if theirs >= 0 {
				cost += c.likeness[color][theirs]
			}
		}
		if cmp.Or(cmp.Compare(clash, leastClash), cmp.Compare(cost, leastCost)) < 0 {
			best, leastClash, leastCost = color, clash, cost
		}
	}
	c.choice[region] = best
	c.uses[best]++
}
