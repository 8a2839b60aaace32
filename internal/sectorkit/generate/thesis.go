package generate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector"
)

// MaxThesisVertices bounds the recipe, whose complete graph takes cubic time to thin out.
const MaxThesisVertices = 2000

// Random points and demands are on the scale of TSPLIB's eil instances, from which the thesis starts.
const (
	squareSide              = 100
	largestDemand           = 30
	thesisVerticesPerSector = 10
	thesisSlack             = 0.1
)

// Thesis applies the recipe of ThesisFrom to random points.
func Thesis(ctx context.Context, vertices int, o Options) (*sector.Instance, error) {
	if err := o.check(vertices, MaxThesisVertices); err != nil {
		return nil, err
	}
	random, points := o.random(pointStream), make([]point, 0, vertices)
	for len(points) < vertices {
		if p := (point{random.IntN(squareSide + 1), random.IntN(squareSide + 1)}); !slices.Contains(points, p) {
			points = append(points, p)
		}
	}
	base := &sector.Instance{Name: fmt.Sprintf("n%d", vertices), Vertices: verticesAt(points), Metric: sector.EuclideanRound}
	return ThesisFrom(ctx, base, o)
}

// ThesisFrom applies the recipe of section 2.6.1 of Guillot's thesis. Each
// distance c of the base, in each direction, becomes an arc of length c plus a uniform
// amount up to c^1.5. The first resource is the base's, or is drawn if it has none;
// each further one has the same capacity, and the same demands shuffled.
func ThesisFrom(ctx context.Context, base *sector.Instance, o Options) (*sector.Instance, error) {
	if fault, ok := errors.AsType[*sector.FieldError](base.Validate()); ok {
		return nil, fault
	}
	if err := o.check(len(base.Vertices), MaxThesisVertices); err != nil {
		return nil, err
	}
	in := &sector.Instance{
		Name: fmt.Sprintf("thesis-%s-seed%d", cmp.Or(base.Name, "unnamed"), o.Seed), CRS: base.CRS,
		MaxSectors: base.MaxSectors, Resources: o.resources(), Vertices: withoutDemands(base.Vertices), Directed: true,
	}
	shuffleDemands(in, base, o)
	if err := o.limit(in, thesisVerticesPerSector, thesisSlack); err != nil {
		return nil, err
	}
	distances, err := wholeTrees(ctx, *base)
	if err != nil {
		return nil, err
	}
	in.Arcs, err = noisyArcs(distances, o)
	if err != nil {
		return nil, err
	}
	if err := dropUnusedArcs(ctx, in); err != nil {
		return nil, fmt.Errorf("after adding the noise: %w", err)
	}
	return in, nil
}

func withoutDemands(vertices []sector.Vertex) []sector.Vertex {
	vertices = slices.Clone(vertices)
	for v := range vertices {
		vertices[v].Demand = nil
	}
	return vertices
}

func shuffleDemands(in, base *sector.Instance, o Options) {
	random, demands := o.random(demandStream), make([]sector.Decimal, len(in.Vertices))
	for v, vertex := range base.Vertices {
		if len(vertex.Demand) > 0 {
			demands[v] = vertex.Demand[0]
		} else {
			demands[v] = whole(1 + random.IntN(largestDemand))
		}
	}
	for r := range in.Resources {
		for v, demand := range demands {
			in.Vertices[v].Demand = append(in.Vertices[v].Demand, demand)
		}
		if len(base.Resources) > 0 && !base.Resources[0].CapacityMissing {
			in.Resources[r].Capacity, in.Resources[r].CapacityMissing = base.Resources[0].Capacity, false
			in.MaxSectors = cmp.Or(in.MaxSectors, fewestSectors(demands, in.Resources[r].Capacity))
		}
		random.Shuffle(len(demands), func(u, v int) { demands[u], demands[v] = demands[v], demands[u] })
	}
}

// fewestSectors returns how many capacities the total demand fills, up to one for each vertex.
func fewestSectors(demands []sector.Decimal, capacity sector.Decimal) int {
	left, full, sectors := new(big.Rat), capacity.Rat(), 1
	for _, demand := range demands {
		left.Add(left, demand.Rat())
	}
	for ; sectors < len(demands) && left.Cmp(full) > 0; sectors++ {
		left.Sub(left, full)
	}
	return sectors
}

// wholeTrees returns shortest-path trees that no capacity cuts short.
func wholeTrees(ctx context.Context, in sector.Instance) (*sector.Network, error) {
	in.MaxSectors, in.Resources, in.Vertices = 1, nil, withoutDemands(in.Vertices)
	return sector.Compile(ctx, &in)
}

// noisyArcs returns an arc from each vertex to each other that it reaches.
func noisyArcs(net *sector.Network, o Options) ([]sector.Arc, error) {
	random, exponent := o.random(lengthStream), lastDigit(net)
	var arcs []sector.Arc
	for from, tree := range net.Trees {
		// By vertex, so that the draws do not depend on the order of a tree's nodes.
		distance := slices.Repeat([]float64{-1}, len(net.Trees))
		for k := 1; k < tree.Len(); k++ {
			distance[tree.Vertex[k]] = tree.Distance[k] * net.Unit
		}
		for to, c := range distance {
			if c < 0 {
				continue
			}
			// The conversion forbids a fused multiply-add, which only some processors would use.
			noisy := c + float64(random.Float64()*c*math.Sqrt(c))
			length, err := sector.ParseDecimal(fmt.Sprintf("%de%d", int64(math.Round(noisy/math.Pow10(exponent))), exponent))
			if err != nil {
				return nil, err
			}
			arcs = append(arcs, sector.Arc{From: from, To: to, Length: length})
		}
	}
	return arcs, nil
}

// lastDigit returns the power of ten to which lengths are rounded: two
// decimals, unless the longest possible would then have under 4 digits or over 15.
func lastDigit(net *sector.Network) int {
	c := 0.0
	for _, tree := range net.Trees {
		c = max(c, slices.Max(tree.Distance)*net.Unit)
	}
	longest, exponent := c+float64(c*math.Sqrt(c)), -2
	for longest > 0 && longest < math.Pow10(exponent+3) {
		exponent--
	}
	for longest >= math.Pow10(exponent+15) {
		exponent++
	}
	return exponent
}

// dropUnusedArcs keeps the arcs that are themselves a shortest path. No tree uses the others.
func dropUnusedArcs(ctx context.Context, in *sector.Instance) error {
	net, err := wholeTrees(ctx, *in)
	if err != nil {
		return err
	}
	used := map[[2]int]bool{}
	for from, tree := range net.Trees {
		for k, parent := range tree.Parent {
			if parent == 0 {
				used[[2]int{from, int(tree.Vertex[k])}] = true
			}
		}
	}
	in.Arcs = slices.Clone(slices.DeleteFunc(in.Arcs, func(arc sector.Arc) bool { return !used[[2]int{arc.From, arc.To}] }))
	return nil
}
