package sector

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// Model is the extended formulation of sections 2.3.1 and 3.2.3. Row v covers vertex v,
// block j holds the sectors of centre j, and its variable v says whether the sector holds v.
// Under Partition those rows are equations. If MinSectors is above 1, one more row follows them, which counts the sectors.
//
// For [Center] it is one step of a search over distances: every sector costs 1, and the trees end at the distance tried.
type Model struct {
	net       *Network
	objective Objective
	// verify is nil if there is no instance to check covers against.
	verify func([]Sector) error
	// fewFirstColumns says that a large model starts with about as many sectors as a cover has.
	fewFirstColumns bool
	// pricesPairs says that the search may branch on pairs of vertices, as all its oracles support them.
	pricesPairs atomic.Bool

	// whole holds the whole trees that were asked for, and wholeNetwork the network with all of them.
	whole        []atomic.Pointer[Ball]
	wholeNetwork func() *Network
	// balls serves all who ask for a part of a tree. Pricing has balls of its own in horizon, with up to pricedNodes nodes.
	balls       *ballCache
	horizon     atomic.Pointer[horizon]
	pricedNodes int64
	vicinities  vicinities
	// spans is called only under Diameter.
	spans func() *spans
}

const (
	// A model's balls hold up to cachedNodes nodes for any use.
	cachedNodes = 6 << 20
	// bytesPerNode is about the memory that a node of a ball takes, with its index.
	bytesPerNode = 28
)

// maxPricedNodes is the most nodes that a model keeps for pricing. Tests lower it.
var maxPricedNodes int64 = 64 << 20

// NewModel returns the model of a network.
func NewModel(net *Network, objective Objective) *Model {
	n := net.size()
	m := &Model{net: net, objective: objective, whole: make([]atomic.Pointer[Ball], n), balls: newBallCache(n, cachedNodes), pricedNodes: maxPricedNodes}
	if m.isSmall() { // The model holds the whole trees anyway.
		m.balls.capacity = math.MaxInt
	}
	m.spans = sync.OnceValue(func() *spans {
		found, _ := net.measureSpans(context.Background()) // Only the end of a context is an error.
		return found
	})
	m.wholeNetwork = sync.OnceValue(func() *Network {
		if net.geometry == nil {
			return net
		}
		whole := *net
		whole.geometry = nil
		whole.Trees = make([]*Tree, n)
		for center := range n {
			if b := m.wholeBall(center); b != nil {
				whole.Trees[center] = b.Tree
			}
		}
		return &whole
	})
	return m
}

// ModelOf validates an instance and returns its model. Unlike [Compile], it grows no tree before that is needed.
func ModelOf(ctx context.Context, in *Instance, objective Objective) (*Model, error) {
	net, err := outline(ctx, in)
	if err != nil {
		return nil, err
	}
	m := NewModel(net, objective)
	if objective == Diameter { // The model's own measuring could not be stopped.
		found, err := net.measureSpans(ctx)
		if err != nil {
			return nil, err
		}
		m.spans = func() *spans { return found }
	}
	return m, nil
}

// limitMemory keeps the balls to a part of so many bytes.
func (m *Model) limitMemory(bytes int64) {
	m.pricedNodes = min(m.pricedNodes, bytes/4/bytesPerNode)
	m.balls.capacity = int(min(int64(m.balls.capacity), bytes/16/bytesPerNode))
}

// isSmall reports whether the model works with whole trees alone.
func (m *Model) isSmall() bool { return m.net.geometry == nil || m.net.small }

// Network returns the model's network. It grows every tree whole, which takes time and memory in the
// square of the number of vertices. Code for large networks uses [Model.Outline] and [Model.Ball] instead.
func (m *Model) Network() *Network { return m.wholeNetwork() }

// Outline returns the model's network, whose Trees may be nil.
func (m *Model) Outline() *Network { return m.net }

// Size returns the number of vertices.
func (m *Model) Size() int { return len(m.whole) }

// Objective returns the model's objective.
func (m *Model) Objective() Objective { return m.objective }

// Node returns the node of a vertex in a centre's whole tree, or −1 if it has none.
func (m *Model) Node(center, vertex int) int {
	b := m.wholeBall(center)
	if b == nil {
		return -1
	}
	return b.Node(vertex)
}

// Master implements [framework.Model].
func (m *Model) Master() framework.Master {
	n := m.Size()
	row := framework.Row{Sense: framework.AtLeast, RHS: 1}
	if m.net.Partition {
		row.Sense = framework.Exactly
	}
	master := framework.Master{
		Rows:       slices.Repeat([]framework.Row{row}, n),
		Blocks:     make([]framework.Block, n),
		MaxColumns: m.net.MaxSectors, Integral: m.isIntegral(), NonNegative: true, Unit: m.length(1),
	}
	if m.net.Partition {
		master.MaxCost = m.dearestPartition()
	}
	if m.countsSectors() {
		master.Rows = append(master.Rows, framework.Row{Sense: framework.AtLeast, RHS: float64(m.net.MinSectors)})
	}
	for j := range n {
		if m.net.hasTree(j) {
			master.Blocks[j].Max = 1
		}
		if m.net.centerRule(j) == CenterRequired {
			master.Blocks[j].Min = master.Blocks[j].Max
		}
	}
	if m.objective == Center { // the cutoff stands for MaxColumns
		master.MaxColumns, master.Integral, master.Unit = 0, true, 1
	}
	return master
}

