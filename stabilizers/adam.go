package stabilizers

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Adam starts the duals by a subgradient method in which each dual has its own step (Kingma and Ba, 2015). The steps need neither a
// target nor the value of the relaxation, so they can follow rough pricings. After each epoch of steps, a full pricing at the
// epoch's mean duals gives a bound. Where column generation then proves far slower, the tree goes on with this method alone.
func Adam() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("adam", "start the duals by subgradient steps that adapt to each row",
		startSettings{Steps: 3000, MinRows: 160, Patience: 8}, starterOf(runAdam)).In(framework.Recommended)
}

// adam is one run of the method.
type adam struct {
	opening *framework.Opening
	duals   []float64
	// fast, slow and squares are moving averages of each row's subgradient, and of its square.
	fast, slow, squares []float64
	// rate is the length of a step, relative to the dual that takes it.
	rate  float64
	steps int

	// last is the latest pricing, and firstValue the value of the first one.
	last       *framework.Pricing
	firstValue float64
	effort     float64
	// recent holds the solutions of the latest pricings, whose mean comes close to solving the master.
	recent [][]framework.Offer
}

const (
	// The root starts with long steps. Any other node starts near its optimum.
	rootRate, nodeRate = 0.06, 0.01
	// These are the weights of the past in the three averages.
	fastMemory, slowMemory, squareMemory = 0.85, 0.98, 0.95
	// The slow average carries the duals along the valleys in which most of them must rise together, as under tight
	// capacities (Pagliardini, Ablin and Grangier, 2024). Its weight grows to slowWeight within slowRamp steps.
	slowWeight, slowRamp = 4, 200.0
	// leastSpread keeps a row that is nearly always met from taking full steps.
	leastSpread = 0.1
	// A dual's step is in proportion to a mix of its own magnitude, at the weight ownShare, and the mean magnitude.
	ownShare = 0.8

	epochSteps = 20
	// leastSteps gives the averages time to turn. A node that stops sooner often keeps the bound of its parent.
	leastSteps = 2 * epochSteps
	// An epoch that gains less than leastProgress of what its steps lose by straying lowers the rate by the factor rateDecay.
	leastProgress, rateDecay = 0.3, 0.6
	leastRate                = 2e-5
	// The method ends once its rate is below settlingRate, and it has less to gain than roomShare of the room.
	// The room counts as at most maxRoom of the value, and the last epoch's gain is expected to repeat epochsAhead times.
	settlingRate       = rootRate / 5
	roomShare, maxRoom = 0.1, 0.01
	epochsAhead        = 3
)

func runAdam(ctx context.Context, opening *framework.Opening, steps int) (framework.WarmStart, float64, error) {
	n := opening.Linking
	a := &adam{
		opening: opening,
		duals:   make([]float64, len(opening.Rows)),
		fast:    make([]float64, n),
		slow:    make([]float64, n),
		squares: slices.Repeat([]float64{1}, n),
		rate:    nodeRate,
	}
	settled, err := a.run(ctx, steps)
	found := framework.WarmStart{Columns: slices.Concat(a.recent...), Settled: settled}
	found.Weights = slices.Repeat([]float64{1 / float64(max(1, len(a.recent)))}, len(found.Columns))
	return found, a.effort, err
}

// run takes up to so many steps, and reports whether the best duals are near the optimum.
func (a *adam) run(ctx context.Context, steps int) (settled bool, _ error) {
	copy(a.duals[:a.opening.Linking], a.opening.Duals)
	if ok, err := a.price(ctx, a.opening.Price, a.duals); !ok {
		return false, err
	}
	a.firstValue = a.last.Estimate
	if a.opening.Duals == nil {
		a.rate = rootRate
		if ok, err := a.findScale(ctx); !ok {
			return false, err
		}
	}
	best := a.last.Estimate
	before := math.Inf(-1)
	for a.steps < steps && a.rate > leastRate {
		stepValue, ok, err := a.runEpoch(ctx, min(epochSteps, steps-a.steps))
		if !ok {
			return false, err
		}
		// The relaxation is concave, so its value at the mean duals exceeds the mean of its values, unless those are too rough.
		value := a.last.Estimate
		straying := math.Abs(value - stepValue)
		progress := stepValue - before
		if progress < leastProgress*straying {
			a.rate *= rateDecay
		}
		room := a.room(value)
		left := max(0, value-stepValue) + epochsAhead*max(0, value-best)
		best, before = max(best, value), stepValue
		if left < roomShare*room && a.rate < settlingRate && a.steps >= leastSteps {
			break
		}
	}
	return best > a.firstValue || a.opening.Duals != nil, nil
}

