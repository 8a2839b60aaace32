package framework

import (
	"context"
	"math"
)

// generator solves the relaxation of a region by column generation.
type generator struct {
	search      *search
	master      *master
	pricer      pricer
	stabilizers stabilizers
	stats       *Stats

	task
	// bound is the best Lagrangian bound on the region's cost. phaseBound is the best
	// on what the master now minimises, and roundBound the best of this round.
	bound, phaseBound, roundBound float64

	answers    []answer // by block
	offers     arena
	entering   []*column
	lastPriced []float64
	// shownRows is the stabilizers' copy of the rows, on which every bound rests.
	shownRows []Range
}

// task says for whom a relaxation is solved, and how far.
type task struct {
	// node is the one that is being solved, or below which a heuristic dives.
	node *node
	// heuristic is the name of the one that dives, if any.
	heuristic string
	// exact asks for the relaxation's optimum, even after the bound has decided the node.
	exact bool
}

// ending is how column generation ended.
type ending int

const (
	solved   ending = iota // the master's solution is as good as matters
	hopeless               // the bound shows that the region holds nothing of use
	empty                  // the region is proved to hold no solution
	stuck                  // the oracles neither found a column nor gave a proof
)

// solve generates columns for a region whose cost is known to be at least bound.
func (g *generator) solve(ctx context.Context, r *region, from *snapshot, bound float64, t task) (ending, error) {
	if g.task, g.bound = t, bound; r.contradictory() {
		return empty, nil
	}
	m := g.master
	m.load(r, from)
	for knownFeasible := false; ; knownFeasible = true {
		end, err := g.generate(ctx)
		if err != nil || end == hopeless || end == empty || m.feasible() {
			return end, err
		}
		// Artificial variables remain: either nothing can replace them, or they are too cheap.
		if !knownFeasible {
			m.setWeight(0)
			if end, err = g.generate(ctx); err != nil || end == empty {
				return end, err
			}
			if !m.feasible() {
				return stuck, nil
			}
			m.setWeight(1)
		}
		if !m.raisePenalty() {
			return stuck, nil
		}
	}
}

// generate is the textbook loop: solve the master, price, and add columns until none improves it.
func (g *generator) generate(ctx context.Context) (ending, error) {
	m := g.master
	g.phaseBound, g.lastPriced = math.Inf(-1), g.lastPriced[:0]
	g.stabilizers.reset()
	plateau := plateau{value: math.Inf(1), counts: &g.stats.Degeneracy}
	defer plateau.end()
	for {
		if err := m.solve(ctx); err != nil {
			return stuck, err
		}
		if err := g.afterMaster(); err != nil {
			return stuck, err
		}
		round := g.newRound(plateau.step(m.value, m.tolerance()))
		if end, over := g.decided(); over {
			return end, nil
		}
		report, err := g.findColumns(ctx, round)
		if err != nil {
			return stuck, err
		}
		end, over := g.decided()
		switch {
		case over:
		case len(g.entering) == 0 && math.IsInf(g.roundBound, -1):
			end, over = stuck, true
		case len(g.entering) == 0:
			end, over = solved, true
		default:
			m.purge()
			report.Entered = m.add(g.entering)
		}
		if err := g.afterRound(report); err != nil || over {
			return end, err
		}
	}
}

// decided reports whether the bounds make further columns pointless.
func (g *generator) decided() (ending, bool) {
	m := g.master
	switch {
	case math.IsInf(g.phaseBound, 1) || m.weight == 0 && g.phaseBound > 0:
		return empty, true
	case m.weight == 0:
		return solved, m.feasible()
	case g.exact:
		if !g.search.settings.RootOnly && g.search.beyondCutoff(g.bound) {
			return hopeless, true
		}
	case g.search.hopeless(g.bound):
		return hopeless, true
	case m.feasible() && m.strengthen(g.bound) >= m.value-m.tolerance():
		return solved, true // more columns could not raise the rounded bound
	}
	return solved, max(g.bound, m.floor()) >= m.value-m.tolerance() && m.feasible() || g.phaseBound >= m.value-m.tolerance()
}

// afterMaster passes on the master's solution, if it is one of the whole problem.
func (g *generator) afterMaster() error {
	m := g.master
	if g.heuristic == "" {
		g.search.reportMaster(g.node, m)
	}
	if m.weight == 0 || !m.feasible() || !g.search.improves(m.value-m.tolerance()) {
		return nil
	}
	if pt := m.point(); pt.whole(m.program) {
		return g.search.submitRounded(m.region, pt, g.heuristic)
	}
	return nil
}

func (g *generator) afterRound(report RoundReport) error {
	g.stats.Iterations++
	g.stats.Mispricings += report.Mispricings
	if g.heuristic == "" {
		g.node.bound = g.bound
	}
	return g.search.reportRound(report)
}

// plateau counts the rounds that leave the master's value where it was.
type plateau struct {
	value  float64
	length int
	counts *Degeneracy
}

func (p *plateau) step(value, tolerance float64) (degenerate bool) {
	if degenerate = math.Abs(value-p.value) <= tolerance; degenerate {
		p.length++
		p.counts.LongestRun = max(p.counts.LongestRun, p.length)
	} else {
		p.counts.Primal += p.length
		p.value, p.length = value, 0
	}
	return degenerate
}

func (p *plateau) end() { p.counts.Dual += p.length }
