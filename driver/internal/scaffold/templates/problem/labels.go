package main

import (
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
	weight int
	profit float64
	// last is the item that was taken last, or nil.
	last *step
}

// step is an item that was taken. Labels share the steps that they have in common.
type step struct {
	item     int
	previous *step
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
	labels := []label{{profit: p.EmptyProfit}}
	for i, item := range p.Items {
		if err := ctx.Err(); err != nil {
			return pricing.Answer{}, err
		}
		var without, with []label
		if !item.Forced {
			without = labels
		}
		if !item.Forbidden && (item.Forced || item.Profit > 0) {
			with = extend(labels, i, p)
		}
		answer.Work += int64(len(with))
		labels = l.merge(without, with)
	}
	if len(labels) == 0 {
		answer.Proof = framework.NoColumn() // No load obeys the branching decisions.
		return answer, nil
	}
	best := labels[len(labels)-1]
	if best.profit > p.Cutoff {
		answer.Columns = []pricing.Load{best.load()}
	}
	answer.Proof = framework.ProfitAtMost(best.profit)
	return answer, nil
}

// extend adds the item i to each label that has room for it.
func extend(labels []label, i int, p *pricing.Problem) []label {
	item := p.Items[i]
	extended := make([]label, 0, len(labels))
	for _, old := range labels {
		if old.weight+item.Weight <= p.Capacity {
			extended = append(extended, label{old.weight + item.Weight, old.profit + item.Profit, &step{i, old.last}})
		}
	}
	return extended
}

// merge joins two lists, and drops the dominated labels. Every list ascends in weight and
// in profit, so a label need only be compared with the last one that was kept.
func (l *labeling) merge(a, b []label) []label {
	if len(b) == 0 {
		return a
	}
	kept := make([]label, 0, len(a)+len(b))
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].precedes(a[0]) {
			a, b = b, a
		}
		if len(kept) > 0 && dominates(kept[len(kept)-1], a[0]) {
			l.dominated++
		} else {
			kept = append(kept, a[0])
		}
		a = a[1:]
	}
	return kept
}

// precedes puts the lighter label first, and of two equally heavy ones the more profitable.
func (l label) precedes(other label) bool {
	return l.weight < other.weight || l.weight == other.weight && l.profit > other.profit
}

func (l label) load() pricing.Load {
	load := pricing.Load{}
	for s := l.last; s != nil; s = s.previous {
		load = append(load, s.item)
	}
	slices.Reverse(load)
	return load
}

// Counters is optional. Results and campaigns show this one as "labels.dominated".
func (l *labeling) Counters() map[string]float64 {
	return map[string]float64{"dominated": float64(l.dominated)}
}
