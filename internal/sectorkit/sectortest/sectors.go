package sectortest

import (
	"math/big"
	"slices"

	"github.com/branchprice/bp/sector"
)

// Sectors returns every sector of the instance, by centre, with its loads and its
// cost in the instance's own lengths. Under sector.Center that is its radius.
// The time taken follows the number of sectors, so tight capacities allow many vertices.
func Sectors(in *sector.Instance, objective sector.Objective) []sector.PricedSector {
	var sectors []sector.PricedSector
	for center := range in.Vertices {
		eachSector(in, objective, center, func(s partial) {
			priced := sector.PricedSector{
				Sector: sector.Sector{Center: center, Vertices: slices.Sorted(slices.Values(s.members))},
				Load:   make([]float64, len(s.load)),
			}
			priced.Cost, _ = s.cost.Float64()
			for r, load := range s.load {
				priced.Load[r], _ = load.Float64()
			}
			sectors = append(sectors, priced)
		})
	}
	return sectors
}

// partial is a sector that may yet grow. It is never changed.
type partial struct {
	members []int
	load    []*big.Rat
	cost    *big.Rat
}

func eachSector(in *sector.Instance, objective sector.Objective, center int, visit func(partial)) {
	if in.Vertices[center].Center == sector.CenterNever {
		return
	}
	paths, price := Paths(in, center), pricer(in, objective, center)
	children := make([][]int, len(paths))
	demand := make([][]*big.Rat, len(paths))
	for v, path := range paths {
		if path.Length != nil && v != center && (in.MaxRadius == nil || path.Length.Cmp(in.MaxRadius.Rat()) <= 0) {
			children[path.Parent] = append(children[path.Parent], v)
		}
		for _, d := range in.Vertices[v].Demand {
			demand[v] = append(demand[v], d.Rat())
		}
	}
	empty := partial{cost: new(big.Rat)}
	var minimum, capacity []*big.Rat
	for _, resource := range in.Resources {
		empty.load = append(empty.load, new(big.Rat))
		minimum = append(minimum, resource.Minimum.Rat())
		capacity = append(capacity, resource.Capacity.Rat())
	}

	// Taking a candidate rules out those before it, so each sector comes up once.
	var grow func(s partial, candidates []int)
	grow = func(s partial, candidates []int) {
		for i, v := range candidates {
			load, fits, suffices := make([]*big.Rat, len(s.load)), true, true
			for r := range load {
				load[r] = new(big.Rat).Add(s.load[r], demand[v][r])
				fits = fits && load[r].Cmp(capacity[r]) <= 0
				suffices = suffices && load[r].Cmp(minimum[r]) >= 0
			}
			if !fits {
				continue
			}
			next := partial{append(slices.Clone(s.members), v), load, price(s, v)}
			if next.cost == nil {
				continue
			}
			if suffices {
				visit(next)
			}
			grow(next, slices.Concat(candidates[i+1:], children[v]))
		}
	}
	grow(empty, []int{center})
}

// pricer returns the function that gives the cost of a sector with one more vertex, or nil if the objective forbids that vertex.
func pricer(in *sector.Instance, objective sector.Objective, center int) func(s partial, v int) *big.Rat {
	paths := make([][]Path, len(in.Vertices))
	distance := func(from, to int) *big.Rat {
		if paths[from] == nil {
			paths[from] = Paths(in, from)
		}
		return paths[from][to].Length
	}
	return func(s partial, v int) *big.Rat {
		candidates := []*big.Rat{s.cost, distance(center, v)}
		switch objective {
		case sector.Median:
			cost := new(big.Rat).Set(distance(center, v))
			if weight := in.Vertices[v].Weight; weight != nil {
				cost.Mul(cost, weight.Rat())
			}
			return cost.Add(cost, s.cost)
		case sector.Diameter:
			for _, u := range s.members {
				candidates = append(candidates, distance(u, v), distance(v, u))
			}
		}
		if slices.Contains(candidates, nil) {
			return nil
		}
		return slices.MaxFunc(candidates, (*big.Rat).Cmp)
	}
}
