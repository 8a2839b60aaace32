package framework

import (
	"context"
	"fmt"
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

// Each calls price for each problem in order, with a floor to which its cutoff may
// be raised. price returns the profit of the first column that was found, or −Inf.
func (s *Sweep[P]) Each(price func(k int, floor float64) (profit float64, err error)) error {
	var best []float64 // the greatest profits so far, ascending
	for k := range s.Problems {
		floor := math.Inf(-1)
		if _, required := slices.BinarySearch(s.Required, k); s.Enough > 0 && len(best) == s.Enough && !required {
			floor = best[0]
		}
		profit, err := price(k, floor)
		if err != nil {
			return err
		}
		if s.Enough > 0 && !math.IsInf(profit, -1) {
			at, _ := slices.BinarySearch(best, profit)
			best = slices.Insert(best, at, profit)
			best = best[max(0, len(best)-s.Enough):]
		}
	}
	return nil
}

func (o *oracleStages[P, C]) solveSweep(ctx context.Context, oracle Sweeper[P, C], q *question, blocks []int, answers []answer) error {
	sweep := &Sweep[P]{Problems: make([]*P, len(blocks)), Duals: q.duals[:len(q.Rows)], Enough: q.enough}
	for k, block := range blocks {
		if sweep.Problems[k] = o.pose(q, block, q.cutoff(block, q.duals)); q.blocks[block].Min > 0 {
			sweep.Required = append(sweep.Required, k)
		}
	}
	given, err := oracle.PriceSweep(ctx, sweep)
	if err != nil {
		return err
	}
	if len(given) != len(blocks) {
		return fmt.Errorf("it gave %d answers to %d problems", len(given), len(blocks))
	}
	return sweep.Each(func(k int, floor float64) (float64, error) {
		block := blocks[k]
		if err := o.accept(block, o.complete(q, block, given[k]), &answers[block]); err != nil {
			return 0, err
		}
		if answers[block].raised = max(0, floor-q.cutoff(block, q.duals)); len(answers[block].columns) == 0 {
			return math.Inf(-1), nil
		}
		return q.profit(answers[block].columns[0], &o.scratch), nil
	})
}

// fixEach asks the fixer about every step-th of some blocks, from the first on. The cutoffs are by block, and the fixings as the blocks are.
func (o *oracleStages[P, C]) fixEach(ctx context.Context, q *question, blocks []int, first, step int, cutoffs []float64, fixings []Fixing) (err error) {
	fixer, ok := o.fixer.instance.(SweepFixer[P])
	if !ok {
		for k := first; k < len(blocks) && err == nil; k += step {
			fixings[k], err = o.fix(ctx, q, blocks[k], cutoffs[blocks[k]])
		}
		return err
	}
	sweep := &Sweep[P]{Duals: q.duals[:len(q.Rows)]}
	for k := first; k < len(blocks); k += step {
		sweep.Problems = append(sweep.Problems, o.pose(q, blocks[k], cutoffs[blocks[k]]))
	}
	given, err := guarded(func() ([]Fixing, error) { return fixer.FixSweep(ctx, sweep) })
	if err == nil && len(given) != len(sweep.Problems) {
		err = fmt.Errorf("it gave %d fixings for %d problems", len(given), len(sweep.Problems))
	}
	for k := 0; k < len(given) && err == nil; k++ {
		if slices.ContainsFunc(given[k].Zero, func(i int) bool { return i < 0 }) {
			err = fmt.Errorf("it fixes the variables %v, of which one is negative", given[k].Zero)
		} else {
			fixings[first+k*step] = given[k]
		}
	}
	if err != nil {
		return o.fixer.blame(err)
	}
	return nil
}
