package sector

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector/internal/geo/parts"
)

// Obstruction is a simple cause for which an instance has no cover.
type Obstruction struct {
	// Message names the cause, and what it takes to remove it.
	Message string
	// Vertices lists those that a map should mark. It is empty if the cause lies in no particular place.
	Vertices []int
}

// Obstacle returns the message of the first of [Instance.Obstacles], or "".
func (in *Instance) Obstacle() string {
	if all := in.Obstacles(); len(all) > 0 {
		return all[0].Message
	}
	return ""
}

// Obstacles lists the simple causes for which a valid instance has no cover. Each is a proof; but an empty list does not mean that a cover exists.
func (in *Instance) Obstacles() []Obstruction {
	var all []Obstruction
	for _, find := range []func(r int) Obstruction{in.heavyVertex, in.excessDemand, in.bulkyVertices, in.unreachableMinimum} {
		for r := range in.Resources {
			all = append(all, find(r))
		}
	}
	all = append(all, in.separateParts())
	if in.hasRules() {
		all = append(all, in.impossibleCount(), in.lightParts(), in.unservedVertices())
	}
	return slices.DeleteFunc(all, func(o Obstruction) bool { return o.Message == "" })
}

func obstruction(vertices []int, format string, args ...any) Obstruction {
	return Obstruction{Message: fmt.Sprintf(format, args...), Vertices: vertices}
}

// above returns the vertices that demand more of a resource than the limit, and the one that demands most.
func (in *Instance) above(r int, limit *big.Rat) (vertices []int, heaviest int) {
	most := limit
	for v, vertex := range in.Vertices {
		if demand := vertex.Demand[r].Rat(); demand.Cmp(limit) > 0 {
			vertices = append(vertices, v)
			if demand.Cmp(most) > 0 {
				most, heaviest = demand, v
			}
		}
	}
	return vertices, heaviest
}

func (in *Instance) heavyVertex(r int) Obstruction {
	heavy, v := in.above(r, in.Resources[r].Capacity.Rat())
	count := len(heavy)
	if count == 0 {
		return Obstruction{}
	}
	others := ""
	if count > 1 {
		others = fmt.Sprintf(", as do %d vertices in all", count)
	}
	return obstruction(heavy, "vertex %s alone exceeds the capacity of %v for %s%s; it takes a capacity of at least %v, or that demand split",
		in.vertexName(v), in.Resources[r].Capacity, in.resourceName(r), others, in.Vertices[v].Demand[r])
}

func (in *Instance) excessDemand(r int) Obstruction {
	total, decimals := in.totalDemand(r)
	needed := filled(total, in.Resources[r].Capacity)
	if needed <= in.MaxSectors {
		return Obstruction{}
	}
	// A load is a multiple of the demands' last decimal.
	step := new(big.Rat).SetFrac(big.NewInt(1), power(10, decimals))
	share := new(big.Rat).Quo(total, big.NewRat(int64(in.MaxSectors), 1))
	share.Mul(step, new(big.Rat).SetInt(ceiling(share.Quo(share, step))))
	return obstruction(nil, "the total demand for %s, %s, exceeds %d times its capacity of %v; it takes at least %d sectors, or a capacity of at least %s",
		in.resourceName(r), total.FloatString(decimals), in.MaxSectors, in.Resources[r].Capacity, needed, share.FloatString(decimals))
}

func (in *Instance) bulkyVertices(r int) Obstruction {
	half := in.Resources[r].Capacity.Rat()
	bulky, _ := in.above(r, half.Quo(half, big.NewRat(2, 1)))
	count := len(bulky)
	if count <= in.MaxSectors {
		return Obstruction{}
	}
	return obstruction(bulky, "%d vertices each fill more than half the capacity for %s, so no two share a sector; it takes at least %[1]d sectors, or a larger capacity",
		count, in.resourceName(r))
}

// separateParts adds up the sectors that each part of the graph needs for itself.
func (in *Instance) separateParts() Obstruction {
	if in.Distances != nil || in.Metric != "" {
		return Obstruction{}
	}
	arcs := in.plainArcs()
	part, count := parts.Weak(len(in.Vertices), arcs)
	needs, sources := make([]int, count), in.sources(arcs)
	for _, v := range sources {
		needs[part[v]]++
	}
	for r, resource := range in.Resources {
		totals := in.totalsByPart(r, part, count)
		for p := range needs {
			needs[p] = max(needs[p], filled(&totals[p], resource.Capacity))
		}
	}
	needed := 0
	for _, sectors := range needs {
		needed += sectors
	}
	if needed <= in.MaxSectors || len(sources) == 1 { // Of a single part, excessDemand says it better.
		return Obstruction{}
	}
	cause := fmt.Sprintf("the network has %d separate parts", count)
	if len(sources) > count {
		cause = fmt.Sprintf("the network has %d parts that no arc leads into", len(sources))
	}
	if needed > len(sources) {
		cause += ", some with more demand than a sector holds"
	}
	return obstruction(sources, "%s (no path joins %s and %s); it takes at least %d sectors, or arcs that join the parts",
		cause, in.vertexName(sources[0]), in.vertexName(sources[len(sources)-1]), needed)
}

func (in *Instance) plainArcs() []parts.Arc {
	arcs := make([]parts.Arc, len(in.Arcs))
	for a, arc := range in.Arcs {
		arcs[a] = parts.Arc{arc.From, arc.To}
	}
	return arcs
}

// totalsByPart adds up the demands for a resource in each of so many parts.
func (in *Instance) totalsByPart(r int, part []int, count int) []big.Rat {
	totals := make([]big.Rat, count)
	for v, vertex := range in.Vertices {
		totals[part[v]].Add(&totals[part[v]], vertex.Demand[r].Rat())
	}
	return totals
}

// sources returns a vertex of each strongly connected part that no arc enters. Each such part must hold a centre.
func (in *Instance) sources(arcs []parts.Arc) (vertices []int) {
	find := parts.Weak
	if in.Directed {
		find = parts.Strong
	}
	part, count := find(len(in.Vertices), arcs)
	done := make([]bool, count)
	for _, arc := range arcs {
		done[part[arc[1]]] = done[part[arc[1]]] || part[arc[0]] != part[arc[1]]
	}
	for v, p := range part {
		if !done[p] {
			done[p], vertices = true, append(vertices, v)
		}
	}
	return vertices
}

// filled returns how many capacities a total takes. It is 0 if no number of sectors would do, since a single vertex is then too heavy.
func filled(total *big.Rat, capacity Decimal) int {
	if capacity.Sign() == 0 {
		return 0
	}
	count := ceiling(new(big.Rat).Quo(total, capacity.Rat()))
	if count.Cmp(big.NewInt(math.MaxInt32)) > 0 {
		return 0
	}
	return int(count.Int64())
}

// ceiling is for a number of zero or more.
func ceiling(x *big.Rat) *big.Int {
	whole, rest := new(big.Int).QuoRem(x.Num(), x.Denom(), new(big.Int))
	return whole.Add(whole, big.NewInt(int64(rest.Sign())))
}
