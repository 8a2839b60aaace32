package input

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// numberedNetwork is a network of arc routing as it is read, whose vertices are whole numbers.
// Files count from 0 or from 1 without saying which, and some keep the ids of a map.
type numberedNetwork struct {
	draft
	// indexOf gives the vertices an index as they appear. The streets have these for ends, until finish.
	indexOf map[int]int
	// own holds the demands that vertices have of their own, by index.
	own map[int]sector.Decimal
}

func newNumberedNetwork(resources ...string) *numberedNetwork {
	n := &numberedNetwork{indexOf: map[int]int{}, own: map[int]sector.Decimal{}}
	n.Resources = resourcesNamed(resources...)
	return n
}

// vertex returns the index of the vertex with a number.
func (n *numberedNetwork) vertex(l *lines, word string) int {
	number, err := strconv.Atoi(word)
	if err != nil {
		l.fail("a vertex must be a whole number, not %s", format.Quoted(word))
	}
	v, known := n.indexOf[number]
	if !known {
		v = len(n.indexOf)
		n.indexOf[number] = v
	}
	if v == instancefile.MaxVertices {
		l.fail("%w", format.TooMany("vertices", instancefile.MaxVertices))
	}
	return v
}

// addStreet takes the ends and the cost as the file writes them.
func (n *numberedNetwork) addStreet(l *lines, from, to, cost string, way direction, demand ...sector.Decimal) {
	arc := sector.Arc{From: n.vertex(l, from), To: n.vertex(l, to), Length: l.amount(cost, "the cost")}
	n.streets = append(n.streets, newStreet(arc, way, demand, nil))
}

// setVehicles reads the size of the fleet, for which some files have -1 to mean any number.
func (n *numberedNetwork) setVehicles(l *lines, word string) {
	n.MaxSectors = max(0, l.whole(word, "the number of vehicles", -1, instancefile.MaxVertices))
	if n.MaxSectors > 0 {
		n.sectorsFrom = "the file's vehicles"
	}
}

func (n *numberedNetwork) setCapacity(l *lines, word string) {
	n.Resources[0].Capacity = l.amount(word, "the capacity")
	n.Resources[0].CapacityMissing = false
}

// finish makes the vertices, in the order of their numbers. announced is negative if the file does not say how many there are.
func (n *numberedNetwork) finish(s *source, announced int) *draft {
	place := make([]int, len(n.indexOf))
	for v, number := range slices.SortedFunc(maps.Keys(n.indexOf), bySize) {
		index := n.indexOf[number]
		place[index] = v
		vertex := sector.Vertex{ID: strconv.Itoa(number)}
		if demand, has := n.own[index]; has {
			vertex.Demand = []sector.Decimal{demand}
		}
		n.Vertices = append(n.Vertices, vertex)
	}
	for k := range n.streets {
		st := &n.streets[k]
		st.From, st.To = place[st.From], place[st.To]
	}
	if announced >= 0 && announced != len(n.Vertices) {
		s.warnf("it announces %s, but its streets have %d; only those are read", counted(announced, "vertex"), len(n.Vertices))
	}
	return &n.draft
}

// bySize orders numbers without their signs, for the editors of maps count down from -1.
func bySize(a, b int) int { return cmp.Or(cmp.Compare(max(a, -a), max(b, -b)), cmp.Compare(a, b)) }

// checkListed compares the number of streets or vertices that a file announces with those that it lists.
func (s *source) checkListed(noun string, announced, listed int) error {
	if listed < announced {
		return s.errorf("it announces %s, but lists %d; is it cut short?", counted(announced, noun), listed)
	}
	if listed > announced {
		s.warnf("it announces %s, but lists %d; all are read", counted(announced, noun), listed)
	}
	return nil
}

// checkEdgeLines refuses too many edges by counting their lines, which takes far less than reading them.
func (s *source) checkEdgeLines(isEdge func(line string) bool) error {
	l := s.lines()
	edges := 0
	for l.next() {
		if isEdge(l.text) {
			edges++
		}
		if edges > instancefile.MaxArcs {
			l.fail("%w", format.TooMany("edges", instancefile.MaxArcs))
		}
	}
	return l.err
}
