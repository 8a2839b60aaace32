package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// bin is the column of the model: the items of one bin, in ascending order.
type bin []int

// Master has a row for each item. All bins are alike, so they are one block that may be used many times.
func (in *instance) Master() framework.Master {
	return framework.Master{
		Rows:   slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, len(in.sizes)),
		Blocks: []framework.Block{{Max: len(in.firstFit())}},
		Pairs:  true, Integral: true, NonNegative: true,
	}
}

// Describe checks a bin. Each costs 1.
func (in *instance) Describe(_ int, items bin) (framework.Description, error) {
	room := in.capacity
	for _, item := range items {
		if item < 0 || item >= len(in.sizes) || in.sizes[item] > room {
			return framework.Description{}, fmt.Errorf("the items %v do not fit a bin", items)
		}
		room -= in.sizes[item]
	}
	return framework.Description{Cost: 1, Rows: lp.Vector{Index: items}}, nil
}

// Problem pays each item its dual, and passes on the branching decisions.
func (in *instance) Problem(request *framework.Request, p *knapsack) {
	p.sizes = in.sizes
	p.capacity = in.capacity
	p.binCost = request.CostWeight
	p.cutoff = request.Cutoff
	p.profits = append(p.profits[:0], request.Duals...)
	p.pairs = append(p.pairs[:0], request.Pairs...)
}

// Name is the one that the file gives the problem, if any.
func (in *instance) Name() string { return in.name }

// Summary lists the items of each bin, below the figures of the run.
func (in *instance) Summary(packing framework.Solution[bin]) string {
	var text strings.Builder
	for k, use := range packing.Columns {
		fmt.Fprintf(&text, "bin %d: items %v\n", k, use.Column)
	}
	return text.String()
}

// FirstColumns starts the master with a packing.
func (in *instance) FirstColumns(int) []bin { return in.firstFit() }

// firstFit puts each item, largest first, into the first bin with room. No better packing has more bins.
func (in *instance) firstFit() (bins []bin) {
	order := make([]int, len(in.sizes))
	for item := range order {
		order[item] = item
	}
	slices.SortStableFunc(order, func(a, b int) int { return in.sizes[b] - in.sizes[a] })
	var rooms []int
	for _, item := range order {
		k := slices.IndexFunc(rooms, func(room int) bool { return room >= in.sizes[item] })
		if k < 0 {
			k = len(bins)
			rooms = append(rooms, in.capacity)
			bins = append(bins, nil)
		}
		rooms[k] -= in.sizes[item]
		bins[k] = append(bins[k], item)
	}
	for _, items := range bins {
		slices.Sort(items)
	}
	return bins
}
