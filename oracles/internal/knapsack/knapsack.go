// Package knapsack turns a pricing problem into a plain knapsack on a forest, and keeps the best
// solution that an algorithm finds for it.
package knapsack

import (
	"math"
	"slices"

	"github.com/branchprice/bp/sector"
)

// Tolerance is the greatest share of a problem's scale by which a bound may exceed the best gain and still prune.
const Tolerance = 5e-13

// Item is a node that a sector may or may not hold.
type Item struct {
	Profit float64
	// Penalty is what the node's penalty adds to that of the required nodes. It is not negative.
	Penalty float64
	// Parent is −1 if the node's parent is required. Item k's subtree runs from k up to, but without, End.
	Parent, End int32
	// Node is the item's place in the problem's tree.
	Node int32
	// Level is the index of Penalty in Levels, once RankPenalties has run.
	Level int32
}

// Knapsack is what remains to be decided in a problem. The centre, the forced nodes and their ancestors
// are required, and already counted. The gain of a set of items is its profit less its largest Penalty.
//
// The zero value is ready for Load, and reuses its memory from one problem to the next.
type Knapsack struct {
	// Items are in depth-first order.
	Items []Item
	// Room is the capacity that the required nodes leave.
	Room []int64
	// Short says that the required nodes fall short of a minimum. Only then is Leeway set: it holds
	// each capacity less its minimum, which is the most room that a sector may leave.
	Short  bool
	Leeway []int64
	// Levels holds 0 and the items' distinct penalties, ascending, once RankPenalties has run.
	Levels []float64

	// Triples stay valid only while Items keep their order.
	Triples []Triple

	weights  []int64
	required []int32
	incumbent

	nodes      []node
	pathWeight []int64
	held       []int8
	sorting
}

// node is what Load learns of a node of the tree.
type node struct {
	// worth is the best profit of a subtree with this root, capacities aside: β in section 3.3.1.
	worth               float64
	item                int32
	required, forbidden bool
}

// Load reduces a problem, and reports whether it has any sector.
// Only sectors above cutoff, which stands for the problem's own, are looked for.
func (k *Knapsack) Load(p *sector.Problem, cutoff float64) bool { return k.load(p, cutoff, false) }

// LoadAll is Load for a search that wants every sector above the cutoff, dominated or not. Threshold
// then stays just below the gain at the cutoff, as long as nothing is offered.
func (k *Knapsack) LoadAll(p *sector.Problem) bool {
	if !k.load(p, p.Cutoff, true) {
		return false
	}
	if !k.Short {
		k.floor, k.found = p.Cutoff-k.base, false
	}
	k.floor -= 2 * k.slack
	return true
}

// Requires reports whether every sector holds a node.
func (k *Knapsack) Requires(node int) bool { return k.nodes[node].required }

// Forbids reports whether the problem forbids a node.
func (k *Knapsack) Forbids(node int) bool { return k.nodes[node].forbidden }

func (k *Knapsack) load(p *sector.Problem, cutoff float64, all bool) bool {
	k.nodes = Resize(k.nodes, p.Tree.Len())
	clear(k.nodes)
	k.markDecisions(p)
	gains := k.weighSubtrees(p)

	k.Room = append(k.Room[:0], p.Capacity...)
	profit, penalty, scale := 0.0, 0.0, gains
	if len(p.Penalty) > 0 {
		penalty = p.Penalty[0]
	}
	for _, i := range k.required {
		if k.nodes[i].forbidden {
			return false
		}
		for r := range k.Room {
			k.Room[r] -= p.Demand[r][p.Tree.Vertex[i]]
			if k.Room[r] < 0 {
				return false
			}
		}
		profit, scale = profit+p.Profit[i], scale+math.Abs(p.Profit[i])
		if len(p.Penalty) > 0 {
			penalty = max(penalty, p.Penalty[i])
		}
	}
	if !k.weighMinimums(p) {
		return false
	}
	least := 0.0
	if all || k.Short { // an item is of no use only if it loses more than all the others can gain
		least = min(0, cutoff-(profit-penalty+gains)-1e-9*(scale+math.Abs(penalty)))
	}
	k.collectItems(p, penalty, least)
	profit -= k.collectTriples(p.Triples)
	if !k.Short {
		k.start(profit-penalty, cutoff, k.tolerance()*(scale+math.Abs(penalty)))
		return true
	}
	// A sector may have to bear losses, up to what the cutoff allows.
	losses := k.losses()
	k.start(profit-penalty, cutoff, k.tolerance()*(scale+math.Abs(penalty)+min(losses, math.Abs(cutoff))))
	k.floor, k.found = max(cutoff-k.base, -2*losses-2*k.slack-math.SmallestNonzeroFloat64), false
	return true
}

