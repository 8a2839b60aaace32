package audit

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// Explorer is a case that can make variants of itself.
type Explorer[P, C any] interface {
	fmt.Stringer
	// Neighbour returns a problem of the same block with other profits, whose best columns are likely to be good here too.
	Neighbour(random *rand.Rand) pricing.Case[P, C]
	// Between returns the problem with branching decisions that ask for a part of one column and a little of another.
	// It returns nil if the model takes no such decision.
	Between(random *rand.Rand, good, other framework.Description) pricing.Case[P, C]
	// Simplifications returns the number of ways to simplify the problem, and Simpler applies one.
	// Simpler returns nil if that changes nothing.
	Simplifications() int
	Simpler(way int) pricing.Case[P, C]
	// WithWitness returns the case with a column that a recording keeps beside it.
	WithWitness(column C) pricing.Case[P, C]
	// Weighing returns the case with a magnitude that covers the terms of a column's profit.
	Weighing(column C) pricing.Case[P, C]
	// Describe returns an error if the column is no solution of the problem. MayExceed is given what any case of the block
	// described, and is false only if the column's profit is at most the bound.
	Describe(column C) (framework.Description, error)
	MayExceed(column C, description framework.Description, bound float64) bool
}

// neighbours is how many variants with other profits each oracle is asked, where there is no reference. Each leads to one with other decisions.
const neighbours = 2

// searchWithoutReference tries every column that has been seen, and those that the stages find for the problem and for variants of it.
// An oracle whose dominance rule is too strong loses a column at some profits, but seldom at all, or when branching forces a part of it.
func (a *auditor[P, C]) searchWithoutReference(ctx context.Context, c claim[P, C]) (*witness[C], error) {
	challenged := c.WithCutoff(c.bound)
	for _, rival := range a.rivals {
		if _, err := a.explore(ctx, rival, challenged); err != nil {
			return nil, err
		}
		for range neighbours {
			if err := a.exploreAround(ctx, rival, c); err != nil {
				return nil, err
			}
		}
	}
	return c.bestOf(c.suspects(a.seen.addClaim(c)...)), nil
}

// exploreAround asks an oracle for a good column at other profits, and then for the best one that has a part of that column.
func (a *auditor[P, C]) exploreAround(ctx context.Context, rival framework.Oracle[P, C], c claim[P, C]) error {
	explorer, ok := c.Case.(Explorer[P, C])
	if !ok {
		return nil
	}
	columns, err := a.explore(ctx, rival, explorer.Neighbour(a.random))
	seen := a.seen.columnsOf(c.Block())
	if err != nil || len(seen) == 0 {
		return err
	}
	var good framework.Description
	if len(columns) > 0 {
		good, _ = explorer.Describe(columns[0]) // An invalid column has no part to keep.
	}
	variant := explorer.Between(a.random, good, seen[a.random.IntN(len(seen))].description)
	if variant == nil {
		return nil
	}
	_, err = a.explore(ctx, rival, variant.WithCutoff(c.bound))
	return err
}

// explore remembers the columns that an oracle finds for a problem of the audit's own making.
// The search may never pose such a problem, so it is no fault if the oracle or the model fails on it.
func (a *auditor[P, C]) explore(ctx context.Context, rival framework.Oracle[P, C], c pricing.Case[P, C]) ([]C, error) {
	columns := tryPrice(ctx, rival, c)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return columns, a.remember(ctx, c, columns)
}

// tryPrice returns no column if the oracle fails or panics.
func tryPrice[P, C any](ctx context.Context, oracle framework.Oracle[P, C], c pricing.Case[P, C]) []C {
	defer func() { _ = recover() }()
	answer, err := oracle.Price(ctx, c.Problem())
	if err != nil {
		return nil
	}
	return answer.Columns
}

// remember keeps the new columns, and tests the earlier claims against them.
func (a *auditor[P, C]) remember(ctx context.Context, c pricing.Case[P, C], columns []C) error {
	if a.hasReference() {
		return nil
	}
	for _, column := range columns {
		seen := seenColumn[C]{column: column}
		if explorer, ok := c.(Explorer[P, C]); ok {
			description, invalid := explorer.Describe(column)
			if invalid != nil {
				continue // The framework reports those of the search's own problems.
			}
			seen.description = description
		}
		for _, earlier := range a.seen.addColumn(c.Block(), c.Show(column), seen) {
			if earlier.refutedBy(earlier.bestOf(earlier.suspects(seen))) {
				return a.disagree(ctx, earlier, column)
			}
		}
	}
	return nil
}

// suspects returns the columns that may exceed the claim.
func (c claim[P, C]) suspects(seen ...seenColumn[C]) (columns []C) {
	explorer, screens := c.Case.(Explorer[P, C])
	for _, s := range seen {
		if !screens || explorer.MayExceed(s.column, s.description, c.bound) {
			columns = append(columns, s.column)
		}
	}
	return columns
}
