package main

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework"
)

// knapsack is the pricing problem: fill one bin, for the profits of its items less the cost of the bin.
type knapsack struct {
	sizes           []int
	profits         []float64
	capacity        int
	pairs           []framework.Pair
	binCost, cutoff float64
}

// bundle is a set of items that branching has put together.
type bundle struct {
	items  bin
	size   int
	profit float64
	// rivals are the bundles that it is kept apart from.
	rivals []*bundle
	taken  bool
}

// bundles returns those that are worth packing.
func (p *knapsack) bundles() (worthy []*bundle) {
	of := make([]*bundle, len(p.sizes))
	for item := range of {
		of[item] = &bundle{items: bin{item}, size: p.sizes[item], profit: p.profits[item]}
	}
	for _, pair := range p.pairs {
		a, b := of[pair.I], of[pair.J]
		if pair.Together && a != b {
			a.items = append(a.items, b.items...)
			a.size += b.size
			a.profit += b.profit
			for _, item := range b.items {
				of[item] = a
			}
		}
	}
	for _, pair := range p.pairs {
		a, b := of[pair.I], of[pair.J]
		if !pair.Together {
			a.rivals = append(a.rivals, b)
			b.rivals = append(b.rivals, a)
		}
	}
	for item, b := range of {
		if b.items[0] == item && b.profit > 0 && !slices.Contains(b.rivals, b) {
			worthy = append(worthy, b)
		}
	}
	// With the rivals first, the table is exact for all that follows them.
	slices.SortStableFunc(worthy, func(a, b *bundle) int { return len(b.rivals) - len(a.rivals) })
	return worthy
}

// packer is an exact oracle: a depth-first search, bounded by dynamic programming on the problem without rivals.
type packer struct {
	bundles []*bundle
	// most[k*width+room] is the most that the bundles from k on can earn in that room.
	most  []float64
	width int

	best   bin
	profit float64
	work   int64
}

func (o *packer) Price(ctx context.Context, p *knapsack) (answer framework.Answer[bin], _ error) {
	o.bundles = p.bundles()
	o.best = nil
	o.profit = p.cutoff
	o.work = 0
	o.fillTable(p.capacity)
	o.search(ctx, 0, p.capacity, -p.binCost)
	if err := ctx.Err(); err != nil {
		return answer, err // A search that was cut short proves nothing.
	}
	if o.best != nil {
		answer.Columns = []bin{o.best}
	}
	answer.Proof = framework.ProfitAtMost(o.profit + tolerance)
	answer.Work = o.work + int64(len(o.most)/32)
	return answer, nil
}

// tolerance keeps the search from the many bins that tie but for rounding.
const tolerance = 1e-12

func (o *packer) fillTable(capacity int) {
	o.width = capacity + 1
	o.most = append(o.most[:0], make([]float64, (len(o.bundles)+1)*o.width)...)
	for k, b := range slices.Backward(o.bundles) {
		row, next := o.most[k*o.width:][:o.width], o.most[(k+1)*o.width:]
		copy(row, next)
		for room := b.size; room <= capacity; room++ {
			if with := next[room-b.size] + b.profit; with > row[room] {
				row[room] = with
			}
		}
	}
}

// search decides the bundles from k on, and tries first what the table would do.
func (o *packer) search(ctx context.Context, k, room int, profit float64) {
	o.work++
	if profit+o.most[k*o.width+room] <= o.profit+tolerance || ctx.Err() != nil {
		return
	}
	if k == len(o.bundles) {
		o.keep(profit)
		return
	}
	b := o.bundles[k]
	skipFirst := o.most[k*o.width+room] == o.most[(k+1)*o.width+room]
	if skipFirst {
		o.search(ctx, k+1, room, profit)
	}
	if b.size <= room && !slices.ContainsFunc(b.rivals, func(rival *bundle) bool { return rival.taken }) {
		b.taken = true
		o.search(ctx, k+1, room-b.size, profit+b.profit)
		b.taken = false
	}
	if !skipFirst {
		o.search(ctx, k+1, room, profit)
	}
}

func (o *packer) keep(profit float64) {
	o.best = bin{}
	o.profit = profit
	for _, b := range o.bundles {
		if b.taken {
			o.best = append(o.best, b.items...)
		}
	}
	slices.Sort(o.best)
}
