package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Anneal builds covers by simulated annealing. It moves vertices, with all that hangs below them, between
// neighbouring sectors, and moves centres. A sector may exceed a capacity, at a price that rises for as long as it does.
// Runs grow longer as the search does, and start in turn from the relaxation's centres and from the best cover.
func Anneal() framework.Component[sector.Heuristic] {
	return budget.Define("anneal", "simulated annealing that may pass through overloaded sectors", 0.03,
		func(b budget.Budget) sector.Heuristic { return &anneal{walker: walker{Budget: b}} }).In(framework.Recommended)
}

type anneal struct {
	walker
	runs int
	best plan
}

// Temperatures, as shares of the mean distance from a centre: at the start of a run from
// nothing, from a relaxation and from the best cover, and at the end.
const hotStart, guidedStart, warmStart, cold = 2, 0.6, 0.4, 0.08

func (a *anneal) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	if !a.ready(ctx, scope) {
		return nil
	}
	defer func(before framework.Progress) { a.Charge(before, scope.Progress()) }(scope.Progress())
	w, n := a.walk, len(a.walk.net.Trees)
	effort := max(300*n*min(n, 200), int(0.3*a.Spent))
	hot := float64(hotStart)
	guide := guideOf(scope, relaxation)
	a.runs++
	if a.runs%2 == 0 && len(scope.Best().Columns) > 0 {
		guide, hot = scope.Best(), warmStart
	} else if len(guide.Columns) > 0 {
		hot = guidedStart
	}
	if err := w.seed(ctx, guide); err != nil {
		return err
	}
	found := a.cool(ctx, effort, hot)
	scope.Spend(float64(w.effort))
	w.effort = 0
	if !found {
		return ctx.Err()
	}
	w.restore(&a.best)
	if err := submit(scope, w.model, w.sectors()); err != nil {
		return err
	}
	return ctx.Err()
}

// cool walks while the temperature falls, keeps the best cover in a.best, and reports whether there was one.
func (a *anneal) cool(ctx context.Context, effort int, hot float64) (found bool) {
	w := a.walk
	n, unit := len(w.owner), w.weigh()
	period := max(effort/4000, 200*max(50, n))
	periods := effort/period + 1
	temperature, cooling := hot*unit, math.Pow(cold/hot, 1/float64(periods))
	least := math.Inf(1)
	for k := 0; k < periods+periods/8 && ctx.Err() == nil; k++ {
		for end := w.effort + period; w.effort < end; {
			if w.step(temperature) {
				if cost := w.cost(); cost < least {
					least = cost
					w.save(&a.best)
				}
			}
		}
		found = !math.IsInf(least, 1)
		if found && w.model.Objective() == sector.Center {
			break
		}
		w.adjustPrices(unit, k >= periods)
		temperature *= cooling
	}
	if found {
		w.restore(&a.best)
		w.polish(ctx)
		if w.cost() < least {
			w.save(&a.best)
		}
	}
	return found
}

// polish descends by the true cost, without breaking a capacity that holds.
func (w *walk) polish(ctx context.Context) {
	unit := w.weigh()
	clear(w.rents)
	if w.radiusWeight > 0 {
		w.sumWeight = 1e-3
	}
	for s := range w.parts {
		for r := range w.parts[s].prices {
			w.parts[s].prices[r] = 1e6 * unit / w.share(r)
		}
	}
	w.descend(ctx)
}

// weigh sets the weights and first prices, and returns the mean distance from a centre.
func (w *walk) weigh() (unit float64) {
	n := float64(len(w.owner))
	for s := range w.parts {
		unit += w.parts[s].sum / n
	}
	if unit == 0 {
		unit = 1
	}
	if w.model.Objective() == sector.Radius {
		// A little of the sum keeps sectors round, where the radius alone would not care.
		w.sumWeight, w.radiusWeight = 0.02, 0.12*n/float64(len(w.parts))
	}
	for s := range w.parts {
		for r := range w.parts[s].prices {
			w.parts[s].prices[r] = unit / w.share(r)
		}
	}
	for r, demand := range w.net.Demand {
		total := 0.0
		for _, d := range demand {
			total += float64(d)
		}
		fullness := total / n / w.share(r)
		w.rents[r] = min(max(4*(fullness-0.7), 0.05), 1) * unit / w.share(r)
	}
	return unit
}

// share is about the mean demand of a vertex.
func (l *layout) share(r int) float64 {
	return float64(l.net.Capacity[r]+1) * float64(len(l.parts)) / float64(len(l.owner))
}

// adjustPrices raises those of broken capacities, and lowers the others unless the walk is ending.
func (w *walk) adjustPrices(unit float64, ending bool) {
	up, down := 1.03, 0.995
	if ending {
		up, down = 1.5, 1
	}
	for r, capacity := range w.net.Capacity {
		base := unit / w.share(r)
		for s := range w.parts {
			if p := &w.parts[s]; p.load[r] > capacity {
				p.prices[r] = min(p.prices[r]*up, 1e4*base)
			} else {
				p.prices[r] = max(p.prices[r]*down, 0.2*base)
			}
		}
	}
}

// seed takes the guide's heaviest sectors, as far as they leave each other alone, and adds
// centres far from those (k-means++). What they do not hold goes to the nearest centre. It fails only when ctx ends.
func (w *walk) seed(ctx context.Context, guide framework.Solution[sector.Sector]) error {
	n := len(w.owner)
	keys := make(map[int]float64)
	for _, use := range guide.Columns {
		keys[use.Block] += use.Weight * (1 + w.random.Float64())
	}
	slices.SortStableFunc(guide.Columns, func(a, b framework.Use[sector.Sector]) int {
		return cmp.Or(cmp.Compare(keys[b.Block], keys[a.Block]), cmp.Compare(b.Weight, a.Weight))
	})
	start := plan{owner: slices.Repeat([]int32{-1}, n)}
	nearest := slices.Repeat([]float64{math.Inf(1)}, n)
	open := func(center int) {
		start.centers = append(start.centers, int32(center))
		t := w.net.Trees[center]
		for k, v := range t.Vertex {
			nearest[v] = min(nearest[v], t.Distance[k])
		}
		nearest[center] = -1
	}
	for _, use := range guide.Columns {
		free := slices.DeleteFunc(slices.Clone(use.Column.Vertices), func(v int) bool { return start.owner[v] >= 0 })
		if len(start.centers) == len(w.parts) || nearest[use.Block] < 0 || use.Weight < 1 && 2*len(free) < len(use.Column.Vertices) {
			continue
		}
		for _, v := range free {
			start.owner[v] = int32(len(start.centers))
		}
		open(use.Block)
	}
	for len(start.centers) < len(w.parts) {
		if err := ctx.Err(); err != nil {
			return err
		}
		// The largest of these keys is drawn in proportion to the square of the distance.
		best, most := 0, -1.0
		for v, d := range nearest {
			key := d * d / (w.random.ExpFloat64() + 1e-300)
			if start.owner[v] >= 0 {
				key /= 16
			}
			if d >= 0 && key > most {
				best, most = v, key
			}
		}
		open(best)
	}
	w.restore(&start)
	for v, s := range start.owner {
		if err := ctx.Err(); err != nil {
			return err
		}
		if s < 0 {
			w.assign(int32(v), w.nearestPart(int32(v)))
		}
	}
	return nil
}
