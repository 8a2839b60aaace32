// Package labeling is the dynamic program of the thesis (sections 1.4.2, 2.3.3 and 3.3.2), solved by label setting.
//
// Items come in depth-first order. A label at item k either takes it and moves to k+1, or skips its subtree.
package labeling

import (
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/greedy"
	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Options chooses a variant. The zero value is "base" of section 3.4.3: dominance rule 1 alone.
type Options struct {
	// NetDominance uses dominance rule 2: "dom".
	NetDominance bool
	// Filter removes arcs by Lagrangian bounds: "filt".
	Filter bool
	// Sort visits children by decreasing radius of their subtrees: "sort".
	Sort bool
	// SubgradientBound completes labels at the multipliers of the subgradient method: "sgCB".
	SubgradientBound bool
	// OneResourceBound completes labels at the best multiplier of each resource alone: "stCB".
	OneResourceBound bool
	// ContinuousBound completes labels by a continuous knapsack for each resource, without precedence.
	ContinuousBound bool
	// GreedyStart gives the bounds a greedy sector to prune against from the start. The thesis leaves open where its primal bound comes from.
	GreedyStart bool
}

// Oracle is exact while its memory lasts. Its Work counts the labels that it extends.
type Oracle struct {
	options Options
	// limit is in bytes.
	limit int64
	workspace
}

// workspace is the memory that one call leaves to the next.
type workspace struct {
	knapsack knapsack.Knapsack
	filler   greedy.Filler
	budget   budget

	relaxation              relaxation
	oneResource, continuous envelopes
	labels                  store
	// current holds the labels at the item in hand. skipped is a stack of those that wait for the end of a subtree.
	current, merged, skipped []int32
	waiting                  []waitingList
	front                    front
	chosen                   []int32
	work                     int64
}

// waitingList is the part of skipped, from start on, that resumes at an item.
type waitingList struct{ item, start int }

// New returns an oracle that gives up its proof rather than use more than about memoryLimit bytes.
func New(options Options, memoryLimit int64) *Oracle {
	return &Oracle{options: options, limit: memoryLimit}
}

// Price solves a problem. Out of memory, it returns the best column found and no proof.
func (o *Oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	o.budget = newBudget(ctx, o.limit)
	if o.budget.Err() != nil {
		return sector.Answer{}, o.budget.Err()
	}
	if !o.knapsack.Load(p, p.Cutoff) {
		return sector.Answer{Proof: framework.NoColumn()}, nil
	}
	defer func() {
		if o.budget.large() {
			o.workspace = workspace{}
		}
	}()
	o.work = 0
	if o.prepare() {
		o.setLabels()
	}
	if err := o.budget.Err(); err != nil {
		return sector.Answer{}, err
	}
	if o.budget.exhausted() {
		o.filler.Improve(&o.knapsack, greedyRadii)
		return o.knapsack.Found(p.Tree, o.work), nil
	}
	return o.knapsack.Proved(p.Tree, o.work), nil
}

// greedyRadii is the number of radii tried for the first primal bound.
const greedyRadii = 4

// prepare computes the bounds in use, and reports whether there are labels to set.
func (o *Oracle) prepare() bool {
	k, options := &o.knapsack, o.options
	k.RankPenalties()
	if options.Sort {
		k.SortByRadius()
	}
	if o.relaxes() && !o.relaxation.start(k, &o.budget) {
		return false
	}
	if options.GreedyStart {
		o.filler.Improve(k, greedyRadii)
	}
	if o.relaxes() && !o.relaxation.optimize(k, options.Filter, &o.budget) {
		return false
	}
	return (!options.OneResourceBound || o.oneResource.build(k, withPrecedence, &o.budget)) &&
		(!options.ContinuousBound || o.continuous.build(k, withoutPrecedence, &o.budget))
}

func (o *Oracle) relaxes() bool { return o.options.Filter || o.options.SubgradientBound }

// setLabels is the recurrence of section 3.3.2.2. Every list of labels is kept in the order of store.precedes.
func (o *Oracle) setLabels() {
	o.current, o.skipped, o.waiting = append(o.current[:0], o.labels.reset(o.knapsack.Room)), o.skipped[:0], o.waiting[:0]
	for item := range o.knapsack.Items {
		o.resumeSkipped(item)
		if !o.removeDominated() || !o.extend(item) {
			return
		}
	}
}

// resumeSkipped merges in the labels that skipped a subtree which ends here: the backward phase of section 1.4.2.
func (o *Oracle) resumeSkipped(item int) {
	for len(o.waiting) > 0 && o.waiting[len(o.waiting)-1].item == item {
		start := o.waiting[len(o.waiting)-1].start
		o.current, o.merged = o.labels.merge(o.merged[:0], o.skipped[start:], o.current), o.current
		o.skipped, o.waiting = o.skipped[:start], o.waiting[:len(o.waiting)-1]
	}
}

// extend sends each current label along its two arcs. It returns false if the budget has run out.
func (o *Oracle) extend(item int) bool {
	k := &o.knapsack
	end, weight := int(k.Items[item].End), k.Weight(item)
	o.waiting = append(o.waiting, waitingList{item: end, start: len(o.skipped)})
	o.work += int64(len(o.current))
	taken := o.current[:0]
	for _, id := range o.current {
		take, skip := true, true
		if o.options.Filter {
			take, skip = o.relaxation.arcs(item, o.labels.at(id).level)
		}
		if skip && o.promising(id, end) {
			o.skipped = append(o.skipped, id)
			o.budget.charge(indexBytes)
		}
		if take && knapsack.Fits(weight, o.labels.room(id)) {
			next := o.labels.take(id, k, item)
			o.offer(next)
			if o.promising(next, item+1) {
				taken = append(taken, next)
				o.budget.charge(o.labels.bytesEach())
			} else {
				o.labels.dropLast()
			}
		}
		if o.budget.spent(1) {
			return false
		}
	}
	o.current = taken
	return true
}

// offer makes a primal bound of a label, which is a sector as it stands.
func (o *Oracle) offer(id int32) {
	if l := o.labels.at(id); o.knapsack.Improves(l.profit - o.knapsack.Levels[l.level]) {
		o.chosen = o.labels.items(o.chosen[:0], id)
		o.knapsack.Offer(o.chosen)
	}
}

// promising reports whether a label that arrives at an item passes every completion bound (section 3.3.2.4).
func (o *Oracle) promising(id int32, item int) bool {
	k := &o.knapsack
	if item == len(k.Items) {
		return false
	}
	l, room := o.labels.at(id), o.labels.room(id)
	needed := k.Threshold() - l.profit
	if o.options.SubgradientBound && o.relaxation.completion(item, l.level, room) <= needed {
		return false
	}
	needed += k.Levels[l.level]
	return (!o.options.ContinuousBound || o.continuous.exceed(item, room, needed)) &&
		(!o.options.OneResourceBound || o.oneResource.exceed(item, room, needed))
}
