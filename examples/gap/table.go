package main

import (
	"context"
	"slices"

	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
)

// table solves knapsacks exactly, by dynamic programming over the capacity.
type table struct {
	best  []float64 // by capacity
	taken []bool    // by free item, then by capacity
}

func (t *table) Price(ctx context.Context, p *knapsack.Problem) (answer framework.Answer[[]int], _ error) {
	chosen, profit, room, free := p.Reduce()
	if room < 0 {
		return framework.Answer[[]int]{Proof: framework.NoColumn()}, nil
	}
	width := room + 1
	t.best, t.taken = append(t.best[:0], make([]float64, width)...), append(t.taken[:0], make([]bool, len(free)*width)...)
	for k, i := range free {
		if err := ctx.Err(); err != nil {
			return answer, err
		}
		for c, it := room, p.Items[i]; c >= it.Size; c-- {
			if with := t.best[c-it.Size] + it.Profit; with > t.best[c] {
				t.best[c], t.taken[k*width+c] = with, true
			}
		}
	}
	profit += t.best[room]
	for k, i := range slices.Backward(free) {
		if t.taken[k*width+room] {
			chosen, room = append(chosen, i), room-p.Items[i].Size
		}
	}
	if slices.Sort(chosen); profit > p.Cutoff {
		answer.Columns = [][]int{chosen}
	}
	answer.Proof, answer.Work = framework.ProfitAtMost(profit), int64(len(t.taken))
	return answer, nil
}
