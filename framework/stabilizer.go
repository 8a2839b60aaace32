package framework

import (
	"context"

	"github.com/branchprice/bp/framework/lp"
)

// Stabilizer speeds up column generation. What a stabilizer does depends on which further interfaces it has:
// [DualStabilizer], [ColumnSelector], [DualBox], [WarmStarter], [MasterReducer] and [Tallier].
// A faulty stabilizer can cost time but never a proof, because bounds hold for any duals, and
// because only a bound or a pricing at the master's own duals ends column generation.
type Stabilizer interface {
	// Reset is called when column generation starts on a new master. The duals
	// and bounds of that master cannot be compared with those of earlier masters.
	Reset()
}

// DualStabilizer changes the duals that are priced. Several dual stabilizers form a chain, in the order of Settings.Stabilizers.
type DualStabilizer interface {
	Stabilizer
	// Duals returns the duals to price in place of the given duals, which it must
	// not change. Each dual that it returns must have a sign that its row allows.
	//
	// A mispricing is a pricing at those duals that finds no column to improve the master. After a mispricing,
	// Duals is called again, until it returns the master's own duals. After [MaxMispricings] mispricings,
	// the search prices the master's own duals without asking.
	Duals(ctx context.Context, round *Round, duals []float64) ([]float64, error)
	// Priced is given the outcome of pricing the duals that came out of the whole chain.
	Priced(round *Round, pricing *Pricing)
}

// MaxMispricings is the number of mispricings that a round allows.
const MaxMispricings = 20

// ColumnSelector chooses the columns that enter the master. A column enters if
// any selector chooses it. If no column is chosen, the first offer enters alone.
type ColumnSelector interface {
	Stabilizer
	// Select returns the indices of the chosen offers. The offers are the new columns that
	// would improve the master, in ascending order of their reduced cost at the duals that were priced.
	Select(ctx context.Context, round *Round, offers []Offer) ([]int, error)
}

// DualBox keeps the master's duals near a point, by setting the costs of the master's artificial variables.
// A search uses only its first DualBox.
type DualBox interface {
	Stabilizer
	// Wanted reports whether a model with so many rows gets a box. A box doubles the number of artificial variables.
	Wanted(rows int) bool
	// Box returns a range for each linking dual, or nil for no box. It is called before each master solve, with the previous round.
	// Before the first solve, that round has no Duals. If stalled is set, the last box is all that keeps the master from its optimum.
	// After [MaxMispricings] stalls, the search drops the box.
	Box(round *Round, stalled bool) []Range
}

// Puller is a [DualBox] that also draws the duals toward the stability centre. Of all the optimal duals of a
// degenerate master, it then gets some near the centre, where a box alone would give a corner.
type Puller interface {
	// Pull returns the amount by which the master may miss or exceed each row, at the price of the centre's dual. It is from 0 to
	// below 1, for rows whose coefficients are about 1. The search weakens the pull as the bound nears the master's value.
	Pull() float64
}

// WarmStarter looks for good duals and columns before a node's master is first solved.
// A search uses only its first WarmStarter.
type WarmStarter interface {
	Stabilizer
	// Start is called once for each node.
	Start(ctx context.Context, opening *Opening) (WarmStart, error)
}

// Opening is a node before its first master solve. Like a [Round], it is stated as a minimisation in the model's own costs.
type Opening struct {
	// Rows, Model and Linking are as in [Round].
	Rows           []Range
	Model, Linking int
	// Duals holds the parent's best duals. It is nil at the root.
	Duals []float64
	// Scale is the cost of a typical column. It is a first guess at the size of the bound.
	Scale float64
	// Abandoned says that the parent's master was not solved.
	Abandoned bool
	// MasterEffort and PricingEffort are what the parent's last relaxation took. They are 0 if that is not known.
	MasterEffort, PricingEffort float64
	// Cuts is the number of the node's cuts. They are the last of the linking rows.
	Cuts int
	// Price prices every block at any duals of the right signs, and the bound of that pricing counts for the node.
	// The Rows of the offers are valid until the next call. Price returns nil once the node needs no more pricing.
	Price func(ctx context.Context, duals []float64) (*Pricing, error)
	// Estimate is like Price, but may ask only the blocks that had good columns lately, and ask them roughly.
	// Such a pricing is much cheaper. It has no Bound, and its Estimate may be too high.
	Estimate func(ctx context.Context, duals []float64) (*Pricing, error)
	// Target returns the least bound at which the node is pruned, or +Inf.
	Target func() float64
}

