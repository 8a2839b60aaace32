package framework

import (
	"context"
	"math/rand/v2"
)

// Heuristic looks for good solutions. It is called at each node that is about to branch, and with
// a nil relaxation wherever there is none: before and during the root, and at nodes whose master was
// not solved. It decides for itself how often to do any work, best by [Stats.Effort].
type Heuristic[P, C any] interface {
	Search(ctx context.Context, scope Scope[P, C], relaxation Relaxation[C]) error
}

// Scope is what a heuristic may use of the running search.
type Scope[P, C any] interface {
	Model() Model[P, C]
	// Rand is the run's seeded source of random numbers.
	Rand() *rand.Rand
	// Progress reports the state of the search.
	Progress() Progress
	// Best is the best solution so far. It is empty if there is none.
	Best() Solution[C]
	// Hint is the solution of the node's best Lagrangian relaxation so far, which may break any row, or be empty.
	Hint() Solution[C]
	// RootDuals holds a value for each of Master.Rows: the best so far at the root, before any cut. It is nil until the root is first priced.
	RootDuals() []float64
	// Spend adds the heuristic's own work to [Stats.Effort].
	Spend(effort float64)
	// Submit checks a solution, and keeps it if it is the best so far. An invalid one is an error.
	Submit(solution Solution[C]) error
}

// Relaxation is a solved node of the search tree, or of a dive below one.
type Relaxation[C any] interface {
	// Solution is the fractional solution, without the columns that were fixed.
	Solution() Solution[C]
	// Value is its cost with them, stated as a minimisation.
	Value() float64
	// Fix puts one use of Solution().Columns[k] into the solution for good, and
	// solves the rest by column generation. It returns nil when there is nothing
	// left to fix: the rest cannot improve on the best solution, or came out
	// whole and was submitted. It has no effect on the tree or its bounds.
	Fix(ctx context.Context, k int) (Relaxation[C], error)
}
