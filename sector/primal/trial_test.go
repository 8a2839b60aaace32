package primal

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
)

// checkAgainstVerifier compares the cost and the excess that a layout has counted with the verifier's findings.
func checkAgainstVerifier(t *testing.T, l *layout, verifier *sector.Verifier) {
	t.Helper()
	cover, violations, err := verifier.Inspect(l.objective, l.sectors())
	if err != nil {
		t.Fatal(err)
	}
	var total score
	for s := range l.parts {
		if p := &l.parts[s]; !l.isIdle(p) {
			total.cost += l.cost(p)
			total.excess += l.excess(p)
		}
	}
	if math.Abs(total.cost*l.costUnit-cover.Cost) > 1e-6*cover.Cost || (total.excess == 0) != (len(violations) == 0) {
		t.Fatalf("the layout counts %g with an excess of %g, but the verifier %g with %v", total.cost*l.costUnit, total.excess, cover.Cost, violations)
	}
}

func (w *walk) totalEnergy() (sum float64) {
	for _, s := range w.region {
		energy, _ := w.fullEnergy(s)
		sum += energy
	}
	return sum
}

func TestATrialIsKeptWithinItsAllowanceOrLeavesNoTrace(t *testing.T) {
	kept := 0
	for seed := range 24 {
		slack := 0.5
		in, err := generate.Roads(40, 0.2, generate.Options{Seed: uint64(seed), Resources: 1 + seed%2, Sectors: 5, Slack: &slack})
		if err != nil {
			t.Fatal(err)
		}
		sectortest.WithRules(in, sectortest.RandomRules(seed)|[]sectortest.Rules{sectortest.Partition, sectortest.Minimum}[seed%2], seed)
		model, err := sector.ModelOf(t.Context(), in, []sector.Objective{sector.Median, sector.Radius, sector.Diameter}[seed%3])
		if err != nil {
			t.Fatal(err)
		}
		verifier, _ := sector.NewVerifier(in) // The instance has a model, so it is valid.
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		z := newSeeder(t.Context(), model, random)
		if z == nil || !z.follow(t.Context(), nil, 0) {
			t.Fatalf("%s: some vertices have no owner", in.Name)
		}
		z.weigh()
		z.steps = math.MaxInt32 // Any centre may be tried.
		for step := range 600 {
			s := pick(z.region, random.Uint64())
			z.survey(s)
			energy, owners, sectors := z.totalEnergy(), slices.Clone(z.owner), z.sectors()
			if z.intricateStep(s, random.Uint64(), z.unit) {
				kept++
				if most := z.unit * (1 + boldness*float64(len(owners))); z.totalEnergy() > energy+most*(1+noise) {
					t.Fatalf("%s: a move lost %g, more than %g", in.Name, z.totalEnergy()-energy, most)
				}
			} else if differ(z.totalEnergy(), energy) || !slices.Equal(z.owner, owners) || !reflect.DeepEqual(z.sectors(), sectors) {
				t.Fatalf("%s: a move that was taken back changed %v to %v", in.Name, sectors, z.sectors())
			}
			if step%20 == 0 {
				checkAgainstVerifier(t, z.layout, verifier)
			}
		}
	}
	if kept == 0 {
		t.Error("no move was kept")
	}
}

func TestCascadesKeepSectorsDisjoint(t *testing.T) {
	long := 0
	for seed := range uint64(8) {
		model := roadModel(t, seed, sector.Median)
		model.Outline().Partition = true
		random := rand.New(rand.NewPCG(seed, 0))
		z := newSeeder(t.Context(), model, random)
		if !z.follow(t.Context(), nil, 0) {
			t.Fatalf("seed %d: some vertices have no owner", seed)
		}
		z.weigh()
		overlaps := func() bool { return slices.ContainsFunc(z.parts, func(p part) bool { return z.overlap(&p) > 0 }) }
		for range 500 {
			overlapped := overlaps() // Paths of equal length may cross at the start.
			if !z.tryCascade(pick(z.vertices, random.Uint64()), pick(z.region, random.Uint64()), math.Inf(1)) || overlapped {
				continue
			}
			if len(z.changed) > 2 {
				long++
			}
			if overlaps() {
				t.Fatalf("seed %d: the sectors %v overlap", seed, z.sectors())
			}
		}
	}
	if long == 0 {
		t.Error("no cascade reached a third sector")
	}
}
