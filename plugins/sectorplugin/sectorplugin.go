// Package sectorplugin offers oracles of sectorization in a plugin. Its codec, which
// plugins/proto/bp_plugin/v1/sector.proto defines, sends each tree once and then only what has changed.
package sectorplugin

import (
	"fmt"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/plugins/internal/sectorwire"
	"github.com/branchprice/bp/plugins/internal/wire"
	"github.com/branchprice/bp/sector"
)

// Oracle makes an oracle ready for [plugins.Serve].
func Oracle(oracle framework.Component[sector.Oracle]) plugins.Component {
	return plugins.Oracle(Codec(), oracle)
}

// Codec returns the codec of sectorization.
func Codec() plugins.Codec[sector.Problem, sector.Sector] {
	return plugins.Codec[sector.Problem, sector.Sector]{
		Model: "sector/1", Requirements: []string{sector.TripleRequirement, sector.MinimumRequirement},
		NewCoder: func() plugins.Coder[sector.Problem, sector.Sector] { return &coder{} },
	}
}

type coder struct {
	encoder
	decoder
	// held is all false between calls.
	held [sector.MaxVertices]bool
}

func (*coder) EncodeColumns(columns []sector.Sector) ([]byte, error) {
	return proto.Marshal(&sectorwire.Sectors{Sectors: wire.Map(columns, func(s sector.Sector) *sectorwire.Sector {
		return &sectorwire.Sector{Center: int64(s.Center), Vertices: wire.Integers[int64](s.Vertices)}
	})})
}

func (*coder) DecodeColumns(data []byte) ([]sector.Sector, error) {
	var m sectorwire.Sectors
	err := proto.Unmarshal(data, &m)
	return wire.Map(m.Sectors, func(s *sectorwire.Sector) sector.Sector {
		return sector.Sector{Center: int(s.Center), Vertices: wire.Integers[int](s.Vertices)}
	}), err
}

func (*coder) RaiseCutoff(p *sector.Problem, floor float64) {
	if floor > p.Cutoff {
		p.Cutoff = floor
	}
}

// Profit is Problem.Value without the checks, which take longer than most problems do.
func (c *coder) Profit(p *sector.Problem, s sector.Sector) float64 {
	c.mark(s, true)
	defer c.mark(s, false)
	profit, penalty := 0.0, math.Inf(-1)
	for k, v := range p.Tree.Vertex {
		if c.held[v] {
			profit += p.Profit[k]
			if len(p.Penalty) > 0 {
				penalty = max(penalty, p.Penalty[k])
			}
		}
	}
	if len(p.Penalty) > 0 {
		profit -= penalty
	}
	for _, triple := range p.Triples {
		count := 0
		for _, k := range triple.Nodes {
			if k >= 0 && c.held[p.Tree.Vertex[k]] {
				count++
			}
		}
		if count > 1 {
			profit -= triple.Penalty
		}
	}
	return profit
}

func (c *coder) mark(s sector.Sector, held bool) {
	for _, v := range s.Vertices {
		if uint(v) < uint(len(c.held)) {
			c.held[v] = held
		}
	}
}

// Check finds the oracle that overrates its sectors, and would so stall the search. The framework finds the one that underrates them.
func (c *coder) Check(p *sector.Problem, answer sector.Answer) error {
	if bound, proved := answer.Proof.Bound(); !proved || !(bound > p.Cutoff) || len(answer.Columns) == 0 {
		return nil
	}
	for _, s := range answer.Columns {
		if c.Profit(p, s) >= p.Cutoff {
			return nil
		}
	}
	s := answer.Columns[0]
	profit, err := p.Value(s)
	if err != nil {
		return fmt.Errorf("invalid sector %v of centre %d: %w", s.Vertices, s.Center, err)
	}
	if profit < p.Cutoff-1e-6*magnitude.Of(p) {
		return fmt.Errorf("wrong reduced cost: it offers the sector %v of centre %d as above the cutoff %g, but its profit is %g", s.Vertices, s.Center, p.Cutoff, profit)
	}
	return nil
}
