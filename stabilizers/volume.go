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
			return volume{s}, nil
		})
}

type volumeSettings struct {
	Steps    int     `param:"steps" help:"the most steps at a node"`
	MinRows  int     `param:"min-rows" help:"a master with fewer rows starts without it"`
	Patience float64 `param:"patience" help:"give up the root's master after this multiple of the start's effort; negative for never"`
}

type volume struct{ volumeSettings }

func (volume) Reset() {}

func (v volume) Start(ctx context.Context, opening *framework.Opening) (framework.WarmStart, error) {
	isRoot := opening.Duals == nil
	if opening.Linking < v.MinRows || !isRoot && !opening.Abandoned {
		return framework.WarmStart{Patience: math.Inf(1)}, nil
	}
	a := &ascent{Opening: opening, isRoot: isRoot, pace: 0.1, maxWeight: 0.1}
	patience := v.Patience
	if !isRoot {
		patience = 0
	}
	if v.Patience < 0 {
		patience = math.Inf(1)
	}
	err := a.climb(ctx, v.Steps)
	opened := a.average(patience)
	if opened.Settled = !a.dear; a.dear {
		opened.Patience = math.Inf(1)
	}
	return opened, err
}

// ascent is one run of the volume algorithm.
type ascent struct {
	*framework.Opening
	isRoot bool
	// checked is the value at the last check of progress, and effort that of a recent step.
	checked, effort float64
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
		a.absorb(duals, value, pricing, direction)
		if a.dear = a.isRoot && a.tooDear(pricing); a.dear || a.stalled(k) {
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
	}
	return nil
}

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
	size := max(math.Abs(a.value), a.Scale)
	if room := a.Target() - a.value; !math.IsInf(room, 1) {
		return min(max(room, 0.01*size), size)
	}
	return 0.1 * size
}

// absorb mixes a new solution into the average, and moves the center if its duals are better.
func (a *ascent) absorb(duals []float64, value float64, pricing *framework.Pricing, direction []float64) {
	if a.center == nil {
		a.center, a.activity, a.value = slices.Clone(duals), pricing.Activity, value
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
func (a *ascent) average(patience float64) framework.WarmStart {
	opened, left := framework.WarmStart{Patience: patience}, 1.0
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
