package framework

import (
	"time"

	"github.com/branchprice/bp/framework/lp"
)

// Settings says how to search. Oracles and Branching are required; the other zero values are useful.
// A time limit is a deadline on the context.
type Settings[P, C any] struct {
	// Oracles are stages: each runs only if those before it found no improving column.
	Oracles     []Component[Oracle[P, C]]
	Stabilizers []Component[Stabilizer]
	Branching   Component[BranchingRule]
	Heuristics  []Component[Heuristic[P, C]]
	// LP is the engine of the master; the zero value is [BuiltinLP].
	LP Component[lp.Solver]

	// RootOnly solves the root's relaxation to its optimum, and stops.
	RootOnly bool
	// NodeLimit stops the search after that many nodes; 0 is no limit.
	NodeLimit int
	// Gap stops the search once Progress.Gap is no more than it.
	Gap float64
	// Threads is the number of goroutines that price; 0 means 1.
	Threads int
	Seed    uint64

	Observers []Observer
}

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
	NodeLimit   Stop = "node-limit"
	GapLimit    Stop = "gap"
	RootSolved  Stop = "root-only"
	NoProof     Stop = "no-proof" // the oracles left some node without a proof
	Failed      Stop = "error"    // Solve also returned the error
)

// Result is the outcome of a search.
type Result[C any] struct {
	Status Status
	Stop   Stop
	// Solution is the best one, if Status is Optimal or Feasible.
	Solution Solution[C]
	Progress
}

// Progress is the state of a search. Its figures are in the model's sense and Unit, and are NaN where there is none.
type Progress struct {
	// Value is the cost of the best solution.
	Value float64
	// Bound is proved: no solution is better.
	Bound float64
	// RootBound is the optimum of the root's relaxation, not rounded.
	RootBound float64
	// Gap is |Value − Bound| / |Value|.
	Gap float64
	// Open counts the nodes that wait.
	Open    int
	Elapsed time.Duration
	Stats   Stats
}

// Stats counts the work of a search.
type Stats struct {
	Nodes int
	// Iterations counts rounds of column generation: one master solve and its pricing.
	Iterations int
	// Columns counts those that entered the master from the model, an oracle or a heuristic.
	Columns     int
	Mispricings int
	Pivots      int64
	// OracleWork is the sum of Answer.Work.
	OracleWork int64
	// MasterTime is spent in the LP engine; PricingTime in making and solving pricing problems.
	MasterTime, PricingTime time.Duration
}
