package sector_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

func TestFirstColumnsAreValidAndFull(t *testing.T) {
	pairs := 0
	for seed := range scaled(400) {
		in := sectortest.RandomInstance(seed)
		net, all := compiled(t, in), sectortest.Sectors(in, sector.Median)
		model := sector.NewModel(net, sector.Median)
		for center, tree := range net.Trees {
			first := model.FirstColumns(center)
			if !net.Rounded && (len(first) == 0) != (tree == nil) || len(first) > 2 || len(first) == 2 && slices.Equal(first[0].Vertices, first[1].Vertices) {
				t.Fatalf("%s, centre %d: %v", in.Name, center, first)
			}
			pairs += len(first) / 2
			for _, s := range first {
				// Of the centre's sectors, only s itself holds all of s.
				holding := slices.DeleteFunc(slices.Clone(all), func(other sector.PricedSector) bool {
					return other.Center != center || slices.ContainsFunc(s.Vertices, func(v int) bool { return !slices.Contains(other.Vertices, v) })
				})
				if len(holding) != 1 || s.Center != center || !slices.Equal(holding[0].Vertices, s.Vertices) {
					t.Fatalf("%s: %v lies within %v", in.Name, s, holding)
				}
			}
		}
	}
	if pairs == 0 {
		t.Error("no centre had two first columns")
	}
}

func TestFirstColumnsGrowNearestAndFarthestFirst(t *testing.T) {
	in := lettered(3, "2", "1 1 1 1", joining("ab", "2"), joining("ac", "1"), joining("ad", "3"))
	first := sector.NewModel(compiled(t, in), sector.Median).FirstColumns(0)
	if len(first) != 2 || !slices.Equal(first[0].Vertices, []int{0, 2}) || !slices.Equal(first[1].Vertices, []int{0, 3}) {
		t.Errorf("got %v", first)
	}
}

// mixture gives random weights to random sectors.
func mixture(random *rand.Rand, all []sector.PricedSector) (solution framework.Solution[sector.Sector]) {
	for _, i := range random.Perm(len(all))[:min(len(all), 8)] {
		solution.Columns = append(solution.Columns, framework.Use[sector.Sector]{Block: all[i].Center, Column: all[i].Sector, Weight: 0.2 + 0.3*random.Float64()})
	}
	return solution
}

// Every bound rests on this: the oracle's problem and the master agree on what a column earns.
func TestProblemsPriceQuantitiesAsTheMasterDoes(t *testing.T) {
	seen := map[string]int{}
	for seed := range scaled(240) {
		in, objective, random := tiny(seed), sector.Objectives()[seed%3], rand.New(rand.NewPCG(uint64(seed), 1))
		net, all := compiled(t, in), sectortest.Sectors(in, objective)
		model, solution := sector.NewModel(net, objective), mixture(random, all)
		request := framework.Request{CostWeight: float64(min(seed%5, 1))}
		for range net.Trees {
			request.Duals = append(request.Duals, 100*random.Float64())
		}
		quantities := model.Quantities(solution)
		for _, q := range quantities {
			request.Quantities = append(request.Quantities, framework.PricedQuantity{Quantity: q, Dual: 100 * random.NormFloat64()})
		}
		for _, cut := range separate(t, model, solution) {
			quantities = append(quantities, cut.Quantity)
			request.Quantities = append(request.Quantities, framework.PricedQuantity{Quantity: cut.Quantity, Dual: 100 * random.Float64()})
		}
		earns := func(s sector.Sector) float64 {
			d, err := model.Describe(s.Center, s)
			if err != nil {
				t.Fatal(err)
			}
			amounts := make([]float64, len(quantities))
			model.Measure(quantities, s.Center, s, amounts)
			profit := d.Rows.Dot(request.Duals) - request.CostWeight*d.Cost
			for k, amount := range amounts {
				profit += amount * request.Quantities[k].Dual
				seen[quantities[k].Family] += int(amount)
			}
			return profit
		}
		for _, s := range all {
			var p sector.Problem
			request.Block = s.Center
			model.Problem(&request, &p)
			completed := model.Complete(&request, s.Sector)
			value, err := p.Value(s.Sector)
			if slack := 1e-9 * (1000 + math.Abs(value)); err != nil || math.Abs(value-earns(completed)) > slack || value < earns(s.Sector)-slack {
				t.Fatalf("%s, %s: %v earns %g as it is and %g completed, but %g in its problem (%v)", in.Name, objective, s, earns(s.Sector), earns(completed), value, err)
			}
			if model.Radius(completed) > model.Radius(s.Sector) {
				seen["padding"]++
			}
			for k := range p.Penalty {
				for other := range p.Penalty {
					if p.Tree.Distance[k] <= p.Tree.Distance[other] && p.Penalty[k] > p.Penalty[other] {
						t.Fatalf("%s: the penalties %v fall with the distances %v", in.Name, p.Penalty, p.Tree.Distance)
					}
				}
			}
		}
	}
	for _, what := range list("centers", "within", "radius", "triple", "padding") {
		if seen[what] == 0 && !testing.Short() {
			t.Errorf("no sector had %s: %v", what, seen)
		}
	}
}

