package spec

import (
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/sector"
)

const (
	// firstPercent is the first step of a lever that counts in percent, and growth is the factor from a step that fails to the next.
	firstPercent, growth = 16, 3
	// mostRadiusPercent is the step at which the limit on the radius is lifted.
	mostRadiusPercent = 10_000
)

// lever is one way to loosen an instance, by steps from 1 to most.
type lever struct {
	first, most int
	// alone marks a lever that works against others, and so is not combined with them.
	alone bool
	// movesLoads marks one that changes only the limits on loads.
	movesLoads bool
	pull       func(o *overrides, step int)
}

// loadLever returns a lever that moves the limits on loads, in steps of one percent.
func loadLever(most int, pull func(o *overrides, step int)) lever {
	return lever{first: firstPercent, most: most, movesLoads: true, pull: pull}
}

// toggle returns a lever with one step.
func toggle(alone bool, pull func(o *overrides)) lever {
	return lever{first: 1, most: 1, alone: alone, pull: func(o *overrides, _ int) { pull(o) }}
}

// leversOf returns those of an instance, which is as the overrides made it. The mildest come first.
func leversOf(o *overrides, in *sector.Instance) []lever {
	return slices.Concat(loadLevers(o, in), radiusLevers(in), countLevers(o, in), ruleLevers(o, in))
}

func loadLevers(o *overrides, in *sector.Instance) (levers []lever) {
	// At this many percent above an even share, one sector holds everything.
	most := 100 * min(in.MaxSectors, len(in.Vertices))
	widened := func(share float64, step int) *float64 {
		return new(parse.ShiftPoint(math.Floor(parse.ShiftPoint(share, 2))+float64(step), -2))
	}
	if o.Balance != nil {
		return []lever{loadLever(most, func(o *overrides, step int) { o.Balance = widened(*o.Balance, step) })}
	}
	if o.Slack != nil {
		levers = append(levers, loadLever(most, func(o *overrides, step int) { o.Slack = widened(*o.Slack, step) }))
	}
	for r, resource := range in.Resources {
		if o.Slack == nil {
			capacity := resource.Capacity.Float64()
			percent := max(capacity, totalDemand(in, r)/float64(most/100)) / 100
			levers = append(levers, loadLever(most, func(o *overrides, step int) {
				o.Capacity = withAmount(o.Capacity, capacitiesOf(in), r, toThreeDigits(capacity+percent*float64(step), math.Ceil))
			}))
		}
		if minimum := resource.Minimum.Float64(); minimum > 0 {
			levers = append(levers, loadLever(100, func(o *overrides, step int) {
				o.Minimum = withAmount(o.Minimum, minimumsOf(in), r, toThreeDigits(minimum*float64(100-step)/100, math.Floor))
			}))
		}
	}
	return levers
}

func radiusLevers(in *sector.Instance) []lever {
	if in.MaxRadius == nil {
		return nil
	}
	return []lever{{first: firstPercent, most: mostRadiusPercent, pull: func(o *overrides, step int) {
		o.MaxRadius = new(toThreeDigits(in.MaxRadius.Float64()*float64(100+step)/100, math.Ceil))
		if step == mostRadiusPercent {
			o.MaxRadius, o.AnyRadius = nil, true
		}
	}}}
}

func countLevers(o *overrides, in *sector.Instance) (levers []lever) {
	if in.MinSectors > 1 && o.Balance == nil {
		levers = append(levers, lever{first: 1, most: in.MinSectors - 1, pull: func(o *overrides, step int) { o.MinSectors = new(in.MinSectors - step) }})
	}
	if o.Least {
		return levers
	}
	levers = append(levers, lever{first: 1, most: len(in.Vertices) - in.MaxSectors, pull: func(o *overrides, step int) {
		if o.Slack != nil { // A slack would shrink the capacities as the sectors grow in number.
			same := *in
			same.Resources = slices.Clone(in.Resources)
			_ = same.SetSlack(sector.DecimalOf(*o.Slack)) // The instance is valid.
			o.Capacity, o.Slack = capacitiesOf(&same), nil
		}
		o.Sectors = in.MaxSectors + step
	}})
	if o.sharesOut() && in.MaxSectors > 2 {
		levers = append(levers, toggle(true, func(o *overrides) { o.Sectors = in.MaxSectors - 1 }))
	}
	return levers
}

func ruleLevers(o *overrides, in *sector.Instance) (levers []lever) {
	switch {
	case o.Balance != nil:
		levers = append(levers, toggle(true, func(o *overrides) { o.Slack, o.Balance = o.Balance, nil }))
	case in.Partition:
		levers = append(levers, toggle(false, func(o *overrides) { o.Partition = new(onOff(false)) }))
	}
	// A required centre may be one that the candidates forbid, so that rule is only lifted along with theirs.
	var lifted []sector.CenterRule
	for _, rule := range []sector.CenterRule{sector.CenterNever, sector.CenterRequired} {
		if slices.ContainsFunc(in.Vertices, func(v sector.Vertex) bool { return v.Center == rule }) {
			lifted = append(lifted, rule)
		}
	}
	return append(levers, lever{first: 1, most: len(lifted), pull: func(o *overrides, step int) { o.Lifted = lifted[:step] }})
}

func totalDemand(in *sector.Instance, r int) (total float64) {
	for _, v := range in.Vertices {
		total += v.Demand[r].Float64()
	}
	return total
}

func capacitiesOf(in *sector.Instance) (capacities []sector.Decimal) {
	for _, resource := range in.Resources {
		capacities = append(capacities, resource.Capacity)
	}
	return capacities
}

func minimumsOf(in *sector.Instance) (minimums []sector.Decimal) {
	for _, resource := range in.Resources {
		minimums = append(minimums, resource.Minimum)
	}
	return minimums
}

// withAmount returns a copy of a flag's amounts, or else of the instance's own, with another for resource r.
func withAmount(given, own []sector.Decimal, r int, amount sector.Decimal) []sector.Decimal {
	if given != nil {
		own = slices.Clone(given)
	}
	own[r] = amount
	return own
}

// toThreeDigits rounds a number of zero or more up or down, to one that is easy to read.
func toThreeDigits(x float64, round func(float64) float64) sector.Decimal {
	if x == 0 {
		return sector.Decimal{}
	}
	exponent := int(math.Floor(math.Log10(x))) - 2
	const noise = 1e6 // Rounding to millionths first keeps 1.1 × 100 at 110.
	digits := round(math.Round(x/math.Pow10(exponent)*noise) / noise)
	rounded, _ := sector.ParseDecimal(fmt.Sprintf("%.0fe%d", digits, exponent)) // A number out of range gives 0, which no probe is misled by.
	return rounded
}
