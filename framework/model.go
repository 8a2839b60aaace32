package framework

import "github.com/branchprice/bp/framework/lp"

// Model is a problem in Dantzig-Wolfe form. P is the type of its pricing
// problems and C that of its columns. Its methods may be called from several
// goroutines at once.
//
// A model may also be a [Starter], a [Verifier], a [Measurer], a [Completer] and a [ColumnCodec].
type Model[P, C any] interface {
	// Master describes the master problem without its generated columns.
	Master() Master
	// Problem writes into p the pricing problem that the request asks for. On entry p is zero,
	// or holds what the last call for this block wrote, so that its memory can be reused.
	Problem(request *Request, p *P)
	// Describe returns the cost and the coefficients of a column, or an error if the column is not
	// valid in the block. The search does not trust an oracle's columns, so Describe should check every constraint.
	Describe(block int, column C) (Description, error)
}

// Master is the fixed part of a master problem.
type Master struct {
	// Maximize says that the costs are gains, whose sum is maximised.
	Maximize bool
	// Rows are the constraints that link the blocks and the static variables.
	Rows []Row
	// Statics are the variables that are not generated.
	Statics []Static
	// Blocks are the subproblems, whose columns are generated.
	Blocks []Block
	// MaxColumns limits the number of columns in a solution, over all blocks. The zero value sets no limit.
	// MaxColumns gives stronger Lagrangian bounds than the same limit would as a Row.
	MaxColumns int
	// Pairs offers [PairFamily] to branch on, and promises that pricing respects Request.Pairs. A pair is made of two rows
	// that must be exactly 1 and hold no static variable. Every column must have a coefficient of 0 or 1 in such rows.
	Pairs bool

	// Integral promises that every solution costs a whole number, so that bounds can be rounded.
	Integral bool
	// NonNegative promises that no solution costs less than 0.
	NonNegative bool
	// MaxCost, if it is above 0, promises that no solution of a minimisation costs more. A bound beyond it then proves
	// that a node has no solution, which spares the rounds in which such a node's bound would grow without end.
	MaxCost float64
	// Unit is what a cost of 1 stands for in results and reports. The zero value means 1.
	// A model that counts in cents sets Integral, and a Unit of 0.01.
	Unit float64
}

// Sense is the direction of a constraint.
type Sense int

// These are the senses of a constraint.
const (
	AtLeast Sense = iota
	AtMost
	Exactly
)

// String returns the sense as an operator.
func (s Sense) String() string {
	switch s {
	case AtLeast:
		return ">="
	case AtMost:
		return "<="
	default:
		return "="
	}
}

// Row is a constraint of the master.
type Row struct {
	Sense Sense
	RHS   float64
}

// Static is a variable that stands in the master from the start. Its bounds may be infinite.
type Static struct {
	Cost         float64
	Lower, Upper float64
	Integer      bool
	// Rows holds the coefficients in Master.Rows, by ascending index.
	Rows lp.Vector
}

// Block is a subproblem. A solution holds from Min to Max of its columns, counted with repetition.
type Block struct {
	Min, Max int
}

// Description is a column as the master sees it. The search keeps the slices of a description.
// It takes two columns of a block with equal descriptions for the same column, unless a [Measurer] tells them apart.
type Description struct {
	Cost float64
	// Rows holds the coefficients in Master.Rows, by ascending index.
	Rows lp.Vector
	// Variables holds the values of the block's own variables, by ascending index. The values are whole, and none is
	// negative. In a block with a Max of 1 the search branches on these variables, so they must tell the block's columns apart.
	Variables lp.Vector
}

// Request asks a model for the pricing problem of one block. That problem is to maximise the profit
//
//	Duals·Rows + Σ dual × amount of quantity − CostWeight × Cost
//
// over the block's columns that respect Limits, Pairs and Excluded.
// A request is valid only during the call that receives it. Use [Request.Clone] to keep one.
type Request struct {
	// Block is an index in Master.Blocks.
	Block int
	// Duals holds a value for each of Master.Rows.
	Duals []float64
	// CostWeight is 1 when minimising, −1 when maximising, and 0 while the
	// search is deciding whether a node has any solution.
	CostWeight float64
	// Limits are the branching decisions on the block's own variables.
	Limits []Limit
	// Pairs are the branching decisions on pairs of rows. There are none unless Master.Pairs is set.
	Pairs []Pair
	// Excluded holds the block's variables that must be 0, because no better solution uses them.
	Excluded IndexSet
	// Quantities are the branching decisions and the cuts on a [Measurer]'s quantities.
	Quantities []PricedQuantity
	// Cutoff is the profit that a column must exceed to be of use.
	Cutoff float64
	// Hasty says that an oracle may cut a hard problem short, and give a loose proof or none.
	// If no block then improves the master, the search asks again without haste.
	Hasty bool
	// Rough says that no proof is needed at all, so that a quick heuristic will do. A rough request is also Hasty.
	Rough bool
}

// Limit keeps a block's variable from Lower to Upper in every column.
// For a 0/1 variable, a Lower of 1 forces it and an Upper of 0 forbids it.
type Limit struct {
	Variable     int
	Lower, Upper float64
}

// PricedQuantity is a quantity that a decision or a cut bounds, with the dual of that bound.
type PricedQuantity struct {
	Quantity Quantity
	Dual     float64
}

// Starter is a [Model] that has columns to begin with.
type Starter[C any] interface {
	// FirstColumns returns the columns of a block that the root's master starts with.
	FirstColumns(block int) []C
}

// Verifier is a [Model] that checks whole solutions by means of its own. The search always checks a solution
// against the master. It then calls Verify before it keeps the solution, and stops if Verify returns an error.
type Verifier[C any] interface {
	// Verify returns an error if the solution is not valid.
	Verify(solution Solution[C]) error
}

// Measurer is a [Model] with quantities of its own to branch on and to cut on. A block with a Max above 1
// needs such quantities or Master.Pairs, because a limit on one variable would bind all the block's columns.
// The model's pricing problems must take account of Request.Quantities.
type Measurer[C any] interface {
	// Quantities lists the quantities that may be fractional in a solution of a relaxation.
	Quantities(solution Solution[C]) []Quantity
	// Measure writes into amounts[k] what one use of a column adds to quantities[k]. Each amount is a whole number.
	Measure(quantities []Quantity, block int, column C, amounts []float64)
}

// Completer is a [Model] whose pricing problems leave part of a column to the model.
type Completer[C any] interface {
	// Complete turns an oracle's column into the column whose profit the request's problem counted for it.
	// Complete is not called on the columns of an [Enumerator], so no solution may need a completed column.
	Complete(request *Request, column C) C
}

// Solution is a point of the master. Its weights are whole in a result, and may be fractional in a relaxation.
type Solution[C any] struct {
	Columns []Use[C]
	// Statics holds a value for each of Master.Statics.
	Statics []float64
}

// Use is a column with its weight in a solution.
type Use[C any] struct {
	Block  int
	Column C
	Weight float64
}
