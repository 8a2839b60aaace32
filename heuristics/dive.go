// Package heuristics holds primal heuristics for any model.
package heuristics

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
)

// Dive fixes the column of greatest weight and solves the rest by column generation, until the solution is whole.
func Dive[P, C any]() framework.Component[framework.Heuristic[P, C]] {
	return framework.DefineWith("dive", "fix the heaviest column and solve the rest, again and again", diveSettings{Effort: 0.1},
		func(s diveSettings) (framework.Heuristic[P, C], error) {
			if s.Effort < 0 || s.Effort > 1 {
				return nil, fmt.Errorf("effort is %g; it must be from 0 to 1", s.Effort)
			}
			return &dive[P, C]{diveSettings: s}, nil
		})
}

type diveSettings struct {
	Effort float64 `param:"effort" help:"the share of the search's iterations that dives may take, after the one at the root"`
}

type dive[P, C any] struct {
	diveSettings
	spent int
}

func (d *dive[P, C]) Search(ctx context.Context, scope framework.Scope[P, C], relaxation framework.Relaxation[C]) (err error) {
	before := scope.Progress().Stats.Iterations
	if float64(d.spent) > d.Effort*float64(before) {
		return nil
	}
	for relaxation != nil && err == nil {
		columns, heaviest := relaxation.Solution().Columns, 0
		if len(columns) == 0 {
			break
		}
		for k, use := range columns {
			if use.Weight > columns[heaviest].Weight {
				heaviest = k
			}
		}
		relaxation, err = relaxation.Fix(ctx, heaviest)
	}
	d.spent += scope.Progress().Stats.Iterations - before
	return err
}
