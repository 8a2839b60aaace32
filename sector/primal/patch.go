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
		if w.net.Partition && w.isIdle(&w.parts[s]) {
			continue
		}
		radius = max(radius, w.radiusOf(&w.parts[s]))
		for _, v := range w.parts[s].sector().Vertices {
			admit(int32(v))
		}
	}

	small := &sector.Network{Capacity: w.net.Capacity, MaxSectors: len(w.region), Unit: 1, Integral: w.net.Integral}
	small.Minimum, small.MinSectors, small.Partition = w.net.Minimum, w.leastOfRegion(), w.net.Partition
	small.Center = entriesOf(w.net.Center, p.vertices)
	small.Weight = entriesOf(w.net.Weight, p.vertices)
	small.Trees = make([]*sector.Tree, len(p.vertices))
	for i, center := range p.vertices {
		isOwn := func(s int32) bool { return int(w.parts[s].center) == center }
		if !w.mayBeCenter(int32(center)) || w.isCenter[center] && !slices.ContainsFunc(w.region, isOwn) {
			if small.Center != nil {
				small.Center[i] = sector.CenterNever
			}
			continue
		}
		ball := w.ballFor(int32(center), radius)
		if w.trees != w.model {
			ball = w.model.Ball(center, ball.Radius)
		}
		small.Trees[i] = ball.Restrict(func(v int32) int32 {
			w.effort += 20
			return number[v] - 1
		})
	}
	for _, demand := range w.net.Demand {
		small.Demand = append(small.Demand, entriesOf(demand, p.vertices))
	}
	p.Model = sector.NewModel(small, w.model.Objective())
	return p
}

// entriesOf returns the entries of a table for some vertices, or nil if there is no table.
func entriesOf[T any](table []T, vertices []int) (entries []T) {
	if table == nil {
		return nil
	}
	for _, v := range vertices {
		entries = append(entries, table[v])
	}
	return entries
}

func (p *patch) Master() framework.Master {
	master := p.Model.Master()
	for v := p.needed; v < len(p.vertices); v++ {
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
