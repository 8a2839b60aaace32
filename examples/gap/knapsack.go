package main

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework"
)

// knapsack is the pricing problem of one agent.
type knapsack struct {
	items    []item
	capacity int
	cutoff   float64
}

type item struct {
	size              int
	profit            float64
	forced, forbidden bool
}

// table solves knapsacks exactly, by dynamic programming over the capacity.
type table struct {
	best  []float64 // by capacity
	taken []bool    // by free item, then by capacity
}

func (t *table) Price(ctx context.Context, p *knapsack) (answer framework.Answer[[]int], _ error) {
	var chosen, free []int
	room, profit := p.capacity, 0.0
	for i, it := range p.items {
		switch {
		case it.forced && (it.forbidden || it.size > room):
			return framework.Answer[[]int]{Proof: framework.NoColumn()}, nil
		case it.forced:
			chosen, room, profit = append(chosen, i), room-it.size, profit+it.profit
		case !it.forbidden && it.profit > 0:
			free = append(free, i)
		}
	}
	width := room + 1
	t.best, t.taken = append(t.best[:0], make([]float64, width)...), append(t.taken[:0], make([]bool, len(free)*width)...)
	for k, i := range free {
		if err := ctx.Err(); err != nil {
			return answer, err
		}
		for c, it := room, p.items[i]; c >= it.size; c-- {
			if with := t.best[c-it.size] + it.profit; with > t.best[c] {
				t.best[c], t.taken[k*width+c] = with, true
			}
		}
	}
	profit += t.best[room]
	for k, i := range slices.Backward(free) {
		if t.taken[k*width+room] {
			chosen, room = append(chosen, i), room-p.items[i].size
		}
	}
	if slices.Sort(chosen); profit > p.cutoff {
		answer.Columns = [][]int{chosen}
	}
	answer.Proof, answer.Work = framework.ProfitAtMost(profit), int64(len(t.taken))
	return answer, nil
}
