package depthfirst

import (
	"github.com/branchprice/bp/oracles/internal/knapsack"
	"github.com/branchprice/bp/sector"
)

// Supports implements [framework.Capable]. The search charges a triple when it takes its second
// item. The bounds leave out what is yet to be charged, and so stay valid.
func (o *Oracle) Supports(requirement string) bool {
	return requirement == sector.TripleRequirement || requirement == sector.BallRequirement
}

// charges links each item to its triples.
type charges struct {
	first []int32 // by item; 0 for none
	links []link  // from 1
	held  []int8  // by triple
}

type link struct{ triple, next int32 }

func (o *Oracle) linkTriples() {
	o.first, o.links, o.held = knapsack.Resize(o.first, len(o.Items)), append(o.links[:0], link{}), knapsack.Resize(o.held, len(o.Triples))
	clear(o.first)
	clear(o.held)
	for t, triple := range o.Triples {
		for _, i := range triple.Nodes {
			if i >= 0 {
				o.links, o.first[i] = append(o.links, link{int32(t), o.first[i]}), int32(len(o.links))
			}
		}
	}
}

// hold counts an item in its triples, and returns what that costs.
func (o *Oracle) hold(first int32) (charge float64) {
	for at := first; at != 0; at = o.links[at].next {
		t := o.links[at].triple
		o.held[t]++
		if o.held[t]+o.Triples[t].Required == 2 {
			charge += o.Triples[t].Penalty
		}
	}
	return charge
}

func (o *Oracle) drop(first int32) {
	for at := first; at != 0; at = o.links[at].next {
		o.held[o.links[at].triple]--
	}
}
