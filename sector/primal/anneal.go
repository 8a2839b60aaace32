package primal

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/budget"
	"github.com/branchprice/bp/sector"
)

// Anneal builds covers by simulated annealing. It moves vertices, with all that hangs below them, between
// neighbouring sectors, and moves centres. A sector may break a capacity or a planning rule, at a price that rises for as long as it does.
//
// It anneals the whole network, and then one region of a few sectors after another from new centres, as POPMUSIC
// does (Taillard and Voß, 2002). When regions no longer gain it starts again, with longer runs.
func Anneal() framework.Component[sector.Heuristic] {
	return budget.Define("anneal", "simulated annealing of regions, which may pass through overloaded sectors", 0.18,
		func(b budget.Budget) sector.Heuristic {
			return &anneal{improver: improver{Budget: b, grant: firstCoverEffort}}
		}).In(framework.Recommended)
}

type anneal struct {
	improver
	// starts counts the fresh starts. challenging says that the layout comes from the last, and has not beaten the best cover.
	starts      int
	challenging bool
	// regions counts those of the present sweep, which has one for each sector, and swept is the score before it.
	regions int
	swept   score
	// before holds the outlines of the region before its run.
	before []outline
	drift
}

const (
	// A run from nothing starts at the temperature hotStart, in units. A run from a relaxation starts
	// at a random one from mildest to guidedStart, and a run on a region from mildest to regionStart.
	mildest     = 0.2
	hotStart    = 2
	guidedStart = 0.6
	regionStart = 1
	// These are the efforts for each vertex of the first run on the whole network, and of the first runs on regions.
	wholeEffort  = 2e4
	regionEffort = 1e4
	// A run on a region is up to spread times longer or shorter, at random.
	spread = 3
	// firstCoverEffort is what may be spent for each vertex until there is a cover.
	firstCoverEffort = 3e5
	// leadingShare multiplies the heuristic's share under a partition or Diameter, where the others find much less.
	leadingShare = 1.7
	// Runs grow with this power of the number of starts.
	growth, driftGrowth = 0.5, 0.2
	// largestRegion is the most sectors of a region.
	largestRegion = 10
	// A challenger is given up if it would take more sweeps than catchUp to reach the best cover.
	catchUp = 3
)

func (a *anneal) Search(ctx context.Context, scope scope, relaxation framework.Relaxation[sector.Sector]) error {
	if model, ok := scope.Model().(*sector.Model); ok && !a.begun && (model.Outline().Partition || model.Objective() == sector.Diameter) {
		a.Reduce(leadingShare)
		a.impatient = true
	}
	guide := lazyGuide(scope, relaxation)
	return a.takeTurn(ctx, scope, relaxation, func() (more bool, _ error) {
		value := scope.Progress().Value
		switch {
		case a.drifts():
			return true, a.driftOn(ctx, scope, guide)
		case a.outdated || !a.laidOut:
			a.start(ctx, guide())
		case !a.challenging && value < a.value && !a.undercuts(value):
			a.adopt(ctx, scope)
			a.swept = a.total()
		case a.regions < len(a.parts):
			a.improveRegion(ctx, guide, regionEffort, isNoWorse)
		default:
			return true, a.endSweep(ctx, scope)
		}
		return true, nil
	})
}

// start anneals the whole network from a guide, which may be empty.
func (a *anneal) start(ctx context.Context, guide guide) {
	hot := float64(hotStart)
	if len(guide) > 0 {
		hot = between(a.random, mildest, guidedStart)
	}
	a.laidOut = a.follow(ctx, guide, guideOverlap)
	if a.laidOut {
		a.swept = a.cool(ctx, a.length(wholeEffort), hot)
	}
	a.starts++
	a.outdated = false
	a.challenging = true
	a.regions = 0
}

