package sector

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/branchprice/bp/framework"
)

// TripleRequirement is what an oracle must support, as a [framework.Capable], to be given a Problem with Triples.
const TripleRequirement = "triples"

// tripleFamily counts each sector once if it holds one or two of three vertices, and twice if it holds all.
const tripleFamily = "triple"

// subsetRowFamily counts the sectors that hold two or more of three vertices, of which a partition has at most one (Jepsen et al., 2008).
// Given a partition's equations, that cut is the same as the covering one, but few columns have an entry in its row.
const subsetRowFamily = "subset-row"

type triple [3]int

// A triple's quantity holds the low 16 bits of the first two vertices in I. J holds the third vertex, and above it their other 4 bits.
func tripleOf(q framework.Quantity) triple {
	return triple{q.I>>16&0xffff | q.J>>24<<16, q.I&0xffff | q.J>>20&0xf<<16, q.J & 0xfffff}
}

func (t triple) quantity() framework.Quantity {
	return framework.Quantity{Family: tripleFamily, I: t[0]&0xffff<<16 | t[1]&0xffff, J: t[0]>>16<<24 | t[1]>>16<<20 | t[2]}
}

// cut returns the packing cut for a partition, and else the covering cut.
func (t triple) cut(partition bool) framework.Decision {
	q := t.quantity()
	if partition {
		q.Family = subsetRowFamily
		return framework.Decision{Quantity: q, Sense: framework.AtMost, Bound: 1}
	}
	return framework.Decision{Quantity: q, Sense: framework.AtLeast, Bound: 2}
}

// priceTriple pays a reward to each of the vertices, and charges a penalty once to a sector with two or more.
func priceTriple(b *Ball, t triple, reward, penalty float64, p *Problem) {
	entry, count := Triple{Nodes: [3]int32{-1, -1, -1}, Penalty: penalty}, 0
	for _, v := range t {
		if k := b.Node(v); k >= 0 {
			p.Profit[k] += reward
			entry.Nodes[count], count = int32(k), count+1
		}
	}
	if count > 1 {
		p.Triples = append(p.Triples, entry)
	}
}

// TripleCuts separates the covering cuts on three vertices: a sector that holds two counts no more than one that
// holds a single vertex, and it takes a count of two to cover all three. The most violated are taken, few for each vertex.
// Under Partition they take their packing form, the subset-row cuts.
func TripleCuts() framework.Component[Separator] {
	defaults := tripleCuts{Active: 0.5, Size: 110, Violation: 0.1, Gain: 0.03}
	return framework.DefineWith("triples", "covering cuts on three vertices", defaults, func(t tripleCuts) (Separator, error) {
		if t.Active <= 0 || t.Violation <= 0 || t.Gain < 0 {
			return nil, fmt.Errorf("active and violation must be above 0, and gain at least 0")
		}
		return t, nil
	}).In(framework.Recommended)
}

// cutsPerVertex spreads the cuts of a round over the network.
const cutsPerVertex = 2

type tripleCuts struct {
	Active    float64 `param:"active" help:"the most cuts in a master, for each vertex"`
	Size      int     `param:"size" help:"the mean size of a sector above which there are no cuts, as pricing them would cost more than they gain"`
	Violation float64 `param:"violation" help:"the least violation of a cut"`
	Gain      float64 `param:"gain" help:"the share of its gap that a node's last round must have closed, to have another"`
}

func (tripleCuts) Requirement() string { return TripleRequirement }

