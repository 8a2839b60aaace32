package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// shortlist holds the centres, and the parts of their trees, that have a low reduced cost at the root's duals.
// It prices a centre when a region first holds it.
type shortlist struct {
	model  *sector.Model
	bidder *bidder
	duals  []float64
	// profits holds that of each centre's best sector, or NaN until it is known.
	profits []float64
	// trees[j] is the useful part of centre j's tree, or nil. It holds the sectors of a profit above cutoffs[j].
	trees   []*sector.Tree
	cutoffs []float64

	// servers[v] lists the region's centres whose trees hold v. rivals[j] lists those of them that are nearest to j.
	servers, rivals [][]int32
	// marked is false between uses.
	marked []bool
}

const maxRivals = 16

// marketBall is the number of nodes that a centre may bid for: as many as some sectors hold, and more where that costs little.
func marketBall(model *sector.Model) int {
	const sectors, cheapBalls = 4, 1500
	n := model.Size()
	return max(leastBall, cheapBalls*leastBall/n, sectors*n/model.Outline().MaxSectors)
}

func newShortlist(model *sector.Model, b *bidder, duals []float64) *shortlist {
	n := model.Size()
	profits := slices.Repeat([]float64{math.NaN()}, n)
	for v, rule := range model.Outline().Center {
		if rule == sector.CenterNever {
			profits[v] = math.Inf(-1)
		}
	}
	return &shortlist{
		model:   model,
		bidder:  b,
		duals:   duals,
		profits: profits,
		trees:   make([]*sector.Tree, n),
		cutoffs: make([]float64, n),
		servers: make([][]int32, n),
		rivals:  make([][]int32, n),
		marked:  make([]bool, n),
	}
}

// draw lists the centres of a region that have a sector with a reduced cost below a margin.
func (s *shortlist) draw(ctx context.Context, vertices []int32, sectors int, margin float64) error {
	marginal, err := s.marginalProfit(ctx, vertices, sectors)
	if err != nil {
		return err
	}
	var listed []int32
	for _, center := range vertices {
		s.servers[center] = s.servers[center][:0]
		s.rivals[center] = s.rivals[center][:0]
		if s.profits[center] <= marginal-0.8*margin && !(isRequired(s.model.Outline(), center) && s.profits[center] > math.Inf(-1)) {
			continue
		}
		listed = append(listed, center)
		// A tree that is nearly wide enough is not worth cutting again.
		cutoff := min(s.profits[center], marginal) - margin
		if s.trees[center] == nil || s.cutoffs[center] > cutoff+margin/4 {
			if err := s.cut(ctx, center, cutoff); err != nil {
				return err
			}
		}
	}
	s.link(vertices, listed)
	return nil
}

// marginalProfit returns the profit at which a sector of a region has a reduced cost of 0: the least of its best centres'.
func (s *shortlist) marginalProfit(ctx context.Context, vertices []int32, sectors int) (float64, error) {
	var profits []float64
	for _, center := range vertices {
		if math.IsNaN(s.profits[center]) {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			best, err := s.bidder.best(ctx, s.treeOf(center), s.duals, math.Inf(-1))
			if err != nil {
				return 0, err
			}
			s.profits[center] = math.Inf(-1)
			if best != nil {
				s.profits[center] = best.profit
			}
		}
		profits = append(profits, s.profits[center])
	}
	s.bidder.effort += 100 * len(profits)
	slices.Sort(profits)
	marginal := profits[max(0, len(profits)-sectors)]
	if s.model.Outline().MinSectors > 1 { // A sector may then be needed although it has no profit.
		return marginal, nil
	}
	return max(0, marginal), nil
}

func (s *shortlist) treeOf(center int32) *sector.Tree {
	size := min(s.model.Size(), marketBall(s.model))
	s.bidder.effort += growthEffort * size / 2
	return s.model.BallOf(int(center), size).Tree
}

// cut gives a centre the part of its tree that sectors above a cutoff can hold.
func (s *shortlist) cut(ctx context.Context, center int32, cutoff float64) error {
	t := s.treeOf(center)
	useless, err := s.bidder.useless(ctx, t, s.duals, cutoff)
	if err != nil {
		return err
	}
	for _, v := range useless {
		s.marked[v] = true
	}
	s.cutoffs[center] = cutoff
	s.trees[center] = t.Restrict(func(v int32) int32 {
		if s.marked[v] && v != center {
			return -1
		}
		return v
	})
	for _, v := range useless {
		s.marked[v] = false
	}
	return nil
}

// link finds the servers and the rivals of a region's vertices among its listed centres.
func (s *shortlist) link(vertices, listed []int32) {
	for _, v := range vertices {
		s.marked[v] = true
	}
	for _, center := range listed {
		s.bidder.effort += 10 * s.trees[center].Len()
		for _, v := range s.trees[center].Vertex {
			if s.marked[v] {
				s.servers[v] = append(s.servers[v], center)
			}
		}
	}
	for _, v := range vertices {
		s.marked[v] = false
	}

	for _, center := range listed {
		s.marked[center] = true
	}
	var links []link
	for _, center := range listed {
		t := s.trees[center]
		links = links[:0]
		for k, v := range t.Vertex {
			if k > 0 && s.marked[v] {
				links = append(links, link{v, t.Distance[k]})
			}
		}
		s.bidder.effort += 60 * len(links)
		slices.SortFunc(links, func(a, b link) int { return cmp.Or(byDistance(a, b), cmp.Compare(a.to, b.to)) })
		for _, rival := range links[:min(len(links), maxRivals)] {
			s.rivals[center] = append(s.rivals[center], rival.to)
		}
	}
	for _, center := range listed {
		s.marked[center] = false
	}
}
