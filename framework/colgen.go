package framework

// This file holds column generation, from the outside in:
//
//	solve          one region: a warm start, then optimize, then a finer pass if rounding holds the bound back
//	  optimize     the phases: the costs first, and the Farkas phase if artificial variables remain
//	    generate   the rounds of one phase, each of which is solveMaster and then finishRound
//	      findColumns   stabilize the duals, price, and select; again after a mispricing
//	        price       ask the oracles, and update the Lagrangian bound
//
// The stopping rules are in colgen_stopping.go.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

// generator solves relaxations by column generation. Each thread has one.
type generator struct {
	search      *search
	master      *master
	pricer      *pricer
	stabilizers *stabilizers
	meter       *meter
	// hint is what heuristics start from while there is no solved master.
	hint hint
}

// task is a region to solve, with what is known of the region and what the relaxation is needed for.
type task struct {
	region *region
	// start holds the columns, the basis and the duals of an earlier master.
	start *snapshot
	// bound is known to be a lower bound on the cost of the region.
	bound float64
	// node is the node that is being solved, or below which a heuristic dives.
	node *node
	// diver is the name of the heuristic that dives, or empty.
	diver string
	// exact asks for the optimum of the relaxation, even after the bound has decided the node.
	exact bool
	// warmStart lets a WarmStarter go first.
	warmStart bool
	// afterStep is called after each round, and with a nil report after each step of a warm start.
	afterStep func(ctx context.Context, g *generation, report *RoundReport) error
}

func (t *task) diving() bool { return t.diver != "" }

// ending says how column generation ended.
type ending int

const (
	unfinished   ending = iota // Column generation goes on.
	solved                     // More columns would not change what becomes of the region.
	pruned                     // The bound shows that the region holds no solution that the search wants.
	infeasible                 // The region is proved to hold no solution.
	inconclusive               // The oracles gave neither a column nor a proof.
	abandoned                  // The master took too long, and a warm start's estimate stands for its solution.
	approximate                // The master still uses its box, but has so little to gain that its solution will do to branch on.
)

// relaxation is the outcome of a task. It stays valid while the generator solves other tasks.
type relaxation struct {
	region *region
	ending ending
	// bound is a proved lower bound on the cost of the region.
	bound float64
	// tight says that the bound has reached the optimum of the relaxation.
	tight bool
	// whyUnproved says what keeps the bound low, if the region can be neither pruned nor split.
	whyUnproved string

	// The other fields are set only if hasSolution is true.
	solution point
	value    float64
	// start is what the next master of this region, or of a part of it, starts from.
	start *snapshot
	// certificate is nil if no pricing was proved.
	certificate *certificate
}

// hasSolution reports whether there is a solution to dive from, to cut off or to branch on.
func (r *relaxation) hasSolution() bool { return r.start != nil }

// generation is the state of column generation on one task.
type generation struct {
	search    *search
	generator *generator
	master    *master
	task      task

	// bound is the best Lagrangian bound on the cost of the region. phaseBound is the best
	// bound on the objective of the current phase, and roundBound the best of the current round.
	bound, phaseBound, roundBound float64
	center                        stabilityCenter
	// confirmed is the last centre that came from a full pricing, and confirmedAt the effort at the last such pricing.
	confirmed   stabilityCenter
	confirmedAt float64
	// settled is as in Round.
	settled     bool
	steering    steering
	certificate *certificate
	// exact is task.exact, until the optimum has taken too much effort.
	exact bool
	// rounds counts the rounds of all phases.
	rounds int

	// warmStarting says that a WarmStarter is running, so that the master has no solution yet.
	warmStarting bool
	// estimate is the WarmStarter's solution. The master is abandoned for it once the master's effort reaches effortLimit.
	estimate    point
	effortLimit float64

	// entering holds the columns that enter the master at the end of the round.
	entering []*column
	// lastPriced holds the duals that the previous round priced last. It is empty in the first round of a phase.
	lastPriced []float64
	// shownRows is the stabilizers' copy of the rows. Every bound rests on the originals.
	shownRows []Range
}

// solve generates columns for a region, and returns the region's relaxation.
func (gen *generator) solve(ctx context.Context, t task) (*relaxation, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if t.region.contradictory() {
		return &relaxation{region: t.region, ending: infeasible, bound: t.bound}, nil
	}
	masterBefore, pricingBefore := gen.master.effort, gen.meter.pricingEffort
	g := gen.begin(t)
	end, err := g.warmStart(ctx)
	if err == nil && end == unfinished {
		end, err = g.optimize(ctx)
	}
	if err == nil && end == solved && !t.diving() {
		end, err = g.refine(ctx)
	}
	if err != nil {
		return nil, err
	}
	r := g.relaxation(end)
	if end == solved && r.hasSolution() {
		r.start.masterEffort = gen.master.effort - masterBefore
		r.start.pricingEffort = gen.meter.pricingEffort - pricingBefore
	}
	return r, nil
}

