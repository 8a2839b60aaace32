package primal

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// improver is what the heuristics that work on a layout share: their turns, and the exchange of covers with the search.
type improver struct {
	budget.Budget
	*seeder
	// laidOut says that every vertex has an owner.
	laidOut bool
	// value is that of the search's best cover when the layout last was that cover, or NaN.
	value float64
	// grant is the effort for each vertex that the heuristic may spend on a first cover, whatever its budget. granted is all that it has spent so.
	grant, granted float64
}

// batchEffort is the effort for each vertex between two submissions, which verify a whole cover in exact arithmetic.
const batchEffort = 4e4

// advance is the effort of a batch that may be spent before the budget has it.
const advance = 5e7

// takeTurn repeats a step for as long as the budget allows and the step reports that there is more to do. It submits what gains.
func (h *improver) takeTurn(ctx context.Context, scope scope, step func() (more bool, _ error)) error {
	model, ok := scope.Model().(*sector.Model)
	if !ok || !h.due(model, scope.Progress()) {
		return nil
	}
	if h.seeder == nil {
		h.seeder = newSeeder(ctx, model, scope.Rand())
		h.value = math.NaN()
	}
	for more := h.seeder != nil; more && ctx.Err() == nil && h.due(model, scope.Progress()); {
		before := scope.Progress()
		var err error
		more, err = h.batch(ctx, scope, step)
		if err == nil {
			err = h.submit(scope)
		}
		if err != nil {
			return err
		}
		h.charge(before, scope.Progress())
	}
	return ctx.Err()
}

// due reports whether the heuristic may run: within its budget, or within its grant while there is no cover.
func (h *improver) due(model *sector.Model, progress framework.Progress) bool {
	if math.IsNaN(progress.Value) {
		return h.Due(progress) || h.hasGrant(model, progress)
	}
	return h.Balance(progress) >= max(0, batchEffort*scaledSize(model)-advance)
}

func (h *improver) hasGrant(model *sector.Model, progress framework.Progress) bool {
	return math.IsNaN(progress.Value) && h.granted < h.grant*scaledSize(model)
}

// charge takes the effort of a batch from the grant, or else from the budget.
func (h *improver) charge(before, after framework.Progress) {
	if h.hasGrant(h.model, before) {
		h.granted += after.Stats.Effort - before.Stats.Effort
	} else {
		h.Charge(before, after)
	}
}

// batch repeats a step for about a batch's effort. A first cover does not wait for that.
func (h *improver) batch(ctx context.Context, scope scope, step func() (bool, error)) (more bool, err error) {
	before := scope.Progress()
	end := before.Stats.Effort + batchEffort*scaledSize(h.model)
	for {
		more, err = step()
		scope.Spend(float64(h.effort))
		h.effort = 0
		if !more || err != nil || ctx.Err() != nil || math.IsNaN(before.Value) || scope.Progress().Stats.Effort >= end {
			return more, err
		}
	}
}

// scaledSize is the number of vertices, scaled down on small networks, where the search needs little help.
func scaledSize(model *sector.Model) float64 {
	n := float64(model.Size())
	return n * min(n/150, 1)
}

// submit passes on the layout if it is a better cover than the search has.
func (h *improver) submit(scope scope) error {
	if !h.laidOut || !h.undercuts(scope.Progress().Value) {
		return nil
	}
	scope.Spend(6000 * float64(len(h.owner)))
	err := submit(scope, h.model, h.sectors())
	h.value = scope.Progress().Value
	return err
}

// catchUp makes the search's best cover the layout, if another source has found a better one.
func (h *improver) catchUp(ctx context.Context, scope scope) {
	value := scope.Progress().Value
	if !math.IsNaN(value) && value != h.value && !(h.laidOut && h.undercuts(value)) {
		h.adopt(ctx, scope)
	}
}

// adopt makes the search's best cover the layout.
func (h *improver) adopt(ctx context.Context, scope scope) {
	h.value = scope.Progress().Value
	h.laidOut = h.follow(ctx, scope.Best().Columns, 0)
}

// undercuts reports whether the layout is a cover that costs less than a value, which is NaN if there is no cover yet.
func (l *layout) undercuts(value float64) bool {
	total := l.total()
	if total.excess > 0 || math.IsNaN(value) {
		return total.excess == 0
	}
	return l.model.Objective() != sector.Center && total.cost*l.net.Unit < value*(1-noise)
}

func (l *layout) total() (total score) {
	for s := range l.parts {
		total.excess += l.excess(&l.parts[s])
		total.cost += l.cost(&l.parts[s])
	}
	return total
}
