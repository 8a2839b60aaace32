package lptest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework/lp"
)

// scenario is a seeded story of edits and solves, which any number of engines can follow.
type scenario struct {
	name  string
	seeds int
	play  func(*trial, *rand.Rand)
}

var scenarios = []scenario{
	{"random", 1000, func(tr *trial, r *rand.Rand) {
		tr.edit(Random(r, r.IntN(8), r.IntN(10)).Load)
		tr.solve()
	}},
	{"solvable", 200, once(Solvable)},
	{"badly scaled", 200, once(BadlyScaled)},
	{"covering", 30, once(func(r *rand.Rand, m, n int) *Program { return Covering(r, 2*m, 8*n) })},
	{"partitioning", 30, once(func(r *rand.Rand, m, n int) *Program { return Partitioning(r, 2*m, 8*n) })},
	{"assignment", 30, once(func(r *rand.Rand, m, _ int) *Program { return Assignment(r, m) })},
	{"edits of a tiny program", 40, func(tr *trial, r *rand.Rand) { playEdits(tr, r, Random(r, r.IntN(3), r.IntN(3)), 4) }},
	{"edits of a general program", 20, func(tr *trial, r *rand.Rand) { playEdits(tr, r, Solvable(r, 12, 20), 25) }},
	{"edits of a degenerate program", 10, func(tr *trial, r *rand.Rand) { playEdits(tr, r, Partitioning(r, 20, 40), 60) }},
	{"column generation", 5, playColumnGeneration},
	{"boxed duals", 20, playBoxedDuals},
	{"arbitrary bases", 100, playArbitraryBases},
}

func playScenarios(t *testing.T, newSolvers ...func() lp.Solver) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			tr := newTrial(t, newSolvers...)
			seeds := s.seeds
			if testing.Short() {
				seeds /= 5
			}
			for seed := range seeds {
				tr.start(fmt.Sprint("seed ", seed), &Program{})
				s.play(tr, Seeded(seed))
			}
		})
	}
}

// once solves one program of a family whose members all have an optimum.
func once(generate func(r *rand.Rand, rows, columns int) *Program) func(*trial, *rand.Rand) {
	return func(tr *trial, r *rand.Rand) {
		tr.edit(generate(r, 1+r.IntN(30), 1+r.IntN(50)).Load)
		if s := tr.solve(); s.Status != lp.Optimal {
			tr.fail("the status is %v, but the program has an optimum", s.Status)
		}
	}
}

// playEdits solves after every few random edits. Left alone, such a walk would
// soon be infeasible for good, so it is steered back when it loses its optimum.
func playEdits(tr *trial, r *rand.Rand, p *Program, size int) {
	tr.edit(p.Load)
	for range 100 {
		status := tr.solve().Status
		if status != lp.Optimal && r.IntN(3) > 0 {
			tr.edit(remedy(tr.program, status))
			continue
		}
		for range 1 + r.IntN(4) {
			tr.edit(randomEdit(r, tr.program, size))
			if r.IntN(30) == 0 {
				tr.setBasis(randomBasis(r, tr.program))
			}
		}
	}
}

// playColumnGeneration edits a master as branch-and-price does: it adds and
// drops columns and cuts, fixes and frees columns, and returns to old bases.
func playColumnGeneration(tr *trial, r *rand.Rand) {
	const items = 40
	tr.edit([]*Program{Covering(r, items, 0), Partitioning(r, items, 0)}[r.IntN(2)].Load)
	for range 100 {
		s := tr.solve()
		generated := func(indices []int) []int { return slices.DeleteFunc(indices, func(i int) bool { return i < items }) }
		switch r.IntN(8) {
		case 0:
			idle := generated(where(s.Basis.Columns, false))
			tr.edit(func(e Editor) { e.DeleteColumns(idle[:len(idle)/3]) })
		case 1:
			cut := lp.Row{Lower: -inf, Upper: 1, Entries: lp.Vector{Index: generated(randomSubset(r, len(s.Values), 20))}}
			tr.edit(func(e Editor) { e.AddRows([]lp.Row{cut}) })
		case 2:
			cuts := generated(randomSubset(r, len(s.Duals), 15))
			tr.edit(func(e Editor) { e.DeleteRows(cuts) })
		case 3:
			used := generated(where(s.Basis.Columns, true))
			for _, j := range used[:len(used)/4] {
				tr.edit(func(e Editor) { e.SetColumnBounds(j, 0, 0) })
			}
			tr.solve()
			for _, j := range used[:len(used)/5] {
				tr.edit(func(e Editor) { e.SetColumnBounds(j, 0, inf) })
			}
			tr.setBasis(s.Basis)
		default:
			for range 10 {
				column := randomSet(r, items)
				tr.edit(func(e Editor) { e.AddColumns([]lp.Column{column}) })
			}
		}
	}
}

// playBoxedDuals edits a master as the boxstep method does: two columns hold each row's dual in a box, which moves between solves.
// Some of these columns have an upper bound, or an entry other than ±1.
func playBoxedDuals(tr *trial, r *rand.Rand) {
	const items = 20
	tr.edit([]*Program{Covering(r, items, 40), Partitioning(r, items, 40)}[r.IntN(2)].Load)
	first := len(tr.program.Columns)
	var sides []lp.Column
	for i := range items {
		for _, sign := range []float64{1, -1} {
			entries := lp.Vector{Index: []int{i}, Value: []float64{sign * []float64{1, 1, 0.5, 2}[r.IntN(4)]}}
			sides = append(sides, lp.Column{Upper: []float64{inf, inf, inf, 0.5}[r.IntN(4)], Entries: entries})
		}
	}
	tr.edit(func(e Editor) { e.AddColumns(sides) })
	for range 20 {
		for i := range items {
			lower := float64(r.IntN(8)) / 16
			upper := lower + float64(r.IntN(8))/16
			tr.edit(func(e Editor) {
				e.SetCost(first+2*i, upper*sides[2*i].Entries.Value[0])
				e.SetCost(first+2*i+1, lower*sides[2*i+1].Entries.Value[0])
			})
		}
		column := randomSet(r, items)
		tr.edit(func(e Editor) { e.AddColumns([]lp.Column{column}) })
		tr.solve()
	}
}

// playArbitraryBases starts from bases that are singular or miscounted, and put variables at infinite bounds.
func playArbitraryBases(tr *trial, r *rand.Rand) {
	m, n := r.IntN(12), r.IntN(16)
	tr.edit([]*Program{Random(r, m, n), Solvable(r, m, n), Assignment(r, m/2)}[r.IntN(3)].Load)
	for range 5 {
		tr.setBasis(randomBasis(r, tr.program))
		tr.solve()
	}
}
