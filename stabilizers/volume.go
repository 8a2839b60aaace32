package stabilizers

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Volume starts the duals by the volume algorithm (Barahona and Anbil, 2000): a subgradient method that steps
// along an average of its subgradients. The same average of its columns comes close to solving the master.
// Where column generation then proves far slower than this start, the tree goes on with the volume algorithm alone.
func Volume() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("volume", "start the duals by the volume algorithm",
		volumeSettings{Steps: 300, MinRows: 160, Patience: 2},
		func(s volumeSettings) (framework.Stabilizer, error) {
			if s.Steps < 1 || s.MinRows < 0 {
				return nil, fmt.Errorf("steps is %d and min-rows %d; they must be at least 1 and 0", s.Steps, s.MinRows)
			}
			return &volume{volumeSettings: s}, nil
		}).In(framework.Recommended)
}

type volumeSettings struct {
	Steps    int     `param:"steps" help:"the most steps at a node"`
	MinRows  int     `param:"min-rows" help:"a master with fewer rows starts without it"`
	Patience float64 `param:"patience" help:"give up the root's master after this multiple of the start's effort; negative for never"`
}

type volume struct {
	volumeSettings
	// budget is the effort that the master was last given, and spent the effort of the ascents since then.
	budget, spent float64
	// solvable says that some master has been solved within its budget.
	solvable bool
}

const (
	// leastBudget is an effort so small that no master is worth giving up for it.
	leastBudget = 3e7
	// retryRatio is the multiple of the master's last budget that ascents spend before it gets another, twice as large.
	retryRatio = 8
)

func (*volume) Reset() {}

func (v *volume) Start(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error) {
	isRoot := opening.Duals == nil
	if opening.Linking < v.MinRows {
		return framework.WarmStart{Patience: math.Inf(1)}, nil
	}
	if !isRoot && !opening.Abandoned {
		v.solvable = true
		return framework.WarmStart{Patience: math.Inf(1)}, nil
	}
	a := &ascent{Opening: opening, isRoot: isRoot, pace: 0.1, maxWeight: 0.1}
	err := a.climb(ctx, v.Steps)
	opened := a.average()
	opened.Settled = !a.dear && !a.lost()
	opened.Patience = math.Inf(1)
	if opened.Settled && v.Patience >= 0 {
		opened.Patience = v.masterBudget(a) / max(a.spent, 1)
	}
	return opened, err
}

// masterBudget is the effort that the master gets after an ascent. A tree of estimates can be far larger than one of
// solved masters, so the master gets further tries as that tree grows.
func (v *volume) masterBudget(a *ascent) float64 {
	v.spent += a.spent
	switch {
	case v.Patience == 0:
		return 0
	case a.isRoot || v.budget == 0:
		v.budget = max(v.Patience*a.spent, leastBudget)
	case v.spent >= retryRatio*v.budget:
		v.budget *= 2
	case v.solvable:
		return v.budget
	default:
		return 0
	}
	v.spent = 0
	return v.budget
}

// ascent is one run of the volume algorithm.
type ascent struct {
	*framework.Opening
	isRoot bool
	// checked is the value at the last check of progress, and effort that of a recent step.
	checked, effort float64
	// spent is the effort of all steps, and first the value at the first.
	spent, first float64
	// center has the best value so far; activity is that of the average solution.
	center, activity []float64
	value            float64
	// pace scales the steps, and maxWeight limits the share of a new solution in the average.
	pace, maxWeight float64
	failures        int
	// dear says that a step costs more than a round of column generation would.
	dear    bool
	history []step
}

type step struct {
	used   []framework.Offer
	weight float64
}

func (a *ascent) climb(ctx context.Context, steps int) error {
	duals, direction := make([]float64, len(a.Rows)), make([]float64, a.Linking)
	copy(duals[:a.Linking], a.Duals)
	a.checked = math.Inf(-1)
	a.requireColumns(duals, a.Duals)
	for k := 1; k <= steps; k++ {
		pricing, err := a.Price(ctx, duals)
		if pricing == nil || err != nil || math.IsInf(pricing.Estimate, 0) || math.IsNaN(pricing.Estimate) || math.IsInf(pricing.Bound, 1) {
			return err
		}
		// A bound varies more smoothly than what a hasty oracle happens to find.
		value := pricing.Bound
		if math.IsInf(value, -1) {
			value = pricing.Estimate
		}
		a.spent += pricing.Effort
		a.absorb(duals, value, pricing, direction)
		a.dear = a.isRoot && a.tooDear(pricing)
		if a.dear || a.diverged() || a.stalled(k) {
			return nil
		}
		norm := a.direct(a.activity, direction)
		if norm == 0 {
			return nil
		}
		stride := a.pace * a.reach() / norm
		for i, d := range direction {
			duals[i] = signed(a.Rows[i], a.center[i]+stride*d)
		}
		a.requireColumns(duals, pricing.Duals)
	}
	return nil
}

