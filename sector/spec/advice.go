package spec

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/branchprice/bp/sector"
)

// probesInBudget is how many attempts that run out of time the budget of advice has room for.
const probesInBudget = 10

// advice is a change under which a cover was found.
type advice struct {
	// Change says it in words. Flags are those to add, or to give in place of the ones of the same name, and Without those to leave out.
	Change  string   `json:"change"`
	Flags   []string `json:"flags,omitempty"`
	Without []string `json:"without,omitempty"`
}

// adviser looks for small changes that give an instance a cover. Each is a setting of levers, and only a verified cover counts.
type adviser struct {
	in *instance
	// variant is the instance under the changes, and has no cover.
	changes *overrides
	variant *sector.Instance
	// nearest is the plan that the search came nearest to a cover with, or nil.
	nearest   []sector.Sector
	probeTime time.Duration
	levers    []lever
}

// attempt is the search for the least step of one lever, while the others stand still.
type attempt struct {
	lever int
	// steps holds that of each lever. They give the cover, unless that is nil.
	steps []int
	cover []sector.Sector
	// failed is the greatest step of the lever at which no cover was found.
	failed int
}

// advise tries each lever alone, and if none is enough, all together. Unless it may search, it only asks what the nearest plan needs.
func (a *adviser) advise(ctx context.Context, maySearch bool) (all []advice) {
	a.levers = leversOf(a.changes, a.variant)
	var attempts []*attempt
	for i := range a.levers {
		t := &attempt{lever: i, steps: make([]int, len(a.levers))}
		if most := a.levers[i].most; most > 0 {
			a.adopt(ctx, t, a.nearest, most)
		}
		attempts = append(attempts, t)
	}
	// The levers take turns, so that each gets a share of the time.
	for active := maySearch; active; {
		active = false
		for _, t := range attempts {
			active = a.advance(ctx, t) || active
		}
	}
	for _, t := range attempts {
		if t.cover != nil {
			all = append(all, a.describe(t.steps))
		}
	}
	if all == nil && maySearch {
		return a.combine(ctx)
	}
	return all
}

// advance tries one more step: ever greater ones until there is a cover, and then by bisection. It reports whether there was one to try.
func (a *adviser) advance(ctx context.Context, t *attempt) bool {
	l := a.levers[t.lever]
	step := min(max(l.first, growth*t.failed), l.most)
	if t.cover != nil {
		step = (t.failed + t.steps[t.lever]) / 2
	}
	if step <= t.failed || t.cover != nil && step >= t.steps[t.lever] || ctx.Err() != nil {
		return false
	}
	from := t.cover
	if from == nil {
		from = a.nearest
	}
	if !a.adopt(ctx, t, a.probe(ctx, withStep(t.steps, t.lever, step), from), step) {
		t.failed = step
	}
	return true
}

// adopt keeps a plan if it is a cover at some step of the attempt's lever, and moves the lever back as far as that plan allows.
func (a *adviser) adopt(ctx context.Context, t *attempt, plan []sector.Sector, step int) bool {
	if plan == nil || ctx.Err() != nil {
		return false
	}
	variantAt := func(step int) *sector.Instance {
		variant, err := a.in.under(a.changesAt(withStep(t.steps, t.lever, step)))
		if err != nil {
			return nil // Verify refuses it.
		}
		return variant
	}
	coverAt := func(step int) *sector.Cover {
		cover, _ := sector.Verify(variantAt(step), a.in.objective, plan) // The cover is nil if there is an error.
		return cover
	}
	cover := coverAt(step)
	if cover == nil {
		return false
	}
	holdsAt := func(step int) bool { return coverAt(step) != nil }
	if a.levers[t.lever].movesLoads { // Comparing the loads is much quicker than verifying.
		holdsAt = func(step int) bool { return keepsLoads(variantAt(step), cover) }
	}
	least := step
	for low := min(t.failed, 0); least-low > 1; {
		switch middle := (low + least) / 2; {
		case ctx.Err() != nil: // The step may still be far greater than the plan needs.
			return false
		case holdsAt(middle):
			least = middle
		default:
			low = middle
		}
	}
	if least < step && coverAt(least) == nil {
		least = step
	}
	t.steps[t.lever], t.cover = least, plan
	return true
}

