package sector

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/branchprice/bp/sector/internal/geo/parts"
)

// Obstacle names a simple cause for which a valid instance has no cover, and what
// it takes to remove that cause. It is a proof; but "" does not mean that a cover exists.
func (in *Instance) Obstacle() string {
	for _, find := range []func(r int) string{in.heavyVertex, in.excessDemand, in.bulkyVertices} {
		for r := range in.Resources {
			if cause := find(r); cause != "" {
				return cause
			}
		}
	}
	return in.separateParts()
}

// above returns how many vertices demand more of a resource than the limit, and the one that demands most.
func (in *Instance) above(r int, limit *big.Rat) (count, heaviest int) {
	most := limit
	for v, vertex := range in.Vertices {
		if demand := vertex.Demand[r].Rat(); demand.Cmp(limit) > 0 {
			count++
			if demand.Cmp(most) > 0 {
				most, heaviest = demand, v
			}
		}
	}
	return count, heaviest
}

func (in *Instance) heavyVertex(r int) string {
	count, v := in.above(r, in.Resources[r].Capacity.Rat())
	if count == 0 {
		return ""
	}
	others := ""
	if count > 1 {
		others = fmt.Sprintf(", as do %d vertices in all", count)
	}
	return fmt.Sprintf("vertex %s alone exceeds the capacity of %v for %s%s; it takes a capacity of at least %v, or that demand split",
		in.vertexName(v), in.Resources[r].Capacity, in.resourceName(r), others, in.Vertices[v].Demand[r])
}

// excessDemand needs a capacity that no single vertex exceeds.
func (in *Instance) excessDemand(r int) string {
	total, decimals := in.totalDemand(r)
	needed := filled(total, in.Resources[r].Capacity)
	if needed <= in.MaxSectors {
		return ""
	}
	// A load is a multiple of the demands' last decimal.
	step := new(big.Rat).SetFrac(big.NewInt(1), power(10, decimals))
	share := new(big.Rat).Quo(total, big.NewRat(int64(in.MaxSectors), 1))
	share.Mul(step, new(big.Rat).SetInt(ceiling(share.Quo(share, step))))
	return fmt.Sprintf("the total demand for %s, %s, exceeds %d times its capacity of %v; it takes at least %d sectors, or a capacity of at least %s",
		in.resourceName(r), total.FloatString(decimals), in.MaxSectors, in.Resources[r].Capacity, needed, share.FloatString(decimals))
}

func (in *Instance) bulkyVertices(r int) string {
	half := in.Resources[r].Capacity.Rat()
	count, _ := in.above(r, half.Quo(half, big.NewRat(2, 1)))
	if count <= in.MaxSectors {
		return ""
	}
	return fmt.Sprintf("%d vertices each fill more than half the capacity for %s, so no two share a sector; it takes at least %[1]d sectors, or a larger capacity",
		count, in.resourceName(r))
}

// separateParts adds up the sectors that each part of the graph needs for itself.
func (in *Instance) separateParts() string {
	if in.Distances != nil || in.Metric != "" {
		return ""
	}
	arcs := make([]parts.Arc, len(in.Arcs))
	for a, arc := range in.Arcs {
		arcs[a] = parts.Arc{arc.From, arc.To}
	}
	part, count := parts.Weak(len(in.Vertices), arcs)
	needs, sources := make([]int, count), in.sources(arcs)
	for _, v := range sources {
		needs[part[v]]++
	}
	for r, resource := range in.Resources {
		totals := make([]big.Rat, count)
		for v, vertex := range in.Vertices {
			totals[part[v]].Add(&totals[part[v]], vertex.Demand[r].Rat())
		}
		for p := range needs {
			needs[p] = max(needs[p], filled(&totals[p], resource.Capacity))
		}
	}
	needed := 0
	for _, sectors := range needs {
		needed += sectors
	}
	if needed <= in.MaxSectors {
		return ""
	}
	cause := fmt.Sprintf("the network has %d separate parts", count)
	if len(sources) > count {
		cause = fmt.Sprintf("the network has %d parts that no arc leads into", len(sources))
	}
	if needed > len(sources) {
		cause += ", some with more demand than a sector holds"
	}
	return fmt.Sprintf("%s (no path joins %s and %s); it takes at least %d sectors, or arcs that join the parts",
		cause, in.vertexName(sources[0]), in.vertexName(sources[len(sources)-1]), needed)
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

// filled returns how many capacities a total takes. The capacity may be 0 only if the total is.
func filled(total *big.Rat, capacity Decimal) int {
	capacity = cmp.Or(capacity, DecimalOf(1))
	return int(ceiling(new(big.Rat).Quo(total, capacity.Rat())).Int64())
}

// ceiling is for a number of zero or more.
func ceiling(x *big.Rat) *big.Int {
	whole, rest := new(big.Int).QuoRem(x.Num(), x.Denom(), new(big.Int))
	return whole.Add(whole, big.NewInt(int64(rest.Sign())))
}