// WarmStart is what a [WarmStarter] found.
type WarmStart struct {
	// Columns, with their Weights, come close to solving the relaxation. The heaviest columns enter the master.
	Columns []Offer
	Weights []float64
	// Settled says that the best duals are near the optimum.
	Settled bool
	// Patience limits the effort of the LP engine, as a multiple of the warm start's own effort. At that limit the search
	// abandons the master and branches on the Weights, provided that they are fractional. +Inf sets no limit.
	Patience float64
}

// MasterReducer changes the linear program that is really solved, for instance by merging rows.
type MasterReducer interface {
	Stabilizer
	// Reduce returns an engine that takes the place of the given engine, and owns it from then on.
	// The new engine must still give values and duals for the whole master.
	Reduce(engine lp.Solver) lp.Solver
}

// Tallier is a [Stabilizer] that adds to the statistics when the search ends.
type Tallier interface {
	// Tally adds the stabilizer's own work to the statistics.
	Tally(stats *Stats)
}

// Round is one iteration of column generation, after its master solve. A round is stated as a minimisation in the model's
// own costs, which are negated if the model maximises. A round is valid only during the call that receives it.
type Round struct {
	// Value is the optimum of the restricted master.
	Value float64
	// Duals holds the master's duals in this order: one for each of Master.Rows, one for each decision
	// or cut on a Measurer's quantity, one for Master.MaxColumns, and one for each block.
	Duals []float64
	// Rows holds the bounds of the row of each dual. A dual may be positive only
	// if its row has a lower bound, and negative only if its row has an upper bound.
	Rows []Range
	// Model is the number of Master.Rows, and Linking is the number of linking duals, which are all duals before the dual of Master.MaxColumns.
	Model, Linking int
	// Tolerance is the size below which a reduced cost counts as 0.
	Tolerance float64
	// Degenerate says that Value is no lower than in the round before.
	Degenerate bool
	// Mispricings counts the pricings of this round that found no improving column.
	Mispricings int
	// Center is the stability centre: the duals of the best bound so far, from a round, a [WarmStarter] or the parent node.
	// While no bound is proved, Center holds the duals of the best estimate. Before any pricing it is nil.
	Center []float64
	// Settled says that the node's first Center was near the optimum. Either a [WarmStarter] said so at this
	// node or above it, or the search has no WarmStarter and the first Center came from the parent.
	Settled bool
	// Master serves the stabilizers that need more than the duals.
	Master RestrictedMaster
}

// Range is a lower and an upper bound, either of which may be infinite.
type Range struct{ Lower, Upper float64 }

// RestrictedMaster is what a stabilizer may do within a [Round]. All that its methods return is valid until the round ends.
type RestrictedMaster interface {
	// Variables lists the master's static, artificial and generated variables, with their values.
	// Their entries are indexed like Round.Duals.
	Variables() []VariableReport
	// Price prices every block at any duals of the right signs, and the bound of that pricing counts for the node.
	Price(ctx context.Context, duals []float64) (*Pricing, error)
	// Enter makes a column that was found in this round enter the master, even if the column alone does not improve the master.
	Enter(offer Offer)
	// NewLP returns an empty engine of the same kind as the master's engine. The caller must close it.
	NewLP() (lp.Solver, error)
}

// Pricing is the outcome of pricing every block at some duals. It is valid until its round ends.
type Pricing struct {
	// Duals holds the duals that were priced, except that MaxColumns and the blocks have the duals that give
	// the best bound. No column that was found has a negative reduced cost at Duals.
	Duals []float64
	// Bound is the Lagrangian bound at Duals, or −Inf if some block was left without a proof.
	Bound float64
	// Estimate is what the bound would be if no better column existed. It proves nothing.
	Estimate float64
	// Subgradient is a direction in which the bound rises from Duals, as far as the columns found show.
	Subgradient []float64
	// Used holds the columns of the Lagrangian relaxation's solution, once for each use.
	// Activity holds what that solution puts into each linking row.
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
	// Cost and Rows are the column's cost and coefficients as the master would see them. Rows is indexed like Round.Duals.
	Cost float64
	Rows lp.Vector
	// ReducedCost is taken at the master's duals, and PricedCost is the reduced cost at the duals that were priced.
	ReducedCost, PricedCost float64

	column   *column
	improves bool
}
