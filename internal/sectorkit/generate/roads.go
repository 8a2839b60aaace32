package generate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/branchprice/bp/sector"
)

// MaxRoadVertices keeps a slip of the finger from filling the memory.
const MaxRoadVertices = 1_000_000

// The shape of a town. Lengths are in metres.
const (
	narrowestBlock, widestBlock = 60, 180
	deadEndShare                = 0.13
	missingStreetShare          = 0.1
	// largestBend is how much longer than the straight line a street may be.
	largestBend    = 0.2
	metresPerHouse = 40

	roadVerticesPerSector = 25
	roadSlack             = 0.4
)

// street joins two junctions.
type street struct{ from, to, metres int }

// Roads returns a planar network like a town's: mostly junctions of three or four
// streets, with some dead ends. A street that is not the only link to a part of the town is
// one-way with the probability oneWay. Every vertex still reaches every other.
func Roads(vertices int, oneWay float64, o Options) (*sector.Instance, error) {
	if err := o.check(vertices, MaxRoadVertices); err != nil {
		return nil, err
	}
	if !(oneWay >= 0 && oneWay <= 1) {
		return nil, fmt.Errorf("the share of one-way streets must be from 0 to 100%%, not %.6g%%", 100*oneWay)
	}
	columns := int(math.Ceil(math.Sqrt(float64(vertices))))
	points := junctions(vertices, columns, o.random(pointStream))
	streets := layStreets(points, columns, o.random(lengthStream))
	in := &sector.Instance{
		Name: fmt.Sprintf("roads-n%d-seed%d", vertices, o.Seed), Resources: o.resources(), Vertices: verticesAt(points), Directed: oneWay > 0,
	}
	bridge, random := orient(streets, vertices), o.random(directionStream)
	for i, s := range streets {
		in.Arcs = append(in.Arcs, sector.Arc{From: s.from, To: s.to, Length: whole(s.metres)})
		if in.Directed && (bridge[i] || random.Float64() >= oneWay) {
			in.Arcs = append(in.Arcs, sector.Arc{From: s.to, To: s.from, Length: whole(s.metres)})
		}
	}
	addHouses(in, streets, o.random(demandStream))
	if err := o.limit(in, roadVerticesPerSector, roadSlack); err != nil {
		return nil, err
	}
	return in, nil
}

// junctions puts one point in each cell of an uneven grid, row by row. Streets between neighbouring cells then never cross.
func junctions(n, columns int, random *rand.Rand) []point {
	lines := func() []int {
		at := make([]int, columns+1)
		for i := range columns {
			at[i+1] = at[i] + narrowestBlock + random.IntN(widestBlock-narrowestBlock+1)
		}
		return at
	}
	within := func(at []int, cell int) int {
		width := at[cell+1] - at[cell]
		return at[cell] + width/6 + random.IntN(2*width/3)
	}
	xs, ys, points := lines(), lines(), make([]point, n)
	for v := range points {
		points[v] = point{within(xs, v%columns), within(ys, v/columns)}
	}
	return points
}

// layStreets joins neighbouring cells in random order. As in Kruskal's method a street that connects two
// parts is always laid. Most others are too, but none to a dead end, whose streets come last.
func layStreets(points []point, columns int, random *rand.Rand) []street {
	deadEnd, part := make([]bool, len(points)), make([]int, len(points))
	var candidates []street
	for v := range points {
		deadEnd[v], part[v] = random.Float64() < deadEndShare, v
		if v%columns > 0 {
			candidates = append(candidates, street{from: v - 1, to: v})
		}
		if v >= columns {
			candidates = append(candidates, street{from: v - columns, to: v})
		}
	}
	random.Shuffle(len(candidates), func(i, j int) { candidates[i], candidates[j] = candidates[j], candidates[i] })
	find := func(v int) int {
		for ; part[v] != v; v = part[v] {
			part[v] = part[part[v]]
		}
		return v
	}
	var streets []street
	for _, toDeadEnds := range []bool{false, true} {
		for _, s := range candidates {
			if toDeadEnds != (deadEnd[s.from] || deadEnd[s.to]) {
				continue
			}
			if a, b := find(s.from), find(s.to); a != b || !toDeadEnds && random.Float64() >= missingStreetShare {
				part[a] = b
				straight := int(points[s.from].distance(points[s.to])) + 1
				s.metres = straight + int(float64(straight)*largestBend*random.Float64())
				streets = append(streets, s)
			}
		}
	}
	return streets
}

// addHouses gives a junction more houses the longer its streets are. All its demands follow them, as litres and bins do.
func addHouses(in *sector.Instance, streets []street, random *rand.Rand) {
	metres := make([]int, len(in.Vertices))
	for _, s := range streets {
		metres[s.from] += s.metres
		metres[s.to] += s.metres
	}
	houses := make([]int, len(metres))
	for v := range houses {
		houses[v] = 1 + random.IntN(1+metres[v]/metresPerHouse)
	}
	for range in.Resources {
		for v := range houses {
			in.Vertices[v].Demand = append(in.Vertices[v].Demand, whole(houses[v]*(5+random.IntN(11))))
		}
	}
}
