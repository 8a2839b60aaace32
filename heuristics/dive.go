// Package heuristics holds primal heuristics for any model.
package heuristics

import (
	"cmp"
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
)

// Dive fixes a heavy column and solves the remaining problem by column generation, until the solution is whole. Where fixing a
// column is costly, the dive tries other columns. At the bottom it backtracks with limited discrepancy (Sadykov and others, 2019).
func Dive[P, C any]() framework.Component[framework.Heuristic[P, C]] {
	return budget.Define("dive", "fix a heavy column and solve the rest, with limited discrepancy", 0.05,
		func(b budget.Budget) framework.Heuristic[P, C] { return &dive[P, C]{Budget: b} }).In(framework.Recommended)
}

type dive[P, C any] struct {
	budget.Budget
	dives int
	// forecast is the effort that a descent is expected to take, or 0 before the first.
	forecast float64

	// The other fields belong to the current dive.
	scope framework.Scope[P, C]
	// width is the most columns that are tried at one step.
	width int
	// usualLoss is half of the mean cost of recent steps. A step that costs more makes the dive try another column.
	usualLoss float64
	// started is the effort at the top of the dive. limit is the effort at which backtracking ends, or 0 until the dive has reached the bottom.
	started, limit float64
	// fixed counts the steps of the first descent. abandoned says that the descent would take too long.
	fixed     int
	abandoned bool
}

const (
	// maxWidth limits the columns that are tried at one step, since each try is a column generation.
	maxWidth = 3
	// discrepancies is how often, on one path, backtracking may pass over the best column.
	discrepancies = 4
	// lossMemory is about the number of steps that usualLoss is averaged over.
	lossMemory = 8
	// backtracking is the effort allowed after the first descent, as a share of that descent's effort.
	backtracking = 0.5
	// overdraft is the effort by which a dive may exceed its budget. Small searches would never save enough for one.
	overdraft = 1e8
	// laterSteps is the effort of a descent's remaining steps, as a share of the effort of as many earlier steps.
	laterSteps = 0.5
)

func (d *dive[P, C]) Search(ctx context.Context, scope framework.Scope[P, C], relaxation framework.Relaxation[C]) error {
	if relaxation == nil {
		return nil
	}
	before := scope.Progress()
	if d.dives == 0 {
		d.forecast = before.Stats.Effort / float64(max(before.Stats.Nodes, 1))
	}
	if !d.Due(before) || !d.affords(before, d.forecast) {
		return nil
	}
	d.dives++
	d.scope = scope
	d.width = min(2*d.dives-1, maxWidth)
	d.started = before.Stats.Effort
	d.limit = 0
	d.fixed = 0
	d.abandoned = false
	err := d.descend(ctx, relaxation, nil, discrepancies)
	d.Charge(before, scope.Progress())
	return err
}

// affords reports whether the budget has room for some effort. While there is no solution, a dive may double the search's effort.
func (d *dive[P, C]) affords(progress framework.Progress, effort float64) bool {
	room := d.Balance(progress) + overdraft
	if math.IsNaN(progress.Value) {
		room += progress.Stats.Effort - d.Spent
	}
	return effort <= room
}

// checkPace forecasts the effort of the first descent from its steps so far, and abandons it if that is far beyond the budget.
func (d *dive[P, C]) checkPace(rest []framework.Use[C]) {
	if d.limit > 0 || d.fixed == 0 {
		return
	}
	stepsLeft := 0.0
	for _, use := range rest {
		stepsLeft += use.Weight
	}
	progress := d.scope.Progress()
	spent := progress.Stats.Effort - d.started
	d.forecast = spent + laterSteps*stepsLeft*spent/float64(d.fixed)
	d.abandoned = !d.affords(progress, d.forecast/2)
}

// step is a column, and what is left once it is fixed.
type step[C any] struct {
	use  framework.Use[C]
	rest framework.Relaxation[C]
}

// descend never fixes a tabu column, since an earlier branch has seen all that follows from it.
func (d *dive[P, C]) descend(ctx context.Context, r framework.Relaxation[C], tabu []framework.Use[C], discrepancies int) error {
	columns := r.Solution().Columns
	d.checkPace(columns)
	d.fixed++
	untried := d.rank(columns, tabu)
	var steps []step[C]
	for taken := 0; taken <= discrepancies && !d.exhausted(); taken++ {
		for len(untried) > 0 && (len(steps) == 0 || steps[0].rest.Value()-r.Value() > d.usualLoss) {
			k := untried[0]
			rest, err := r.Fix(ctx, k)
			if err != nil {
				return err
			}
			untried = untried[1:]
			if rest != nil {
				steps = append(steps, step[C]{columns[k], rest})
				slices.SortStableFunc(steps, func(a, b step[C]) int { return cmp.Compare(a.rest.Value(), b.rest.Value()) })
			}
		}
		if len(steps) == 0 {
			break
		}
		loss := steps[0].rest.Value() - r.Value()
		d.usualLoss += (loss/2 - d.usualLoss) / lossMemory
		if err := d.descend(ctx, steps[0].rest, tabu, discrepancies-taken); err != nil {
			return err
		}
		tabu = append(slices.Clip(tabu), steps[0].use)
		steps = steps[1:]
	}
	effort := d.scope.Progress().Stats.Effort
	if d.limit == 0 {
		d.limit = effort + backtracking*(effort-d.started)
		if !d.abandoned {
			d.forecast = effort - d.started
		}
	}
	return nil
}

func (d *dive[P, C]) exhausted() bool {
	return d.abandoned || d.limit > 0 && d.scope.Progress().Stats.Effort > d.limit
}

// rank returns the indices of the heaviest columns that are not tabu.
func (d *dive[P, C]) rank(columns, tabu []framework.Use[C]) (ranked []int) {
	for k, use := range columns {
		if !slices.ContainsFunc(tabu, func(t framework.Use[C]) bool { return t.Block == use.Block && reflect.DeepEqual(t.Column, use.Column) }) {
			ranked = append(ranked, k)
		}
	}
	slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(columns[b].Weight, columns[a].Weight) })
	return ranked[:min(len(ranked), d.width)]
}