// begin loads the master for a task.
func (gen *generator) begin(t task) *generation {
	gen.master.costs.boxable = gen.stabilizers.wantBox(t.region.modelRows())
	gen.master.load(t.region, t.start)
	inherited := t.start.centerIn(t.region)
	center := stabilityCenter{duals: inherited, value: t.bound, proved: finite(t.bound)}
	return &generation{
		search:      gen.search,
		generator:   gen,
		master:      gen.master,
		task:        t,
		bound:       t.bound,
		center:      center,
		confirmed:   center,
		settled:     inherited != nil && (t.start.settled || !gen.stabilizers.hasStarter()),
		exact:       t.exact,
		effortLimit: math.Inf(1),
		shownRows:   slices.Clone(t.region.rows),
	}
}

// optimize generates columns until the master is solved without artificial variables, or a bound decides the region.
func (g *generation) optimize(ctx context.Context) (ending, error) {
	knownFeasible := false
	for {
		end, err := g.generate(ctx)
		if err != nil || end == pruned || end == infeasible || end == abandoned || end == approximate || g.master.feasible() {
			return end, err
		}
		// Artificial variables remain. Either no columns can replace them, or their penalty is too low.
		if !knownFeasible {
			end, err = g.runFarkasPhase(ctx)
			if err != nil || end != solved {
				return end, err
			}
			knownFeasible = true
		}
		if !g.master.raisePenalty() {
			return inconclusive, nil
		}
	}
}

// runFarkasPhase minimises the artificial variables alone. If they reach 0, it returns to the costs and reports solved.
func (g *generation) runFarkasPhase(ctx context.Context) (ending, error) {
	center := g.confirmed
	g.center, g.confirmed = stabilityCenter{}, stabilityCenter{}
	g.master.setPhase(farkasPhase)
	end, err := g.generate(ctx)
	g.center, g.confirmed = center, center
	if err != nil || end == infeasible || end == abandoned {
		return end, err
	}
	if !g.master.feasible() {
		return inconclusive, nil
	}
	g.master.setPhase(costPhase)
	return solved, nil
}

// generate is the textbook loop. It runs rounds in the master's current phase until no column improves the master.
func (g *generation) generate(ctx context.Context) (ending, error) {
	m := g.master
	g.phaseBound = math.Inf(-1)
	g.lastPriced = g.lastPriced[:0]
	if err := g.startSteering(); err != nil {
		return inconclusive, err
	}
	plateau := plateau{value: math.Inf(1), counts: &g.generator.meter.stats.Degeneracy}
	defer plateau.end()

	round := g.roundWithoutDuals()
	for m.effort < g.effortLimit {
		if err := g.moveBox(round); err != nil {
			return inconclusive, err
		}
		if err := g.solveMaster(ctx); err != nil {
			return inconclusive, err
		}
		round = g.newRound(plateau.step(m.value, m.costs.tolerance()))
		end, err := g.finishRound(ctx, round)
		// If the dual box binds, it may be all that keeps the master from its optimum.
		if err == nil && (end == solved || end == inconclusive) && m.costs.hasBox() && !m.feasible() {
			end, err = g.loosen(ctx)
		}
		if err != nil {
			return inconclusive, err
		}
		if end != unfinished {
			return end, nil
		}
	}
	return abandoned, nil
}

// solveMaster solves the restricted master. If the solution is whole, it is offered as an incumbent.
func (g *generation) solveMaster(ctx context.Context) error {
	m := g.master
	if err := m.solve(ctx); err != nil {
		return err
	}
	if !g.task.diving() {
		g.search.reporter.master(g.task.node.id, m)
	}
	if !m.solvesRegion() || !g.search.incumbents.improves(m.value-m.costs.coarseTolerance(), 0) {
		return nil
	}
	if pt := m.point(); pt.whole(m.program) {
		return g.search.submitRounded(m.region, pt, cmp.Or(g.task.diver, "tree"))
	}
	return nil
}

// finishRound finds columns for a solved master, and adds them.
func (g *generation) finishRound(ctx context.Context, round *Round) (ending, error) {
	if end := g.checkBounds(); end != unfinished {
		return end, nil
	}
	report, err := g.findColumns(ctx, round)
	if err != nil {
		return inconclusive, err
	}
	end := g.checkBounds()
	switch {
	case end != unfinished:
	case len(g.entering) > 0:
		g.master.purge()
		report.Entered = g.master.add(g.entering)
	case math.IsInf(g.roundBound, -1):
		end = inconclusive
	default:
		end = solved
	}
	stats := &g.generator.meter.stats
	g.rounds++
	stats.Iterations++
	stats.Mispricings += report.Mispricings
	return end, g.task.afterStep(ctx, g, &report)
}

