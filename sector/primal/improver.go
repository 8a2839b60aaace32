package primal

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/nearmiss"
)

// improver is what the heuristics that work on a layout share: their turns, and the exchange of covers with the search.
type improver struct {
	budget.Budget
	*seeder
	// suitsPMedian says that the heuristic keeps its share on a p-median problem, and begun that it has had a turn.
	suitsPMedian, begun bool
	// needsDuals says that the heuristic cannot do without good duals, even for a first cover.
	// impatient says that it does not wait for them even once there is a cover.
	needsDuals, impatient bool
	trend                 trend
	// outdated says that the root's bound has risen since the heuristic last took its guide from the search.
	outdated bool
	// laidOut says that every vertex has an owner.
	laidOut bool
	// value is that of the search's best cover when the layout last was that cover, or NaN.
	value float64
	// grant is the effort for each vertex that the heuristic may spend on a first cover, whatever its budget. granted is all that it has spent so.
	grant, granted float64
}

// batchEffort is the effort for each vertex between two submissions, which verify a whole cover in exact arithmetic.
const batchEffort = 4e4

// deposit is the part of a batch's effort that the budget must hold before the batch begins, once there is a cover.
const deposit = 0.25

// A network of at least leastTown vertices has at least the grant of townGrant vertices, since its search takes seconds to find a cover.
// Under a partition, which the search finds later still, that grant is multiplied by partitionGrant.
const leastTown, townGrant, partitionGrant = 160, 2500, 3

// An impatient heuristic may borrow headStart for each vertex from its later budget, up to longestHeadStart, so that the first covers are good.
const headStart, longestHeadStart = 5e5, 1e9

// sideShare is the part of its share that a heuristic keeps on a p-median problem, where [Swap] does far better.
const sideShare = 0.1

// takeTurn repeats a step for as long as the budget allows and the step reports that there is more to do. It submits what gains.
//
// While the root's bound is rising fast, it waits for the better guide that is on its way, unless a first cover is wanted.
func (h *improver) takeTurn(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector], step func() (more bool, _ error)) error {
	model, ok := scope.Model().(*sector.Model)
	if !ok {
		return nil
	}
	progress := scope.Progress()
	h.observe(model, progress)
	early := !h.impatient && relaxation == nil && progress.Stats.Nodes <= 1 && !h.trend.settled(progress)
	if early && (h.needsDuals || !math.IsNaN(progress.Value)) || !h.due(model, progress) {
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
		h.reportNearMiss(ctx, before)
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

// observe adapts the budget to the model, and gives the heuristic a new chance when the search has a better guide.
func (h *improver) observe(model *sector.Model, progress framework.Progress) {
	if !h.begun && !h.suitsPMedian && isPMedian(model) {
		h.Reduce(sideShare)
	}
	h.begun = true
	if h.trend.follow(progress) && progress.Stats.Nodes <= 1 {
		h.outdated = true
		h.Forgive()
	}
}

// due reports whether the heuristic may run: within its budget, or within its grant while there is no cover.
func (h *improver) due(model *sector.Model, progress framework.Progress) bool {
	if math.IsNaN(progress.Value) {
		return h.Due(progress) || h.hasGrant(model, progress)
	}
	if h.impatient && h.Spent < min(headStart*scaledSize(model), longestHeadStart) {
		return true
	}
	return h.Balance(progress) >= deposit*batchEffort*scaledSize(model)
}

func (h *improver) hasGrant(model *sector.Model, progress framework.Progress) bool {
	size := scaledSize(model)
	if size >= leastTown && model.Objective() != sector.Center { // Most steps of a bisection have no cover to find.
		size = max(size, townGrant)
		if model.Outline().Partition {
			size *= partitionGrant
		}
	}
	return math.IsNaN(progress.Value) && h.granted < h.grant*size
}

// charge takes the effort of a batch from the grant, or else from the budget.
func (h *improver) charge(before, after framework.Progress) {
	if h.hasGrant(h.model, before) {
		h.granted += after.Stats.Effort - before.Stats.Effort
	} else {
		h.Charge(before, after)
	}
}

// batch repeats a step for about a batch's effort. It ends sooner with a first cover, or if the budget runs out with nothing to submit.
func (h *improver) batch(ctx context.Context, scope scope, step func() (bool, error)) (more bool, err error) {
	before := scope.Progress()
	end := before.Stats.Effort + batchEffort*scaledSize(h.model)
	for {
		more, err = step()
		scope.Spend(float64(h.effort))
		h.effort = 0
		now := scope.Progress()
		if !more || err != nil || ctx.Err() != nil || math.IsNaN(before.Value) || now.Stats.Effort >= end {
			return more, err
		}
		if now.Stats.Effort-before.Stats.Effort > h.Balance(now) && !h.hasBetter(now) {
			return more, nil
		}
	}
}

// scaledSize is the number of vertices, scaled down on small networks, where the search needs little help.
func scaledSize(model *sector.Model) float64 {
	n := float64(model.Size())
	return n * min(n/150, 1)
}

// hasBetter reports whether the layout is a better cover than the search has.
func (h *improver) hasBetter(progress framework.Progress) bool {
	return h.laidOut && h.undercuts(progress.Value)
}

// submit passes on the layout if it is a better cover than the search has.
func (h *improver) submit(scope scope) error {
	if !h.hasBetter(scope.Progress()) {
		return nil
	}
	scope.Spend(6000 * float64(len(h.owner)))
	err := submit(scope, h.model, h.sectors())
	h.value = scope.Progress().Value
	return err
}

// reportNearMiss passes on the layout while there is no cover, if anyone has asked for the nearest plan.
func (h *improver) reportNearMiss(ctx context.Context, progress framework.Progress) {
	if h.laidOut && math.IsNaN(progress.Value) {
		nearmiss.Offer(ctx, h.total().excess, h.sectors)
	}
}

// catchUp makes the search's best cover the layout, if another source has found a better one.
func (h *improver) catchUp(ctx context.Context, scope scope) {
	value := scope.Progress().Value
	if !math.IsNaN(value) && value != h.value && !h.hasBetter(scope.Progress()) {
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
	return l.model.Objective() != sector.Center && total.cost*l.costUnit < value*(1-noise)
}

func (l *layout) total() (total score) {
	for s := range l.parts {
		total.excess += l.excess(&l.parts[s])
		total.cost += l.cost(&l.parts[s])
	}
	return total
}