// endSweep decides what to work on next. A challenger goes on while it is catching up with the best cover, and the best cover while it gains.
func (a *anneal) endSweep(ctx context.Context, scope scope) error {
	if err := a.submit(scope); err != nil {
		return err
	}
	value := scope.Progress().Value
	before, after := a.swept, a.total()
	a.swept = after
	a.regions = 0
	if value == a.value && after.excess == 0 && after.cost*a.costUnit <= value*(1+noise) {
		a.challenging = false
	}
	switch {
	case !a.challenging || math.IsNaN(value):
		a.laidOut = after.beats(before)
	case after.excess < before.excess:
	case after.excess > 0 || after.cost-catchUp*(before.cost-after.cost) > value/a.costUnit:
		a.adopt(ctx, scope)
		a.swept = a.total()
		a.challenging = false
	}
	return nil
}

// length returns the effort of a run on the region. Runs grow longer with each start.
func (a *anneal) length(perVertex float64) int {
	power := growth
	if a.drifts() {
		power = driftGrowth
	}
	perVertex *= math.Pow(float64(1+a.starts), power)
	part := float64(len(a.vertices)) / float64(len(a.owner))
	return int(perVertex * part * scaledSize(a.model))
}

// shake is a way to start the run on a region.
type shake int

const (
	// keepSectors starts from the sectors as they are.
	keepSectors shake = iota
	// moveCenter gives one sector a new centre, and moveCenters all of them.
	moveCenter
	moveCenters
	// sendCenter takes a centre from one part of a region in two parts, and places it anywhere in either.
	sendCenter
	// followGuide starts from the sectors of the relaxation.
	followGuide
	shakes
)

func isNoWorse(old, now score) bool { return !old.beats(now) }

// improveRegion shakes a random region, anneals it for about some effort for each vertex, and asks whether to keep the result.
func (a *anneal) improveRegion(ctx context.Context, guide func() guide, effort float64, keeps func(old, now score) bool) {
	a.regions++
	how := a.chooseRegion()
	if len(a.vertices) == 0 {
		return
	}
	if a.before == nil {
		a.before = make([]outline, len(a.parts))
	}
	for _, s := range a.region {
		a.save(s, &a.before[s])
	}
	old := a.scoreOf(a.region...)
	a.shakeRegion(how, guide)
	now := score{excess: math.Inf(1)}
	if a.complete(ctx) {
		now = a.cool(ctx, a.length(effort*between(a.random, 1.0/spread, spread)), between(a.random, mildest, regionStart))
	}
	if math.IsInf(now.excess, 1) || !keeps(old, now) {
		a.restore(a.region, a.before)
	}
}

func (a *anneal) chooseRegion() shake {
	size := int(between(a.random, 2, largestRegion+1))
	how := shake(a.random.IntN(int(shakes)))
	if how == sendCenter && len(a.parts) < 2*size {
		how = moveCenter
	}
	a.unfocus()
	if how == sendCenter {
		a.focusOnTwo(a.firstOfRegion(), max(size, 4))
	} else {
		a.focusAround(a.firstOfRegion(), size)
	}
	a.shed()
	return how
}

// shakeRegion changes the region's sectors. It may leave them without centres, and its vertices without owners.
func (a *anneal) shakeRegion(how shake, guide func() guide) {
	if how == keepSectors {
		return
	}
	if how == followGuide {
		a.lay(a.guidedSectors(guide()), guideOverlap)
		return
	}
	for _, s := range a.region {
		a.uproot(s)
	}
	if how == moveCenters {
		return
	}
	moved := a.region[len(a.region)-1]
	if how == moveCenter {
		moved = pick(a.region, a.random.Uint64())
	}
	for _, s := range a.region {
		if s != moved {
			a.plant(s, a.before[s].ball)
		}
	}
}

// firstOfRegion returns a random sector, and one that breaks a rule if there is any.
func (a *anneal) firstOfRegion() int32 {
	at := a.random.IntN(len(a.parts))
	for k := 0; k < len(a.parts) && a.swept.excess > 0; k++ {
		a.effort += 5
		s := (at + k) % len(a.parts)
		if a.excess(&a.parts[s]) > 0 {
			return int32(s)
		}
	}
	return int32(at)
}
