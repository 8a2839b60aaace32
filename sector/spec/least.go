package spec

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sort"
	"time"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/sector"
)

// leastProbes is the most numbers of sectors that a heuristic tries before the exact searches.
const leastProbes = 6

// leastSearch finds the least number of sectors that has a cover, and then the best cover of so many.
//
// A cover of K sectors is one of K + 1 too, so a search that finds none refutes every smaller number. That fails where
// --slack or --balance shares the demand out, since the limits then move with K. There each number is refuted by itself, from the least.
type leastSearch struct {
	in       *instance
	settings sector.Settings
	state    *leastState
	// most is the number of vertices, beyond which more sectors are of no use.
	most   int
	shared bool
	// reason is that of the last refutation. stats adds up all searches.
	reason string
	stats  framework.Stats
}

// leastDetails say how far the least number of sectors is known.
type leastDetails struct {
	// Sectors is that of the result's cover, or nil. No number below AtLeast has a cover.
	Sectors *int `json:"sectors"`
	AtLeast int  `json:"at_least"`
	Proved  bool `json:"proved"`
}

func (d *leastDetails) String() string {
	switch {
	case d.Sectors == nil:
		return fmt.Sprintf("The least number of sectors is not known; it is at least %d.\n", d.AtLeast)
	case d.Proved:
		return fmt.Sprintf("The least number of sectors is %d; it is proved that fewer have no cover.\n", *d.Sectors)
	}
	return fmt.Sprintf("The least number of sectors is NOT proved: %d have a cover, and it takes at least %d.\n", *d.Sectors, d.AtLeast)
}

func (in *instance) solveLeast(ctx context.Context, settings sector.Settings) (*sector.Result, error) {
	if settings.RootOnly {
		return nil, driver.BadInput(errors.New("--sectors least needs covers, which --root-only does not look for; give one of them"))
	}
	state, err := in.openLeastState(settings)
	if err != nil {
		return nil, err
	}
	l := &leastSearch{in: in, settings: settings, state: state, most: len(in.asRead.Vertices), shared: in.changes.sharesOut()}
	if err := l.begin(ctx); err != nil {
		return nil, err
	}
	last, err := l.narrow(ctx)
	switch {
	case err != nil && last == nil:
		return nil, err
	case l.state.cover == nil:
		last.Stats = l.stats
		return last, err
	case err != nil:
		return l.finish(last, last), err
	}
	best, err := l.search(ctx, l.covered(), l.optimizing())
	if best == nil {
		return nil, err
	}
	return l.finish(best, last), err
}

// covered returns the least number of sectors that is known to have a cover, or one more than the most.
func (l *leastSearch) covered() int {
	if l.state.cover == nil {
		return l.most + 1
	}
	return len(l.state.cover.Sectors)
}

func (l *leastSearch) variant(sectors int) (*sector.Instance, error) {
	return l.in.under(l.in.changes.withSectors(sectors))
}

// begin settles what takes no search: the numbers that an obstacle refutes, and a first cover.
func (l *leastSearch) begin(ctx context.Context) error {
	if l.in.changes.Balance == nil { // A balance replaces the least number that the instance states.
		l.refute(min(l.in.Instance.MinSectors-1, l.most), "there are fewer vertices than the sectors that are required")
	}
	isObstructed := func(sectors int) bool {
		variant, err := l.variant(sectors)
		if err != nil || ctx.Err() != nil { // A search will meet the error again.
			return false
		}
		obstacle := variant.Obstacle()
		if obstacle != "" {
			l.refute(sectors, obstacle)
		}
		return obstacle != ""
	}
	// Each number that is obstructed is refuted on the way.
	first := l.state.refuted + 1
	if l.shared {
		for first <= l.most && isObstructed(first) {
			first++
		}
	} else {
		sort.Search(l.most+1-first, func(i int) bool { return !isObstructed(first + i) })
	}
	l.keep(l.state.cover)
	if start := l.settings.Start; start != nil {
		cover, err := sector.Verify(l.in.Instance, l.in.objective, sectorsOfSolution(*start))
		if err != nil {
			return err
		}
		l.offer(cover)
	}
	l.state.save()
	return l.probe(ctx)
}

// probe has a heuristic try the least number that is open, and then greater ones in growing steps.
func (l *leastSearch) probe(ctx context.Context) error {
	for i := 0; i < leastProbes && !l.state.resumed && ctx.Err() == nil; i++ {
		sectors := l.state.refuted + 1 + 1<<i/2
		if sectors >= l.covered() {
			break
		}
		variant, err := l.variant(sectors)
		if err != nil {
			return err
		}
		cover, err := l.in.repair(ctx, variant, nil, l.settings.Seed)
		if err != nil {
			return err
		}
		l.offer(cover)
	}
	return nil
}

func (l *leastSearch) refute(sectors int, reason string) {
	if sectors > l.state.refuted {
		l.reason = reason
		l.state.update(sectors, l.state.cover)
	}
	l.in.least.Store(&leastDetails{AtLeast: l.state.refuted + 1})
}

