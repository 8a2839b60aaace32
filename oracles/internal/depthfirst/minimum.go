package depthfirst

// With a minimum load, a set may need items that lose, and more room is no longer better. A resource then has one multiplier for
// both of its limits: above 0 it prices the capacity, and below 0 the minimum. The mix of a front takes the same signs.

import (
	"cmp"
	"context"
	"slices"

	"github.com/branchprice/bp/sector"
)

// priceWithMinimums first tries the problem without them, which is easier, if only capacities bound at the centre's last call.
func (o *Oracle) priceWithMinimums(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	multipliers := o.historyOf(p).multipliers
	if slices.Min(multipliers) < 0 || slices.Max(multipliers) == 0 {
		return o.price(ctx, p)
	}
	relaxed := *p
	relaxed.Minimum = nil
	first, err := o.price(ctx, &relaxed)
	if err != nil || len(first.Columns) == 0 || reachesMinimums(p, first.Columns[0]) {
		return first, err
	}
	second, err := o.price(ctx, p)
	second.Work += first.Work
	return second, err
}

func reachesMinimums(p *sector.Problem, s sector.Sector) bool {
	for r, missing := range p.Minimum {
		for _, v := range s.Vertices {
			missing -= p.Demand[r][v]
		}
		if missing > 0 {
			return false
		}
	}
	return true
}

// needs reports whether a set that leaves so much room falls short of a resource's minimum.
func (o *Oracle) needs(resource int, room []int64) bool {
	return o.Short && room[resource] > o.Leeway[resource]
}

// leewayWorth is what the negative multipliers add to the worth of the room, as they price the minimums instead.
// It takes each minimum a little lower, to cover the rounding of sums in which the prices cancel.
func (o *Oracle) leewayWorth(multipliers []float64) (worth float64) {
	for r, multiplier := range multipliers {
		if multiplier < 0 {
			worth -= multiplier * (float64(o.Leeway[r]) + 8*roundingMargin*float64(o.Room[r]))
		}
	}
	return worth
}

// twoSidedExcess turns a load's excess over the capacity into its excess over the limit that the multiplier prices.
// A multiplier of 0 prices the limit that is broken, if there is one.
func twoSidedExcess(excess, leeway, multiplier float64) float64 {
	switch {
	case multiplier > 0 || multiplier == 0 && excess > 0:
		return excess
	case multiplier < 0 || excess+leeway < 0:
		return excess + leeway
	}
	return 0
}

func (o *Oracle) tracedSetIsShort() bool {
	for r, room := range o.room {
		if o.Short && room-o.loads[r] > o.Leeway[r] {
			return true
		}
	}
	return false
}

// isNoShorter reports whether a set that leaves more room than another misses no minimum by more.
func (o *Oracle) isNoShorter(more, room []int64) bool {
	for r := range more {
		if more[r] > room[r] && o.needs(r, more) {
			return false
		}
	}
	return true
}

// withoutTwins drops, in place, the states at stop k that one with the same rooms dominates. Short of the minimums, no other can.
func (o *Oracle) withoutTwins(states []state, k int32) []state {
	slices.SortFunc(states, func(a, b state) int {
		if a.first != b.first {
			return cmp.Compare(b.first, a.first)
		}
		return cmp.Or(cmp.Compare(b.second, a.second), cmp.Compare(b.profit, a.profit))
	})
	kept := states[:0]
	for _, s := range states {
		if last := len(kept) - 1; last < 0 || kept[last].first != s.first || kept[last].second != s.second || !o.dominates(&kept[last], &s, k) {
			kept = append(kept, s)
		}
	}
	return kept
}
