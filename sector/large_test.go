package sector_test

// These tests force on small instances the paths that only large ones take.

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/stabilizers"
)

// costly makes full pricings seem expensive, so that the search prices roughly. Its rough answers claim a false proof.
type costly struct {
	sector.Oracle
	seen *tally
}

func (c costly) Unwrap() any { return c.Oracle }

func (c costly) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	answer, err := c.Oracle.Price(ctx, p)
	if p.Rough {
		c.seen.add("rough problems", 1)
		answer.Proof = framework.NoColumn()
	} else {
		answer.Work += 100_000
	}
	return answer, err
}

// asLarge is the default with all that a large instance gets. The seed varies the rest.
func asLarge(seed int, seen *tally) sector.Settings {
	patience := []float64{-1, 0, 0.5}[seed%3]
	s := everything(patience, 1+seed/3%2)
	s.Stabilizers[0] = eagerStart(stabilizers.Adam(), patience)
	if seed%5 == 0 {
		return s
	}
	s.Heuristics = nil // Their budgets would grow with the false effort.
	s.Oracles[0] = framework.Component[sector.Oracle]{Name: "costly", Build: func([]framework.Parameter) (sector.Oracle, error) {
		oracle, err := oracles.Auto().New()
		return costly{oracle, seen}, err
	}}
	return s
}

var narrowedObjectives = list(sector.Median, sector.Radius)

func TestLargePathsAgreeWithBruteForce(t *testing.T) {
	for _, kept := range []int64{1 << 20, 10, 100} {
		t.Run(fmt.Sprintf("%d nodes kept", kept), func(t *testing.T) {
			sector.TreatAllAsLarge(t, kept)
			if kept == 100 {
				sector.LetWholeTreesPay()
			}
			seen := &tally{}
			for seed := range scaled(100) {
				in, objective := tiny(3000+seed+int(kept)), narrowedObjectives[seed/7%2]
				cost, feasible := sectortest.Optimum(in, objective)
				requireOptimum(t, in.Name, seen.solve(t, in.Name, in, objective, asLarge(seed, seen)), cost, feasible)
			}
			for _, objective := range narrowedObjectives {
				for k, in := range fewFractional(objective) {
					for seed, cutoff := range []*float64{nil, &in.cost, new(1.15 * in.cost)} {
						s := asLarge(1+k+seed, seen)
						if in.feasible {
							s.Cutoff = cutoff
						}
						requireOptimum(t, in.Name, seen.solve(t, in.Name, in.Instance, objective, s), in.cost, in.feasible)
					}
				}
			}
			for _, what := range list("rough problems", "branches", "branches on an estimate", "cuts", "fixing", "enumeration") {
				if seen.counts[what] == 0 && !testing.Short() {
					t.Errorf("no search had %s: %v", what, seen.counts)
				}
			}
		})
	}
}

// For a few hundred instances: go test ./sector -run LargePathsAgreeWithSmall -instances 210 -timeout 0
func TestLargePathsAgreeWithSmallOnes(t *testing.T) {
	count := *instances
	if testing.Short() {
		count = 1
	}
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			in, objective := medium(t, seed), narrowedObjectives[seed%2]
			settings := everything(-1, 1)
			settings.NodeLimit = 200
			smallLow, smallHigh := claim(solve(t, in.Name, in, objective, settings))
			sector.TreatAllAsLarge(t, 1<<20)
			settings = asLarge(seed, &tally{})
			settings.NodeLimit = 200
			low, high := claim(solve(t, in.Name, in, objective, settings))
			if low > smallHigh*(1+1e-9) || smallLow > high*(1+1e-9) {
				t.Errorf("the optimum is from %g to %g, but from %g to %g on whole trees", low, high, smallLow, smallHigh)
			}
		})
	}
}

// A few vertices far more rewarding than the others make a best sector reach through vertices that lose.
func TestANarrowedProblemKeepsABestSector(t *testing.T) {
	sector.TreatAllAsLarge(t, 1<<20)
	reference, err := oracles.DPAll().New()
	if err != nil {
		t.Fatal(err)
	}
	bestOf := func(p *sector.Problem) float64 {
		answer, err := reference.Price(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		bound, _ := answer.Proof.Bound()
		return bound
	}
	shorter := 0
	for seed := range scaled(60) {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		in, least := medium(t, seed), 0.0
		if seed%3 == 2 { // Some weights are 0, and the duals of a partition take either sign.
			in, least = sectortest.WithRules(in, sectortest.Partition|sectortest.Weights, seed), -0.3
		}
		narrower, model, err := sector.NarrowerOf(t.Context(), in, narrowedObjectives[seed%2])
		if err != nil {
			t.Fatal(err)
		}
		n := model.Size()
		for round := range 6 {
			ball := model.BallOf(random.IntN(n), n)
			if ball == nil {
				continue
			}
			size := ball.Distance[ball.Len()-1] * float64(1+round) / 12
			duals := make([]float64, n)
			for v := range duals {
				duals[v] = size * meanWeight(model) * (least + math.Pow(random.ExpFloat64(), 3)/6)
			}
			pose, err := narrower.Narrow(t.Context(), &framework.Narrowing{Duals: duals, CostWeight: 1})
			if err != nil {
				t.Fatal(err)
			}
			for center, block := range model.Master().Blocks {
				if block.Max == 0 {
					continue
				}
				request := &framework.Request{Block: center, Duals: duals, CostWeight: 1, Cutoff: math.Inf(-1)}
				var narrowed, whole sector.Problem
				pose(request, &narrowed)
				model.Problem(request, &whole)
				if narrowed.Tree.Len() < whole.Tree.Len() {
					shorter++
				}
				if got, want := bestOf(&narrowed), bestOf(&whole); math.Abs(got-want) > 1e-9*(1+math.Abs(want)) {
					t.Fatalf("seed %d, round %d, centre %d: the best profit is %g, but %g on the whole tree", seed, round, center, got, want)
				}
			}
		}
	}
	if shorter == 0 {
		t.Error("no problem was narrowed")
	}
}

func meanWeight(model *sector.Model) (mean float64) {
	weights := model.Outline().Weight
	if weights == nil || model.Objective() != sector.Median {
		return 1
	}
	for _, weight := range weights {
		mean += weight / float64(len(weights))
	}
	return mean
}
