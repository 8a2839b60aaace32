package cases

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

// These checks hold a file to what sector.Problem promises an oracle.

func (r *resources) check() error {
	if len(r.Demand) != len(r.Capacity) || len(r.Capacity) > sector.MaxResources {
		return fmt.Errorf("resources: expected as many lists of demands as capacities, at most %d, but found %d and %d",
			sector.MaxResources, len(r.Demand), len(r.Capacity))
	}
	for i, demands := range r.Demand {
		if r.Capacity[i] < 0 {
			return fmt.Errorf("resources: capacity[%d] is negative", i)
		}
		room := int64(math.MaxInt64)
		for v, demand := range demands {
			if demand < 0 || demand > room {
				return fmt.Errorf("resources: demand[%d][%d] is negative, or makes the sum too large", i, v)
			}
			room -= demand
		}
	}
	return nil
}

func (t *tree) build(r *resources) (*sector.Tree, error) {
	n := len(t.Vertex)
	if n == 0 || len(t.Parent) != n || len(t.Distance) != n {
		return nil, errors.New("vertex, parent and distance must be lists of one length, and not empty")
	}
	vertices := instancefile.MaxVertices
	for _, demands := range r.Demand {
		vertices = min(vertices, len(demands))
	}
	seen := make([]bool, vertices)
	for k, v := range t.Vertex {
		if v < 0 || int(v) >= vertices || seen[v] {
			return nil, fmt.Errorf("vertex[%d] is out of range, or repeated", k)
		}
		seen[v] = true
	}
	if t.Parent[0] != -1 || t.Distance[0] != 0 {
		return nil, errors.New("the centre's parent must be -1, and its distance 0")
	}
	end := slices.Repeat([]int32{int32(n)}, n)
	for k := int32(1); int(k) < n; k++ {
		ancestor := k - 1
		for ; ancestor > 0 && ancestor != t.Parent[k]; ancestor = t.Parent[ancestor] {
			end[ancestor] = k
		}
		if ancestor != t.Parent[k] {
			return nil, fmt.Errorf("parent[%d] breaks the depth-first order", k)
		}
		if t.Distance[k] < t.Distance[ancestor] {
			return nil, fmt.Errorf("distance[%d] is less than its parent's", k)
		}
	}
	return &sector.Tree{Vertex: t.Vertex, Parent: t.Parent, End: end, Distance: t.Distance}, nil
}

func (t triple) fits(in *sector.Tree) bool {
	for i, k := range t.Nodes {
		if k < -1 || int(k) >= in.Len() || k >= 0 && slices.Contains(t.Nodes[:i], k) {
			return false
		}
	}
	return len(t.Nodes) == 3 && t.Penalty > 0
}

func (p pair) fits(in *sector.Tree) bool {
	return len(p.Nodes) == 2 && min(p.Nodes[0], p.Nodes[1]) >= 0 && triple{append(slices.Clip(p.Nodes), -1), p.Penalty}.fits(in)
}

// largest keeps the products of a problem's values with its demands finite.
const largest = 1e150

func (s spans) build() ([][]float64, error) {
	for u, row := range s {
		if len(row) != u || slices.ContainsFunc(row, func(span float64) bool { return span < 0 && span != noSpan || span > largest }) {
			return nil, fmt.Errorf("spans[%d] must have %[1]d numbers, each from 0 to %g or else %d", u, largest, noSpan)
		}
	}
	matrix := make([][]float64, len(s))
	for u, row := range s {
		matrix[u] = make([]float64, len(s))
		for v, span := range row {
			if span == noSpan {
				span = math.Inf(1)
			}
			matrix[u][v], matrix[v][u] = span, span
		}
	}
	return matrix, nil
}

func checkProblem(p *sector.Problem) error {
	n := p.Tree.Len()
	outside := func(k int) bool { return k < 0 || k >= n }
	switch {
	case len(p.Profit) != n || len(p.Penalty) != n && len(p.Penalty) != 0:
		return fmt.Errorf("it has %d profits and %d penalties for %d nodes", len(p.Profit), len(p.Penalty), n)
	case slices.ContainsFunc(p.Forced, outside) || slices.ContainsFunc(p.Forbidden, outside):
		return fmt.Errorf("a forced or forbidden node is none of the tree's %d", n)
	case len(p.Minimum) != 0 && len(p.Minimum) != len(p.Capacity) || slices.ContainsFunc(p.Minimum, func(m int64) bool { return m < 0 }):
		return fmt.Errorf("it needs a minimum of 0 or more for each of %d resources, or none at all", len(p.Capacity))
	case p.Span != nil && (len(p.Penalty) > 0 || p.SpanWeight < 0 || p.SpanWeight > largest || int(slices.Max(p.Tree.Vertex)) >= len(p.Span)):
		return errors.New("its span_weight must be at least 0, and needs the spans of all its vertices and no penalty")
	case magnitude.Of(p) > largest:
		return errors.New("its profits or penalties are too large")
	}
	byDistance, distance := make([]int, len(p.Penalty)), p.Tree.Distance
	for k := range byDistance {
		byDistance[k] = k
	}
	slices.SortFunc(byDistance, func(a, b int) int { return cmp.Compare(distance[a], distance[b]) })
	for i := 1; i < len(byDistance); i++ {
		near, far := byDistance[i-1], byDistance[i]
		if p.Penalty[far] < p.Penalty[near] || distance[far] == distance[near] && p.Penalty[far] != p.Penalty[near] {
			return fmt.Errorf("penalty[%d] and penalty[%d] do not follow their distances", near, far)
		}
	}
	return nil
}
