package stabilizers

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Volume starts the duals by the volume algorithm (Barahona and Anbil, 2000): a subgradient method that steps
// along an average of its subgradients. The same average of its columns comes close to solving the master.
// Where column generation then proves far slower than this start, the tree goes on with the volume algorithm alone.
func Volume() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("volume", "start the duals by the volume algorithm",
		startSettings{Steps: 300, MinRows: 160, Patience: 2}, starterOf(runVolume))
}

func runVolume(ctx context.Context, opening *framework.Opening, steps int) (framework.WarmStart, float64, error) {
	a := &ascent{opening: opening, isRoot: opening.Duals == nil, stepFactor: firstStepFactor, maxWeight: firstMaxWeight, checkedValue: math.Inf(-1)}
	err := a.run(ctx, steps)
	found := a.average()
	found.Settled = !a.tooExpensive && !a.failed()
	return found, a.effort, err
}

// ascent is one run of the volume algorithm.
type ascent struct {
	opening *framework.Opening
	isRoot  bool

	// center is the stability centre: the duals with the best value so far.
	center []float64
	value  float64
	// firstValue is the value at the first step, and checkedValue is the best value at the last check of progress.
	firstValue, checkedValue float64
	// activity is what the average solution puts into each linking row, and history holds the solutions in that average.
	activity []float64
	history  []step

	// stepFactor scales the steps, and maxWeight limits the share of a new solution in the average.
	stepFactor, maxWeight float64
	// redSteps counts the steps in a row that did not raise the value.
	redSteps int

	// effort is the effort of all steps, and stepEffort is the mean effort of recent steps.
	effort, stepEffort float64
	// tooExpensive says that a step costs more than a round of column generation would.
	tooExpensive bool
}

// step is the solution of one Lagrangian relaxation, with the weight at which it entered the average.
type step struct {
	used   []framework.Offer
	weight float64
}

// These constants steer the step factor and the average, after Barahona and Anbil.
const (
	firstStepFactor = 0.1
	maxStepFactor   = 2
	// A green step gains, and its subgradient agrees with the direction. It multiplies the step factor by greenFactor.
	greenFactor = 1.5
	// A red step does not gain. Each run of redRun red steps multiplies the step factor by redFactor.
	redFactor = 0.66
	redRun    = 6
	// The greatest weight of a new solution starts at firstMaxWeight. It falls by weightDecay, down to leastMaxWeight,
	// whenever the value has gained less than slowGain of itself between two checks.
	firstMaxWeight = 0.1
	leastMaxWeight = 0.01
	weightDecay    = 0.7
	slowGain       = 0.01
	// weightRange is the ratio between the greatest and the least weight of a new solution.
	weightRange = 10
	// negligibleShare is the share of the average that its oldest solutions may have and still be left out.
	negligibleShare = 1e-3
)

// run takes up to so many steps.
func (a *ascent) run(ctx context.Context, steps int) error {
	linking := a.opening.Linking
	duals := make([]float64, len(a.opening.Rows))
	direction := make([]float64, linking)
	copy(duals[:linking], a.opening.Duals)
	requireColumns(a.opening, duals, a.opening.Duals, a.value)
	for k := 1; k <= steps; k++ {
		pricing, err := a.opening.Price(ctx, duals)
		if pricing == nil || err != nil {
			return err
		}
		if !hasValue(pricing) {
			return nil
		}
		a.absorb(duals, pricing, direction)
		a.countEffort(pricing)
		if a.tooExpensive || a.diverged() {
			return nil
		}
		if k%a.checkInterval() == 0 && !a.checkProgress() {
			return nil
		}
		squaredNorm := a.writeDirection(direction)
		if squaredNorm == 0 {
			return nil
		}
		length := a.stepFactor * a.targetGap() / squaredNorm
		for i, d := range direction {
			duals[i] = signed(a.opening.Rows[i], a.center[i]+length*d)
		}
		requireColumns(a.opening, duals, pricing.Duals, a.value)
	}
	return nil
}

// absorb mixes the solution of a pricing into the average, and moves the centre to the priced duals if they are better.
func (a *ascent) absorb(duals []float64, pricing *framework.Pricing, direction []float64) {
	// A bound varies more smoothly than what a hasty oracle happens to find.
	value := pricing.Bound
	if math.IsInf(value, -1) {
		value = pricing.Estimate
	}
	if a.center == nil {
		a.center = slices.Clone(duals)
		a.activity = pricing.Activity
		a.value, a.firstValue = value, value
		a.history = append(a.history, step{pricing.Used, 1})
		return
	}
	weight := a.bestWeight(pricing, direction)
	for i, x := range pricing.Activity {
		a.activity[i] += weight * (x - a.activity[i])
	}
	a.history = append(a.history, step{pricing.Used, weight})

	if value <= a.value {
		a.redSteps++
		if a.redSteps%redRun == 0 {
			a.stepFactor *= redFactor
		}
		return
	}
	copy(a.center, duals)
	a.value = value
	a.redSteps = 0
	agreement := 0.0
	for i, d := range direction {
		agreement += d * pricing.Subgradient[i]
	}
	if agreement >= 0 {
		a.stepFactor = min(maxStepFactor, a.stepFactor*greenFactor)
	}
}

