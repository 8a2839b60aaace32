package compact

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/sectorkit/sectormip"
	"github.com/branchprice/bp/sector"
)

// pair is a node of a block: one variable x(i, j), in every build of a model.
type pair struct{ block, node int }

// offer checks a solution of the model exactly, and keeps it if it is the best
// cover. If it passed only within HiGHS's tolerance, offer refuses it, and notes a cut.
func (r *run) offer(m *model, values []float64) (accepted bool, err error) {
	var sectors []sector.Sector
	var costly []pair
	fits := true
	for b, block := range m.blocks {
		nodes := block.Chosen(values)
		if len(nodes) == 0 {
			continue
		}
		s := block.Tree.Sector(nodes)
		if !r.net.Fits(s.Vertices) {
			fits = false
			r.noteOverload(s.Vertices)
		}
		if !r.net.Suffices(s.Vertices) {
			fits = false
			r.shortfalls = append(r.shortfalls, s.Vertices)
		}
		sectors = append(sectors, s)
		for _, k := range r.costlyNodes(m.charges[b], nodes) {
			costly = append(costly, pair{b, k})
		}
	}
	if !fits {
		return false, nil
	}
	cover, err := r.verifier.Verify(r.objective, sectors)
	switch {
	case err != nil:
		return false, fmt.Errorf("HiGHS returned a solution that is no cover: %w", err)
	case cover.Cost > r.cutoff:
		r.tooDear = append(r.tooDear, costly)
		return false, nil
	case r.cover == nil || cover.Cost < r.cover.Cost:
		r.cover = cover
		r.reportCover()
	}
	return true, nil
}

// noteOverload keeps a part of the vertices that exceeds a capacity, and needs every member to do so.
func (r *run) noteOverload(vertices []int) {
	vertices = r.net.MinimalOverload(vertices)
	if !slices.ContainsFunc(r.overloads, func(known []int) bool { return slices.Equal(known, vertices) }) {
		r.overloads = append(r.overloads, vertices)
	}
}

// costlyNodes returns those of a sector's nodes that make up its cost, given the charges of its block.
func (f formulation) costlyNodes(charges []sectormip.Charge, nodes []int) (costly []int) {
	holds := func(k int) bool {
		_, held := slices.BinarySearch(nodes, k)
		return held
	}
	paid := slices.DeleteFunc(slices.Clone(charges), func(c sectormip.Charge) bool { return c.Amount == 0 || !holds(c.Node) || !holds(c.Other) })
	largest := 0.0
	for _, charge := range paid {
		largest = max(largest, charge.Amount)
	}
	for _, charge := range paid {
		// Distances that tie as floats may still differ, so all that tie are kept.
		if f.objective == sector.Median || charge.Amount >= largest*(1-1e-12) {
			costly = append(costly, charge.Node, charge.Other)
		}
	}
	slices.Sort(costly)
	return slices.Compact(costly)
}

// addCuts excludes every solution that was refused, and others with the same fault.
func (r *run) addCuts(m *model) {
	for _, vertices := range r.overloads {
		for _, block := range m.blocks {
			var columns []int
			for k, v := range block.Tree.Vertex {
				if _, held := slices.BinarySearch(vertices, int(v)); held {
					columns = append(columns, block.First+k)
				}
			}
			if len(columns) == len(vertices) {
				m.Rows = append(m.Rows, sectormip.NotAll(columns))
			}
		}
	}
	for _, vertices := range r.shortfalls {
		for _, block := range m.blocks {
			if slices.Contains(vertices, block.Tree.Center()) {
				m.Rows = append(m.Rows, block.MoreThan(vertices))
			}
		}
	}
	for _, pairs := range r.tooDear {
		var columns []int
		for _, p := range pairs {
			columns = append(columns, m.blocks[p.block].First+p.node)
		}
		m.Rows = append(m.Rows, sectormip.NotAll(columns))
	}
}

// isWhole reports whether every x(i, j) is 0 or 1.
func (m *model) isWhole(values []float64) bool {
	for _, block := range m.blocks {
		for _, x := range values[block.First : block.First+block.Tree.Len()] {
			if math.Abs(x-math.Round(x)) > sectormip.Tolerance {
				return false
			}
		}
	}
	return true
}
