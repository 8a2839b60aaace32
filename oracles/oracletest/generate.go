package oracletest

import (
	"math"
	"math/rand/v2"

	"github.com/branchprice/bp/sector"
)

// Generate returns the pricing problems of a random instance of the given number of vertices (at least one):
// some rounds, each with a problem for each of a few centres. As in a search, a centre keeps its Tree,
// Demand and Capacity from round to round.
//
// The seeds cover stars, paths and trees between them; none to four resources; zero and huge demands;
// ties; profits of the order of 1e-4 to 1e9; penalties of any sign, or none; forced and forbidden nodes; and cutoffs.
func Generate(seed uint64, vertices int) [][]*sector.Problem {
	g := generator{rand.New(rand.NewPCG(seed, 0x5ec7))}
	vertices = max(vertices, 1)
	demand, capacity := g.resources(vertices)
	var trees []*sector.Tree
	for _, center := range g.Perm(vertices)[:min(vertices, 1+g.IntN(4))] {
		trees = append(trees, g.tree(center, vertices))
	}
	unit := pick(g, 1e-4, 1, 1, 1e3, 1e8)
	rounds := make([][]*sector.Problem, 2+g.IntN(5))
	for i := range rounds {
		for _, tree := range trees {
			p := &sector.Problem{Tree: tree, Demand: demand, Capacity: capacity}
			g.setProfits(p, unit)
			g.setPenalties(p, unit)
			p.Forced, p.Forbidden = g.someNodes(tree), g.someNodes(tree)
			p.Cutoff = unit * pick(g, math.Inf(-1), 0, float64(g.IntN(40)-10))
			rounds[i] = append(rounds[i], p)
		}
	}
	return rounds
}

type generator struct{ *rand.Rand }

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) resources(vertices int) (demand [][]int64, capacity []int64) {
	for range pick(g, 0, 1, 1, 2, 2, 2, 3, 4) {
		// Huge demands differ in digits that a float64 drops.
		huge := math.MaxInt64 / int64(8*vertices)
		largest, zeros := pick(g, 1, 3, 20, 1000, huge), pick(g, 0, 0, 0.3, 0.8)
		spread := pick(g, largest, min(largest, 3))
		row, share := make([]int64, vertices), 0.2+0.6*g.Float64()
		var some, all int64
		for v := range row {
			if g.Float64() >= zeros {
				row[v] = pick(g, largest, largest, largest, spread) - g.Int64N(spread)
			}
			all += row[v]
			if g.Float64() < share {
				some += row[v]
			}
		}
		limit := pick(g, some, max(some-1, 0), int64(share*float64(all)))
		if g.IntN(12) == 0 {
			limit = pick(g, 0, all, math.MaxInt64)
		}
		demand, capacity = append(demand, row), append(capacity, limit)
	}
	return demand, capacity
}

func (g generator) tree(center, vertices int) *sector.Tree {
	t := &sector.Tree{Vertex: []int32{int32(center)}, Parent: []int32{-1}, Distance: []float64{0}}
	climb := pick(g, 0, 0.2, 0.5, 0.5, 0.8, 1) // 0 makes a path, and 1 a star.
	longest, unreachable := pick(g, 1, 3, 10), pick(g, 0, 0, 0.2)
	for _, v := range g.Perm(vertices) {
		if v == center || g.Float64() < unreachable {
			continue
		}
		parent := int32(t.Len() - 1)
		for parent > 0 && g.Float64() < climb {
			parent = t.Parent[parent]
		}
		t.Vertex, t.Parent = append(t.Vertex, int32(v)), append(t.Parent, parent)
		t.Distance = append(t.Distance, t.Distance[parent]+float64(g.IntN(longest+1)))
	}
	setEnds(t)
	return t
}

func setEnds(t *sector.Tree) {
	t.End = make([]int32, t.Len())
	for k := t.Len() - 1; k >= 0; k-- {
		t.End[k] = max(t.End[k], int32(k+1))
		if k > 0 {
			t.End[t.Parent[k]] = max(t.End[t.Parent[k]], t.End[k])
		}
	}
}

