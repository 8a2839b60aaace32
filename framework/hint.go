package framework

import "slices"

// hint gathers the solutions of a node's Lagrangian relaxations, for heuristics to start from.
type hint struct {
	// best is the solution at the latest stability centre.
	best point
	// recent holds the solutions of the warm start's latest steps. Each of them misses
	// many rows, but their mean comes close to solving the master.
	recent [][]Offer
}

// hintSteps is the number of steps whose solutions are averaged.
const hintSteps = 60

func (h *hint) addStep(used []Offer) {
	h.recent = append(h.recent, used)
	if len(h.recent) > hintSteps {
		h.recent = slices.Delete(h.recent, 0, 1)
	}
}

// point returns the mean of the recent solutions, or else the best solution.
func (h *hint) point(p *program) point {
	if len(h.recent) == 0 {
		return h.best
	}
	var mean mixture
	for _, offer := range slices.Concat(h.recent...) {
		mean.add(p, offer.column, 1/float64(len(h.recent)))
	}
	return point{statics: h.best.statics, uses: mean.uses}
}

// clone returns a hint that later steps leave as it is.
func (h *hint) clone() *hint { return &hint{best: h.best, recent: slices.Clone(h.recent)} }