// bestWeight returns the allowed weight of a new solution at which the average violates the rows least.
func (a *ascent) bestWeight(pricing *framework.Pricing, direction []float64) float64 {
	var along, length float64
	for i, d := range direction {
		if d != 0 || pricing.Subgradient[i] != 0 {
			change := a.activity[i] - pricing.Activity[i]
			along -= d * change
			length += change * change
		}
	}
	if length > 0 {
		return min(max(along/length, a.maxWeight/weightRange), a.maxWeight)
	}
	return a.maxWeight
}

// writeDirection writes by how much the average solution misses each row, and returns the squared norm of that vector.
func (a *ascent) writeDirection(direction []float64) (squaredNorm float64) {
	for i, row := range a.opening.Rows[:a.opening.Linking] {
		switch {
		case a.center[i] > 0 || a.activity[i] < row.Lower:
			direction[i] = row.Lower - a.activity[i]
		case a.center[i] < 0 || a.activity[i] > row.Upper:
			direction[i] = row.Upper - a.activity[i]
		default:
			direction[i] = 0
		}
		squaredNorm += direction[i] * direction[i]
	}
	return squaredNorm
}

const (
	// Without an incumbent, the steps aim guessedGap of the value above the value.
	guessedGap = 0.1
	// With an incumbent, they aim at least minGap of the value above it, so that they do not vanish near the target.
	minGap = 0.01
)

// targetGap is how far above the best value the steps aim.
func (a *ascent) targetGap() float64 {
	target := a.opening.Target()
	if math.IsInf(target, 1) {
		return guessedGap * max(math.Abs(a.value), a.opening.Scale)
	}
	// A typical column may cost far more than a whole good solution.
	room := target - a.value
	size := max(math.Abs(a.value), min(a.opening.Scale, max(math.Abs(target), room)))
	return min(max(room, minGap*size), size)
}

const (
	// Progress is checked every rootInterval steps at the root, and every nodeInterval steps below it.
	rootInterval = 40
	nodeInterval = 20
	// The root goes on while it gains rootValueGain of its value, or rootRoomGain of its room, between two checks.
	rootValueGain = 3e-4
	rootRoomGain  = 0.1
	// Below the root only closing the node counts, so a node must gain nodeRoomGain of its room.
	nodeRoomGain = 0.05
)

func (a *ascent) checkInterval() int {
	if a.isRoot {
		return rootInterval
	}
	return nodeInterval
}

// checkProgress lowers the weight of new solutions if the steps since the last check gained little. It reports whether to go on.
func (a *ascent) checkProgress() bool {
	gain := a.value - a.checkedValue
	room := a.opening.Target() - a.value
	a.checkedValue = a.value
	if gain < slowGain*math.Abs(a.value) {
		a.maxWeight = max(a.maxWeight*weightDecay, leastMaxWeight)
	}
	stalled := gain < nodeRoomGain*room
	if a.isRoot {
		stalled = gain < rootValueGain*math.Abs(a.value) && gain < rootRoomGain*room
	}
	return !stalled
}

func (a *ascent) diverged() bool { return diverged(a.opening, a.value-a.firstValue) }

// failed reports whether the ascent says nothing of the optimum, because it diverged or because no step from the duals of 0 gained.
func (a *ascent) failed() bool { return a.diverged() || a.isRoot && a.value == a.firstValue }

const (
	// A round of column generation takes about as many pivots as there are rows. Its effort is estimated as
	// roundEffort, plus cubicEffort times the cube of the number of rows.
	roundEffort = 1e6
	cubicEffort = 0.1
	// Columns with more entries than shortColumn need more rounds, by about the square of their length.
	shortColumn = 12
	// effortMemory is about the number of steps that stepEffort is averaged over.
	effortMemory = 8
)

// countEffort counts the effort of a step. At the root, it also compares recent steps with a round of column generation.
func (a *ascent) countEffort(pricing *framework.Pricing) {
	a.effort += pricing.Effort
	if !a.isRoot {
		return
	}
	a.stepEffort += (pricing.Effort - a.stepEffort) / effortMemory
	length := max(meanLength(pricing.Used), shortColumn) / shortColumn
	a.tooExpensive = a.stepEffort > roundEffort+cubicEffort*math.Pow(float64(a.opening.Linking), 3)*length*length
}

func meanLength(columns []framework.Offer) (mean float64) {
	for _, c := range columns {
		mean += float64(len(c.Rows.Index)) / float64(len(columns))
	}
	return mean
}

// average lists the columns with their shares in the average solution.
func (a *ascent) average() framework.WarmStart {
	var found framework.WarmStart
	left := 1.0
	for _, s := range slices.Backward(a.history) {
		for _, offer := range s.used {
			found.Columns = append(found.Columns, offer)
			found.Weights = append(found.Weights, left*s.weight)
		}
		left *= 1 - s.weight
		if left < negligibleShare {
			break
		}
	}
	return found
}
