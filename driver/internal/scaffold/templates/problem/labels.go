package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/branchprice/bp/framework"

	"github.com/branchprice/bp/driver/internal/scaffold/templates/problem/pricing"
)

// framework.DefineWith would give the oracle parameters, which --set and campaigns can change.
var labelsOracle = framework.Define("labels", "labels with dominance", func() pricing.Oracle { return &labeling{} })

// labeling is the fast oracle. It decides one item after another, and keeps the partial loads that no other one dominates.
// Each thread has an oracle of its own, so the fields need no lock.
type labeling struct {
	dominated int64
}

// label is a partial load.
type label struct {
	load   pricing.Load
	weight int
	profit float64
}

// dominates reports whether b can be dropped, because whatever completes b completes a at least as well.
// A rule that drops too much gives wrong proofs. Try one, and see "make test" and --audit catch it.
func dominates(a, b label) bool {
	return a.weight <= b.weight && a.profit >= b.profit
}

// Price returns the best load, if that exceeds the cutoff, and the proof that no load is better.
// A heuristic would return its loads without a proof.
func (l *labeling) Price(ctx context.Context, p *pricing.Problem) (pricing.Answer, error) {
	var answer pricing.Answer
	labels := []label{{load: pricing.Load{}, profit: p.EmptyProfit}}
	for i, item := range p.Items {
		if err := ctx.Err(); err != nil {
			return pricing.Answer{}, err
		}
		if item.Profit <= 0 && !item.Forced {
			continue
		}
		var next []label
		for _, old := range labels {
			if !item.Forced {
				next = append(next, old)
			}
			if !item.Forbidden && old.weight+item.Weight <= p.Capacity {
				load := append(slices.Clip(old.load), i) // Clip makes append copy.
				next = append(next, label{load, old.weight + item.Weight, old.profit + item.Profit})
			}
		}
		answer.Work += int64(len(next))
		labels = l.undominated(next)
	}
	if len(labels) == 0 {
		answer.Proof = framework.NoColumn() // No load obeys the branching decisions.
		return answer, nil
	}
	best := slices.MaxFunc(labels, func(a, b label) int { return cmp.Compare(a.profit, b.profit) })
	if best.profit > p.Cutoff {
		answer.Columns = []pricing.Load{best.load}
	}
	answer.Proof = framework.ProfitAtMost(best.profit)
	return answer, nil
}

// undominated sorts the labels by weight. The last one kept then has the greatest profit so far, so it alone need be compared.
func (l *labeling) undominated(labels []label) (kept []label) {
	slices.SortStableFunc(labels, func(a, b label) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(b.profit, a.profit))
	})
	for _, next := range labels {
		if len(kept) > 0 && dominates(kept[len(kept)-1], next) {
			l.dominated++
			continue
		}
		kept = append(kept, next)
	}
	return kept
}

// Counters is optional. Results and campaigns show this one as "labels.dominated".
func (l *labeling) Counters() map[string]float64 {
	return map[string]float64{"dominated": float64(l.dominated)}
}
