package framework

import (
	"context"
	"math"
	"slices"
)

// Sweeper is an [Oracle] that is expensive to call, such as an oracle in another process. A sweeper is given all
// problems of a round in one call. Unlike a [BatchOracle], it is also told when partial pricing lets it raise a cutoff.
type Sweeper[P, C any] interface {
	Oracle[P, C]
	// PriceSweep returns an answer for each problem, in order.
	PriceSweep(ctx context.Context, sweep *Sweep[P]) ([]Answer[C], error)
}

// SweepFixer is a [Fixer] that is expensive to call. It is given the problems of all blocks in one call.
type SweepFixer[P any] interface {
	Fixer[P]
	// FixSweep returns a fixing for each problem, in order.
	FixSweep(ctx context.Context, sweep *Sweep[P]) ([]Fixing, error)
}

// Sweep holds problems of different blocks. It is valid only during the call that receives it.
type Sweep[P any] struct {
	Problems []*P
	// Duals holds the duals of Master.Rows that the problems were made from, or is nil. It only helps to encode the problems briefly.
	Duals []float64
	// Enough is the number of problems with a column after which only better columns are wanted. The zero value sets no limit.
	Enough int
	// Required lists, in ascending order, the indices of the problems whose best column is wanted even after that.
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
