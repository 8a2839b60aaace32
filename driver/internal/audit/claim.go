package audit

import (
	"context"
	"fmt"
	"math"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// claim says that no column of a case has a profit above a bound.
type claim[P, C any] struct {
	pricing.Case[P, C]
	bound  float64
	oracle framework.Component[framework.Oracle[P, C]]
	kind   claimKind
	// columns narrows the sentence of the claim, as in " with variable 3".
	columns string
}

// claimKind is the start of the sentence that states a claim. It names the method that made it.
type claimKind string

const (
	priceClaim     claimKind = "it claims that no"
	fixClaim       claimKind = "its Fix claims that no"
	enumerateClaim claimKind = "its Enumerate claims that no further"
)

// witness is a column that exceeds a claim.
type witness[C any] struct {
	column C
	// bound is what the oracle that found the column proved, and at least its profit.
	profit, bound float64
}

// refutedBy reports whether a column exceeds the claim by more than the tolerance.
func (c claim[P, C]) refutedBy(w *witness[C]) bool {
	// The first test spares most columns the weighing.
	return w != nil && Exceeds(c.Case, w.profit, c.bound) && Exceeds(Weighing(c.Case, w.column), w.profit, c.bound)
}

// Weighing returns a case whose tolerance also covers the given columns, if the case can tell their magnitude.
func Weighing[P, C any](c pricing.Case[P, C], columns ...C) pricing.Case[P, C] {
	for _, column := range columns {
		if explorer, ok := c.(Explorer[P, C]); ok {
			c = explorer.Weighing(column)
		}
	}
	return c
}

// Exceeds reports whether a profit is above a bound by more than the tolerance of a case.
func Exceeds[P, C any](c pricing.Case[P, C], profit, bound float64) bool {
	return profit > bound+Tolerance*c.Magnitude()+1e-9*math.Abs(profit)
}

// bestOf returns the valid column of greatest profit, if that is above the claim.
func (c claim[P, C]) bestOf(columns []C) (best *witness[C]) {
	for _, column := range columns {
		profit, invalid := c.Profit(column)
		if invalid == nil && profit > c.bound && (best == nil || profit > best.profit) {
			best = &witness[C]{column, profit, profit}
		}
	}
	return best
}

// challenge looks for a column above a claim. It returns a [DisagreementError] if one
// refutes the claim, and the column if it exceeds the claim only within the tolerance.
func (a *auditor[P, C]) challenge(ctx context.Context, c claim[P, C]) (*witness[C], error) {
	search := a.searchWithoutReference
	if a.hasReference() {
		search = a.askReference
	}
	best, err := search(ctx, c)
	if err == nil && c.refutedBy(best) {
		return nil, a.disagree(ctx, c, best.column)
	}
	return best, err
}

func (a *auditor[P, C]) askReference(ctx context.Context, c claim[P, C]) (*witness[C], error) {
	answer, err := a.rivals[0].Price(ctx, c.WithCutoff(c.bound).Problem())
	if err != nil {
		return nil, fmt.Errorf("the reference, %s: %w", a.Reference.Name, err)
	}
	best := c.bestOf(answer.Columns)
	if bound, proved := answer.Proof.Bound(); proved && best != nil {
		best.bound = max(best.bound, bound)
	}
	return best, nil
}

// Unsigned turns −0 into 0, for a message.
func Unsigned(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}

// DisagreementError is a false claim.
type DisagreementError[P, C any] struct {
	Oracle string
	// Case is the problem that the claim was about, made as simple as it could be.
	Case pricing.Case[P, C]
	// OfPrice says that the claim was a bound, which a replay asks for too.
	OfPrice bool
	text    string
}

func (d *DisagreementError[P, C]) Error() string { return "the audit refutes it: " + d.text }

func (a *auditor[P, C]) disagree(ctx context.Context, c claim[P, C], column C) error {
	c.Case = c.WithCutoff(c.Cutoff()) // The search will write over the problem's memory.
	if c.kind == priceClaim {
		c = shrink(ctx, c, column)
	}
	profit, _ := c.Profit(column)
	text := fmt.Sprintf("%s %s of %s %d%s has a profit above %g, but the %[2]s %[7]s has a profit of %[8]g",
		c.kind, a.Words.Column, a.Words.Block, c.Block(), c.columns, Unsigned(c.bound), c.Show(column), Unsigned(profit))
	if explorer, ok := c.Case.(Explorer[P, C]); ok {
		c.Case = explorer.WithWitness(column)
		text += "\n" + explorer.String()
	}
	return &DisagreementError[P, C]{Oracle: c.oracle.Name, Case: c.Case, OfPrice: c.kind == priceClaim, text: text}
}