func (t tripleCuts) Separate(_ context.Context, model framework.Model[Problem, Sector], solution framework.Solution[Sector], state framework.CutState) ([]framework.Decision, error) {
	if len(solution.Statics) > 0 {
		return nil, nil // they could cover a vertex in place of a sector
	}
	rows, size, count := model.Master().Rows, 0.0, 0.0
	most := max(1, int(t.Active*float64(len(rows))))
	wanted := min((most+1)/2, most-state.Active)
	if 8*wanted <= most || state.Round > 0 && !(state.Gain >= t.Gain*state.Room) {
		return nil, nil
	}
	for _, use := range solution.Columns {
		size, count = size+use.Weight*float64(len(use.Column.Vertices)), count+use.Weight
	}
	if m, ok := model.(interface{ Objective() Objective }); ok && m.Objective() == Radius {
		size *= 10 // Each radius is a search of its own, and the cuts gain less.
	}
	if m, ok := model.(interface{ Objective() Objective }); ok && m.Objective() == Diameter {
		size *= 30 // Each diameter is several searches.
	}
	if m, ok := model.(interface{ Outline() *Network }); ok && len(m.Outline().Capacity) == 0 {
		size *= 5 // Without capacities a node is so cheap that branching gains more.
	}
	if size > float64(t.Size)*count {
		return nil, nil
	}
	var cuts []framework.Decision
	uses := make([]int, len(rows))
	for _, v := range violatedTriples(solution, len(rows), t.Violation) {
		covered := !slices.ContainsFunc(v.triple[:], func(vertex int) bool { return rows[vertex].RHS < 1 })
		if covered && len(cuts) < wanted && max(uses[v.triple[0]], uses[v.triple[1]], uses[v.triple[2]]) < cutsPerVertex {
			mayOverlap := slices.ContainsFunc(v.triple[:], func(vertex int) bool { return rows[vertex].Sense != framework.Exactly || rows[vertex].RHS != 1 })
			cuts = append(cuts, v.cut(!mayOverlap))
			for _, vertex := range v.triple {
				uses[vertex]++
			}
		}
	}
	return cuts, nil
}

type violated struct {
	triple
	by float64
}

// violatedTriples lists them from the most violated down. The left side of a cut is the
// cover of its vertices, less the weight of each pair, plus twice that of all three together.
func violatedTriples(solution framework.Solution[Sector], n int, least float64) (found []violated) {
	cover, holders := make([]float64, n), make([][]framework.Use[Sector], n)
	for _, use := range solution.Columns {
		for _, v := range use.Column.Vertices {
			cover[v], holders[v] = cover[v]+use.Weight, append(holders[v], use)
		}
	}
	type partner struct {
		vertex int
		weight float64
	}
	partners, with := make([][]partner, n), make([]float64, n)
	for a := range n {
		for _, use := range holders[a] {
			for _, b := range use.Column.Vertices {
				with[b] += use.Weight
			}
		}
		for _, use := range holders[a] {
			for _, b := range use.Column.Vertices {
				if b > a && with[b] > least && with[b] < 1-least { // each pair of a violated triple is that fractional
					partners[a] = append(partners[a], partner{b, with[b]})
				}
				with[b] = 0
			}
		}
		slices.SortFunc(partners[a], func(x, y partner) int { return x.vertex - y.vertex })
	}
	all := make([]float64, n)
	for a := range n {
		for _, c := range partners[a] {
			with[c.vertex] = c.weight
		}
		for _, b := range partners[a] {
			for _, use := range holders[a] {
				if use.Column.holds(b.vertex) {
					for _, c := range use.Column.Vertices {
						all[c] += use.Weight
					}
				}
			}
			for _, c := range partners[b.vertex] {
				left := cover[a] + cover[b.vertex] + cover[c.vertex] - b.weight - c.weight - with[c.vertex] + 2*all[c.vertex]
				if with[c.vertex] > 0 && 2-left > least {
					found = append(found, violated{triple{a, b.vertex, c.vertex}, 2 - left})
				}
			}
			forget(all, holders[a])
		}
		forget(with, holders[a])
	}
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.by, a.by) })
	return found
}

// forget sets the weights of the vertices of some sectors to 0.
func forget(weights []float64, uses []framework.Use[Sector]) {
	for _, use := range uses {
		for _, v := range use.Column.Vertices {
			weights[v] = 0
		}
	}
}
