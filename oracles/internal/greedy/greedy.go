// Package greedy fills a tree knapsack by decreasing ratio of profit to weight.
package greedy

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Oracle is the heuristic as a stage of pricing. It never proves anything. The zero value is ready.
type Oracle struct {
	knapsack knapsack.Knapsack
	filler   Filler
}

// Price returns the greedy sector, if it is above the cutoff. Its Work counts fillings.
func (o *Oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	if err := ctx.Err(); err != nil || !o.knapsack.Load(p, p.Cutoff) {
		return sector.Answer{}, err
	}
	const radii = 16
	o.knapsack.RankPenalties()
	return o.knapsack.Found(p.Tree, o.filler.Improve(&o.knapsack, radii)), nil
}

// Supports implements framework.Capable: each filling is charged for its triples before it is kept.
func (o *Oracle) Supports(requirement string) bool {
	return requirement == sector.TripleRequirement || requirement == sector.BallRequirement
}

// Filler is the heuristic's scratch memory. The zero value is ready.
type Filler struct {
	groups  []group
	order   []uint64
	perUnit []float64
	room    []int64
	taken   []bool
	worth   []float64
	chosen  []int32
}

// group is an item together with the descendants that improve its ratio.
type group struct{ profit, size, ratio float64 }

// Improve fills the knapsack within each of a few radii, evenly spread, and offers the results.
// It returns the number of fillings. The knapsack's penalties must be ranked.
func (f *Filler) Improve(k *knapsack.Knapsack, radii int) (fillings int64) {
	f.rank(k)
	step := (len(k.Levels) + radii - 1) / radii
	for level := len(k.Levels) - 1; level >= 0; level -= step {
		f.fill(k, int32(level))
		k.Offer(f.trim(k))
		fillings++
	}
	return fillings
}

// rank sorts the items by the ratio of their groups, with no item before its parent.
func (f *Filler) rank(k *knapsack.Knapsack) {
	f.perUnit = f.perUnit[:0]
	for _, room := range k.Room {
		f.perUnit = append(f.perUnit, 1/float64(max(room, 1)))
	}
	f.groups = knapsack.Resize(f.groups, len(k.Items))
	for i := len(k.Items) - 1; i >= 0; i-- {
		const leastSize = 1e-9 // keeps the ratio of a weightless item finite
		g := group{profit: k.Items[i].Profit, size: leastSize + knapsack.Cost(f.perUnit, k.Weight(i))}
		for child := int32(i + 1); child < k.Items[i].End; child = k.Items[child].End {
			if c := f.groups[child]; c.profit > 0 && c.ratio*g.size > g.profit {
				g.profit, g.size = g.profit+c.profit, g.size+c.size
			}
		}
		g.ratio = max(g.profit, 0) / g.size
		f.groups[i] = g
	}
	f.order = f.order[:0]
	for i := range k.Items {
		if parent := k.Items[i].Parent; parent >= 0 {
			f.groups[i].ratio = min(f.groups[i].ratio, f.groups[parent].ratio)
		}
		// Floats that are not negative sort as their bits do. The index takes the low half, and breaks ties.
		f.order = append(f.order, ^math.Float64bits(f.groups[i].ratio)&^math.MaxUint32|uint64(i))
	}
	slices.Sort(f.order)
}

func (f *Filler) fill(k *knapsack.Knapsack, level int32) {
	f.room, f.taken = append(f.room[:0], k.Room...), knapsack.Resize(f.taken, len(k.Items))
	clear(f.taken)
	for _, key := range f.order {
		i := int(uint32(key))
		item := &k.Items[i]
		if item.Level <= level && (item.Parent < 0 || f.taken[item.Parent]) && knapsack.Fits(k.Weight(i), f.room) {
			knapsack.Use(k.Weight(i), f.room)
			f.taken[i] = true
		}
	}
}

// trim returns the items taken, less the subtrees that did not get far enough to pay.
func (f *Filler) trim(k *knapsack.Knapsack) []int32 {
	f.worth = knapsack.Resize(f.worth, len(k.Items))
	clear(f.worth)
	for i := len(k.Items) - 1; i >= 0; i-- {
		if !f.taken[i] {
			continue
		}
		f.worth[i] += k.Items[i].Profit
		if parent := k.Items[i].Parent; parent >= 0 && f.worth[i] > 0 {
			f.worth[parent] += f.worth[i]
		}
	}
	f.chosen = f.chosen[:0]
	for i := int32(0); int(i) < len(k.Items); {
		if f.worth[i] > 0 {
			f.chosen = append(f.chosen, i)
			i++
		} else {
			i = k.Items[i].End
		}
	}
	return f.chosen
}
