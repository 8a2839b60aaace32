package primal

import (
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// patch is the model of a region alone.
type patch struct {
	*sector.Model
	// vertices holds the network's number for each of the patch's. The first needed of them
	// are to be covered; the others are owned by other sectors, and only lie on the way.
	vertices []int
	needed   int
}

// newPatch returns the patch of the region. Its trees reach somewhat farther than the region's sectors do.
func (w *walk) newPatch() *patch {
	p := &patch{needed: len(w.vertices)}
	// number holds one more than a vertex's number in the patch.
	number := make(map[int32]int32)
	admit := func(v int32) {
		if number[v] == 0 {
			p.vertices = append(p.vertices, int(v))
			number[v] = int32(len(p.vertices))
		}
	}
	for _, v := range w.vertices {
		admit(v)
	}
	radius := 0.0
	for _, s := range w.region {
		radius = max(radius, w.radiusOf(&w.parts[s]))
		for _, v := range w.parts[s].sector().Vertices {
			admit(int32(v))
		}
	}

	small := &sector.Network{Capacity: w.net.Capacity, MaxSectors: len(w.region), Unit: 1, Integral: w.net.Integral}
	small.Trees = make([]*sector.Tree, len(p.vertices))
	for i, center := range p.vertices {
		isOwn := func(s int32) bool { return int(w.parts[s].center) == center }
		if w.isCenter[center] && !slices.ContainsFunc(w.region, isOwn) {
			continue
		}
		small.Trees[i] = w.ballFor(int32(center), radius).Restrict(func(v int32) int32 {
			w.effort += 20
			return number[v] - 1
		})
	}
	for _, demand := range w.net.Demand {
		row := make([]int64, len(p.vertices))
		for i, v := range p.vertices {
			row[i] = demand[v]
		}
		small.Demand = append(small.Demand, row)
	}
	p.Model = sector.NewModel(small, w.model.Objective())
	return p
}

func (p *patch) Master() framework.Master {
	master := p.Model.Master()
	for v := p.needed; v < len(master.Rows); v++ {
		master.Rows[v].RHS = 0
	}
	return master
}

func (p *patch) original(s sector.Sector) sector.Sector {
	original := sector.Sector{Center: p.vertices[s.Center]}
	for _, v := range s.Vertices {
		original.Vertices = append(original.Vertices, p.vertices[v])
	}
	slices.Sort(original.Vertices)
	return original
}
