package input

import (
	"slices"
	"strconv"

	"github.com/branchprice/bp/sector"
)

// edge is a row of a table of streets, or an edge of a graph. It may be a whole street, or one direction of one.
type edge struct {
	sector.Arc
	way    direction
	demand []sector.Decimal
	// line is where it stands in the file.
	line   int
	origin *record
}

// course is the same for an edge and for the reverse of its way back.
type course struct {
	from, to int
	length   string
}

// courseOf rounds the length, for a sum may differ in its last digits with the order of its terms.
func courseOf(from, to int, length sector.Decimal) course {
	return course{from, to, strconv.FormatFloat(length.Float64(), 'e', 10, 64)}
}

// listsEachDirection says whether every edge that is not marked one-way has an edge back, of whatever length.
// Each edge is then one direction, as in OSMnx's graphs and in a list of origins and destinations.
func listsEachDirection(edges []edge) bool {
	listed := map[[2]int]bool{}
	for _, e := range edges {
		listed[[2]int{e.From, e.To}] = true
	}
	return !slices.ContainsFunc(edges, func(e edge) bool { return e.way == bothWays && !listed[[2]int{e.To, e.From}] })
}

// pairEdges makes one street of an edge and its way back, so that its length is not a demand twice.
// It also returns the edges that have no way back of their length.
func pairEdges(edges []edge) (streets []street, single []edge) {
	eachDirection := listsEachDirection(edges)
	waiting := map[course][]int{}
	var firsts []edge
	var paired []bool
	for _, e := range edges {
		st := newStreet(e.Arc, e.way, e.demand, e.origin)
		st.oneWay = st.oneWay || eachDirection && st.From != st.To
		back := courseOf(st.To, st.From, st.Length)
		if candidates := waiting[back]; len(candidates) > 0 {
			k := candidates[len(candidates)-1]
			waiting[back] = candidates[:len(candidates)-1]
			streets[k].oneWay, paired[k] = false, true
			streets[k].twins = append(streets[k].twins, e.origin)
			addTo(streets[k].demand, st.demand)
			continue
		}
		own := courseOf(st.From, st.To, st.Length)
		waiting[own] = append(waiting[own], len(streets))
		streets = append(streets, st)
		firsts = append(firsts, e)
		paired = append(paired, false)
	}
	for k, e := range firsts {
		if !paired[k] && e.From != e.To {
			single = append(single, e)
		}
	}
	return streets, single
}

// osmnxDecimals is how many a length of OSMnx keeps. It is in metres, often with the noise of a sum.
const osmnxDecimals = 3

// listsAWayBack says whether some two edges join the same vertices in opposite directions.
func listsAWayBack(edges []edge) bool {
	listed := map[[2]int]bool{}
	for _, e := range edges {
		if e.From != e.To && listed[[2]int{e.To, e.From}] {
			return true
		}
		listed[[2]int{e.From, e.To}] = true
	}
	return false
}

// wholeStreets makes a street of each edge.
func wholeStreets(edges []edge) (streets []street) {
	for _, e := range edges {
		streets = append(streets, newStreet(e.Arc, e.way, e.demand, e.origin))
	}
	return streets
}
