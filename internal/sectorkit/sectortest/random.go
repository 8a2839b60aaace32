package sectortest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/branchprice/bp/sector"
)

// dice is a seeded source of choices.
type dice struct{ *rand.Rand }

func newDice(seed, stream int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), uint64(stream)))} }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) pick(choices ...int) int { return choices[d.IntN(len(choices))] }

// decimal returns digits × 10^exponent.
func decimal(digits, exponent int) sector.Decimal {
	return mustParse(fmt.Sprintf("%de%d", digits, exponent))
}

func mustParse(s string) sector.Decimal {
	d, err := sector.ParseDecimal(s)
	if err != nil {
		panic(err)
	}
	return d
}

func newInstance(name string, n int) *sector.Instance {
	in := &sector.Instance{Name: name, Vertices: make([]sector.Vertex, n)}
	for v := range in.Vertices {
		in.Vertices[v].ID = fmt.Sprintf("v%d", v)
	}
	return in
}

// RandomInstance returns a valid instance of 1 to 9 vertices, awkward on purpose:
// any source of lengths at any scale, none to four resources, ties, zeros,
// unreachable vertices, parallel arcs, loops, tight capacities, and now and then
// demands with so many digits that the network is Rounded. About a fifth have no cover.
func RandomInstance(seed int) *sector.Instance {
	d := newDice(seed, 0)
	n := d.pick(1, 2, 3, 4, 5, 5, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9)
	in := newInstance(fmt.Sprintf("random-%d", seed), n)
	in.MaxSectors = d.pick(1, 2, 2, 2, 3, 3, 3, 3, 4, 4, n+1)

	// A narrow spread makes ties and zeros.
	spread, exponent := d.pick(4, 4, 10, 100, 1000), d.pick(0, 0, -1, -1, -2, 6, -4)
	length := func() sector.Decimal { return decimal(d.IntN(spread), exponent) }
	switch d.IntN(6) {
	case 0:
		d.addMatrix(in, length)
	case 1:
		in.Metric = sector.Metrics()[d.IntN(len(sector.Metrics()))]
		for v := range in.Vertices {
			vertex := &in.Vertices[v]
			vertex.X, vertex.Y, vertex.HasCoordinates = length(), decimal(d.IntN(spread)-spread/2, exponent), true
		}
	default:
		d.addArcs(in, length)
	}
	for range d.pick(0, 1, 1, 1, 2, 2, 2, 3, 4) {
		d.addResource(in)
	}
	return in
}

func (d dice) addMatrix(in *sector.Instance, length func() sector.Decimal) {
	n, symmetric := len(in.Vertices), d.oneIn(2)
	for j := range n {
		row := make([]sector.Decimal, n)
		for v := range row {
			row[v] = length()
			if symmetric && v < j {
				row[v] = in.Distances[v][j]
			}
		}
		in.Distances = append(in.Distances, row)
	}
}

func (d dice) addArcs(in *sector.Instance, length func() sector.Decimal) {
	n := len(in.Vertices)
	in.Directed = d.oneIn(3)
	order := d.Perm(n)
	for i := 1; i < n; i++ {
		if d.oneIn(15) {
			continue
		}
		from, to := order[d.IntN(i)], order[i]
		in.Arcs = append(in.Arcs, sector.Arc{From: from, To: to, Length: length()})
		if in.Directed && d.oneIn(2) {
			in.Arcs = append(in.Arcs, sector.Arc{From: to, To: from, Length: length()})
		}
	}
	for range d.IntN(2*n + 1) {
		in.Arcs = append(in.Arcs, sector.Arc{From: d.IntN(n), To: d.IntN(n), Length: length()})
	}
}

func (d dice) addResource(in *sector.Instance) {
	n := len(in.Vertices)
	spread, exponent := d.pick(2, 4, 10, 10, 100), d.pick(0, 0, -1, -1, -3, 5)
	demand, total, largest := make([]int, n), 0, 0
	for v := range demand {
		demand[v] = d.IntN(spread)
		total, largest = total+demand[v], max(largest, demand[v])
	}
	share := 100 * in.MaxSectors
	capacity := max(largest, (total*d.pick(100, 110, 120, 130, 150, 150, 200)+share-1)/share)
	if d.oneIn(50) {
		demand[d.IntN(n)] = capacity + 1
	}
	in.Resources = append(in.Resources, sector.Resource{Name: fmt.Sprintf("r%d", len(in.Resources)), Capacity: decimal(capacity, exponent)})
	// A speck is lost in 61 bits, yet it does not fit a sector that is exactly full.
	specks := d.oneIn(15)
	for v := range in.Vertices {
		amount := decimal(demand[v], exponent)
		if specks && (demand[v] == 0 || d.oneIn(4)) {
			amount = decimal(1+d.IntN(9), exponent-25)
		}
		in.Vertices[v].Demand = append(in.Vertices[v].Demand, amount)
	}
}

// RandomGraph returns a connected, undirected graph of n vertices with coordinates,
// whole lengths and two tight resources, in sectors of about four or five vertices.
// Most have a cover, and from about 10 vertices many have a fractional relaxation.
func RandomGraph(seed, n int) *sector.Instance {
	d := newDice(seed, n)
	in := newInstance(fmt.Sprintf("graph-%d-%d", n, seed), n)
	in.MaxSectors = max(2, (n+3)/d.pick(4, 5))
	x, y := make([]int, n), make([]int, n)
	for v := range in.Vertices {
		x[v], y[v] = d.IntN(100), d.IntN(100)
		in.Vertices[v].X, in.Vertices[v].Y, in.Vertices[v].HasCoordinates = decimal(x[v], 0), decimal(y[v], 0), true
	}
	// Each vertex joins an earlier one, which connects the graph, and most of those near it.
	for v := 1; v < n; v++ {
		sure := d.IntN(v)
		for u := range v {
			square := (x[u]-x[v])*(x[u]-x[v]) + (y[u]-y[v])*(y[u]-y[v])
			if u == sure || square*n < 30000 && !d.oneIn(5) {
				in.Arcs = append(in.Arcs, sector.Arc{From: u, To: v, Length: decimal(1+int(math.Sqrt(float64(square))), 0)})
			}
		}
	}
	for _, name := range []string{"waste", "time"} {
		total, largest := 0, 0
		for v := range in.Vertices {
			demand := 1 + d.IntN(20)
			in.Vertices[v].Demand = append(in.Vertices[v].Demand, decimal(demand, 0))
			total, largest = total+demand, max(largest, demand)
		}
		capacity := max(largest, 1+total*(108+d.IntN(10))/(100*in.MaxSectors))
		in.Resources = append(in.Resources, sector.Resource{Name: name, Capacity: decimal(capacity, 0)})
	}
	return in
}
