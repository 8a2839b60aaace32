package branching

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
)

// PseudoCost expects a quantity to gain what it gained before, for each unit that it moves (Bénichou and
// others, 1971). A quantity that was never branched on is expected to gain the mean of its family.
func PseudoCost() framework.Component[framework.BranchingRule] {
	return framework.Define("pseudo-cost", "the candidate whose earlier splits gained most",
		func() framework.BranchingRule { return &pseudoCost{} })
}

type pseudoCost struct{ history }

func (p *pseudoCost) Learn(decision framework.Decision, distance, gain float64) {
	p.add(decision.Quantity, decision.Sense, gain/max(distance, minDistance))
}

func (p *pseudoCost) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	best := node.Candidates[0]
	most := -1.0
	for _, c := range node.Candidates {
		score := product(p.predict(c, node.Room))
		if c.Quantity.Family == framework.BlockFamily {
			score *= blockBonus
		}
		if score > most {
			best, most = c, score
		}
	}
	return best.Split(), nil
}

// history holds the mean gain for each unit of distance. The zero value is empty.
type history struct {
	quantities map[framework.Quantity]*means
	families   map[string]*means
	all        means
}

// means is indexed by framework.AtLeast and framework.AtMost.
type means [2]struct{ sum, count float64 }

const (
	// minDistance keeps the gain for each unit of distance finite.
	minDistance = 1e-3
	// blockBonus favours the count of a block's columns, which decides all of the block's variables at once.
	blockBonus = 4
	// minGainShare is what a child that gains nothing counts for, as a share of its sibling's gain.
	minGainShare = 1e-4
)

func (h *history) add(q framework.Quantity, sense framework.Sense, gain float64) {
	if h.quantities == nil {
		h.quantities = make(map[framework.Quantity]*means)
		h.families = make(map[string]*means)
	}
	if h.quantities[q] == nil {
		h.quantities[q] = &means{}
	}
	if h.families[q.Family] == nil {
		h.families[q.Family] = &means{}
	}
	for _, m := range []*means{h.quantities[q], h.families[q.Family], &h.all} {
		m[sense].sum += gain
		m[sense].count++
	}
}

func (h *history) knows(q framework.Quantity) bool { return h.quantities[q] != nil }

// predict uses the first of these means that has seen a gain: the quantity's, its family's, and that of all quantities.
func (h *history) predict(c framework.Candidate, room float64) framework.Gains {
	sources := []*means{h.quantities[c.Quantity], h.families[c.Quantity.Family], &h.all}
	mean := func(sense framework.Sense) float64 {
		for _, m := range sources {
			if m != nil && m[sense].sum > 0 {
				return m[sense].sum / m[sense].count
			}
		}
		return min(1, room)
	}
	down, up := distances(c)
	return framework.Gains{Down: min(room, down*mean(framework.AtMost)), Up: min(room, up*mean(framework.AtLeast))}
}

// distances says how far each child moves the candidate.
func distances(c framework.Candidate) (down, up float64) {
	down = c.Value - math.Floor(c.Value)
	return max(down, minDistance), max(1-down, minDistance)
}

// product scores a split by both its children (Achterberg, 2007).
func product(g framework.Gains) float64 {
	floor := minGainShare * max(g.Down, g.Up)
	return math.Sqrt(max(g.Down, floor)) * math.Sqrt(max(g.Up, floor))
}
