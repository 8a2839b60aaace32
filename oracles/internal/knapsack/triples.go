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

func (k *Knapsack) charge(items []int32) (paid float64) {
	for _, t := range k.Triples {
		held := t.Required
		for _, i := range t.Nodes {
			if i >= 0 && slices.Contains(items, i) {
				held++
			}
		}
		if held >= 2 {
			paid += t.Penalty
		}
	}
	return paid
}
