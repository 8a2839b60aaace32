// Package budget keeps a heuristic to its share of a search's effort.
package budget

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
)

// Budget gives more to a heuristic while the gap is wide, and less once it stops finding better solutions.
type Budget struct {
	share float64
	// Spent is all its effort, and wasted the part since it last found a better solution.
	Spent, wasted float64
	// found is the value of the last solution that it found, or NaN.
	found float64
}

// Define makes a component whose one parameter is its share.
func Define[T any](name, summary string, share float64, build func(Budget) T) framework.Component[T] {
	type settings struct {
		Effort float64 `param:"effort" help:"its share of the search's effort at a gap of 2%; more at a wider gap, less at a narrower one or while it finds nothing"`
	}
	return framework.DefineWith(name, summary, settings{share}, func(s settings) (none T, _ error) {
		if s.Effort < 0 || s.Effort > 1 {
			return none, fmt.Errorf("effort is %g; it must be from 0 to 1", s.Effort)
		}
		return build(Budget{share: s.Effort, found: math.NaN()}), nil
	})
}

const (
	usualGap             = 0.02
	minFactor, maxFactor = 0.3, 2.5
	// longSearch is the effort from which the gap no longer changes a share.
	longSearch = 3e9
	// leastTrust is the part of its share that a heuristic keeps however long it has found nothing.
	// The one that found the best solution keeps holderTrust.
	leastTrust, holderTrust = 0.15, 0.5
)

// Due reports whether the heuristic may run now. It always may the first time.
func (b *Budget) Due(progress framework.Progress) bool { return b.Balance(progress) >= 0 }

// Balance returns the effort that the heuristic has yet to spend of its share.
func (b *Budget) Balance(progress framework.Progress) float64 {
	factor := float64(maxFactor)
	if !math.IsNaN(progress.Gap) {
		factor = min(max(progress.Gap/usualGap, minFactor), maxFactor)
	}
	if !math.IsNaN(progress.Value) && progress.Stats.Nodes <= 1 { // the root's bound is still on its way, and the gap says little
		factor = min(factor, 1)
	}
	// In a long search even a narrow gap is worth closing, and a wide one may well be the bound's.
	if !math.IsNaN(progress.Value) {
		factor += min(progress.Stats.Effort/longSearch, 1) * (1 - factor)
	}
	trust := max(1-b.wasted/(b.Spent+1), leastTrust)
	if b.found == progress.Value {
		trust = max(trust, holderTrust*min(progress.Stats.Effort/longSearch, 1))
	}
	factor *= trust
	return min(factor*b.share, 0.9)*progress.Stats.Effort - b.Spent
}

// Charge counts a run, which gained if the best value after it differs from that before.
func (b *Budget) Charge(before, after framework.Progress) {
	effort := after.Stats.Effort - before.Stats.Effort
	b.Spent, b.wasted = b.Spent+effort, b.wasted+effort
	if !math.IsNaN(after.Value) && after.Value != before.Value {
		b.wasted = 0
		b.found = after.Value
	}
}

// Forgive keeps the heuristic's full share, although it has found nothing.
func (b *Budget) Forgive() { b.wasted = 0 }
