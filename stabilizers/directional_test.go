package stabilizers_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers"
)

func TestDirectionalTurnsTheStepTowardTheSubgradient(t *testing.T) {
	// Half of the way from (1, 1) to (5, 1) is a step of 2. At an angle of 60°, it turns half of the way.
	root := math.Sqrt(3)
	for name, c := range map[string]struct {
		subgradient, want []float64
		mispricings       int
	}{
		"in agreement":       {[]float64{1, root}, []float64{1 + root, 2}, 0},
		"opposed":            {[]float64{-1, 1}, []float64{3, 1}, 0},
		"flat":               {[]float64{0, 0}, []float64{3, 1}, 0},
		"after a mispricing": {[]float64{1, root}, []float64{5, 1}, 1},
		"against a sign":     {[]float64{1, -1.5}, []float64{2.705, 0}, 0},
	} {
		instance, err := stabilizers.Directional().New()
		if err != nil {
			t.Fatal(err)
		}
		s, covering := instance.(framework.DualStabilizer), framework.Range{Lower: 1, Upper: math.Inf(1)}
		round := &framework.Round{Rows: []framework.Range{covering, covering}, Linking: 2}
		s.Reset()
		s.Priced(round, &framework.Pricing{Duals: []float64{1, 1}, Subgradient: c.subgradient})
		round.Center, round.Mispricings = []float64{1, 1}, c.mispricings
		if got, err := s.Duals(t.Context(), round, []float64{5, 1}); err != nil || !floats.EqualApprox(got, c.want, 0.01) {
			t.Errorf("%s: got %v (%v), want %v", name, got, err, c.want)
		}
	}
}
