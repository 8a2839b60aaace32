package framework

import (
	"context"
	"errors"
	"time"

	"github.com/branchprice/bp/internal/memory"
)

// Status says what a search established.
type Status string

// These are the statuses of a search.
const (
	// Optimal means that the gap between value and bound is at most [OptimalityGap].
	Optimal Status = "optimal"
	// Feasible means that there is a solution, but no proof that it is the best.
	Feasible Status = "feasible"
	// Infeasible means that the model is proved to have no solution.
	Infeasible Status = "infeasible"
	// Unknown means that the search stopped before it found any solution.
	Unknown Status = "unknown"
)

// OptimalityGap is the relative gap within which a solution is called optimal.
const OptimalityGap = 1e-6

// Stop says why a search ended.
type Stop string

// These are the reasons for which a search ends.
const (
	// Finished means that the search proved its status.
	Finished Stop = "finished"
	// TimeLimit means that the context's deadline passed.
	TimeLimit Stop = "time-limit"
	// Interrupted means that the context was cancelled.
	Interrupted Stop = "interrupted"
	// MemoryLimit means that the search reached Settings.MemoryLimit.
	MemoryLimit Stop = "memory-limit"
	// NodeLimit means that the search reached Settings.NodeLimit.
	NodeLimit Stop = "node-limit"
	// GapLimit means that the gap fell to Settings.Gap.
	GapLimit Stop = "gap"
	// RootSolved means that the search solved the root, and that Settings.RootOnly is set.
	RootSolved Stop = "root-only"
	// NoProof means that some node was left without a proof. Result.Reason says why.
	NoProof Stop = "no-proof"
	// Failed means that the search ended with the error that Solve returned.
	Failed Stop = "error"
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
	// Solution is the best solution, if Status is Optimal or Feasible.
	Solution Solution[C]
	Progress
	// Counters holds the sums of what each [Counter] reported, by the key "COMPONENT.NAME". It is nil if there are none.
	Counters map[string]float64
}

// Progress is the state of a search. Its figures are in the model's sense and Unit, and a figure that is not yet known is NaN.
type Progress struct {
	// Value is the cost of the best solution.
	Value float64
	// Bound is a proved bound: no solution is better than it.
	Bound float64
	// RootBound is the optimum of the root's relaxation, before any cut. It is not rounded to a whole cost.
	RootBound float64
	// Gap is |Value − Bound| / |Value|. A Value of 0 has no gap until it is proved.
	Gap float64
	// Open counts the nodes that wait or are being solved.
	Open int
	// Elapsed is the time since Solve was called.
	Elapsed time.Duration
	Stats   Stats
}