// dearestPartition is well above the cost of any partition, or 0 if that is not known. Many instances have no
// partition for want of room, which the Lagrangian bound shows long before the master does.
func (m *Model) dearestPartition() float64 {
	if m.net.geometry == nil {
		return 0
	}
	farthest := m.net.geometry.scale().limit / m.net.divisor
	switch m.objective {
	case Median:
		return 2 * farthest * float64(m.Size()) * m.net.heaviestWeight()
	case Radius:
		return 2 * farthest * float64(m.net.MaxSectors)
	}
	return 0
}

// countsSectors reports whether the master has the row of MinSectors.
func (m *Model) countsSectors() bool { return m.net.MinSectors > 1 }

// isIntegral reports whether every cover costs a whole number of units.
func (m *Model) isIntegral() bool {
	if m.objective == Diameter {
		return m.spans().integral
	}
	return m.net.Integral
}

// length converts a cost from units to the instance's own figures.
func (m *Model) length(units float64) float64 {
	if m.objective == Median {
		return m.net.weightedLength(units, m.net.weightUnit)
	}
	return m.net.Length(units)
}

// Problem implements [framework.Model].
func (m *Model) Problem(request *framework.Request, p *Problem) {
	m.pose(m.wholeBall(request.Block), request, p)
}

// pose writes the problem of a request on a ball. The problem may hold the memory of any other.
func (m *Model) pose(b *Ball, request *framework.Request, p *Problem) {
	t, weight := b.Tree, request.CostWeight
	p.Tree, p.Demand, p.Capacity, p.Cutoff = t, m.net.Demand, m.net.Capacity, request.Cutoff
	p.Minimum = m.net.Minimum
	p.Hasty = request.Hasty
	p.Rough = request.Rough
	p.Profit = slices.Grow(p.Profit[:0], t.Len())[:t.Len()]
	if m.objective == Radius {
		p.Penalty = slices.Grow(p.Penalty[:0], t.Len())[:t.Len()]
	}
	perDistance := 0.0
	if m.objective == Median {
		perDistance = weight
	}
	profit, distance := p.Profit[:len(t.Vertex)], t.Distance[:len(t.Vertex)]
	if weights := m.net.Weight; weights == nil {
		for k, v := range t.Vertex {
			profit[k] = request.Duals[v] - perDistance*distance[k]
		}
	} else {
		for k, v := range t.Vertex {
			profit[k] = request.Duals[v] - perDistance*weights[v]*distance[k]
		}
	}
	for k := range p.Penalty {
		p.Penalty[k] = weight * distance[k]
	}
	if m.objective == Center {
		profit[0] -= weight
	}
	if m.objective == Diameter {
		p.Span, p.SpanWeight = m.Spans(), weight
	}
	if m.countsSectors() {
		profit[0] += request.Duals[m.Size()]
	}

	p.Triples, p.Pairs, p.Forced, p.Forbidden = p.Triples[:0], p.Pairs[:0], p.Forced[:0], p.Forbidden[:0]
	m.priceQuantities(b, request, p)
	for v := range request.Excluded.All() {
		if v >= m.Size() {
			break
		}
		if k := b.Node(v); k >= 0 {
			p.Forbidden = append(p.Forbidden, k)
		}
	}
	for _, limit := range request.Limits {
		switch k := b.Node(limit.Variable); {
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
	rows := members
	if m.countsSectors() {
		rows.Index = append(slices.Clip(s.Vertices), m.Size())
	}
	return framework.Description{Cost: cost, Rows: rows, Variables: members}, nil
}

func (m *Model) cost(block int, s Sector) (float64, error) {
	if _, held := slices.BinarySearch(s.Vertices, block); s.Center != block || !held || !m.net.hasTree(block) {
		return 0, fmt.Errorf("it must have and hold the centre %d", block)
	}
	for i, v := range s.Vertices {
		if i > 0 && v <= s.Vertices[i-1] {
			return 0, errors.New("its vertices do not ascend")
		}
		if v < 0 || v >= m.Size() {
			return 0, fmt.Errorf("vertex %d is not in the centre's tree", v)
		}
	}
	t := m.ballHolding(block, s.Vertices...)
	sum, radius := 0.0, s.padded
	for _, v := range s.Vertices {
		k := t.Node(v)
		if k < 0 {
			return 0, fmt.Errorf("vertex %d is not in the centre's tree", v)
		}
		if parent := t.Parent[k]; parent > 0 {
			if _, held := slices.BinarySearch(s.Vertices, int(t.Vertex[parent])); !held {
				return 0, fmt.Errorf("it holds vertex %d without its parent %d", v, t.Vertex[parent])
			}
		}
		sum += m.net.weight(v) * t.Distance[k]
		if t.Distance[k] > radius {
			radius = t.Distance[k]
		}
	}
	switch {
	case !m.net.Fits(s.Vertices):
		return 0, errors.New("it exceeds a capacity")
	case !m.net.Suffices(s.Vertices):
		return 0, errors.New("it falls short of a minimum")
	case m.objective == Diameter:
		return diameterOf(m.Spans(), s.Vertices)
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
