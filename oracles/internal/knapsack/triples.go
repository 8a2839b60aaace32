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
			case int(k.nodes[i].item) < len(k.Items) && k.Items[k.nodes[i].item].Node == i:
				t.Nodes[items], items = k.nodes[i].item, items+1
			}
		}
		if t.Required >= 2 {
			paid += t.Penalty
		} else if t.Required+items >= 2 {
			k.Triples = append(k.Triples, t)
		}
	}
	return paid
}

func (k *Knapsack) charge(items []int32) (paid float64) {
	for _, t := range k.Triples {
		held := t.Required
		for _, i := range t.Nodes {
			if slices.Contains(items, i) {
				held++
			}
		}
		if held >= 2 {
			paid += t.Penalty
		}
	}
	return paid
}
