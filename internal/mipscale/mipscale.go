// Package mipscale fits an objective to HiGHS, whose tolerances are absolute.
package mipscale

import "math"

// Margin is how far a bound from HiGHS may err, in a scaled objective. HiGHS
// drops a node within 1e-6 of its best solution, and a reduced cost below 1e-7.
const Margin = 2e-5

// For returns a factor that brings the largest cost to between 50,000 and
// 105,000. There the Margin is small, and rounding stays far below it.
//
// The factor is irrational, to hide that costs are multiples of one step. HiGHS
// would then drop every node that seems to miss the next step by 1e-7, so that
// a slight error in an LP would make its bound wrong by a whole step.
func For(largest float64) float64 {
	_, exponent := math.Frexp(largest)
	return math.Ldexp(math.Pi/4, min(17-exponent, 1000))
}
