package sector_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

// digitKind writes a demand that is about a whole number from 1 to 4.
type digitKind struct {
	name  string
	write func(random *rand.Rand, whole int) string
	// reducible says that small whole numbers can stand for such demands.
	reducible bool
}

func justAbove(digits int) func(*rand.Rand, int) string {
	return func(random *rand.Rand, whole int) string {
		return fmt.Sprintf("%d.%0*d", whole, digits, random.IntN(3))
	}
}

func anyDigits(random *rand.Rand, whole int) string {
	return fmt.Sprintf("%d.%018d", whole-1, random.Int64N(1e18))
}

var digitKinds = []digitKind{
	{"just above whole numbers", justAbove(18), true},
	{"millionths above whole numbers", justAbove(6), true},
	{"on both sides of whole numbers", func(random *rand.Rand, whole int) string {
		if random.IntN(2) == 0 {
			return fmt.Sprintf("%d.99999999999999999%d", whole-1, 7+random.IntN(3))
		}
		return justAbove(18)(random, whole)
	}, true},
	{"thirds", func(random *rand.Rand, whole int) string {
		return fmt.Sprint(whole-1, []string{".333333333333333333", ".666666666666666667", ".0"}[random.IntN(3)])
	}, true},
	{"specks of two sizes", func(random *rand.Rand, whole int) string {
		return fmt.Sprint(whole, []string{"", "", "", "e-30", "e-60"}[random.IntN(5)])
	}, true},
	{"any digits", anyDigits, false},
	{"a few with any digits", func(random *rand.Rand, whole int) string {
		if random.IntN(3) == 0 {
			return anyDigits(random, whole)
		}
		return justAbove(18)(random, whole)
	}, false},
}

// withLongDemands returns a graph with two tight resources, whose whole capacities many sectors just fill or just miss.
func withLongDemands(seed, n int, kind digitKind) *sector.Instance {
	random := rand.New(rand.NewPCG(uint64(seed), 11))
	in := sectortest.RandomGraph(seed, n)
	in.Name += ", " + kind.name
	for r := range in.Resources {
		total := 0.0
		for v := range in.Vertices {
			in.Vertices[v].Demand[r] = decimal(kind.write(random, 1+random.IntN(4)))
			total += in.Vertices[v].Demand[r].Float64()
		}
		in.Resources[r].Capacity = decimal(fmt.Sprint(2 + int(1.2*total)/in.MaxSectors))
	}
	return in
}

func TestLongDemandsAgreeWithBruteForce(t *testing.T) {
	for seed := range scaled(140) {
		in := withLongDemands(seed, 8+seed%2, digitKinds[seed%len(digitKinds)])
		requireAgreement(t, in, sector.Objectives()[seed%3])
	}
}

func requireAgreement(t *testing.T, in *sector.Instance, objective sector.Objective) {
	t.Helper()
	cost, feasible := sectortest.Optimum(in, objective)
	unaided := everything(-1, 1)
	unaided.Heuristics = nil
	for _, settings := range []sector.Settings{presets.Default(), unaided, presets.Thesis(objective)} {
		requireOptimum(t, in.Name, solve(t, in.Name, in, objective, settings), cost, feasible)
	}
}

// withNearMiss returns a graph whose demands share no step. Its best cover has a sector that
// fills the capacity exactly, but for the specks that every fourth vertex demands.
func withNearMiss(t *testing.T, seed int) *sector.Instance {
	t.Helper()
	random := rand.New(rand.NewPCG(uint64(seed), 12))
	in := sectortest.RandomGraph(seed, 11)
	in.Resources = []sector.Resource{{Name: "waste", Capacity: decimal("9e18")}}
	amounts := make([]int64, len(in.Vertices))
	for v := range amounts {
		if v%4 != 3 {
			amounts[v] = random.Int64N(1e18)
		}
		in.Vertices[v].Demand = decimals(fmt.Sprint(amounts[v]))
	}
	heaviest := int64(0)
	for _, s := range solve(t, in.Name, in, sector.Median, presets.Default()).Cover.Sectors {
		load := int64(0)
		for _, v := range s.Vertices {
			load += amounts[v]
		}
		heaviest = max(heaviest, load)
	}
	in.Resources[0].Capacity = decimal(fmt.Sprint(heaviest))
	for v := 3; v < len(amounts); v += 4 {
		in.Vertices[v].Demand = decimals("1e-9")
	}
	return in
}

func TestNearMissesAgreeWithBruteForce(t *testing.T) {
	for seed := range scaled(30) {
		requireAgreement(t, withNearMiss(t, seed), sector.Objectives()[seed%3])
	}
}

func TestDemandsNearMultiplesOfAStepBecomeSmallNumbers(t *testing.T) {
	for seed, kind := range digitKinds {
		net := compiled(t, withLongDemands(seed, 40, kind))
		for _, capacity := range net.Capacity {
			if small := capacity < 1<<16; small != kind.reducible {
				t.Errorf("%s: the capacity is %d", kind.name, capacity)
			}
		}
	}
}

func TestRoundedLoadsKeepFixingAndEnumeration(t *testing.T) {
	var stats framework.Stats
	for seed := range 10 {
		in := withLongDemands(seed, 14, digitKind{write: anyDigits})
		if !compiled(t, in).Rounded {
			t.Fatalf("%s is not rounded", in.Name)
		}
		result := solve(t, in.Name, in, sector.Median, everything(-1, 1))
		stats.Enumerations += result.Stats.Enumerations
	}
	if stats.Enumerations == 0 {
		t.Error("no node was enumerated")
	}
}
