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
	paths := Paths(in, center)
	children := make([][]int, len(paths))
	demand := make([][]*big.Rat, len(paths))
	for v, path := range paths {
		if path.Length != nil && v != center {
			children[path.Parent] = append(children[path.Parent], v)
		}
		for _, d := range in.Vertices[v].Demand {
			demand[v] = append(demand[v], d.Rat())
		}
	}
	empty := partial{cost: new(big.Rat)}
	var capacity []*big.Rat
	for _, resource := range in.Resources {
		empty.load = append(empty.load, new(big.Rat))
		capacity = append(capacity, resource.Capacity.Rat())
	}

	// Taking a candidate rules out those before it, so each sector comes up once.
	var grow func(s partial, candidates []int)
	grow = func(s partial, candidates []int) {
		for i, v := range candidates {
			load, fits := make([]*big.Rat, len(s.load)), true
			for r := range load {
				load[r] = new(big.Rat).Add(s.load[r], demand[v][r])
				fits = fits && load[r].Cmp(capacity[r]) <= 0
			}
			if !fits {
				continue
			}
			next := partial{append(slices.Clone(s.members), v), load, s.cost}
			distance := paths[v].Length
			if objective == sector.Median {
				next.cost = new(big.Rat).Add(s.cost, distance)
			} else if distance.Cmp(s.cost) > 0 {
				next.cost = distance
			}
			visit(next)
			grow(next, slices.Concat(candidates[i+1:], children[v]))
		}
	}
	grow(empty, []int{center})
}