// findColumns fills g.entering. No column enters only if a bound has decided
// the region, or if the oracles find nothing at the master's own duals.
func (g *generation) findColumns(ctx context.Context, round *Round) (RoundReport, error) {
	m := g.master
	stabilizers := g.generator.stabilizers
	g.generator.pricer.offers.reset()
	g.entering = g.entering[:0]
	g.roundBound = math.Inf(-1)

	if err := g.confirmCenter(ctx, round); err != nil {
		return RoundReport{}, err
	}
	var duals []float64
	for {
		var err error
		round.Center = g.center.duals
		duals, err = stabilizers.stabilize(ctx, round, m)
		if err != nil {
			return RoundReport{}, err
		}
		if g.checkBounds() != unfinished { // A stabilizer may have priced on its own.
			break
		}
		pricing, err := g.priceRound(ctx, duals)
		if err != nil {
			return RoundReport{}, err
		}
		if err := stabilizers.priced(round, pricing); err != nil {
			return RoundReport{}, err
		}
		selected, err := stabilizers.selectColumns(ctx, round, pricing)
		if err != nil {
			return RoundReport{}, err
		}
		g.enter(selected...)
		if g.checkBounds() != unfinished || len(g.entering) > 0 || slices.Equal(duals, m.duals) {
			break
		}
		round.Mispricings++
	}
	g.generator.meter.stats.Columns += len(g.entering)

	// The first round below the root also takes back columns from the pool.
	if len(g.entering) > 0 && !g.task.node.isRoot() && len(g.lastPriced) == 0 {
		g.entering = append(g.entering, m.takeFromPool()...)
	}
	report := g.roundReport(round, duals)
	g.lastPriced = append(g.lastPriced[:0], duals[:m.region.modelRows()]...)
	return report, nil
}

// enter adds columns to g.entering, except those that the master could not tell from an entering one.
func (g *generation) enter(columns ...*column) {
	byHash := make(map[uint64][]*column, len(g.entering)+len(columns))
	for _, c := range g.entering {
		byHash[c.hash] = append(byHash[c.hash], c)
	}
	for _, c := range columns {
		if !slices.ContainsFunc(byHash[c.hash], func(other *column) bool { return g.master.region.alike(c, other) }) {
			byHash[c.hash] = append(byHash[c.hash], c)
			g.entering = append(g.entering, c)
		}
	}
}

// price prices the blocks at the given duals, and updates the bounds.
func (g *generation) price(ctx context.Context, duals []float64, rough bool) (*Pricing, error) {
	pricer := g.generator.pricer
	rough = rough && g.mayBeRough()
	defer pricer.clock(time.Now())
	pricing, profits, err := pricer.price(ctx, duals, pricingMode{
		warmStarting: g.warmStarting,
		needsProof:   !g.warmStarting && !g.task.diving(),
		rough:        rough,
	})
	if err != nil {
		return nil, err
	}
	if err := g.checkProofs(duals, profits.proved); err != nil {
		return nil, err
	}
	relaxed := g.evaluate(pricing, duals, profits)
	pricer.core.note(pricing, rough)
	g.moveCenter(pricing, relaxed, rough)
	if err := g.checkBound(pricing.Bound); err != nil {
		return nil, err
	}
	g.roundBound = max(g.roundBound, pricing.Bound)
	g.phaseBound = max(g.phaseBound, pricing.Bound)
	if g.master.costs.phase == costPhase {
		g.bound = max(g.bound, pricing.Bound)
		if finite(pricing.Bound) && (g.certificate == nil || relaxed.bound > g.certificate.relaxed.bound) {
			g.certificate = &certificate{duals: slices.Clone(pricing.Duals), profits: profits.proved, relaxed: relaxed}
		}
	}
	return pricing, nil
}

// relaxation returns the outcome of a generation that has ended.
func (g *generation) relaxation(end ending) *relaxation {
	m := g.master
	r := &relaxation{region: m.region, ending: end, bound: g.bound, tight: end == solved && g.boundIsTight()}
	switch {
	case end == infeasible || g.search.incumbents.prunable(g.bound):
		return r
	case end == abandoned:
		r.solution = g.estimate
		r.start = &snapshot{measured: m.region.measured, abandoned: true}
	case !m.solvesRegion() && end != approximate:
		r.whyUnproved = g.whyUnproved()
		return r
	default:
		r.solution = m.point()
		r.value = m.value
		r.start = m.snapshot()
		r.start.approximate = end == approximate
		if end == inconclusive || r.solution.whole(m.program) {
			r.whyUnproved = g.whyUnproved()
		}
	}
	r.start.center = g.center.duals
	r.start.settled = g.settled
	r.certificate = g.certificate
	return r
}
