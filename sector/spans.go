package sector

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// spans holds what the objective Diameter is made of.
type spans struct {
	// between is as [Model.Spans] returns it.
	between [][]float64
	// integral says that the diameters of any cover add up to a whole number below 2^53.
	integral bool
}

// Spans returns, for each two vertices, the longer of their two distances through the whole network, in the network's Unit.
// It is +Inf if one cannot reach the other. The largest span of its members is a sector's cost under [Diameter].
// The first call takes time and memory in the square of the number of vertices. The result must not be changed.
func (m *Model) Spans() [][]float64 { return m.spans().between }

// measureSpans searches from every vertex, without regard to any capacity or rule.
// A network that was not compiled has only the distances in its Trees.
func (n *Network) measureSpans(ctx context.Context) (*spans, error) {
	size := n.size()
	treeOf, whole := func(v int) *Tree { return n.Trees[v] }, true
	if n.in != nil {
		in := *n.in
		in.MaxRadius = nil
		g, err := newGeometry(ctx, &in, &Network{vertices: size})
		if err != nil {
			return nil, err
		}
		g = g.clone()
		treeOf = func(v int) *Tree {
			if whole && !g.scale().whole {
				_, whole = g.distances(v, nil)
			}
			t, _ := g.ball(v, math.Inf(1), 0)
			n.divide(t)
			return t
		}
	}
	s, largest := &spans{between: make([][]float64, size)}, 0.0
	for u := range size {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := slices.Repeat([]float64{math.Inf(1)}, size)
		row[u] = 0
		if t := treeOf(u); t != nil {
			for k, v := range t.Vertex {
				row[v] = t.Distance[k]
				whole = whole && row[v] == math.Trunc(row[v])
				largest = max(largest, row[v])
			}
		}
		for v := range u {
			row[v] = max(row[v], s.between[v][u])
			s.between[v][u] = row[v]
		}
		s.between[u] = row
	}
	s.integral = n.Integral && whole && largest*max(1, n.divisor)*float64(n.MaxSectors) < exactFloats
	return s, nil
}

// diameterOf returns the largest span of two vertices, or an error if one cannot reach another.
func diameterOf(spans [][]float64, vertices []int) (diameter float64, _ error) {
	for i, u := range vertices {
		row := spans[u]
		for _, v := range vertices[:i] {
			if row[v] <= diameter {
				continue
			}
			diameter = row[v]
			if math.IsInf(diameter, 1) {
				return 0, fmt.Errorf("one of its vertices %d and %d cannot reach the other", v, u)
			}
		}
	}
	return diameter, nil
}
