package simplex

import (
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
