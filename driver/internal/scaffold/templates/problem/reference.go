package main

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework"

	"github.com/branchprice/bp/driver/internal/scaffold/templates/problem/pricing"
)

var referenceOracle = framework.Define("reference", "tries every load; for small instances", func() pricing.Oracle { return reference{} })

// reference is the oracle that the tests and --audit trust. Keep it too simple to be wrong, however slow that is.
type reference struct{}

func (reference) Price(ctx context.Context, p *pricing.Problem) (pricing.Answer, error) {
	var answer pricing.Answer
	best := p.Cutoff
	// decide tries the item i both ways, and then all later ones.
	var decide func(i int, load pricing.Load, weight int, profit float64)
	decide = func(i int, load pricing.Load, weight int, profit float64) {
		answer.Work++
		if weight > p.Capacity || ctx.Err() != nil {
			return
		}
		if i == len(p.Items) {
			if profit > best {
				best = profit
				answer.Columns = []pricing.Load{slices.Clone(load)}
			}
			return
		}
		item := p.Items[i]
		if !item.Forced {
			decide(i+1, load, weight, profit)
		}
		if !item.Forbidden {
			decide(i+1, append(load, i), weight+item.Weight, profit+item.Profit)
		}
	}
	decide(0, pricing.Load{}, 0, p.EmptyProfit)
	if err := ctx.Err(); err != nil {
		return pricing.Answer{}, err // A search that was cut short proves nothing.
	}
	answer.Proof = framework.ProfitAtMost(best)
	return answer, nil
}
