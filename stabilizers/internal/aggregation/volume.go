package aggregation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/branchprice/bp/framework"
)

// Outcome is the result of a search for the duals at which the least reduced cost, μ, is greatest.
type Outcome struct {
	Duals []float64
	// Steps counts the pricings.
	Steps int
}

// Volume holds the settings of the projected volume algorithm of section 2.4.3.1.
type Volume struct {
	// Tau is the first value of the step factor τ.
	Tau float64
	// Patience is the number of steps in a row that may fail to raise μ, and MaxSteps the most in all.
	Patience, MaxSteps int
}

const (
	// gapShare of the best μ stands for UB − LB in (2.40).
	gapShare = 0.1
	// A red step multiplies τ by redFactor, and a green step multiplies it by greenFactor.
	redFactor   = 0.98
	greenFactor = 1.4
	// The thesis asks only that θ be positive, and that the search end at a small norm.
	minTheta = 0.2
	minNorm  = 1e-3
)

// Disaggregate solves the problem (DDP) approximately: it shares each group's dual anew among its rows.
func (v Volume) Disaggregate(ctx context.Context, round *framework.Round, duals []float64) (Outcome, error) {
	groups := OfRound(round, round.Master.Variables())
	sums := groups.Sums(duals)
	best := Outcome{Duals: slices.Clone(duals)}
	if len(groups.flexible(sums)) == 0 {
		return best, nil
	}
	phi := slices.Clone(duals)
	gradient := make([]float64, len(phi))
	previous := make([]float64, len(phi))
	smooth := make([]float64, len(phi))
	bestMu := math.Inf(-1)
	tau := v.Tau
	failures := 0
	for failures < v.Patience && best.Steps < v.MaxSteps {
		pricing, err := round.Master.Price(ctx, phi)
		if err != nil {
			return best, err
		}
		best.Steps++
		if len(pricing.Found) == 0 || pricing.Found[0].PricedCost >= -round.Tolerance || provesOptimal(round, pricing) {
			best.Duals = phi // μ = 0
			break
		}
		// (2.38), without the part that the projection would undo.
		mu := pricing.Found[0].PricedCost
		groups.Gradient(gradient, pricing.Found[0].Rows, sums)

		if mu <= bestMu+round.Tolerance { // This is a red step.
			tau *= redFactor
			failures++
		} else {
			if best.Steps > 1 && floats.Dot(gradient, previous) >= 0 { // This is a green step. A yellow step leaves τ as it is.
				tau *= greenFactor
			}
			bestMu = mu
			failures = 0
			copy(best.Duals, phi)
		}

		theta := 1.0
		if best.Steps > 1 {
			theta = shortestMix(gradient, smooth)
		}
		floats.Scale(1-theta, smooth)
		floats.AddScaled(smooth, theta, gradient) // (2.39)
		norm := floats.Norm(smooth, 2)
		if min(norm, floats.Norm(gradient, 2)) < minNorm { // No sharing can help a compatible column.
			break
		}
		gamma := tau * gapShare * -bestMu / norm // (2.40)
		floats.AddScaled(phi, -gamma, smooth)
		groups.Project(phi, sums)
		gradient, previous = previous, gradient
	}
	return best, nil
}

// shortestMix returns the θ that minimises ‖θ·a + (1 − θ)·b‖.
func shortestMix(a, b []float64) float64 {
	along, length := 0.0, 0.0
	for i := range a {
		along += b[i] * (b[i] - a[i])
		length += (b[i] - a[i]) * (b[i] - a[i])
	}
	if length == 0 {
		return 1
	}
	return min(max(along/length, minTheta), 1)
}

// provesOptimal reports whether a pricing's bound has reached the master's value, so that no duals can do better.
func provesOptimal(round *framework.Round, pricing *framework.Pricing) bool {
	return pricing.Bound >= round.Value-round.Tolerance
}

// flexible returns the rows of each group whose sum can be shared in more than one way.
func (g *Groups) flexible(sums []float64) (groups [][]int) {
	for group, members := range g.Members {
		if !g.Rigid(group, sums[group]) {
			groups = append(groups, members)
		}
	}
	return groups
}