// tolerance covers the rounding of a sum over the whole knapsack. It is no larger than that needs, as
// it loosens the proof, and so decides how near to the optimum a cutoff can be told from it.
func (k *Knapsack) tolerance() float64 {
	summands := len(k.Items) + len(k.required) + len(k.Triples)
	return min(Tolerance, 2e-14+0x1p-52*float64(summands))
}

func (k *Knapsack) markDecisions(p *sector.Problem) {
	k.required = append(k.required[:0], 0)
	k.nodes[0] = node{required: true, item: -1}
	for _, forced := range p.Forced {
		for i := int32(forced); !k.nodes[i].required; i = p.Tree.Parent[i] {
			k.nodes[i] = node{required: true, item: -1}
			k.required = append(k.required, i)
		}
	}
	for _, i := range p.Forbidden {
		k.nodes[i].forbidden = true
	}
}

// weighSubtrees sets each node's worth. It returns the sum of the positive profits, which bounds any sum that matters.
func (k *Knapsack) weighSubtrees(p *sector.Problem) (gains float64) {
	nodes, parent := k.nodes, p.Tree.Parent
	for i := len(nodes) - 1; i > 0; i-- {
		if nodes[i].forbidden {
			nodes[i].worth = 0
			continue
		}
		nodes[i].worth += p.Profit[i]
		if nodes[i].worth > 0 {
			nodes[parent[i]].worth += nodes[i].worth
		}
		if p.Profit[i] > 0 {
			gains += p.Profit[i]
		}
	}
	return gains
}

// collectItems leaves out the subtrees that are forbidden, out of reach of a capacity, or unable to pay
// for themselves: a sector that enters one of the last is dominated by the same sector without it, unless that falls short of a minimum.
func (k *Knapsack) collectItems(p *sector.Problem, paidPenalty, least float64) {
	t, resources := p.Tree, len(k.Room)
	k.Items, k.weights = k.Items[:0], Resize(k.weights, t.Len()*resources)
	k.pathWeight = Resize(k.pathWeight, t.Len()*resources)
	for i := int32(1); int(i) < t.Len(); {
		if k.nodes[i].required {
			i++
			continue
		}
		parent := k.nodes[t.Parent[i]].item
		if k.nodes[i].forbidden || !(k.nodes[i].worth > least) || !k.weighPath(p, t.Vertex[i], int(parent)) {
			i = t.End[i]
			continue
		}
		k.nodes[i].item = int32(len(k.Items))
		item := Item{Profit: p.Profit[i], Parent: parent, End: int32(len(k.Items) + 1), Node: i}
		if len(p.Penalty) > 0 && p.Penalty[i] > paidPenalty {
			item.Penalty = p.Penalty[i] - paidPenalty
		}
		k.Items = append(k.Items, item)
		i++
	}
	for i := len(k.Items) - 1; i >= 0; i-- {
		if parent := k.Items[i].Parent; parent >= 0 {
			k.Items[parent].End = max(k.Items[parent].End, k.Items[i].End)
		}
	}
}

// weighPath stores the weights of the next item, and reports whether it fits together with its ancestors.
func (k *Knapsack) weighPath(p *sector.Problem, vertex int32, parent int) bool {
	resources := len(k.Room)
	at := len(k.Items) * resources
	for r, room := range k.Room {
		weight := p.Demand[r][vertex]
		k.weights[at+r] = weight
		if parent >= 0 {
			weight += k.pathWeight[parent*resources+r]
		}
		k.pathWeight[at+r] = weight
		if weight > room {
			return false
		}
	}
	return true
}

// Weight returns what an item uses of each resource.
func (k *Knapsack) Weight(item int) []int64 {
	return k.weights[item*len(k.Room):][:len(k.Room)]
}

// Weights holds those of all items, one item after another.
func (k *Knapsack) Weights() []int64 { return k.weights }

// ItemAt returns the item at a node, or −1. It holds while Items keep their order.
func (k *Knapsack) ItemAt(node int32) int32 {
	if i := k.nodes[node].item; i >= 0 && int(i) < len(k.Items) && k.Items[i].Node == node {
		return i
	}
	return -1
}

// Fits reports whether weight is at most room in every resource.
func Fits(weight, room []int64) bool {
	for r, w := range weight {
		if w > room[r] {
			return false
		}
	}
	return true
}

// Use takes weight out of room.
func Use(weight, room []int64) {
	for r, w := range weight {
		room[r] -= w
	}
}

// Release gives weight back to room.
func Release(weight, room []int64) {
	for r, w := range weight {
		room[r] += w
	}
}

// Cost returns the price of weight at the given multipliers.
func Cost(multipliers []float64, weight []int64) (cost float64) {
	for r, w := range weight {
		cost += multipliers[r] * float64(w)
	}
	return cost
}

// Resize returns a slice of length n with any content, in the memory of s if that is large enough.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return slices.Grow(s[:0], n)[:n]
}

// Extend lengthens a slice by one element, which keeps what it held before.
func Extend[T any](s []T) []T { return slices.Grow(s, 1)[:len(s)+1] }
