package framework

import (
	"context"
	"errors"
	"time"

	"github.com/branchprice/bp/internal/memory"
)

// Status says what a search established.
type Status string

// The statuses of a search.
const (
	// Optimal: the gap between value and bound is at most [OptimalityGap].
	Optimal Status = "optimal"
	// Feasible: there is a solution, but no proof that it is the best.
	Feasible Status = "feasible"
	// Infeasible: it is proved that there is no solution.
	Infeasible Status = "infeasible"
	// Unknown: the search stopped before it found any solution.
	Unknown Status = "unknown"
)

// OptimalityGap is the relative gap within which a solution is called optimal.
const OptimalityGap = 1e-6

// Stop says why a search ended.
type Stop string

// The reasons for which a search ends.
const (
	Finished    Stop = "finished"
	TimeLimit   Stop = "time-limit"  // the context's deadline passed
	Interrupted Stop = "interrupted" // the context was cancelled
	MemoryLimit Stop = "memory-limit"
	NodeLimit   Stop = "node-limit"
	GapLimit    Stop = "gap"
	RootSolved  Stop = "root-only"
	NoProof     Stop = "no-proof" // some node was left without a proof, and Result.Reason says why
	Failed      Stop = "error"    // Solve also returned the error
)

// StopOf says why a context has ended: [TimeLimit], [MemoryLimit] or [Interrupted].
func StopOf(ctx context.Context) Stop {
	switch {
	case errors.Is(context.Cause(ctx), memory.ErrLimit):
		return MemoryLimit
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit
	}
	return Interrupted
}

// Result is the outcome of a search.
type Result[C any] struct {
	Status Status
	Stop   Stop
	// Reason says why there is no proof, if Stop is NoProof.
	Reason string
	// Solution is the best one, if Status is Optimal or Feasible.
	Solution Solution[C]
	Progress
	// Counters holds the sums of what each [Counter] reported, by the key "COMPONENT.NAME". It is nil if there are none.
	Counters map[string]float64
}

// Progress is the state of a search. Its figures are in the model's sense and Unit, and are NaN where there is none.
type Progress struct {
	// Value is the cost of the best solution.
	Value float64
	// Bound is proved: no solution is better.
	Bound float64
	// RootBound is the optimum of the root's relaxation, not rounded.
	RootBound float64
	// Gap is |Value − Bound| / |Value|. A Value of 0 has no gap until it is proved.
	Gap float64
	// Open counts the nodes that wait.
	Open    int
	Elapsed time.Duration
	Stats   Stats
}
