package labeling

import (
	"context"
	"math"

	"github.com/branchprice/bp/oracles/internal/knapsack"
)

// budget is the time and the memory of one call.
type budget struct {
	knapsack.Watch
	// used and allowed count the bytes of labels and tables.
	used, allowed int64
}

const (
	// overhead allows for the spare capacity of growing slices, and for their old copies until those are collected.
	overhead   = 3
	indexBytes = 4
)

func newBudget(ctx context.Context, limit int64) budget {
	// The cap keeps every index within an int32.
	return budget{Watch: knapsack.NewWatch(ctx), allowed: min(limit/overhead, indexBytes*math.MaxInt32)}
}

func (b *budget) charge(bytes int64) { b.used += bytes }

func (b *budget) exhausted() bool { return b.used > b.allowed }

// spent counts some elementary steps, and reports whether the call must stop.
func (b *budget) spent(steps int) bool { return b.Ended(steps) || b.exhausted() }

// large reports whether the call's memory is too much to keep for the next call.
func (b *budget) large() bool { return b.used > b.allowed/8 }
