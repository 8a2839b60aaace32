package depthfirst

import (
	"cmp"
	"slices"

	"github.com/branchprice/bp/sector"
)

// history is what the oracle keeps of a centre from one call to the next.
type history struct {
	// multipliers are the last ones.
	multipliers, zero []float64

	tree       *sector.Tree
	byDistance []int32
}

func (o *Oracle) historyOf(p *sector.Problem) *history {
	center := p.Tree.Center()
	if center >= len(o.histories) {
		o.histories = append(o.histories, make([]history, center+1-len(o.histories))...)
	}
	h := &o.histories[center]
	if resources := len(p.Capacity); len(h.multipliers) != resources {
		*h = history{multipliers: make([]float64, resources), zero: make([]float64, resources)}
	}
	return h
}

// nodesByDistance lists parents before their children.
func (h *history) nodesByDistance(t *sector.Tree) []int32 {
	if h.tree != t {
		h.tree, h.byDistance = t, h.byDistance[:0]
		for k := range int32(t.Len()) {
			h.byDistance = append(h.byDistance, k)
		}
		slices.SortStableFunc(h.byDistance, func(a, b int32) int { return cmp.Compare(t.Distance[a], t.Distance[b]) })
	}
	return h.byDistance
}