func separate(t *testing.T, model framework.Model[sector.Problem, sector.Sector], solution framework.Solution[sector.Sector]) []framework.Decision {
	t.Helper()
	separator, err := eagerCuts().New()
	if err != nil {
		t.Fatal(err)
	}
	cuts, err := separator.Separate(t.Context(), model, solution, framework.CutState{Room: math.Inf(1)})
	if err != nil {
		t.Fatal(err)
	}
	return cuts
}

// exactlyFirst asks for vertex 0 exactly once, and lets all others overlap.
type exactlyFirst struct{ *sector.Model }

func (m exactlyFirst) Master() framework.Master {
	master := m.Model.Master()
	master.Rows[0].Sense = framework.Exactly
	return master
}

func TestTripleCutsPackOnlyVerticesThatCannotOverlap(t *testing.T) {
	model := exactlyFirst{sector.NewModel(&sector.Network{Trees: make([]*sector.Tree, 8)}, sector.Median)}
	var solution framework.Solution[sector.Sector]
	for _, pair := range [][]int{{1, 2}, {2, 3}, {1, 3}} {
		solution.Columns = append(solution.Columns, framework.Use[sector.Sector]{Block: pair[0], Column: sector.Sector{Center: pair[0], Vertices: pair}, Weight: 0.5})
	}
	if cuts := separate(t, model, solution); len(cuts) != 1 || cuts[0].Sense != framework.AtLeast {
		t.Errorf("three half pairs have the cuts %v, want a covering one", cuts)
	}
}

// Beyond 1024 vertices, the model no longer tells members by a mask alone.
func TestTripleCutsCountHalfOfWhatASectorHoldsRoundedUp(t *testing.T) {
	const n = 1100
	model := sector.NewModel(&sector.Network{Trees: make([]*sector.Tree, n)}, sector.Median)
	a, b, c := 3, 1030, 1090
	var solution framework.Solution[sector.Sector]
	for _, pair := range [][]int{{a, b}, {b, c}, {a, c}} {
		solution.Columns = append(solution.Columns, framework.Use[sector.Sector]{Block: pair[0], Column: sector.Sector{Center: pair[0], Vertices: pair}, Weight: 0.5})
	}
	cuts := separate(t, model, solution)
	if len(cuts) != 1 || cuts[0].Sense != framework.AtLeast || cuts[0].Bound != 2 {
		t.Fatalf("three half pairs have the cuts %v", cuts)
	}
	for want, sectors := range [][][]int{
		{{0}, {b - 1024, c - 1024, a + 1024}},
		{{a}, {a, c}, {b, c}, {a, b - 1024, c}},
		{{a, b, c}, {0, a, 500, b, c}},
	} {
		for _, vertices := range sectors {
			amounts := []float64{-1}
			model.Measure(list(cuts[0].Quantity), vertices[0], sector.Sector{Center: vertices[0], Vertices: vertices}, amounts)
			if amounts[0] != float64(want) {
				t.Errorf("%v counts %g, want %d", vertices, amounts[0], want)
			}
		}
	}
	for k := range solution.Columns {
		solution.Columns[k].Weight = 0.7
	}
	if cuts := separate(t, model, solution); len(cuts) > 0 {
		t.Errorf("%v are not violated", cuts)
	}
}
