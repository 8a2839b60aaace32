// Command plugin gives command gap another oracle, from another process.
//
//	go build -o search ./examples/gap/plugin
//	go run ./examples/gap --plugin ./search --oracle search --audit examples/gap/testdata/workshop.txt
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
)

func main() {
	plugins.Serve(plugins.Oracle(knapsack.Codec(),
		framework.Define("search", "depth-first branch and bound", func() knapsack.Oracle { return search{} })))
}

type search struct{}

func (search) Price(ctx context.Context, p *knapsack.Problem) (answer framework.Answer[[]int], _ error) {
	forced, profit, room, free := p.Reduce()
	if room < 0 {
		return framework.Answer[[]int]{Proof: framework.NoColumn()}, nil
	}
	ratio := func(i int) float64 { return p.Items[i].Profit / float64(p.Items[i].Size) }
	slices.SortStableFunc(free, func(i, j int) int { return cmp.Compare(ratio(j), ratio(i)) })
	best := p.Cutoff
	var extend func(chosen, free []int, profit float64, room int)
	extend = func(chosen, free []int, profit float64, room int) {
		answer.Work++
		if profit > best {
			best = profit
			answer.Columns = [][]int{slices.Sorted(slices.Values(chosen))}
		}
		for k, i := range free {
			it := p.Items[i]
			if it.Size > 0 && profit+float64(room)*ratio(i) <= best || ctx.Err() != nil {
				return
			}
			if it.Size <= room {
				extend(append(chosen, i), free[k+1:], profit+it.Profit, room-it.Size)
			}
		}
	}
	extend(forced, free, profit, room)
	answer.Proof = framework.ProfitAtMost(best)
	return answer, ctx.Err()
}
