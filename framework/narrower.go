package framework

import "context"

// Narrower writes a model's pricing problems without the parts that cannot matter at the duals of a round.
// The search narrows problems only if every oracle supports the requirement (see [Capable]).
type Narrower[P any] interface {
	// Requirement names what an oracle must support to be given narrowed problems.
	Requirement() string
	// Narrow returns the function that takes the place of Model.Problem for one round. Several goroutines may call that function
	// at once, and its p may hold the problem of any block. A narrowed problem must keep a best column of the whole problem.
	// The function returns the number of rows that it kept, from which the search estimates its effort.
	Narrow(ctx context.Context, round *Narrowing) (func(request *Request, p *P) (rows int), error)
}

// Narrowing is what the requests of one round have in common.
type Narrowing struct {
	// Duals, CostWeight and Quantities are as in [Request].
	Duals      []float64
	CostWeight float64
	Quantities []PricedQuantity
	// Rough is as in Request. A rough problem may lack the best column.
	Rough bool
	// Room is 0 if the round prices. If it fixes or lists, the columns within Room of their block's best profit matter too.
	// Each variable of a narrowed problem must then keep the best such column that uses it.
	Room float64
	// Listing says that every such column must be kept.
	Listing bool
	// Blocks is the number of blocks that branching and fixing have left open.
	Blocks int
	// Effort is 0 at first. Narrow may set it to an estimate of its own work, as in [Stats].
	Effort float64
}
