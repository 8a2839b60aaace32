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
		Effort float64 `param:"effort" help:"its share of a long search's effort; less while it finds nothing, and in a short search with a narrow gap"`
	}
	return framework.DefineWith(name, summary, settings{share}, func(s settings) (none T, _ error) {
		if s.Effort < 0 || s.Effort > 1 {
			return none, fmt.Errorf("effort is %g; it must be from 0 to 1", s.Effort)
		}
		return build(Budget{share: s.Effort, found: math.NaN()}), nil
	})
}

const (
	// In a short search a share is in proportion to the gap, and is whole at usualGap. The factor runs from minFactor to maxFactor.
	usualGap             = 0.03
	minFactor, maxFactor = 0.2, 1.5
	// longSearch is the effort from which the gap no longer changes a share.
	longSearch = 3e9
	// leastTrust is the part of its share that a heuristic keeps however long it has found nothing.
	// It keeps holderTrust if it found the best solution of a long search, or if there is no solution.
	leastTrust, holderTrust = 0.15, 0.55
	// Gains of up to polishing times the gap only polish a solution.
	polishing = 0.25
	// maxShare leaves the search room to end.
	maxShare = 0.9
)

// Due reports whether the heuristic may run now. It always may the first time.
func (b *Budget) Due(progress framework.Progress) bool { return b.Balance(progress) >= 0 }

// Balance returns the effort that the heuristic has yet to spend of its share.
func (b *Budget) Balance(progress framework.Progress) float64 {
	share := b.share * urgency(progress) * b.trust(progress)
	return min(share, maxShare)*progress.Stats.Effort - b.Spent
}

// urgency returns the factor by which the gap changes every share.
func urgency(progress framework.Progress) float64 {
	if math.IsNaN(progress.Value) {
		return maxFactor
	}
	factor := float64(maxFactor)
	if !math.IsNaN(progress.Gap) {
		factor = min(max(progress.Gap/usualGap, minFactor), maxFactor)
	}
	// The root's bound may still be on its way, and then the gap says little.
	if progress.Stats.Nodes <= 1 {
		factor = min(factor, 1)
	}
	// In a long search even a narrow gap is worth closing, and a wide one may well be the bound's.
	return factor + length(progress)*(1-factor)
}

// trust returns the part of its share that the heuristic's success has earned.
func (b *Budget) trust(progress framework.Progress) float64 {
	trust := max(1-b.wasted/(b.Spent+1), leastTrust)
	switch {
	case math.IsNaN(progress.Value):
		return max(trust, holderTrust)
	case b.isHolder(progress):
		return max(trust, holderTrust*length(progress))
	}
	return trust
}

// isHolder reports whether the heuristic found the best solution, or one that others have only polished since.
func (b *Budget) isHolder(progress framework.Progress) bool {
	gained := math.Abs(progress.Value - b.found)
	return gained == 0 || gained <= polishing*math.Abs(progress.Value-progress.Bound)
}

// length runs from 0 at the start of a search to 1 for a long search.
func length(progress framework.Progress) float64 { return min(progress.Stats.Effort/longSearch, 1) }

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

// Reduce multiplies the share by a factor.
func (b *Budget) Reduce(factor float64) { b.share *= factor }
