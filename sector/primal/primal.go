// Package primal holds heuristics that find good covers. Each takes a share of the search's effort.
package primal

import (
	"fmt"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

type scope = framework.Scope[sector.Problem, sector.Sector]

// budget keeps a heuristic to its share of the search's effort.
type budget struct {
	share, spent float64
	// wasted is the effort since it last found a better cover.
	wasted float64
}

func define(name, summary string, share float64, build func(budget) sector.Heuristic) framework.Component[sector.Heuristic] {
	type settings struct {
		Effort float64 `param:"effort" help:"its share of the search's effort while the gap is 2%; more at a wider gap, less at a narrower one"`
	}
	return framework.DefineWith(name, summary, settings{share}, func(s settings) (sector.Heuristic, error) {
		if s.Effort < 0 || s.Effort > 1 {
			return nil, fmt.Errorf("effort is %g; it must be from 0 to 1", s.Effort)
		}
		return build(budget{share: s.Effort}), nil
	})
}

func (b *budget) due(scope scope) bool {
	progress, factor := scope.Progress(), 3.0
	if !math.IsNaN(progress.Gap) {
		factor = min(max(progress.Gap/0.02, 0.3), 3)
	}
	factor *= max(1-b.wasted/(b.spent+1), framework.Tune("decay", 0.15))
	return b.spent <= min(factor*b.share, 0.9)*progress.Stats.Effort
}

func (b *budget) spend(scope scope, effort float64) {
	b.spent, b.wasted = b.spent+effort, b.wasted+effort
	scope.Spend(effort)
}

// submit passes on sectors that cover, unless one only seemed to fit a network that is Rounded.
func (b *budget) submit(scope scope, model *sector.Model, sectors []sector.Sector) error {
	var solution framework.Solution[sector.Sector]
	for _, s := range sectors {
		if !model.Network().Fits(s.Vertices) {
			return nil
		}
		solution.Columns = append(solution.Columns, framework.Use[sector.Sector]{Block: s.Center, Column: s, Weight: 1})
	}
	before := scope.Progress().Value
	err := scope.Submit(solution)
	if !(scope.Progress().Value >= before) {
		b.wasted = 0
	}
	return err
}
