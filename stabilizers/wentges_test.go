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

func (s smoother) want(center []float64, master float64, mispricings int, want float64) {
	s.t.Helper()
	got, err := s.Duals(s.t.Context(), &framework.Round{Center: center, Mispricings: mispricings}, []float64{master})
	if err != nil || math.Abs(got[0]-want) > 1e-9 {
		s.t.Errorf("the dual %g after %d mispricings became %v (%v), want %g", master, mispricings, got, err, want)
	}
}

func TestWentgesMixesWithTheCenter(t *testing.T) {
	s := newSmoother(t, 0.75, false)
	s.want(nil, 8, 0, 8)
	s.want([]float64{8}, 0, 0, 6)
	s.want([]float64{10}, 2, 0, 8)
	s.want(nil, 2, 0, 2)
}

func TestWentgesMovesToTheMastersDualsAfterMispricings(t *testing.T) {
	s := newSmoother(t, 0.75, false)
	for mispricings, want := range []float64{6, 4, 2, 0, 0} {
		s.want([]float64{8}, 0, mispricings, want)
	}
}

func TestWentgesAdjustsItsWeightByTheSubgradient(t *testing.T) {
	center := []float64{0}
	for _, slope := range []float64{1, -1} {
		s := newSmoother(t, 0.5, true)
		s.want(center, 100, 0, 50)
		s.Priced(&framework.Round{Center: center}, &framework.Pricing{Duals: []float64{50}, Subgradient: []float64{slope}})
		got, err := s.Duals(t.Context(), &framework.Round{Center: center}, []float64{100})
		if err != nil || (got[0]-50)*slope <= 0 {
			t.Errorf("with a slope of %g the dual went from 50 to %v (%v)", slope, got, err)
		}
		s.Reset()
		s.want(center, 100, 0, 50)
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
