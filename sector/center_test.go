package sector_test

import (
	"math"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

func TestObserversSeeTheCenterSearchAsOne(t *testing.T) {
	thesis := presets.Thesis(sector.Center)
	thesis.Fixing = true // which its oracle cannot do
	for i, s := range list(thesis, everything(0, 1), everything(-1, 3)) {
		for _, in := range fewFractional(sector.Center) {
			last, ids, worked, notices, best := framework.Progress{Value: math.NaN()}, map[int]bool{}, map[int]bool{}, 0, math.NaN()
			watch := func(p framework.Progress) {
				if p.Bound < last.Bound || p.Value > last.Value || p.Stats.Nodes < last.Stats.Nodes || p.Stats.Iterations < last.Stats.Iterations ||
					p.Elapsed < last.Elapsed || !math.IsNaN(p.RootBound) || in.feasible && (p.Bound > in.cost || p.Value < in.cost) {
					t.Errorf("%s, of optimum %g: %+v follows %+v", in.Name, in.cost, p, last)
				}
				last = p
			}
			s.Observers = list(framework.Observer{
				AfterStep:   watch,
				AfterNotice: func(string) { notices++ },
				AfterMaster: func(m *framework.MasterReport) {
					worked[m.Node] = true
					if ids[m.Node] {
						t.Errorf("%s: node %d has a master after it was closed", in.Name, m.Node)
					}
				},
				AfterRound: func(r framework.RoundReport, p framework.Progress) {
					watch(p)
					if !worked[r.Node] {
						t.Errorf("%s: node %d has a round but no master", in.Name, r.Node)
					}
				},
				AfterNode: func(n framework.NodeReport, p framework.Progress) {
					watch(p)
					if ids[n.ID] || n.Parent >= 0 && !ids[n.Parent] {
						t.Errorf("%s: %+v repeats an ID, or has an unknown parent", in.Name, n)
					}
					ids[n.ID] = true
				},
				AfterSolution: func(_ string, p framework.Progress) {
					watch(p)
					if p.Value >= best {
						t.Errorf("%s: a cover of %g follows one of %g", in.Name, p.Value, best)
					}
					best = p.Value
				},
			})
			r := solve(t, in.Name, in.Instance, sector.Center, s)
			requireOptimum(t, in.Name, r, in.cost, in.feasible)
			watch(r.Progress)
			if in.feasible && best != r.Value || len(ids) == 0 || (notices == 1) != (i == 0) {
				t.Errorf("%s: the last cover that was reported costs %g, after %d nodes and %d notices", in.Name, best, len(ids), notices)
			}
		}
	}
}

func TestTheCenterSearchTakesNoHeuristicAnswerForAProof(t *testing.T) {
	s := bare()
	s.Oracles = list(oracles.Greedy())
	unproved := 0
	for _, in := range fractional[sector.Center]() {
		if requireValid(t, in, solve(t, in.Name, in.Instance, sector.Center, s), framework.NoProof) {
			unproved++
		}
	}
	if unproved == 0 {
		t.Error("greedy alone proved everything")
	}
}

func TestCutoffsOutsideAllDistances(t *testing.T) {
	for _, objective := range sector.Objectives() {
		in, s := fractional[objective]()[0], presets.Default()
		for cutoff, feasible := range map[float64]bool{math.Inf(-1): false, -1: false, 0: false, 1e300: in.feasible, math.Inf(1): in.feasible} {
			s.Cutoff = &cutoff
			requireOptimum(t, in.Name, solve(t, in.Name, in.Instance, objective, s), in.cost, feasible)
		}
	}
}
