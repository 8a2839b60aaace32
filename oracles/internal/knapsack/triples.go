package knapsack

import (
	"slices"

	"github.com/branchprice/bp/sector"
)

// Triple is a [sector.Triple] that a set of items may or may not have to pay.
type Triple struct {
	// Nodes holds items, or −1.
	Nodes [3]int32
	// Required counts its required nodes: 0 or 1.
	Required int8
	Penalty  float64
}

// collectTriples returns what the required nodes alone must pay.
func (k *Knapsack) collectTriples(triples []sector.Triple) (paid float64) {
	k.Triples = k.Triples[:0]
	for _, given := range triples {
		t, items := Triple{Nodes: [3]int32{-1, -1, -1}, Penalty: given.Penalty}, int8(0)
		for _, i := range given.Nodes {
			switch {
			case i < 0:
			case k.nodes[i].required:
				t.Required++
			case k.ItemAt(i) >= 0:
				t.Nodes[items], items = k.nodes[i].item, items+1
			}
		}
		slices.Sort(t.Nodes[:items])
		switch {
		case t.Required >= 2:
			paid += t.Penalty
		case t.Required+items < 2:
		case k.onOnePath(t.Nodes[:items]): // then the second node alone decides, and bounds can see that
			k.Items[t.Nodes[1-t.Required]].Profit -= t.Penalty
		default:
			k.Triples = append(k.Triples, t)
		}
	}
	return paid
}

// onOnePath reports whether each of some ascending items is an ancestor of the next.
func (k *Knapsack) onOnePath(items []int32) bool {
	for i := 1; i < len(items); i++ {
		if items[i] >= k.Items[items[i-1]].End {
			return false
		}
	}
	return true
}

// charge returns what a set of items pays for the triples.
func (k *Knapsack) charge(items []int32) (paid float64) {
	if len(k.Triples) == 0 {
		return 0
	}
	k.held = Resize(k.held, len(k.Items)+1) // shifted by one, for the nodes of −1
	clear(k.held)
	for _, i := range items {
		k.held[i+1] = 1
	}
	for _, t := range k.Triples {
		if t.Required+k.held[t.Nodes[0]+1]+k.held[t.Nodes[1]+1]+k.held[t.Nodes[2]+1] >= 2 {
			paid += t.Penalty
		}
	}
	return paid
}
