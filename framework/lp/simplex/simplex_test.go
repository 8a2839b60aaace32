package simplex

import (
	"math"
	"testing"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/framework/lp/internal/lptest"
	"github.com/branchprice/bp/internal/testenv"
)

func TestMain(m *testing.M) {
	testenv.UseLocalHiGHS()
	m.Run()
}

func TestContract(t *testing.T) { lptest.Run(t, New) }

func TestAgreesWithHiGHS(t *testing.T) {
	lptest.Compare(t, New, func() lp.Solver {
		reference, err := highs.New()
		if err != nil {
			panic(err)
		}
		return reference
	})
}

func TestPivotsAllocateNothing(t *testing.T) {
	program, s := lptest.Covering(lptest.Seeded(1), 40, 400), New()
	program.Load(s)
	cold := lp.Basis{Rows: make([]lp.Position, len(program.Rows)), Columns: make([]lp.Position, len(program.Columns))}
	pivots := 0
	allocations := testing.AllocsPerRun(5, func() {
		s.SetBasis(cold)
		solution, err := s.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		pivots = solution.Pivots
	})
	if pivots < 20 || allocations > 0 {
		t.Errorf("%d pivots made %v allocations", pivots, allocations)
	}
}

// A fault in an update is repaired by the next refactoring, so it shows only in the count of those.
func TestLongPassesKeepTheirInverse(t *testing.T) {
	s := New().(*solver)
	lptest.Covering(lptest.Seeded(2), 150, 900).Load(s)
	solution, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if solution.Pivots < 200 || s.updates != solution.Pivots {
		t.Errorf("the inverse was rebuilt %d pivots before the last of %d", s.updates, solution.Pivots)
	}
}

func TestProbeMatchesSolving(t *testing.T) {
	for seed := range 200 {
		program, s, reference := lptest.Covering(lptest.Seeded(seed), 12, 40), New(), New()
		program.Load(s)
		program.Load(reference)
		solution, err := s.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		row := lp.Row{Lower: 1.5, Upper: math.Inf(1), Entries: lp.Vector{Index: []int{seed % 7, 9, 20}, Value: []float64{1, 2, 0.5}}}
		before := solution.Objective
		gain, _, err := s.(lp.Prober).Probe(t.Context(), row, math.Inf(1), math.MaxInt)
		if err != nil {
			t.Fatal(err)
		}
		reference.AddRows([]lp.Row{row})
		want, err := reference.Solve(t.Context())
		if err != nil || want.Status != lp.Optimal || math.Abs(before+gain-want.Objective) > 1e-3 {
			t.Fatalf("seed %d: %g and a gain of %g, but solving gives %+v, %v", seed, before, gain, want, err)
		}
		if again, err := s.Solve(t.Context()); err != nil || again.Pivots > 0 || math.Abs(again.Objective-before) > 1e-9 {
			t.Fatalf("seed %d: the probe changed the program", seed)
		}
	}
}

func newSparse() lp.Solver { return NewSparseFrom(1) }

func TestContractWhenSparse(t *testing.T) { lptest.Run(t, newSparse) }
