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
	costs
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
	if terms := f.terms(); terms > maxPairs {
		return formulation{}, fmt.Errorf("%w: its compact model of the diameter would weigh %d pairs of members, and the limit is %d; use branch-and-price",
			sector.ErrInstance, terms, maxPairs)
	}
	f.costs = costsOf(net, objective)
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

// terms counts what a model grows with: the pairs, or under Diameter each two members of a tree.
func (f formulation) terms() (count int) {
	if f.objective != sector.Diameter {
		return f.pairs()
	}
	for t := range f.trees {
		count += t.Len() * (t.Len() + 1) / 2
	}
	return count
}

// model is the MIP of a formulation.
type model struct {
	sectormip.Builder
	blocks []sectormip.Block
	// charges holds those of each block, with their true amounts.
	charges [][]sectormip.Charge
}

// build states the model, with every charge cut down to the ceiling and then
// converted by length. It names rows and columns if it is given labels, and fails only when ctx ends.
func (f formulation) build(ctx context.Context, ceiling float64, length func(units float64) float64, labels []string) (*model, error) {
	m := &model{Builder: sectormip.Builder{Labels: labels}}
	var largest int
	if f.objective == sector.Center {
		largest = m.addRadius("z")
	}
	for t := range f.trees {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		block := m.AddBlock(t, f.net.Demand, f.net.Capacity)
		m.AddMinimums(block, f.net.Demand, f.net.Minimum)
		charges := m.KeepPossible(block, f.chargesOf(t))
		m.blocks = append(m.blocks, block)
		m.charges = append(m.charges, slices.Clone(charges))
		for c := range charges {
			charges[c].Amount = min(charges[c].Amount, ceiling)
		}
		switch {
		case f.objective == sector.Median:
			for _, charge := range charges {
				m.Columns[block.First+charge.Node].Cost = length(charge.Amount)
			}
		case f.objective == sector.Center:
			m.BindLargest(largest, block, charges, length)
		case f.weak:
			m.BindLargest(m.addRadius(m.Name("r", 0, t.Center())), block, charges, length)
		default:
			m.AddChargeSteps(block, charges, length)
		}
	}
	f.linkBlocks(m)
	return m, nil
}

func (m *model) addRadius(name string) int {
	return m.Variable(name, lp.Column{Cost: 1, Upper: math.Inf(1)}, false)
}

// linkBlocks adds the rows that are about a whole cover.
func (f formulation) linkBlocks(m *model) {
	var centers []int
	servers, own := make([][]int, len(f.net.Trees)), make([][]int, len(f.net.Trees))
	for _, block := range m.blocks {
		centers = append(centers, block.First)
		own[block.Tree.Center()] = []int{block.First}
		for k, v := range block.Tree.Vertex {
			servers[v] = append(servers[v], block.First+k)
		}
	}
	m.Constraint("sectors", sectormip.AtMost(lp.Vector{Index: centers}, float64(f.net.MaxSectors))) // (2.1)
	if f.net.MinSectors > 0 {
		m.Constraint("min_sectors", atLeast(centers, f.net.MinSectors))
	}
	for v, columns := range servers {
		row := atLeast(columns, 1) // (2.2)
		if f.net.Partition {
			row.Upper = 1
		}
		m.Constraint(m.Name("cover", 0, v), row)
	}
	for v, rule := range f.net.Center {
		if rule == sector.CenterRequired {
			m.Constraint(m.Name("required", 0, v), atLeast(own[v], 1))
		}
	}
}

// atLeast returns the row that sets so many of some 0/1 columns.
func atLeast(columns []int, count int) lp.Row {
	return lp.Row{Lower: float64(count), Upper: math.Inf(1), Entries: lp.Vector{Index: columns}}
}

// beyond returns the indicators of the charges whose true amount exceeds a limit.
func (m *model) beyond(limit float64) (indicators []lp.Vector) {
	for b, block := range m.blocks {
		for _, charge := range m.charges[b] {
			if charge.Amount > limit {
				indicators = append(indicators, block.Indicator(charge))
			}
		}
	}
	return indicators
}

// forbidBeyond leaves only the sectors that have no charge above a limit.
func (m *model) forbidBeyond(limit float64) {
	for _, indicator := range m.beyond(limit) {
		if len(indicator.Index) == 1 {
			m.Columns[indicator.Index[0]].Upper = 0
		} else {
			m.Rows = append(m.Rows, sectormip.AtMost(indicator, 0))
		}
	}
}

// paysBeyond reports whether a fractional solution pays a part of a charge above a limit.
func (m *model) paysBeyond(limit float64, values []float64) bool {
	return slices.ContainsFunc(m.beyond(limit), func(indicator lp.Vector) bool {
		share := 0.0
		for i, column := range indicator.Index {
			share += indicator.Value[i] * values[column]
		}
		return share > 1e-9
	})
}