func (g generator) setProfits(p *sector.Problem, unit float64) {
	// A profit that follows the first demand makes the bounds of a knapsack weak.
	followsDemand := func(k int) float64 {
		if len(p.Capacity) == 0 {
			return 1
		}
		return min(10, 20*float64(p.Demand[0][p.Tree.Vertex[k]])/max(float64(p.Capacity[0]), 1)) + g.Float64()
	}
	draw := pick(g,
		func(int) float64 { return float64(g.IntN(5) - 1) },
		func(int) float64 { return float64(g.IntN(16) - 5) },
		func(int) float64 { return 14*g.Float64() - 4 },
		func(int) float64 { return 10 * g.Float64() },
		func(int) float64 { return 1 + 1e-6*g.Float64() },
		func(k int) float64 { return 12*g.Float64() - p.Tree.Distance[k] },
		followsDemand)
	for k := range p.Tree.Len() {
		p.Profit = append(p.Profit, unit*draw(k))
	}
}

func (g generator) setPenalties(p *sector.Problem, unit float64) {
	if g.IntN(5) < 2 {
		return
	}
	offset, slope := pick(g, 0, 0, -20, 5.0), pick(g, 0, 1, 1, 2*g.Float64())
	stepAt, step := float64(g.IntN(8)), pick(g, 0, 0, 4.0)
	for _, distance := range p.Tree.Distance {
		penalty := offset + slope*distance
		if distance > stepAt {
			penalty += step
		}
		p.Penalty = append(p.Penalty, unit*penalty)
	}
}

// someNodes returns a few nodes, in any order and maybe repeated; most often none.
func (g generator) someNodes(t *sector.Tree) []int {
	var nodes []int
	for range pick(g, 0, 0, 0, 0, 1, 1, 3) {
		nodes = append(nodes, g.IntN(t.Len()))
	}
	return nodes
}

// addTriples charges for a few sets of two or three nodes, some as much as several nodes earn.
func (g generator) addTriples(p *sector.Problem) {
	for count := pick(g, 0, 1, 3, 8); count > 0 && p.Tree.Len() > 1; count-- {
		triple := sector.Triple{Nodes: [3]int32{-1, -1, -1}}
		nodes, places := g.Perm(p.Tree.Len()), g.Perm(3)
		for i, k := range nodes[:min(len(nodes), pick(g, 2, 3, 3))] {
			triple.Nodes[places[i]] = int32(k)
		}
		triple.Penalty = math.Abs(p.Profit[nodes[0]]) * pick(g, 1, 1, 3, g.Float64())
		if triple.Penalty > 0 {
			p.Triples = append(p.Triples, triple)
		}
	}
}

// addMinimums gives the problems of one instance their minimums: none, a loose one, or one at or near the capacity.
func (g generator) addMinimums(problems []*sector.Problem) {
	var minimums []int64
	for r, capacity := range problems[0].Capacity {
		var some int64
		for _, demand := range problems[0].Demand[r] {
			if g.IntN(2) == 0 && demand <= capacity-some {
				some += demand
			}
		}
		minimums = append(minimums, pick(g, 0, 1, some, some, some/2, some+1, capacity/10*9, capacity))
	}
	for _, p := range problems {
		p.Minimum = minimums
	}
}

// addSpans gives the problems of one instance spans in place of their penalties. No span is less than a distance in a tree.
func (g generator) addSpans(problems []*sector.Problem, vertices int) {
	spans, apart := make([][]float64, vertices), pick(g, 0, 0, 0.1)
	for u := range spans {
		spans[u] = make([]float64, vertices)
		for v := range u {
			spans[u][v] = float64(g.IntN(20))
			if g.Float64() < apart {
				spans[u][v] = math.Inf(1)
			}
			spans[v][u] = spans[u][v]
		}
	}
	for _, p := range problems {
		center := p.Tree.Center()
		for k, v := range p.Tree.Vertex {
			spans[center][v] = max(spans[center][v], p.Tree.Distance[k])
			spans[v][center] = spans[center][v]
		}
		p.Penalty, p.Span, p.SpanWeight = nil, spans, math.Abs(p.Profit[0])*pick(g, 0, 0.1, 0.3, 1)
	}
}

// addPairs charges for parting a few pairs of nodes.
func (g generator) addPairs(p *sector.Problem) {
	for count := pick(g, 1, 2, 6); count > 0 && p.Tree.Len() > 1; count-- {
		nodes := g.Perm(p.Tree.Len())
		if penalty := math.Abs(p.Profit[nodes[0]]) * pick(g, 1, 3, g.Float64()); penalty > 0 {
			p.Pairs = append(p.Pairs, sector.Pair{Nodes: [2]int32{int32(nodes[0]), int32(nodes[1])}, Penalty: penalty})
		}
	}
}