// keepsLoads compares rounded loads, so it proves nothing. The instance may be nil.
func keepsLoads(in *sector.Instance, cover *sector.Cover) bool {
	if in == nil {
		return false
	}
	for _, s := range cover.Sectors {
		for r, resource := range in.Resources {
			if s.Load[r] > resource.Capacity.Float64() || s.Load[r] < resource.Minimum.Float64() {
				return false
			}
		}
	}
	return true
}

// probe returns a cover under some steps, or nil. It begins with a plan, if there is one, and then from nothing.
func (a *adviser) probe(ctx context.Context, steps []int, from []sector.Sector) []sector.Sector {
	variant, err := a.in.under(a.changesAt(steps))
	if err != nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, a.probeTime)
	defer cancel()
	cover, _ := a.in.repair(ctx, variant, from, 0) // A probe that fails gives no advice.
	if cover == nil && from != nil && ctx.Err() == nil {
		cover, _ = a.in.repair(ctx, variant, nil, 0)
	}
	if cover == nil {
		return nil
	}
	return sectorsOfCover(cover)
}

// combine pulls all levers ever further until there is a cover, and then moves each back as far as it can.
func (a *adviser) combine(ctx context.Context) []advice {
	steps := make([]int, len(a.levers))
	var cover []sector.Sector
	for cover == nil {
		before := slices.Clone(steps)
		for i, l := range a.levers {
			if !l.alone {
				steps[i] = min(max(l.first, growth*steps[i]), l.most)
			}
		}
		if slices.Equal(steps, before) || ctx.Err() != nil {
			return nil
		}
		cover = a.probe(ctx, steps, a.nearest)
	}
	// The last levers drop whole rules, so they are the first to be spared.
	for i := range slices.Backward(a.levers) {
		t := &attempt{lever: i, steps: steps, cover: cover, failed: -1}
		for a.advance(ctx, t) {
			cover = t.cover // It is that of the steps, which the attempt has changed in place.
		}
	}
	return []advice{a.describe(steps)}
}

func withStep(steps []int, lever, step int) []int {
	steps = slices.Clone(steps)
	steps[lever] = step
	return steps
}

func (a *adviser) changesAt(steps []int) *overrides {
	changes := *a.changes
	for i, step := range steps {
		if step > 0 {
			a.levers[i].pull(&changes, step)
		}
	}
	return &changes
}

func (a *adviser) describe(steps []int) (found advice) {
	changes := a.changesAt(steps)
	before, after := a.changes.flags(), changes.flags()
	nameOf := func(flag string) string {
		return strings.FieldsFunc(flag, func(c rune) bool { return c == ' ' || c == '=' })[0]
	}
	for _, flag := range after {
		if !slices.Contains(before, flag) {
			found.Flags = append(found.Flags, flag)
		}
	}
	for _, flag := range before {
		if !slices.ContainsFunc(after, func(other string) bool { return nameOf(other) == nameOf(flag) }) {
			found.Without = append(found.Without, nameOf(flag))
		}
	}
	var parts []string
	if found.Flags != nil {
		parts = append(parts, strings.Join(found.Flags, " "))
	}
	if found.Without != nil {
		parts = append(parts, "without "+strings.Join(found.Without, " and "))
	}
	if slices.Contains(changes.Lifted, sector.CenterNever) {
		parts = append(parts, "with every vertex allowed as a centre")
	}
	if slices.Contains(changes.Lifted, sector.CenterRequired) {
		parts = append(parts, "with no centre required")
	}
	found.Change = strings.Join(parts, ", ")
	return found
}
