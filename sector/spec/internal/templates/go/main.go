// An exact pricing oracle for bp: a depth-first branch and bound over the nodes of a centre's tree.
package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
	"github.com/branchprice/bp/plugins/sectorplugin"
	"github.com/branchprice/bp/sector"
)

func main() { plugins.Serve(sectorplugin.Oracle(component())) }

func component() framework.Component[sector.Oracle] {
	return framework.DefineWith("PLUGIN_NAME", "depth-first branch and bound", oracle{Sectors: 3},
		func(o oracle) (sector.Oracle, error) {
			if o.Sectors < 1 {
				return nil, fmt.Errorf("sectors is %d; it must be at least 1", o.Sectors)
			}
			return o, nil
		})
}

// oracle holds the parameters, which --set and configuration files reach.
type oracle struct {
	Sectors int `param:"sectors" help:"the most sectors to return for one centre"`
}

func (o oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	s := newSearch(p)
	// A sector pays the largest of its nodes' penalties. So try each as the largest, without the nodes that have a larger one.
	penalties := slices.Compact(slices.Sorted(slices.Values(p.Penalty)))
	if len(penalties) == 0 {
		penalties = []float64{0}
	}
	for _, penalty := range penalties {
		s.run(ctx, penalty)
		if ctx.Err() != nil {
			return sector.Answer{}, ctx.Err()
		}
	}
	slices.Reverse(s.found)
	// The search was complete, which proves that no profit is above its best, or above the cutoff if it found nothing.
	return sector.Answer{Columns: s.found[:min(o.Sectors, len(s.found))], Proof: framework.ProfitAtMost(s.best), Work: s.steps}, nil
}

type search struct {
	*sector.Problem
	needed, allowed []bool
	// The bound merges the resources: a node weighs the sum of its shares of the capacities.
	weight []float64
	// gain[k] is the most that the nodes from k on can earn if they ignore the capacities, but pay a toll on their weight.
	gain []float64
	toll float64

	load  []int64
	best  float64
	found []sector.Sector // each better than the last
	steps int64
}

func newSearch(p *sector.Problem) *search {
	n := p.Tree.Len()
	s := &search{
		Problem: p, needed: make([]bool, n), allowed: make([]bool, n), weight: make([]float64, n), gain: make([]float64, n+1),
		load: make([]int64, len(p.Capacity)), best: p.Cutoff,
	}
	for k, v := range p.Tree.Vertex {
		s.needed[k] = k == 0 || slices.ContainsFunc(p.Forced, func(forced int) bool { return k <= forced && forced < int(p.Tree.End[k]) })
		for r, capacity := range p.Capacity {
			s.weight[k] += float64(p.Demand[r][v]) / float64(max(capacity, 1))
		}
	}
	return s
}

func (s *search) run(ctx context.Context, penalty float64) {
	for k := range s.allowed {
		s.allowed[k] = !slices.Contains(s.Forbidden, k) && (len(s.Penalty) == 0 || s.Penalty[k] <= penalty)
	}
	s.toll = s.criticalRatio()
	for k := s.Tree.Len() - 1; k >= 0; k-- {
		s.gain[k] = math.Inf(-1)
		if s.allowed[k] {
			s.gain[k] = s.Profit[k] - s.toll*s.weight[k] + s.gain[k+1]
		}
		if !s.needed[k] {
			s.gain[k] = max(s.gain[k], s.gain[s.Tree.End[k]])
		}
	}
	s.extend(ctx, 0, nil, -penalty, float64(len(s.Capacity)))
}

// criticalRatio is the profit per weight at which a greedy filling runs out of room. Any toll is valid, and this one is good.
func (s *search) criticalRatio() float64 {
	var nodes []int
	for k, allowed := range s.allowed {
		if allowed && s.Profit[k] > 0 && s.weight[k] > 0 {
			nodes = append(nodes, k)
		}
	}
	ratio := func(k int) float64 { return s.Profit[k] / s.weight[k] }
	slices.SortFunc(nodes, func(a, b int) int { return cmp.Compare(ratio(b), ratio(a)) })
	room := float64(len(s.Capacity))
	for _, k := range nodes {
		room -= s.weight[k]
		if room < 0 {
			return ratio(k)
		}
	}
	return 0
}

// extend decides the nodes from k on. Taking a node leads to the next one, and leaving it skips its subtree.
func (s *search) extend(ctx context.Context, k int, chosen []int, profit, room float64) {
	for ; k < s.Tree.Len(); k = int(s.Tree.End[k]) {
		s.steps++
		if profit+s.toll*room+s.gain[k] <= s.best || ctx.Err() != nil {
			return
		}
		if fits := s.carry(k, 1); fits && s.allowed[k] {
			s.extend(ctx, k+1, append(chosen, k), profit+s.Profit[k], room-s.weight[k])
		}
		s.carry(k, -1)
		if s.needed[k] {
			return
		}
	}
	if profit > s.best {
		s.best, s.found = profit, append(s.found, s.Tree.Sector(chosen))
	}
}

// carry adds a node's demands to the load, or takes them off, and reports whether the load fits.
func (s *search) carry(k int, sign int64) bool {
	fits := true
	for r := range s.load {
		s.load[r] += sign * s.Demand[r][s.Tree.Vertex[k]]
		fits = fits && s.load[r] <= s.Capacity[r]
	}
	return fits
}
