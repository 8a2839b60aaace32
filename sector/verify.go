package sector

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Cover is a verified solution. Its figures are in the instance's own lengths
// and demands, each rounded once from its exact value.
type Cover struct {
	Cost    float64
	Sectors []PricedSector
}

// Solution states the cover as Settings.Start takes it.
func (c *Cover) Solution() *framework.Solution[Sector] {
	sectors := make([]Sector, len(c.Sectors))
	for k, s := range c.Sectors {
		sectors[k] = s.Sector
	}
	return AsSolution(sectors)
}

// PricedSector is a sector with its cost, and its load of each resource.
// Under the objective Center, its cost is its radius.
type PricedSector struct {
	Sector
	Cost float64
	Load []float64
}

// Verify checks that the sectors are a cover of the instance, and prices it.
// The error names the rule that they break.
func Verify(in *Instance, objective Objective, sectors []Sector) (*Cover, error) {
	v, err := NewVerifier(in)
	if err != nil {
		return nil, err
	}
	return v.Verify(objective, sectors)
}

// Verifier checks many covers of one instance. It works from the instance in
// exact arithmetic and shares no code with Compile, so that one fault cannot
// deceive both. It is safe for concurrent use.
type Verifier struct {
	in    *Instance
	graph *plainGraph
}

// NewVerifier validates the instance, which must not change afterwards.
func NewVerifier(in *Instance) (*Verifier, error) {
	if err := in.Validate(); err != nil {
		return nil, err
	}
	v := &Verifier{in: in}
	if in.Distances == nil && in.Metric == "" {
		v.graph = newPlainGraph(in)
	}
	return v, nil
}

// limitMemory keeps the verifier's cache to a small part of so many bytes.
func (v *Verifier) limitMemory(bytes int64) {
	if v.graph != nil {
		v.graph.capacity = int(min(maxCachedPaths, bytes/32/bytesPerPath))
	}
}

// Verify is like the function Verify. A sector's vertices may come in any order; the cover has sorted copies.
func (v *Verifier) Verify(objective Objective, sectors []Sector) (*Cover, error) {
	in := v.in
	if err := checkName("objective", objective, Objectives()); err != nil {
		return nil, err
	}
	if len(sectors) > in.MaxSectors {
		return nil, fmt.Errorf("there are %d sectors, but at most %d are allowed", len(sectors), in.MaxSectors)
	}
	cover, total := &Cover{}, new(big.Rat)
	isCenter, covered := make([]bool, len(in.Vertices)), make([]bool, len(in.Vertices))
	for _, s := range sectors {
		if s.Center < 0 || s.Center >= len(in.Vertices) {
			return nil, fmt.Errorf("a sector's centre has index %d, which no vertex has", s.Center)
		}
		if isCenter[s.Center] {
			return nil, fmt.Errorf("two sectors share the centre %s", in.vertexName(s.Center))
		}
		isCenter[s.Center] = true
		s.Vertices = slices.Sorted(slices.Values(s.Vertices))
		priced, cost, err := v.price(objective, s)
		if err != nil {
			return nil, fmt.Errorf("the sector of %s %w", in.vertexName(s.Center), err)
		}
		cover.Sectors = append(cover.Sectors, priced)
		if objective != Center {
			total.Add(total, cost)
		} else if cost.Cmp(total) > 0 {
			total = cost
		}
		for _, member := range s.Vertices {
			covered[member] = true
		}
	}
	if missing := slices.Index(covered, false); missing >= 0 {
		return nil, fmt.Errorf("vertex %s is in no sector", in.vertexName(missing))
	}
	cover.Cost, _ = total.Float64()
	return cover, nil
}

// price checks one sector. Its errors, like those of the checks below, continue a sentence that names the sector.
func (v *Verifier) price(objective Objective, s Sector) (PricedSector, *big.Rat, error) {
	if err := v.checkMembers(s); err != nil {
		return PricedSector{}, nil, err
	}
	distances, err := v.distances(s)
	if err != nil {
		return PricedSector{}, nil, err
	}
	load, err := v.load(s)
	if err != nil {
		return PricedSector{}, nil, err
	}
	cost := new(big.Rat)
	for _, distance := range distances {
		if objective == Median {
			cost.Add(cost, distance)
		} else if distance.Cmp(cost) > 0 {
			cost = distance
		}
	}
	rounded, _ := cost.Float64()
	return PricedSector{Sector: s, Cost: rounded, Load: load}, cost, nil
}

func (v *Verifier) checkMembers(s Sector) error {
	for i, member := range s.Vertices {
		if member < 0 || member >= len(v.in.Vertices) {
			return fmt.Errorf("holds index %d, which no vertex has", member)
		}
		if i > 0 && member == s.Vertices[i-1] {
			return fmt.Errorf("lists vertex %s twice", v.in.vertexName(member))
		}
	}
	if !slices.Contains(s.Vertices, s.Center) {
		return fmt.Errorf("lacks its centre %s", v.in.vertexName(s.Center))
	}
	return nil
}

func (v *Verifier) load(s Sector) ([]float64, error) {
	loads := make([]float64, len(v.in.Resources))
	for r, resource := range v.in.Resources {
		load := new(big.Rat)
		for _, member := range s.Vertices {
			load.Add(load, v.in.Vertices[member].Demand[r].Rat())
		}
		loads[r], _ = load.Float64()
		if load.Sub(load, resource.Capacity.Rat()).Sign() > 0 {
			excess, _ := load.Float64()
			return nil, fmt.Errorf("exceeds the capacity of %s, %v, by %v", v.in.resourceName(r), resource.Capacity, DecimalOf(excess))
		}
	}
	return loads, nil
}

// distances returns those of the members other than the centre, and checks that the sector holds the path to each.
func (v *Verifier) distances(s Sector) ([]*big.Rat, error) {
	in := v.in
	var paths map[int]plainPath
	if v.graph != nil {
		paths = v.graph.paths(s.Center, s.Vertices)
	}
	var distances []*big.Rat
	for _, member := range s.Vertices {
		switch {
		case member == s.Center:
		case in.Distances != nil:
			distances = append(distances, in.Distances[s.Center][member].Rat())
		case in.Metric != "":
			distances = append(distances, plainDistance(in.Metric, in.Vertices[s.Center], in.Vertices[member]))
		default:
			path, reached := paths[member]
			if !reached {
				return nil, fmt.Errorf("holds vertex %s, which its centre cannot reach", in.vertexName(member))
			}
			if _, held := slices.BinarySearch(s.Vertices, path.parent); !held {
				return nil, fmt.Errorf("holds vertex %s without %s, the vertex before it on the shortest path from the centre",
					in.vertexName(member), in.vertexName(path.parent))
			}
			distances = append(distances, new(big.Rat).SetFrac(path.length, v.graph.denominator))
		}
	}
	return distances, nil
}
