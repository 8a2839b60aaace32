package framework

import (
	"context"

	"github.com/branchprice/bp/framework/lp"
)

// Stabilizer speeds up column generation. What it does depends on which further
// interfaces it has: [DualStabilizer], [ColumnSelector], [DualBox], [WarmStarter], [MasterReducer].
// Stabilizers can cost time but never a proof: bounds hold for any duals, and
// only a bound or the master's own duals end column generation.
type Stabilizer interface {
	// Reset is called when column generation starts on a new master, whose
	// duals and bounds cannot be compared with earlier ones.
	Reset()
}

// DualStabilizer changes the duals that are priced. Several form a chain, in the order given.
type DualStabilizer interface {
	Stabilizer
	// Duals returns the duals to price in place of the given ones, which it
	// must not change. Each must keep the sign of its row.
	//
	// If no column found there improves the master, that is a mispricing, and
	// Duals is called again until it returns the master's own duals. After
	// [MaxMispricings] the framework prices those without asking.
	Duals(ctx context.Context, round *Round, duals []float64) ([]float64, error)
	// Priced reports the outcome of pricing at the end of the chain.
	Priced(round *Round, pricing *Pricing)
}

// MaxMispricings is the number of mispricings that a round allows.
const MaxMispricings = 20

// ColumnSelector chooses the columns that enter the master. A column enters if
// any selector chooses it. If none is chosen, the first offer enters alone.
type ColumnSelector interface {
	Stabilizer
	// Select returns indices in offers, which are the new columns that would
	// improve the master, best first at the duals that were priced.
	Select(ctx context.Context, round *Round, offers []Offer) ([]int, error)
}

// DualBox keeps the master's duals near a point, by pricing its artificial variables. Only the first in a search is used.
type DualBox interface {
	Stabilizer
	// Wanted reports whether a model with so many rows gets a box, which doubles the artificial variables.
	Wanted(rows int) bool
	// Box is called before each master solve, with the round before, or one without Duals. It returns
	// a range for each linking dual, or nil for no box. If stalled is set, the last box is all
	// that keeps the master from its optimum; after [MaxMispricings] stalls the framework drops the box.
	Box(round *Round, stalled bool) []Range
}

// WarmStarter looks for good duals and columns before a node's master is first solved. Only the first in a search is used.
type WarmStarter interface {
	Stabilizer
	Start(ctx context.Context, opening *Opening) (WarmStart, error)
}

// Opening is a node before its first master solve. It is stated like a [Round].
type Opening struct {
	Rows    []Range
	Linking int
	// Duals are the parent's best, or nil at the root.
	Duals []float64
	// Scale is the cost of a typical column: a first guess at the size of the bound.
	Scale float64
	// Abandoned says that the parent's master was not solved.
	Abandoned bool
	// Price prices every block at any duals of the right signs. The bound counts for the node. The Rows of
	// its offers hold until the next call. It returns nil once the node needs no more pricing.
	Price func(ctx context.Context, duals []float64) (*Pricing, error)
	// Target returns the bound that would close the node, or +Inf.
	Target func() float64
}

// WarmStart is what a [WarmStarter] found.
type WarmStart struct {
	// Columns, with their Weights, come close to solving the relaxation. The heaviest enter the master.
	Columns []Offer
	Weights []float64
	// Settled says that the best duals are near the optimum.
	Settled bool
	// Patience limits the effort of the LP engine to that multiple of the opening's own. After
	// it the node branches on the weights, if they are fractional. +Inf is no limit.
	Patience float64
}

// MasterReducer changes the linear program that is really solved, for instance by merging rows.
type MasterReducer interface {
	Stabilizer
	// Reduce returns an engine that stands for the given one, which it owns from then on.
	// That engine must still answer for the whole master.
	Reduce(engine lp.Solver) lp.Solver
}

// Tallier is a [Stabilizer] that adds to the statistics when the search ends.
type Tallier interface {
	Tally(stats *Stats)
}

// Round is one iteration of column generation, after its master solve. It is
// stated as a minimisation, in the model's own costs (negated if it
// maximises), and holds only during the call that receives it.
type Round struct {
	// Value is the optimum of the restricted master.
	Value float64
	// Duals holds the master's duals: one for each of Master.Rows, then for each
	// decision or cut on a Measurer's quantity, then for Master.MaxColumns, then for each block.
	Duals []float64
	// Rows holds the bounds of the row of each dual. A dual may be positive only
	// if its row has a lower bound, and negative only if it has an upper one.
	Rows []Range
	// Model is the number of Master.Rows, and Linking that of all duals before that of Master.MaxColumns.
	Model, Linking int
	// Tolerance is the size below which a reduced cost counts as 0.
	Tolerance float64
	// Degenerate says that Value is no lower than in the round before.
	Degenerate bool
	// Mispricings counts the pricings of this round that found no improving column.
	Mispricings int
	// Center holds the duals of the best bound so far, be it a round's, a [WarmStarter]'s or the
	// parent's. While nothing is proved it holds those of the best estimate, and before that it is nil.
	Center []float64
	// Settled says that the first Center was near the optimum: a [WarmStarter] settled at this node or above it, or there is none and it is the parent's.
	Settled bool
	// Master is for the methods that need more than the duals.
	Master RestrictedMaster
}

// Range is a lower and an upper bound, either of which may be infinite.
type Range struct{ Lower, Upper float64 }

// RestrictedMaster is what a stabilizer may do within a [Round]. All that it returns holds until the round ends.
type RestrictedMaster interface {
	// Variables lists the master's static, artificial and generated variables, with their values.
	// Their entries are indexed like Round.Duals.
	Variables() []VariableReport
	// Price prices every block at any duals of the right signs. The bound counts for the node.
	Price(ctx context.Context, duals []float64) (*Pricing, error)
	// Enter makes a column that was found in this round enter the master, whether or not it improves it alone.
	Enter(offer Offer)
	// NewLP returns an empty engine of the master's kind, which the caller must close.
	NewLP() (lp.Solver, error)
}

// Pricing is the outcome of pricing every block at some duals. It holds until its round ends.
type Pricing struct {
	// Duals are those that were priced, but that those of MaxColumns and of the blocks
	// are replaced by the best ones for the bound. No column found has a negative reduced cost at them.
	Duals []float64
	// Bound is the Lagrangian bound at Duals, or −Inf if some block was left without a proof.
	Bound float64
	// Estimate is what the bound would be if no better column existed. It proves nothing.
	Estimate float64
	// Subgradient is a direction in which the bound rises from Duals, as far as the columns found show.
	Subgradient []float64
	// Used holds the columns of the relaxation's solution, once for each use, and Activity what it puts into each linking row.
	Used     []Offer
	Activity []float64
	// Found holds the columns with a negative reduced cost at the duals that were asked for, best first.
	Found []Offer
	// Effort is what the pricing took, as in [Stats].
	Effort float64
	// Improving counts the columns of Found that would improve the master.
	Improving int
}

// Offer is a column that may enter the master.
type Offer struct {
	Block int
	// Cost and Rows are as the master would see them; Rows is indexed like Round.Duals.
	Cost float64
	Rows lp.Vector
	// ReducedCost is taken at the master's duals, and PricedCost at those that were priced.
	ReducedCost, PricedCost float64

	column   *column
	improves bool
}
