package compact

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/sectorkit/sectormip"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

// maxPairs limits the variables x(i, j), for each of which HiGHS needs kilobytes.
const maxPairs = 2_000_000

// formulation is a choice of model for an instance.
type formulation struct {
	net       *sector.Network
	objective sector.Objective
	weak      bool
}

// formulate checks and compiles an instance. Its error is ctx's, or wraps sector.ErrInstance.
func formulate(ctx context.Context, in *sector.Instance, objective sector.Objective, weak bool) (formulation, error) {
	var names []string
	for _, known := range sector.Objectives() {
		names = append(names, string(known))
	}
	if !slices.Contains(names, string(objective)) {
		return formulation{}, fmt.Errorf("%w: %w", sector.ErrInstance, suggest.Unknown("objective", string(objective), names))
	}
	if vertices := len(in.Vertices); vertices > sector.MaxVertices {
		return formulation{}, fmt.Errorf("%w: it has %d vertices, and the limit of a compact model is %d; use branch-and-price",
			sector.ErrInstance, vertices, sector.MaxVertices)
	}
	net, err := sector.Compile(ctx, in)
	if err != nil && err == ctx.Err() { //nolint:errorlint // Compile returns it as it is
		return formulation{}, err
	} else if err != nil {
		return formulation{}, fmt.Errorf("%w: %w", sector.ErrInstance, err)
	}
	f := formulation{net: net, objective: objective, weak: weak}
	if pairs := f.pairs(); pairs > maxPairs {
		return formulation{}, fmt.Errorf("%w: its compact model would pair vertices and centres in %d variables, and the limit is %d; use branch-and-price",
			sector.ErrInstance, pairs, maxPairs)
	}
	return f, nil
}

// trees yields those of the vertices that can be centres.
func (f formulation) trees(yield func(*sector.Tree) bool) {
	for _, t := range f.net.Trees {
		if t != nil && !yield(t) {
			return
		}
	}
}

func (f formulation) pairs() (count int) {
	for t := range f.trees {
		count += t.Len()
	}
	return count
}

// model is the MIP of a formulation.
type model struct {
	sectormip.Builder
	blocks []sectormip.Block
}

// build states the model, with every distance cut down to the ceiling and then
// converted by length. It names rows and columns if it is given labels, and fails only when ctx ends.
func (f formulation) build(ctx context.Context, ceiling float64, length func(units float64) float64, labels []string) (*model, error) {
	m := &model{Builder: sectormip.Builder{Labels: labels}}
	var largest int
	if f.objective == sector.Center {
		largest = m.addRadius("z")
	}
	var centers []int
	servers := make([][]int, len(f.net.Trees))
	for t := range f.trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		block := m.AddBlock(t, f.net.Demand, f.net.Capacity)
		m.blocks, centers = append(m.blocks, block), append(centers, block.First)
		distances := make([]float64, t.Len())
		for k, v := range t.Vertex {
			servers[v] = append(servers[v], block.First+k)
			distances[k] = min(t.Distance[k], ceiling)
		}
		switch {
		case f.objective == sector.Median:
			for k, distance := range distances {
				m.Columns[block.First+k].Cost = length(distance)
			}
		case f.objective == sector.Center:
			m.bindRadius(largest, block, distances, length)
		case f.weak:
			m.bindRadius(m.addRadius(m.Name("r", 0, t.Center())), block, distances, length)
		default:
			m.AddSteps(block, distances, length)
		}
	}
	m.Constraint("sectors", sectormip.AtMost(lp.Vector{Index: centers}, float64(f.net.MaxSectors))) // (2.1)
	for v, columns := range servers {
		m.Constraint(m.Name("cover", 0, v), lp.Row{Lower: 1, Upper: math.Inf(1), Entries: lp.Vector{Index: columns}}) // (2.2)
	}
	return m, nil
}

func (m *model) addRadius(name string) int {
	return m.Variable(name, lp.Column{Cost: 1, Upper: math.Inf(1)}, false)
}

// bindRadius keeps a continuous variable above every distance that a block serves (3.5).
func (m *model) bindRadius(radius int, block sectormip.Block, distances []float64, length func(float64) float64) {
	for k, distance := range distances {
		if distance > 0 {
			entries := lp.Vector{Index: []int{block.First + k, radius}, Value: []float64{length(distance), -1}}
			m.Constraint(m.Name("reach", 0, int(block.Tree.Vertex[k]), block.Tree.Center()), sectormip.AtMost(entries, 0))
		}
	}
}

// beyond returns the columns x(i, j) whose true distance exceeds a limit.
func (m *model) beyond(limit float64) []int {
	var columns []int
	for _, block := range m.blocks {
		for k, distance := range block.Tree.Distance {
			if distance > limit {
				columns = append(columns, block.First+k)
			}
		}
	}
	return columns
}
