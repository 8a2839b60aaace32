// Command plugin offers the program another oracle, from a process of its own.
//
//	./solve plugin check plugin/plugin
//	./solve example.txt --plugin plugin/plugin --oracle search --audit
package main

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"

	"github.com/branchprice/bp/driver/internal/scaffold/templates/problem/pricing"
)

func main() {
	oracle := framework.Define("search", "depth-first search with a bound", func() pricing.Oracle { return search{} })
	plugins.Serve(plugins.Oracle(pricing.Codec(), oracle))
}

type search struct{}

func (search) Price(ctx context.Context, p *pricing.Problem) (pricing.Answer, error) {
	// most[i] is the most that the items from i on can add, whatever they weigh.
	most := make([]float64, len(p.Items)+1)
	for i, item := range slices.Backward(p.Items) {
		most[i] = most[i+1] + max(item.Profit, 0)
	}
	var answer pricing.Answer
	best := p.Cutoff
	var decide func(i int, load pricing.Load, weight int, profit float64)
	decide = func(i int, load pricing.Load, weight int, profit float64) {
		answer.Work++
		if weight > p.Capacity || profit+most[i] <= best || ctx.Err() != nil {
			return
		}
		if i == len(p.Items) {
			best = profit
			answer.Columns = []pricing.Load{slices.Clone(load)}
			return
		}
		item := p.Items[i]
		if !item.Forbidden {
			decide(i+1, append(load, i), weight+item.Weight, profit+item.Profit)
		}
		if !item.Forced {
			decide(i+1, load, weight, profit)
		}
	}
	decide(0, pricing.Load{}, 0, p.EmptyProfit)
	if err := ctx.Err(); err != nil {
		return pricing.Answer{}, err
	}
	answer.Proof = framework.ProfitAtMost(best)
	return answer, nil
}
