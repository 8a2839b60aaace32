package framework

import (
	"context"
	"math"
)

// Oracle solves pricing problems: it looks for columns of greatest profit.
//
// The search makes one oracle for each thread, so an oracle may keep scratch memory and history without locks.
// An oracle may also be a [BatchOracle], a [Sweeper], a [Fixer], an [Enumerator], a [Counter] and [Capable].
type Oracle[P, C any] interface {
	// Price solves one problem. It must neither change nor keep the problem.
	// It must return the error of ctx soon after ctx ends.
	Price(ctx context.Context, problem *P) (Answer[C], error)
}

// BatchOracle is an [Oracle] that gains from seeing all the problems of a round together.
type BatchOracle[P, C any] interface {
	Oracle[P, C]
	// PriceBatch returns an answer for each problem, in order.
	PriceBatch(ctx context.Context, problems []*P) ([]Answer[C], error)
}

// Fixer is an [Oracle] that supports reduced-cost fixing. It finds variables that are 0 in every column above a problem's cutoff.
type Fixer[P any] interface {
	// Fix need not find all such variables, but must have proved all that it returns.
	Fix(ctx context.Context, problem *P) (Fixing, error)
}

// Fixing is what a [Fixer] has proved.
type Fixing struct {
	// NoColumn says that no column's profit exceeds the cutoff.
	NoColumn bool
	// Zero lists variables of the block that are 0 in every column whose profit exceeds the cutoff.
	Zero []int
	// Work counts the oracle's own steps, as in [Answer].
	Work int64
}

// Enumerator is an [Oracle] that can list columns.
type Enumerator[P, C any] interface {
	// Enumerate returns, as the answer's Columns, every column with a profit above the cutoff, and true.
	// It returns false if there are more than limit such columns, or if finding them would take long.
	Enumerate(ctx context.Context, problem *P, limit int) (Answer[C], bool, error)
}

// Capable is an [Oracle] that handles more than its model's plain pricing problem.
type Capable interface {
	// Supports reports whether the oracle takes account of a [Separator]'s Requirement.
	Supports(requirement string) bool
}

// As finds an optional interface, such as [Fixer], [Enumerator], [Capable] or [Counter], in an oracle. An oracle that
// wraps another oracle passes those interfaces on by having the method Unwrap() any, which returns the wrapped oracle.
func As[T any](oracle any) (T, bool) {
	for {
		found, ok := oracle.(T)
		wrapper, wraps := oracle.(interface{ Unwrap() any })
		if ok || !wraps {
			return found, ok
		}
		oracle = wrapper.Unwrap()
	}
}

// Answer is what an oracle found, and what it proved. The zero value says "I found nothing".
type Answer[C any] struct {
	// Columns holds the columns that the oracle found with a profit above the problem's cutoff. The caller keeps them.
	Columns []C
	// Proof bounds the profit of every column of the problem. An exact oracle
	// gives its best column's profit, or the cutoff if no column exceeds the cutoff.
	Proof Proof
	// Work counts the oracle's own steps, such as nodes or labels.
	Work int64
}

// Proof is an upper bound on the profit of a pricing problem. The zero value proves nothing.
type Proof struct {
	bound  float64
	proved bool
}

// ProfitAtMost is the proof that no column's profit exceeds bound.
func ProfitAtMost(bound float64) Proof { return Proof{bound: bound, proved: true} }

// NoColumn is the proof that the problem has no column at all.
func NoColumn() Proof { return ProfitAtMost(math.Inf(-1)) }

// Bound returns the bound on the profit, and reports whether the proof has one.
func (p Proof) Bound() (bound float64, proved bool) { return p.bound, p.proved }

// OracleFunc makes an [Oracle] of a function.
type OracleFunc[P, C any] func(ctx context.Context, problem *P) (Answer[C], error)

// Price calls f.
func (f OracleFunc[P, C]) Price(ctx context.Context, problem *P) (Answer[C], error) {
	return f(ctx, problem)
}
