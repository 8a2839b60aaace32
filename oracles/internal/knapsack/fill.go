package knapsack

import (
	"slices"

	"github.com/branchprice/bp/sector"
)

// Fill adds to the best sector, in the given order, the nodes that cost it nothing and still fit. The profit
// stays the same, but the column covers more, which saves the master many degenerate rounds. It must come last.
func (k *Knapsack) Fill(p *sector.Problem, parentsFirst []int32) {
	if !k.found {
		return
	}
	room, penalty := k.Room, 0.0
	for _, i := range k.best {
		k.nodes[i].required = true
		for r := range room {
			room[r] -= p.Demand[r][p.Tree.Vertex[i]]
		}
	}
	if len(p.Penalty) > 0 {
		penalty = p.Penalty[0]
		for _, i := range slices.Concat(k.required, k.best) {
			penalty = max(penalty, p.Penalty[i])
		}
	}
	for _, i := range parentsFirst {
		if len(p.Penalty) > 0 && p.Penalty[i] > penalty {
			return
		}
		fits := p.Profit[i] == 0 && !k.nodes[i].required && !k.nodes[i].forbidden && k.nodes[p.Tree.Parent[i]].required &&
			!slices.ContainsFunc(p.Triples, func(t sector.Triple) bool { return slices.Contains(t.Nodes[:], i) })
		for r := 0; r < len(room) && fits; r++ {
			fits = p.Demand[r][p.Tree.Vertex[i]] <= room[r]
		}
		if fits {
			for r := range room {
				room[r] -= p.Demand[r][p.Tree.Vertex[i]]
			}
			k.nodes[i].required, k.best = true, append(k.best, i)
		}
	}
}