// requireColumns lowers the cutoff of each block that must be used to well below its last profit.
// At a cutoff of 0 the block would give no column that loses, and the bound would miss that loss.
func (a *ascent) requireColumns(duals, last []float64) {
	for i := a.Linking + 1; i < len(duals); i++ {
		if a.Rows[i].Lower <= 0 {
			continue
		}
		duals[i] = max(math.Abs(a.value), a.Scale)
		if last != nil {
			duals[i] += max(0, last[i])
		}
	}
}

// diverged reports whether the value has left all costs behind, as it does where the relaxation has no solution.
func (a *ascent) diverged() bool { return a.value-a.first > 1e6*float64(a.Linking)*a.Scale }

// lost reports whether the ascent says nothing of the optimum: it diverged, or no step from the duals of 0 gained.
func (a *ascent) lost() bool { return a.diverged() || a.isRoot && a.value == a.first }

// tooDear compares a step with a round of column generation. That takes about as many
// pivots as there are rows, and long columns need many more rounds.
func (a *ascent) tooDear(pricing *framework.Pricing) bool {
	a.effort += (pricing.Effort - a.effort) / 8
	length := meanLength(pricing.Used) / shortColumn
	return a.effort > 1e6+0.1*math.Pow(float64(a.Linking), 3)*length*length
}

const shortColumn = 12

// stalled reports, every so many steps, whether those gained too little. Below the root only closing the node counts.
func (a *ascent) stalled(step int) bool {
	if a.isRoot && step%40 != 0 || step%20 != 0 {
		return false
	}
	gain, room := a.value-a.checked, a.Target()-a.value
	if a.checked = a.value; gain < 0.01*math.Abs(a.value) {
		a.maxWeight = max(a.maxWeight*0.7, 0.01)
	}
	if a.isRoot {
		return gain < 3e-4*math.Abs(a.value) && gain < 0.1*room
	}
	return gain < 0.05*room
}

// reach is how far above the best value the steps aim.
func (a *ascent) reach() float64 {
	target := a.Target()
	if math.IsInf(target, 1) {
		return 0.1 * max(math.Abs(a.value), a.Scale)
	}
	// A typical column may cost far more than a whole good solution.
	room := target - a.value
	size := max(math.Abs(a.value), min(a.Scale, max(math.Abs(target), room)))
	return min(max(room, 0.01*size), size)
}

// absorb mixes a new solution into the average, and moves the center if its duals are better.
func (a *ascent) absorb(duals []float64, value float64, pricing *framework.Pricing, direction []float64) {
	if a.center == nil {
		a.center, a.activity = slices.Clone(duals), pricing.Activity
		a.value, a.first = value, value
		a.history = append(a.history, step{pricing.Used, 1})
		return
	}
	// The weight that makes the average's violation least is along a line through both.
	along, length, agreement := 0.0, 0.0, 0.0
	for i, d := range direction {
		change := a.activity[i] - pricing.Activity[i]
		if d != 0 || pricing.Subgradient[i] != 0 {
			along, length, agreement = along-d*change, length+change*change, agreement+d*pricing.Subgradient[i]
		}
	}
	weight := a.maxWeight
	if length > 0 {
		weight = min(max(along/length, a.maxWeight/10), a.maxWeight)
	}
	for i, x := range pricing.Activity {
		a.activity[i] += weight * (x - a.activity[i])
	}
	a.history = append(a.history, step{pricing.Used, weight})

	if value <= a.value {
		if a.failures++; a.failures%6 == 0 {
			a.pace *= 0.66
		}
		return
	}
	copy(a.center, duals)
	if a.value, a.failures = value, 0; agreement >= 0 {
		a.pace = min(2, a.pace*1.5)
	}
}

// direct writes by how much an activity misses each row, and returns the squared length of that.
func (a *ascent) direct(activity, direction []float64) (norm float64) {
	for i, row := range a.Rows[:a.Linking] {
		switch direction[i] = 0; {
		case a.center[i] > 0 || activity[i] < row.Lower:
			direction[i] = row.Lower - activity[i]
		case a.center[i] < 0 || activity[i] > row.Upper:
			direction[i] = row.Upper - activity[i]
		}
		norm += direction[i] * direction[i]
	}
	return norm
}

// average lists the columns with their shares in the average solution.
func (a *ascent) average() framework.WarmStart {
	opened, left := framework.WarmStart{}, 1.0
	for _, s := range slices.Backward(a.history) {
		for _, offer := range s.used {
			opened.Columns, opened.Weights = append(opened.Columns, offer), append(opened.Weights, left*s.weight)
		}
		if left *= 1 - s.weight; left < 1e-3 {
			break
		}
	}
	return opened
}

// signed returns the nearest dual that a row allows.
func signed(row framework.Range, dual float64) float64 {
	if dual > 0 && math.IsInf(row.Lower, -1) || dual < 0 && math.IsInf(row.Upper, 1) {
		return 0
	}
	return dual
}

func meanLength(columns []framework.Offer) (mean float64) {
	for _, c := range columns {
		mean += float64(len(c.Rows.Index)) / float64(len(columns))
	}
	return max(mean, shortColumn)
}
