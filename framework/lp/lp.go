// Package lp is the contract between column generation and an LP engine.
//
// An engine holds one linear program,
//
//	minimise c·x  subject to  rowLower ≤ Ax ≤ rowUpper,  lower ≤ x ≤ upper,
//
// which the caller edits and solves again many times. Any bound may be
// infinite. The subpackages simplex and highs are the two engines.
package lp

import "context"

// Solver is an LP engine. A solver is used by one goroutine at a time, and copies
// the data that it is given.
//
// Every edit keeps as much of the basis as it can, so that the next Solve
// starts warm. An invalid edit makes every Solve fail until Clear. An edit is invalid if it has
// a NaN, an index that is out of range or repeated, or a lower bound above the upper bound.
type Solver interface {
	// AddRows appends rows, whose entries refer to existing columns.
	AddRows(rows []Row)
	// AddColumns appends columns, whose entries refer to existing rows.
	AddColumns(columns []Column)
	// DeleteRows removes the rows at the given ascending indices. The other rows keep their order.
	DeleteRows(indices []int)
	// DeleteColumns removes the columns at the given ascending indices. The other columns keep their order.
	DeleteColumns(indices []int)
	// SetRowBounds changes the bounds of one row.
	SetRowBounds(row int, lower, upper float64)
	// SetColumnBounds changes the bounds of one column.
	SetColumnBounds(column int, lower, upper float64)
	// SetCost changes the cost of one column.
	SetCost(column int, cost float64)

	// SetBasis says where the next Solve starts. The basis is only a hint: the engine
	// repairs a basis that is singular or has too few or too many basic members.
	SetBasis(basis Basis)
	// Solve optimises the program. It returns ctx's error soon after ctx ends,
	// and can then be called again. The Solution belongs to the engine, and
	// is valid until the next call of any method.
	Solve(ctx context.Context) (*Solution, error)

	// Clear empties the program.
	Clear()
	// Close releases the engine.
	Close() error
}

// Prober is a [Solver] with a quick way to try a row, for strong branching.
type Prober interface {
	// Probe estimates by how much the optimum of the last Solve would rise with one more row, and counts
	// the pivots that it took. It may stop at a gain of limit, or after maxPivots. The program and the last Solution stay as they are.
	Probe(ctx context.Context, row Row, limit float64, maxPivots int) (gain float64, pivots int, err error)
}

// Meter is a [Solver] that counts its own work.
type Meter interface {
	// Effort returns the work of all calls so far, in about nanoseconds. It is counted, not timed, so that a run can be repeated.
	Effort() float64
}

// Vector is a sparse vector with distinct indices. A nil Value means that every entry is 1.
type Vector struct {
	Index []int
	Value []float64
}

// At returns the value of the k-th entry.
func (v Vector) At(k int) float64 {
	if v.Value == nil {
		return 1
	}
	return v.Value[k]
}

// Dot returns the product of v and a dense vector.
func (v Vector) Dot(dense []float64) float64 {
	sum := 0.0
	if v.Value == nil {
		for _, i := range v.Index {
			sum += dense[i]
		}
		return sum
	}
	for k, i := range v.Index {
		sum += v.Value[k] * dense[i]
	}
	return sum
}

// AddTo adds factor times v to a dense vector.
func (v Vector) AddTo(dense []float64, factor float64) {
	for k, i := range v.Index {
		dense[i] += factor * v.At(k)
	}
}

// Row is a constraint: Lower ≤ Entries·x ≤ Upper.
type Row struct {
	Lower, Upper float64
	// Entries is indexed by column.
	Entries Vector
}

// Column is a variable.
type Column struct {
	Cost         float64
	Lower, Upper float64
	// Entries is indexed by row.
	Entries Vector
}

// Status is the outcome of a solve.
type Status int

// These are the outcomes of a solve.
const (
	// Optimal means that the solution has the least cost.
	Optimal Status = iota + 1
	// Infeasible means that the program has no solution.
	Infeasible
	// Unbounded means that the program has solutions, but no least cost.
	Unbounded
)

// String returns the status in lower case.
func (s Status) String() string {
	switch s {
	case Optimal:
		return "optimal"
	case Infeasible:
		return "infeasible"
	case Unbounded:
		return "unbounded"
	}
	return "unsolved"
}

// Solution is the result of a solve. Unless Status is Optimal, only Status and Pivots are set.
type Solution struct {
	Status    Status
	Objective float64
	// Values holds a value for each column.
	Values []float64
	// Duals holds a value for each row. A dual is at least 0 where the row's lower bound binds, and at most 0 where its upper bound binds.
	Duals []float64
	// ReducedCosts holds Cost − Entries·Duals for each column.
	ReducedCosts []float64
	Basis        Basis
	Pivots       int
}

// Position is the place of a column, or of a row's activity, in a basis.
type Position uint8

// These are the positions in a basis. A free variable outside the basis is AtLower, with value 0.
const (
	AtLower Position = iota
	AtUpper
	Basic
)

// Basis gives a Position for every row and column.
type Basis struct {
	Rows, Columns []Position
}
