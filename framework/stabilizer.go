package framework

import "github.com/branchprice/bp/framework/lp"

// Stabilizer speeds up column generation. What it does depends on which
// further interfaces it has: [DualStabilizer], [ColumnSelector], or both.
// Stabilizers can cost time but never a proof: bounds hold for any duals, and
// only the master's own duals end column generation.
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
	Duals(round *Round, duals []float64) ([]float64, error)
	// Priced reports the outcome of each pricing.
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
	Select(round *Round, offers []Offer) ([]int, error)
}

// Round is one iteration of column generation, after its master solve. It is
// stated as a minimisation, in the model's own costs (negated if it
// maximises), and holds only during the call that receives it.
type Round struct {
	// Value is the optimum of the restricted master.
	Value float64
	// Duals holds the master's duals: one for each of Master.Rows, then for each
	// decision on a Measurer's quantity, then for Master.MaxColumns, then for each block.
	Duals []float64
	// Mispricings counts the pricings of this round that found no improving column.
	Mispricings int
}

// Pricing is the outcome of pricing every block at some duals. It holds only during the call that receives it.
type Pricing struct {
	// Duals are those that were priced. If there is a Bound, the duals of
	// MaxColumns and of the blocks are replaced by the best for it, so that no
	// column has a negative reduced cost.
	Duals []float64
	// Bound is the Lagrangian bound at Duals, or −Inf if some block was left without a proof.
	Bound float64
	// Subgradient is a direction in which the bound rises from Duals, as far as the columns found show.
	Subgradient []float64
	// Improving counts the columns found that would improve the master.
	Improving int
}

// Offer is a column that may enter the master.
type Offer struct {
	Block int
	Rows  lp.Vector
	// ReducedCost is taken at the master's duals, and is negative.
	ReducedCost float64
}