// room is by how much a value must rise to close the node, but at most maxRoom of that value.
func (a *adam) room(value float64) float64 {
	return min(a.opening.Target()-value, maxRoom*math.Abs(value))
}

// price prices some duals, and reports whether the method can go on.
func (a *adam) price(ctx context.Context, how func(context.Context, []float64) (*framework.Pricing, error), duals []float64) (bool, error) {
	if a.last == nil {
		requireColumns(a.opening, duals, a.opening.Duals, 0)
	} else {
		requireColumns(a.opening, duals, a.last.Duals, a.last.Estimate)
	}
	pricing, err := how(ctx, duals)
	if pricing == nil || err != nil {
		return false, err
	}
	a.effort += pricing.Effort
	isFirst := a.last == nil
	a.last = pricing
	return hasValue(pricing) && (isFirst || !diverged(a.opening, pricing.Estimate-a.firstValue)), nil
}

// findScale leads the duals from 0 to the right order of magnitude, since steps in proportion to them would take long for that.
// The duals grow, those of the rows that are missed fastest, for as long as growing raises the value.
func (a *adam) findScale(ctx context.Context) (bool, error) {
	const missedGrowth, metGrowth, maxGrowths = 1.5, 1.25, 80
	linking := a.opening.Linking
	for i, g := range a.last.Subgradient[:linking] {
		if g != 0 {
			a.duals[i] = math.Copysign(a.opening.Scale/float64(linking), g)
		}
	}
	for range maxGrowths {
		if ok, err := a.price(ctx, a.opening.Price, a.duals); !ok {
			return false, err
		}
		slope := 0.0
		for i, g := range a.last.Subgradient[:linking] {
			slope += g * a.duals[i]
		}
		if slope <= 0 {
			break
		}
		for i, g := range a.last.Subgradient[:linking] {
			if g*a.duals[i] > 0 {
				a.duals[i] *= missedGrowth
			} else if g == 0 {
				a.duals[i] *= metGrowth
			}
		}
	}
	return true, nil
}

// runEpoch takes some steps, and then prices their mean duals in full. It returns the mean value of the steps.
func (a *adam) runEpoch(ctx context.Context, steps int) (meanValue float64, ok bool, err error) {
	mean := make([]float64, len(a.duals))
	for range steps {
		ok, err = a.price(ctx, a.opening.Estimate, a.duals)
		if !ok {
			return 0, false, err
		}
		meanValue += a.last.Estimate / float64(steps)
		for i, dual := range a.duals[:a.opening.Linking] {
			mean[i] += dual / float64(steps)
		}
		a.remember(a.last.Used)
		a.step(a.last.Subgradient)
	}
	ok, err = a.price(ctx, a.opening.Price, mean)
	return meanValue, ok, err
}

func (a *adam) step(subgradient []float64) {
	a.steps++
	linking := a.opening.Linking
	magnitude := 0.0
	for _, dual := range a.duals[:linking] {
		magnitude += math.Abs(dual) / float64(linking)
	}
	if magnitude == 0 {
		magnitude = a.opening.Scale / float64(linking)
	}
	weight := slowWeight * min(1, float64(a.steps)/slowRamp)
	for i, g := range subgradient[:linking] {
		a.fast[i] = g + fastMemory*(a.fast[i]-g)
		a.slow[i] = g + slowMemory*(a.slow[i]-g)
		a.squares[i] = g*g + squareMemory*(a.squares[i]-g*g)
		direction := (a.fast[i] + weight*a.slow[i]) / (math.Sqrt(a.squares[i]) + leastSpread)
		scale := ownShare*math.Abs(a.duals[i]) + (1-ownShare)*magnitude
		if i >= a.opening.Model {
			scale = max(scale, 10*a.room(a.firstValue))
		}
		a.duals[i] = signed(a.opening.Rows[i], a.duals[i]+a.rate*scale*direction)
	}
}

// remember keeps the solutions of up to maxRecent steps, or of fewer where they would take much memory.
func (a *adam) remember(used []framework.Offer) {
	const maxRecent, maxEntries = 120, 2_000_000
	a.recent = append(a.recent, used)
	if len(a.recent) > min(maxRecent, max(epochSteps, maxEntries/(a.opening.Linking+1))) {
		a.recent = slices.Delete(a.recent, 0, 1)
	}
}
