package sector

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Model is the extended formulation of sections 2.3.1 and 3.2.3. Row v covers vertex v,
// block j holds the sectors of centre j, and its variable v says whether the sector holds v.
//
// For [Center] it is one step of a search over distances: every sector costs 1, and the trees end at the distance tried.
type Model struct {
	net       *Network
	objective Objective
	// nodes[j][v] is the node of vertex v in the tree of centre j, or −1.
	nodes [][]int16
	// byDistance[j] gives the nodes of that tree, nearest first.
	byDistance []func() []int16
	// verify is nil if there is no instance to check covers against.
	verify func([]Sector) error
}

// NewModel returns the model of a network.
func NewModel(net *Network, objective Objective) *Model {
	m := &Model{net: net, objective: objective, nodes: make([][]int16, len(net.Trees))}
	absent := slices.Repeat([]int16{-1}, len(net.Trees))
	for j, t := range net.Trees {
		m.nodes[j] = absent
		if t != nil {
			m.nodes[j] = slices.Clone(absent)
			for k, v := range t.Vertex {
				m.nodes[j][v] = int16(k)
			}
		}
		m.byDistance = append(m.byDistance, sync.OnceValue(func() []int16 {
			nodes := make([]int16, t.Len())
			for k := range nodes {
				nodes[k] = int16(k)
			}
			slices.SortStableFunc(nodes, func(a, b int16) int { return cmp.Compare(t.Distance[a], t.Distance[b]) })
			return nodes
		}))
	}
	return m
}

// Network returns the model's network.
func (m *Model) Network() *Network { return m.net }

// Objective returns the model's objective.
func (m *Model) Objective() Objective { return m.objective }

// Node returns the node of a vertex in a centre's tree, or −1 if it has none.
func (m *Model) Node(center, vertex int) int { return int(m.nodes[center][vertex]) }

// Master implements [framework.Model].
func (m *Model) Master() framework.Master {
	n := len(m.net.Trees)
	master := framework.Master{
		Rows:       slices.Repeat([]framework.Row{{Sense: framework.AtLeast, RHS: 1}}, n),
		Blocks:     make([]framework.Block, n),
		MaxColumns: m.net.MaxSectors, Integral: m.net.Integral, NonNegative: true, Unit: m.net.Unit,
	}
	for j, t := range m.net.Trees {
		if t != nil {
			master.Blocks[j].Max = 1
		}
	}
	if m.objective == Center { // the cutoff stands for MaxColumns
		master.MaxColumns, master.Integral, master.Unit = 0, true, 1
	}
	return master
}

// Problem implements [framework.Model].
func (m *Model) Problem(request *framework.Request, p *Problem) {
	t, weight := m.net.Trees[request.Block], request.CostWeight
	p.Tree, p.Demand, p.Capacity, p.Cutoff = t, m.net.Demand, m.net.Capacity, request.Cutoff
	p.Hasty = request.Hasty
	if p.Profit == nil {
		p.Profit = make([]float64, t.Len())
		if m.objective == Radius {
			p.Penalty = make([]float64, t.Len())
		}
	}
	perDistance := 0.0
	if m.objective == Median {
		perDistance = weight
	}
	profit, distance := p.Profit[:len(t.Vertex)], t.Distance[:len(t.Vertex)]
	for k, v := range t.Vertex {
		profit[k] = request.Duals[v] - perDistance*distance[k]
	}
	for k := range p.Penalty {
		p.Penalty[k] = weight * distance[k]
	}
	if m.objective == Center {
		profit[0] -= weight
	}

	p.Triples, p.Forced, p.Forbidden = p.Triples[:0], p.Forced[:0], p.Forbidden[:0]
	m.priceQuantities(request, p)
	nodes := m.nodes[request.Block]
	for v := range request.Excluded.All() {
		if v < len(nodes) && nodes[v] >= 0 {
			p.Forbidden = append(p.Forbidden, int(nodes[v]))
		}
	}
	for _, limit := range request.Limits {
		switch k := m.Node(request.Block, limit.Variable); {
		case limit.Lower > 1 || limit.Lower > 0 && k < 0:
			p.Forbidden = append(p.Forbidden, 0) // no sector is left
		case limit.Lower > 0:
			p.Forced = append(p.Forced, k)
		case limit.Upper < 1 && k >= 0:
			p.Forbidden = append(p.Forbidden, k)
		}
	}
}

// Describe implements [framework.Model].
func (m *Model) Describe(block int, s Sector) (framework.Description, error) {
	cost, err := m.cost(block, s)
	if err != nil {
		return framework.Description{}, fmt.Errorf("the sector %v of centre %d: %w", s.Vertices, s.Center, err)
	}
	members := lp.Vector{Index: s.Vertices}
	return framework.Description{Cost: cost, Rows: members, Variables: members}, nil
}

func (m *Model) cost(block int, s Sector) (float64, error) {
	t, nodes := m.net.Trees[block], m.nodes[block]
	if _, held := slices.BinarySearch(s.Vertices, block); s.Center != block || !held || t == nil {
		return 0, fmt.Errorf("it must have and hold the centre %d", block)
	}
	sum, radius := 0.0, s.padded
	for i, v := range s.Vertices {
		if i > 0 && v <= s.Vertices[i-1] {
			return 0, errors.New("its vertices do not ascend")
		}
		if v < 0 || v >= len(nodes) || nodes[v] < 0 {
			return 0, fmt.Errorf("vertex %d is not in the centre's tree", v)
		}
		k := nodes[v]
		if parent := t.Parent[k]; parent > 0 {
			if _, held := slices.BinarySearch(s.Vertices, int(t.Vertex[parent])); !held {
				return 0, fmt.Errorf("it holds vertex %d without its parent %d", v, t.Vertex[parent])
			}
		}
		sum += t.Distance[k]
		if t.Distance[k] > radius {
			radius = t.Distance[k]
		}
	}
	switch {
	case !m.net.Fits(s.Vertices):
		return 0, errors.New("it exceeds a capacity")
	case m.objective == Median:
		return sum, nil
	case m.objective == Radius:
		return radius, nil
	}
	return 1, nil
}

// Verify implements [framework.Verifier].
func (m *Model) Verify(solution framework.Solution[Sector]) error {
	if m.verify == nil {
		return nil
	}
	return m.verify(sectorsOf(solution))
}

// AsSolution states a cover in the framework's terms, as Settings.Start and a heuristic's Submit take it.
func AsSolution(cover []Sector) *framework.Solution[Sector] {
	solution := &framework.Solution[Sector]{}
	for _, s := range cover {
		solution.Columns = append(solution.Columns, framework.Use[Sector]{Block: s.Center, Column: s, Weight: 1})
	}
	return solution
}

func sectorsOf(solution framework.Solution[Sector]) []Sector {
	sectors := make([]Sector, len(solution.Columns))
	for k, use := range solution.Columns {
		sectors[k] = Sector{Center: use.Column.Center, Vertices: use.Column.Vertices}
	}
	return sectors
}
