package framework

import (
	"errors"
	"fmt"
	"math"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex"
)

// Settings says how to search. Oracles and Branching are required, and every other field has a useful zero value.
// To set a time limit, give the context a deadline.
type Settings[P, C any] struct {
	// Oracles are stages. Each stage runs only if the stages before it found no improving column.
	Oracles     []Component[Oracle[P, C]]
	Stabilizers []Component[Stabilizer]
	Branching   Component[BranchingRule]
	Heuristics  []Component[Heuristic[P, C]]
	Separators  []Component[Separator[P, C]]
	// NodeOrder chooses the next node. The zero value takes the node of least bound.
	NodeOrder Component[NodeOrder]
	// LP is the engine of the master. The zero value means [BuiltinLP].
	LP Component[lp.Solver]

	// PartialPricing raises the cutoffs of a round's later blocks to the profits of its earlier blocks, once the earlier blocks
	// fill MaxColumns. Fewer columns are found, but the bound is the same. PartialPricing also makes each first request Hasty,
	// and lets a node branch early when more columns would gain little.
	PartialPricing bool
	// Narrower, if not nil, makes the pricing problems smaller.
	Narrower Narrower[P]
	// Fixing removes blocks and variables by their reduced costs. It needs an oracle that is a [Fixer].
	Fixing bool
	// Enumeration replaces the oracles by a list of all the columns that can still matter,
	// at the nodes where such columns are few. It needs an oracle that is an [Enumerator].
	Enumeration bool

	// RootOnly solves the root's relaxation to its optimum, and stops.
	RootOnly bool
	// NodeLimit stops the search after so many nodes, including the nodes before a checkpoint. The zero value sets no limit.
	NodeLimit int
	// Gap stops the search once Progress.Gap is at most this value.
	Gap float64
	// Cutoff, if not nil, admits only the solutions that are at least as good as this value, which is in the model's Unit.
	// The status Infeasible then means that there is no such solution.
	Cutoff *float64
	// Threads is the number of goroutines that solve nodes, or that share the work of a lone node. The zero value means 1.
	Threads int
	// Seed seeds the random numbers of the heuristics.
	Seed uint64

	// Start, if not nil, is a solution to begin with. An invalid solution is an error.
	Start       *Solution[C]
	Checkpoints Checkpoints
	// Codec, if not nil, writes and reads the columns of checkpoints in place of the model.
	Codec ColumnCodec[C]
	// MemoryLimit, unless it is 0, is the number of bytes that the process may use. As Go's live heap nears the limit, the search first
	// drops columns and goes depth-first, and then stops. Garbage is not counted, so set a somewhat lower limit with [runtime/debug.SetMemoryLimit].
	MemoryLimit int64

	Observers []Observer
	// AfterProblem, if not nil, is called after each Model.Problem that the search makes, before an oracle is given the problem
	// to price, fix or enumerate. It runs on the thread of that oracle, so several calls may run at once. It must not change
	// its arguments, and may keep only a [Request.Clone].
	AfterProblem func(request *Request, problem *P)
}

// BuiltinLP is the engine of package [simplex].
func BuiltinLP() Component[lp.Solver] {
	return DefineWith("builtin", "a primal and dual simplex in Go, made for column generation", builtinSettings{},
		func(s builtinSettings) (lp.Solver, error) {
			if s.SparseRows < 0 {
				return nil, fmt.Errorf("sparse-rows is %d; it must be at least 0", s.SparseRows)
			}
			return simplex.NewSparseFrom(s.SparseRows), nil
		}).In(Recommended)
}

type builtinSettings struct {
	SparseRows int `param:"sparse-rows" help:"a master with so many rows has a sparse LU, and a smaller one a dense inverse; 0 lets the engine choose"`
}

func (s *Settings[P, C]) validate() error {
	switch {
	case len(s.Oracles) == 0:
		return errors.New("there is no oracle")
	case s.Branching.Build == nil:
		return errors.New("there is no branching rule")
	case s.NodeLimit < 0 || s.Threads < 0 || !(s.Gap >= 0):
		return fmt.Errorf("NodeLimit (%d), Threads (%d) and Gap (%g) must not be negative", s.NodeLimit, s.Threads, s.Gap)
	case s.MemoryLimit < 0:
		return errors.New("the memory limit is negative")
	case s.Cutoff != nil && math.IsNaN(*s.Cutoff):
		return errors.New("the cutoff is NaN")
	}
	return nil
}
