package audit

import (
	"context"
	"errors"

	"github.com/branchprice/bp/driver/pricing"
)

// shrink simplifies a refuted claim for as long as a new instance of its oracle still makes one that the column refutes.
func shrink[P, C any](ctx context.Context, c claim[P, C], column C) claim[P, C] {
	explorer, ok := c.Case.(Explorer[P, C])
	if !ok {
		return c
	}
	for way := explorer.Simplifications() - 1; way >= 0 && ctx.Err() == nil; way-- {
		simpler := explorer.Simpler(way)
		if simpler == nil {
			continue
		}
		if again, refuted := claimAgain(ctx, c, simpler, column); refuted {
			c = again
			explorer = again.Case.(Explorer[P, C])
		}
	}
	return c
}

// claimAgain asks the oracle about another case, with a cutoff that lies as far below the column's profit as before.
func claimAgain[P, C any](ctx context.Context, c claim[P, C], other pricing.Case[P, C], column C) (_ claim[P, C], refuted bool) {
	before, _ := c.Profit(column)
	profit, invalid := other.Profit(column)
	if invalid != nil {
		return c, false
	}
	oracle, err := c.oracle.New()
	if err != nil {
		return c, false
	}
	c.Case = other.WithCutoff(c.Cutoff() + profit - before)
	answer, err := oracle.Price(ctx, c.Problem())
	var proved bool
	c.bound, proved = answer.Proof.Bound()
	return c, errors.Join(err, closeOracle(oracle)) == nil && proved && c.refutedBy(&witness[C]{column: column, profit: profit})
}
