package main

import (
	"context"
	"slices"

	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
)

// label is a set of items.
type label struct {
	size   int
	profit float64
	// last is the latest item of the set, or nil.
	last *choice
}

// choice is an item of a label. Labels share the choices that they have in common.
type choice struct {
	item     int
	previous *choice
}

// dominates reports whether no extension of b can be better than the same extension of a.
func dominates(a, b label) bool { return a.size <= b.size && a.profit >= b.profit }

// labelsOracle takes its dominance rule as an argument, so that a test can plant a wrong one.
func labelsOracle(rule func(a, b label) bool) framework.Component[knapsack.Oracle] {
	return framework.Define("labels", "labels with dominance", func() knapsack.Oracle { return &labeling{dominates: rule} })
}

// labeling solves knapsacks exactly. It adds one item at a time, and keeps the labels that no other one dominates.
type labeling struct {
	dominates func(a, b label) bool
	dominated int64
}

func (l *labeling) Price(ctx context.Context, p *knapsack.Problem) (answer framework.Answer[[]int], _ error) {
	chosen, profit, room, free := p.Reduce()
	if room < 0 {
		return framework.Answer[[]int]{Proof: framework.NoColumn()}, nil
	}
	labels := []label{{profit: profit}}
	var spare []label
	for _, i := range free {
		if err := ctx.Err(); err != nil {
			return answer, err
		}
		answer.Work += int64(len(labels))
		labels, spare = l.extend(spare[:0], labels, i, p.Items[i], room), labels
	}
	best := labels[len(labels)-1]
	if best.profit > p.Cutoff {
		for c := best.last; c != nil; c = c.previous {
			chosen = append(chosen, c.item)
		}
		slices.Sort(chosen)
		answer.Columns = [][]int{chosen}
	}
	answer.Proof = framework.ProfitAtMost(best.profit)
	return answer, nil
}

// extend merges the labels without an item and those with it into kept. Both lists ascend in size and in profit.
func (l *labeling) extend(kept, labels []label, index int, item knapsack.Item, room int) []label {
	keep := func(next label) bool {
		if len(kept) > 0 && l.dominates(kept[len(kept)-1], next) {
			l.dominated++
			return false
		}
		kept = append(kept, next)
		return true
	}
	without := labels
	for _, base := range labels {
		with := label{size: base.size + item.Size, profit: base.profit + item.Profit}
		if with.size > room {
			break
		}
		for len(without) > 0 && without[0].size < with.size {
			keep(without[0])
			without = without[1:]
		}
		if keep(with) {
			kept[len(kept)-1].last = &choice{index, base.last}
		}
	}
	for _, rest := range without {
		keep(rest)
	}
	return kept
}

// Counters makes the oracle a [framework.Counter]. Results and campaigns then show "labels.dominated".
func (l *labeling) Counters() map[string]float64 {
	return map[string]float64{"dominated": float64(l.dominated)}
}
