package framework

import (
	"context"
	"math/rand/v2"
)

// Heuristic looks for good solutions. A heuristic decides for itself how often to do any work, preferably by [Stats.Effort].
type Heuristic[P, C any] interface {
	// Search is called at each node that is about to branch, with the node's relaxation. It is also called with a nil
	// relaxation where there is none: before and during the root, and at the nodes whose master was not solved.
	Search(ctx context.Context, scope Scope[P, C], relaxation Relaxation[C]) error
}

// Scope is what a heuristic may use of the running search.
type Scope[P, C any] interface {
	// Model is the model that is being solved.
	Model() Model[P, C]
	// Rand is the run's seeded source of random numbers.
	Rand() *rand.Rand
	// Progress reports the state of the search.
	Progress() Progress
	// Best is the best solution so far. It is empty if there is none.
	Best() Solution[C]
	// Hint is the mean solution of the latest steps of the node's warm start. Without a warm start, it is the solution
	// of the node's best Lagrangian relaxation so far. It may break any row, and may be empty.
	Hint() Solution[C]
	// RootDuals returns the root's best duals before any cut, one for each of Master.Rows. It returns nil until the root is first priced.
	RootDuals() []float64
	// Spend adds the heuristic's own work to [Stats.Effort].
	Spend(effort float64)
	// Submit checks a solution, and keeps it if it is the best so far. An invalid solution is an error.
	Submit(solution Solution[C]) error
}

// Relaxation is a solved node of the search tree, or a solved step of a dive below a node.
type Relaxation[C any] interface {
	// Solution is the fractional solution, without the columns that were fixed.
	Solution() Solution[C]
	// Value is the cost of that solution and of the fixed columns, stated as a minimisation.
	Value() float64
	// Fix puts one use of Solution().Columns[k] into the solution for good, and solves the remaining problem by column
	// generation. It returns nil when nothing is left to fix, because the remaining problem cannot improve on the best
	// solution, or because its solution was whole and has been submitted. Fix has no effect on the tree or on its bounds.
	Fix(ctx context.Context, k int) (Relaxation[C], error)
}
