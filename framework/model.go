package framework

import "github.com/branchprice/bp/framework/lp"

// Model is a problem in Dantzig-Wolfe form. P is the type of its pricing
// problems and C that of its columns. Its methods may be called from several
// goroutines at once.
//
// A model may also be a [Starter], a [Verifier], a [Measurer] and a [Completer].
type Model[P, C any] interface {
	// Master describes the master problem without its generated columns.
	Master() Master
	// Problem writes into p the pricing problem that request asks for. p is
	// zero, or what the last call for this block wrote, so its memory can be reused.
	Problem(request *Request, p *P)
	// Describe gives the cost and coefficients of a column, or an error if it
	// is not a valid column of the block. Oracles are not trusted: check it all.
	Describe(block int, column C) (Description, error)
}

// Master is the fixed part of a master problem.
type Master struct {
	Maximize bool
	Rows     []Row
	Statics  []Static
	Blocks   []Block
	// MaxColumns limits the columns of a solution, over all blocks; 0 is no
	// limit. It gives stronger Lagrangian bounds than the same limit as a Row.
	MaxColumns int
	// Pairs offers [PairFamily] to branch on, and promises that pricing respects Request.Pairs. Pairs are of
	// the rows that must be exactly 1 and have no static variable; a column has 0 or 1 in each of them.
	Pairs bool

	// Integral promises that every solution costs a whole number, so that bounds can be rounded.
	Integral bool
	// NonNegative promises that no solution costs less than 0.
	NonNegative bool
	// Unit is what a cost of 1 stands for in results and reports; 0 means 1.
	// A model that counts in cents sets Integral, and a Unit of 0.01.
	Unit float64
}

// Sense is the direction of a constraint.
type Sense int

// The senses of a constraint.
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
	Rows         lp.Vector
}

// Block is a subproblem. A solution holds from Min to Max of its columns, counted with repetition.
type Block struct {
	Min, Max int
}

// Description is a column as the master sees it. The framework keeps its
// slices. Two columns of a block with equal descriptions are the same to it, unless a [Measurer] tells them apart.
type Description struct {
	Cost float64
	// Rows holds the coefficients in Master.Rows, by ascending index.
	Rows lp.Vector
	// Variables holds the values of the block's own variables, by ascending
	// index: whole numbers, none negative. In a block with a Max of 1 the search
	// branches on them, so they must tell its columns apart.
	Variables lp.Vector
}

// Request asks a model for the pricing problem of one block: to maximise the profit
//
//	Duals·Rows + Σ dual × amount of quantity − CostWeight × Cost
//
// over the block's columns that respect Limits, Pairs and Excluded. It holds only during the call.
type Request struct {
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
	// Excluded holds the block's variables that must be 0, as no better solution has them.
	Excluded IndexSet
	// Quantities are the branching decisions and the cuts on a [Measurer]'s quantities.
	Quantities []PricedQuantity
	// Cutoff is the profit that a column must exceed to be of use.
	Cutoff float64
	// Hasty says that an oracle may cut a hard problem short, and give a loose proof or none.
	// If no block then improves the master, it is asked again without haste.
	Hasty bool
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
	FirstColumns(block int) []C
}

// Verifier is a [Model] that checks whole solutions by means of its own. The
// framework always checks a solution against the master; it then calls Verify
// before keeping it, and stops with the error if there is one.
type Verifier[C any] interface {
	Verify(solution Solution[C]) error
}

// Measurer is a [Model] with quantities of its own to branch on. Blocks with a
// Max above 1 need them or Master.Pairs, because a limit on one variable would bind all their columns.
type Measurer[C any] interface {
	// Quantities lists those worth looking at in a fractional solution.
	Quantities(solution Solution[C]) []Quantity
	// Measure writes what one use of a column adds to each quantity: a whole number.
	Measure(quantities []Quantity, block int, column C, amounts []float64)
}

// Completer is a [Model] whose pricing problems leave part of a column to the model.
type Completer[C any] interface {
	// Complete returns the column with the profit that the request's problem gave to the oracle's. It is
	// not called on an [Enumerator]'s columns, so no solution may need a completed one.
	Complete(request *Request, column C) C
}

// Solution is a point of the master: whole weights in a result, fractional ones in a relaxation.
type Solution[C any] struct {
	Columns []Use[C]
	Statics []float64 // by index in Master.Statics
}

// Use is a column with its weight in a solution.
type Use[C any] struct {
	Block  int
	Column C
	Weight float64
}
