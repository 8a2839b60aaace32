package stabilizers_test

import (
	"math"
	"strings"
	"testing"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/stabilizers"
)

// smoother drives a Wentges stabilizer on a master with one dual.
type smoother struct {
	framework.DualStabilizer
	t *testing.T
}

func newSmoother(t *testing.T, alpha float64, auto bool) smoother {
	t.Helper()
	component, err := stabilizers.Wentges().With(map[string]any{"alpha": alpha, "auto": auto})
	if err != nil {
		t.Fatal(err)
	}
	instance, err := component.New()
	if err != nil {
		t.Fatal(err)
	}
	instance.Reset()
	return smoother{instance.(framework.DualStabilizer), t}
}

func (s smoother) want(master float64, mispricings int, want float64) {
	s.t.Helper()
	got, err := s.Duals(s.t.Context(), &framework.Round{Mispricings: mispricings}, []float64{master})
	if err != nil || math.Abs(got[0]-want) > 1e-9 {
		s.t.Errorf("the dual %g after %d mispricings became %v (%v), want %g", master, mispricings, got, err, want)
	}
}

func (s smoother) priced(dual, bound, slope float64) {
	s.Priced(&framework.Round{}, &framework.Pricing{Duals: []float64{dual}, Bound: bound, Estimate: bound, Subgradient: []float64{slope}})
}

func TestWentgesMixesWithTheDualsOfTheBestBound(t *testing.T) {
	s := newSmoother(t, 0.75, false)
	s.want(8, 0, 8)
	s.priced(8, 10, 1)
	s.want(0, 0, 6)
	s.priced(6, 9, 1) // a worse bound leaves the centre
	s.want(16, 0, 10)
	s.priced(10, 11, 1)
	s.want(2, 0, 8)
	s.Reset()
	s.want(2, 0, 2)
}

func TestWentgesMovesToTheMastersDualsAfterMispricings(t *testing.T) {
	s := newSmoother(t, 0.75, false)
	s.priced(8, 10, 0)
	for mispricings, want := range []float64{6, 4, 2, 0, 0} {
		s.want(0, mispricings, want)
	}
}

func TestWentgesPrefersAProofToAnEstimate(t *testing.T) {
	s := newSmoother(t, 0.5, false)
	s.Priced(&framework.Round{}, &framework.Pricing{Duals: []float64{8}, Bound: math.Inf(-1), Estimate: 100})
	s.want(0, 0, 4)
	s.priced(4, 10, 0)
	s.want(0, 0, 2)
}

func TestWentgesAdjustsItsWeightByTheSubgradient(t *testing.T) {
	for slope, want := range map[float64]float64{1: 60, -1: 45} {
		s := newSmoother(t, 0.5, true)
		s.priced(0, 10, 0)
		s.want(100, 0, 50)
		s.priced(50, 5, slope)
		s.want(100, 0, want)
	}
}

func TestWentgesSteadiesTheDuals(t *testing.T) {
	meanStep := func(rounds []framework.RoundReport) (sum float64) {
		for _, round := range rounds {
			if !math.IsNaN(round.DualDistance) {
				sum += round.DualDistance
			}
		}
		return sum / float64(len(rounds))
	}
	if plain, smooth := meanStep(rootRounds(t, stabilizers.None())), meanStep(rootRounds(t, stabilizers.Wentges())); smooth >= plain*0.9 {
		t.Errorf("the duals move by %g a round, against %g without", smooth, plain)
	}
}

func TestWentgesWithAnyWeight(t *testing.T) {
	for _, alpha := range []float64{-0.1, 0, 0.999, 1} {
		component, err := stabilizers.Wentges().With(map[string]any{"alpha": alpha, "auto": false})
		if err == nil {
			err = frameworktest.CheckStabilizer(component, modelCount(30))
		}
		if valid := alpha >= 0 && alpha < 1; valid != (err == nil) || !valid && !strings.Contains(err.Error(), "below 1") {
			t.Errorf("alpha %g: %v", alpha, err)
		}
	}
}
