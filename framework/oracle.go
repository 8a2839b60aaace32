package framework

import (
	"context"
	"math"
)

// Oracle solves pricing problems: it looks for columns of greatest profit.
//
// The search makes one oracle for each thread, and always gives a block to the
// same one, so an oracle may keep scratch memory and history without locks.
type Oracle[P, C any] interface {
	// Price solves one problem, which it must neither change nor keep. It
	// returns ctx's error soon after ctx ends.
	Price(ctx context.Context, problem *P) (Answer[C], error)
}

// BatchOracle is an [Oracle] that gains from seeing all the problems of a round together.
type BatchOracle[P, C any] interface {
	Oracle[P, C]
	// PriceBatch returns an answer for each problem, in order.
	PriceBatch(ctx context.Context, problems []*P) ([]Answer[C], error)
}

// Answer is what an oracle found, and what it proved. The zero value says "I found nothing".
type Answer[C any] struct {
	// Columns are those found with a profit above the problem's cutoff. The caller keeps them.
	Columns []C
	// Proof bounds the profit of every column of the problem. An exact oracle
	// gives its best column's profit, or the cutoff if no column exceeds it.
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

// Bound returns the bound, and whether there is one.
func (p Proof) Bound() (bound float64, proved bool) { return p.bound, p.proved }

// OracleFunc makes an [Oracle] of a function.
type OracleFunc[P, C any] func(ctx context.Context, problem *P) (Answer[C], error)

// Price calls f.
func (f OracleFunc[P, C]) Price(ctx context.Context, problem *P) (Answer[C], error) {
	return f(ctx, problem)
}
