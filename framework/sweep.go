package framework

import (
	"context"
	"math"
	"slices"
)

// Sweeper is an [Oracle] that is dear to call, such as one in another process.
// It is given in one call what another oracle is asked problem by problem.
type Sweeper[P, C any] interface {
	Oracle[P, C]
	// PriceSweep returns an answer for each problem, in order.
	PriceSweep(ctx context.Context, sweep *Sweep[P]) ([]Answer[C], error)
}

// SweepFixer is a [Fixer] that is dear to call.
type SweepFixer[P any] interface {
	Fixer[P]
	// FixSweep returns a fixing for each problem, in order.
	FixSweep(ctx context.Context, sweep *Sweep[P]) ([]Fixing, error)
}

// Sweep holds problems of different blocks. It holds only during the call.
type Sweep[P any] struct {
	Problems []*P
	// Duals are those of Master.Rows that the problems were made from, or nil. They only help to state the problems briefly.
	Duals []float64
	// Enough is the number of problems with a column after which only better ones are wanted; 0 is no limit.
	Enough int
	// Required lists, in ascending order, the problems whose best column is wanted all the same.
	Required []int
}

// Each calls price for each problem in order, with a floor to which the problem's cutoff may be raised.
// The function price returns the profit of the first column that it found, or −Inf.
func (s *Sweep[P]) Each(price func(k int, floor float64) (profit float64, err error)) error {
	best := bestProfits{limit: s.Enough}
	for k := range s.Problems {
		floor := best.floor()
		if _, required := slices.BinarySearch(s.Required, k); required {
			floor = math.Inf(-1)
		}
		profit, err := price(k, floor)
		if err != nil {
			return err
		}
		if s.Enough > 0 && !math.IsInf(profit, -1) {
			best.add(profit)
		}
	}
	return nil
}

// bestProfits keeps the greatest profits of a round, for partial pricing.
type bestProfits struct {
	limit     int
	ascending []float64
}

func (b *bestProfits) add(profit float64) {
	at, _ := slices.BinarySearch(b.ascending, profit)
	b.ascending = slices.Insert(b.ascending, at, profit)
	b.ascending = b.ascending[max(0, len(b.ascending)-b.limit):]
}

// floor is the profit that a column must exceed to be among the best. It is −Inf until the limit is reached.
func (b *bestProfits) floor() float64 {
	if b.limit <= 0 || len(b.ascending) < b.limit {
		return math.Inf(-1)
	}
	return b.ascending[0]
}
