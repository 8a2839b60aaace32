package sectorplugin

import (
	"google.golang.org/protobuf/proto"

	"github.com/branchprice/bp/plugins/internal/sectorwire"
	"github.com/branchprice/bp/plugins/internal/wire"
	"github.com/branchprice/bp/sector"
)

// decoder remembers what the host has said. It trusts the host.
type decoder struct {
	// resources holds problems with only Demand and Capacity, and problems the last of each tree.
	resources []sector.Problem
	problems  []*sector.Problem
	duals     []float64
}

func (d *decoder) DecodeProblems(data []byte) ([]*sector.Problem, error) {
	var m sectorwire.Problems
	if err := proto.Unmarshal(data, &m); err != nil {
		return nil, err
	}
	d.learn(&m)
	problems, changes := make([]*sector.Problem, len(m.Tree)), m.Changes
	for i, number := range m.Tree {
		var change *sectorwire.Change
		if len(changes) > 0 && int(changes[0].Problem) == i {
			change, changes = changes[0], changes[1:]
		}
		p := d.problems[number]
		problems[i], p.Cutoff, p.Hasty = p, m.Cutoff[i], m.Hasty[i]
		d.setProfits(p, m.DistanceCost, change)
		if change != nil {
			apply(change, p)
		}
	}
	return problems, nil
}

func (d *decoder) learn(m *sectorwire.Problems) {
	for _, set := range m.Resources {
		d.resources = append(d.resources, sector.Problem{
			Demand: wire.Map(set.Resources, (*sectorwire.Resource).GetDemand), Capacity: wire.Map(set.Resources, (*sectorwire.Resource).GetCapacity),
		})
	}
	for _, t := range m.Trees {
		p := d.resources[t.Resources]
		p.Tree, p.Profit = &sector.Tree{Vertex: t.Vertex, Parent: t.Parent, End: t.End, Distance: t.Distance}, make([]float64, len(t.Vertex))
		d.problems = append(d.problems, &p)
	}
	if len(m.Duals) > 0 {
		d.duals = m.Duals
	}
}

func (d *decoder) setProfits(p *sector.Problem, distanceCost float64, change *sectorwire.Change) {
	if len(change.GetProfit()) > len(change.GetProfitNodes()) {
		p.Profit = change.Profit
		return
	}
	profit, distance := p.Profit[:len(p.Tree.Vertex)], p.Tree.Distance[:len(p.Tree.Vertex)]
	for k, v := range p.Tree.Vertex {
		profit[k] = d.duals[v] - distanceCost*distance[k]
	}
	for i, k := range change.GetProfitNodes() {
		profit[k] = change.Profit[i]
	}
}

func apply(change *sectorwire.Change, p *sector.Problem) {
	if change.Penalty != nil {
		p.Penalty = change.Penalty.Values
	}
	if change.Forced != nil {
		p.Forced = wire.Integers[int](change.Forced.Nodes)
	}
	if change.Forbidden != nil {
		p.Forbidden = wire.Integers[int](change.Forbidden.Nodes)
	}
	if change.Minimum != nil {
		p.Minimum = change.Minimum.Values
	}
	if change.Triples != nil {
		p.Triples = p.Triples[:0]
		for i, penalty := range change.Triples.Penalties {
			p.Triples = append(p.Triples, sector.Triple{Nodes: [3]int32(change.Triples.Nodes[3*i:]), Penalty: penalty})
		}
	}
}
