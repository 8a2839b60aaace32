package depthfirst

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Fix implements [framework.Fixer]. A vertex is kept if the Lagrangian bound allows it at some level.
func (o *Oracle) Fix(ctx context.Context, p *sector.Problem) (framework.Fixing, error) {
	if err := ctx.Err(); err != nil || !o.Load(p, p.Cutoff) {
		return framework.Fixing{NoColumn: err == nil}, err
	}
	o.Load(p, p.Cutoff-4*o.Slack()) // the search's tolerance must not hide a sector
	o.anyWillDo = true
	err := o.solve(ctx, p, true)
	o.anyWillDo = false
	if err != nil || !o.HasBest() && o.unsettled <= o.Threshold() {
		return framework.Fixing{NoColumn: err == nil, Work: o.work}, err
	}
	multipliers := o.prepare(p)
	o.listing = 1 // so that nothing is offered
	defer func() { o.listing = 0 }()
	o.kept = knapsack.Resize(o.kept, p.Tree.Len())
	clear(o.kept)
	for level := len(o.bounds) - 1; level >= 0; level-- {
		if o.bounds[level] <= o.Threshold() {
			continue
		}
		if o.watch.Ended(len(o.Items)) {
			return framework.Fixing{}, o.watch.Err()
		}
		o.improve(multipliers, level, firstSteps)
		if o.bounds[level] <= o.Threshold() {
			continue
		}
		gap, all := o.weighLosses(level), true
		for _, i := range o.itemsOf(level) {
			node := o.Items[i].Node
			o.kept[node] = o.kept[node] || o.loss[i] < gap
			all = all && o.kept[node]
		}
		if all {
			break
		}
	}
	fixing := framework.Fixing{Work: o.work}
	for _, k := range p.Forbidden {
		o.kept[k] = true // there is no need to say it again
	}
	for k := 1; k < p.Tree.Len(); k++ {
		if !o.kept[k] && !o.Requires(k) {
			// A sector without a node has none of its subtree.
			fixing.Zero, k = append(fixing.Zero, int(p.Tree.Vertex[k])), int(p.Tree.End[k])-1
		} else if o.Forbids(k) {
			k = int(p.Tree.End[k]) - 1
		}
	}
	return fixing, nil
}

// prepare loads a problem that has a sector, with all its items, and bounds its levels.
func (o *Oracle) prepare(p *sector.Problem) (multipliers []float64) {
	o.LoadAll(p)
	o.rankLevels(p)
	o.boundLevels(o.historyOf(p))
	return o.historyOf(p).multipliers
}

// nodesPerSector is the search's allowance for each sector that it may list.
const nodesPerSector = 10

// Enumerate implements [framework.Enumerator].
func (o *Oracle) Enumerate(ctx context.Context, p *sector.Problem, limit int) (sector.Answer, bool, error) {
	if err := ctx.Err(); err != nil || !o.LoadAll(p) {
		return sector.Answer{}, err == nil, err
	}
	o.watch, o.work = knapsack.NewWatch(ctx), 0
	multipliers := o.prepare(p)
	o.listed, o.listedEnds = o.listed[:0], o.listedEnds[:0]
	limit = min(limit, math.MaxInt/(2*nodesPerSector)) // more would overflow
	o.listing = limit + 1
	defer func() { o.listing = 0 }()
	for level := range o.bounds {
		if o.bounds[level] <= o.Threshold() {
			continue
		}
		if o.watch.Ended(len(o.Items)) {
			return sector.Answer{}, false, o.watch.Err()
		}
		o.improve(multipliers, level, firstSteps)
		if o.bounds[level] > o.Threshold() && !o.explore(multipliers, level, effort{nodes: int64(nodesPerSector*(limit+100)) - o.work, fronts: 1, labels: 256}) {
			return sector.Answer{Work: o.work}, false, o.watch.Err()
		}
	}
	answer, start := sector.Answer{Work: o.work}, 0
	for _, end := range o.listedEnds {
		answer.Columns, start = append(answer.Columns, o.Sector(p.Tree, o.listed[start:end])), end
	}
	return answer, len(answer.Columns) <= limit, nil
}
