package primal

import (
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/sector"
)

// patch is the model of what some sectors of a draft alone cover, and of its orphans.
type patch struct {
	*sector.Model
	// vertices holds the network's number for each of the patch's. The first needed of them
	// are to be covered; the others are held by other sectors, and only lie on the way.
	vertices []int
	needed   int
	// fines, unless it is nil, is what leaving out each needed vertex costs.
	fines []float64
}

func newPatch(model *sector.Model, freed, kept []sector.Sector, orphans []int) *patch {
	net := model.Network()
	n := len(net.Trees)
	covered, taken, number := make([]bool, n), make([]bool, n), slices.Repeat([]int32{-1}, n)
	for _, s := range kept {
		taken[s.Center] = true
		for _, v := range s.Vertices {
			covered[v] = true
		}
	}
	p := &patch{}
	admit := func(wanted bool) {
		for _, s := range append(slices.Clip(freed), sector.Sector{Vertices: orphans}) {
			for _, v := range s.Vertices {
				if covered[v] == wanted && number[v] < 0 {
					number[v], p.vertices = int32(len(p.vertices)), append(p.vertices, v)
				}
			}
		}
	}
	admit(false)
	p.needed = len(p.vertices)
	admit(true)

	small := &sector.Network{Capacity: net.Capacity, MaxSectors: net.MaxSectors - len(kept), Unit: 1, Integral: net.Integral}
	for _, center := range p.vertices {
		var t *sector.Tree
		if !taken[center] {
			t = net.Trees[center].Restrict(func(v int32) int32 { return number[v] })
		}
		small.Trees = append(small.Trees, t)
	}
	for _, demand := range net.Demand {
		row := make([]int64, len(p.vertices))
		for i, v := range p.vertices {
			row[i] = demand[v]
		}
		small.Demand = append(small.Demand, row)
	}
	p.Model = sector.NewModel(small, model.Objective())
	return p
}

func (p *patch) Master() framework.Master {
	master := p.Model.Master()
	for v := p.needed; v < len(master.Rows); v++ {
		master.Rows[v].RHS = 0
	}
	for v, fine := range p.fines {
		master.Statics = append(master.Statics, framework.Static{Cost: fine, Upper: 1, Rows: lp.Vector{Index: []int{v}}})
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
