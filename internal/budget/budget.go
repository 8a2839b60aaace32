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
		return build(Budget{share: s.Effort}), nil
	})
}

const (
	usualGap             = 0.02
	minFactor, maxFactor = 0.3, 2.5
	// leastTrust is the part of its share that a heuristic keeps however long it has found nothing.
	leastTrust = 0.2
)

// Due reports whether the heuristic may run now. It always may the first time.
func (b *Budget) Due(progress framework.Progress) bool {
	factor := float64(maxFactor)
	if !math.IsNaN(progress.Gap) {
		factor = min(max(progress.Gap/usualGap, minFactor), maxFactor)
	}
	if !math.IsNaN(progress.Value) && progress.Stats.Nodes <= 1 { // the root's bound is still on its way, and the gap says little
		factor = min(factor, 1)
	}
	factor *= max(1-b.wasted/(b.Spent+1), leastTrust)
	return b.Spent <= min(factor*b.share, 0.9)*progress.Stats.Effort
}

// Charge counts a run, which gained if the best value after it differs from that before.
func (b *Budget) Charge(before, after framework.Progress) {
	effort := after.Stats.Effort - before.Stats.Effort
	b.Spent, b.wasted = b.Spent+effort, b.wasted+effort
	if !math.IsNaN(after.Value) && after.Value != before.Value {
		b.wasted = 0
	}
}

// Forgive keeps the heuristic's full share, although it has found nothing.
func (b *Budget) Forgive() { b.wasted = 0 }