// offer keeps a cover, which may be nil, if it is within the cutoff. A search's own cover needs no such test, and might fail it by a rounding.
func (l *leastSearch) offer(cover *sector.Cover) {
	if cover != nil && (l.settings.Cutoff == nil || cover.Cost <= *l.settings.Cutoff) {
		l.keep(cover)
	}
}

// keep takes a cover, which may be nil, if it has no more sectors than the best. It tells the observers,
// so that a run that is stopped waits for it.
func (l *leastSearch) keep(cover *sector.Cover) {
	if cover == nil || len(cover.Sectors) > l.covered() {
		return
	}
	l.state.update(l.state.refuted, cover)
	progress := noProgress()
	progress.Value = cover.Cost
	for _, observer := range l.settings.Observers {
		if observer.AfterSolution != nil {
			observer.AfterSolution(leastSectors, progress)
		}
	}
}

func noProgress() framework.Progress {
	return framework.Progress{Value: math.NaN(), Bound: math.NaN(), RootBound: math.NaN(), Gap: math.NaN()}
}

// narrow searches for any cover of fewer sectors, until the least number is proved. Once there is a cover, it leaves half of
// the time that remains for the best one. It returns the search that settled nothing, or a proof that no number has a cover, or else nil.
func (l *leastSearch) narrow(ctx context.Context) (*sector.Result, error) {
	settings := l.settings
	settings.Gap, settings.Start, settings.Observers = 1, nil, nil
	halved := false
	for l.state.refuted+1 < l.covered() {
		if deadline, limited := ctx.Deadline(); limited && !halved && l.state.cover != nil {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
			defer cancel()
			halved = true
		}
		sectors := l.state.refuted + 1
		if !l.shared {
			sectors = min((sectors+l.covered())/2, l.covered()-1)
		}
		l.in.source.Note("looking for a cover of " + human.Count(sectors, "sector", "sectors") + l.soFar())
		found, err := l.search(ctx, sectors, settings)
		switch {
		case found == nil:
			return nil, err
		case err == nil && found.Status == framework.Infeasible:
			l.refute(sectors, found.Reason)
		case err == nil && found.Cover != nil:
			l.keep(found.Cover)
		default:
			l.keep(found.Cover)
			// The search's own bound holds only for its number of sectors.
			return &sector.Result{Status: framework.Unknown, Stop: found.Stop, Reason: found.Reason, Progress: noProgress()}, err
		}
		l.state.save()
	}
	if l.state.cover != nil {
		return nil, nil //nolint:nilnil // The number is proved.
	}
	l.in.least.Store(nil)
	reason := "no number of sectors has a cover"
	if !l.shared && l.reason != "" {
		reason += ", as " + l.reason
	}
	return &sector.Result{Status: framework.Infeasible, Stop: framework.Finished, Reason: reason, Progress: noProgress()}, nil
}

func (l *leastSearch) soFar() string {
	if l.state.cover == nil {
		return ""
	}
	return fmt.Sprintf("; %d have one", l.covered())
}

func (l *leastSearch) optimizing() sector.Settings {
	l.in.source.Note("looking for the best cover of " + human.Count(l.covered(), "sector", "sectors"))
	settings := l.settings
	settings.Start = l.state.cover.Solution()
	return settings
}

func (l *leastSearch) search(ctx context.Context, sectors int, settings sector.Settings) (*sector.Result, error) {
	variant, err := l.variant(sectors)
	if err != nil {
		return nil, err
	}
	settings.Checkpoints = l.state.forSearch(sectors)
	found, err := l.in.search(ctx, variant, settings)
	if found != nil {
		l.stats.Add(found.Stats)
	}
	return found, err
}

// finish returns the last search's result with the best cover. It is optimal only if the number of sectors is proved too.
// unsettled is the search that left that number open, or nil.
func (l *leastSearch) finish(result, unsettled *sector.Result) *sector.Result {
	known := l.state.cover
	if result.Cover == nil || result.Cover.Cost > known.Cost {
		result.Cover, result.Value = known, known.Cost
		if result.Status != framework.Optimal {
			result.Status = framework.Feasible
		}
		result.Bound = min(result.Bound, known.Cost)
		result.Gap = (result.Value - result.Bound) / max(result.Value, math.SmallestNonzeroFloat64)
	}
	result.Stats = l.stats
	details := &leastDetails{Sectors: new(len(result.Cover.Sectors)), AtLeast: l.state.refuted + 1}
	details.Proved = *details.Sectors == details.AtLeast
	l.in.least.Store(details)
	// Under shared limits, a cover of fewer sectors than the search allowed has not been optimised for its own number.
	if unsettled == nil || details.Proved && !l.shared {
		return result
	}
	if result.Status == framework.Optimal {
		result.Status, result.Stop, result.Reason = framework.Feasible, unsettled.Stop, unsettled.Reason
	}
	if l.shared { // Fewer sectors have wider limits, under which a cover may cost less.
		result.Bound, result.RootBound, result.Gap = math.NaN(), math.NaN(), math.NaN()
	}
	return result
}
