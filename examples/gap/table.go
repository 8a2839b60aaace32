package main

import (
	"context"
	"slices"

	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
)

var tableOracle = framework.Define("table", "dynamic programming over the capacity", func() knapsack.Oracle { return &table{} })

// table solves knapsacks exactly, by dynamic programming over the capacity. It is simple, so the audit trusts it.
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
	t.best = append(t.best[:0], make([]float64, width)...)
	t.taken = append(t.taken[:0], make([]bool, len(free)*width)...)
	for k, i := range free {
		if err := ctx.Err(); err != nil {
			return answer, err
		}
		item := p.Items[i]
		for c := room; c >= item.Size; c-- {
			if with := t.best[c-item.Size] + item.Profit; with > t.best[c] {
				t.best[c] = with
				t.taken[k*width+c] = true
			}
		}
	}
	profit += t.best[room]
	for k, i := range slices.Backward(free) {
		if t.taken[k*width+room] {
			chosen = append(chosen, i)
			room -= p.Items[i].Size
		}
	}
	if profit > p.Cutoff {
		slices.Sort(chosen)
		answer.Columns = [][]int{chosen}
	}
	answer.Proof = framework.ProfitAtMost(profit)
	answer.Work = int64(len(t.taken))
	return answer, nil
}
