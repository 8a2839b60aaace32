package audit

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/branchprice/bp/driver/pricing"
)

// Explorer is a case that can make variants of itself.
type Explorer[P, C any] interface {
	fmt.Stringer
	// Neighbour returns a problem of the same block with other profits, whose best columns are likely to be good here too.
	Neighbour(random *rand.Rand) pricing.Case[P, C]
	// Simplifications returns the number of ways to simplify the problem, and Simpler applies one.
	// Simpler returns nil if that changes nothing.
	Simplifications() int
	Simpler(way int) pricing.Case[P, C]
	// WithWitness returns the case with a column that a recording keeps beside it.
	WithWitness(column C) pricing.Case[P, C]
}

// neighbours is how many variants of a problem each oracle is asked, where there is no reference.
const neighbours = 2

// searchWithoutReference tries every column that has been seen, those that the stages find, and those that they find
// for other profits. An oracle whose dominance rule is too strong loses a column at some profits, but seldom at all.
func (a *auditor[P, C]) searchWithoutReference(ctx context.Context, c claim[P, C]) (*witness[C], error) {
	variants := []pricing.Case[P, C]{c.WithCutoff(c.bound)}
	if explorer, ok := c.Case.(Explorer[P, C]); ok {
		for range neighbours {
			variants = append(variants, explorer.Neighbour(a.random))
		}
	}
	for _, variant := range variants {
		for _, rival := range a.rivals {
			answer, err := rival.Price(ctx, variant.Problem())
			if err == nil {
				err = a.remember(ctx, variant, answer.Columns)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return c.bestOf(a.seen.addClaim(c)), nil
}

// remember keeps the new columns, and tests the earlier claims against them.
func (a *auditor[P, C]) remember(ctx context.Context, c pricing.Case[P, C], columns []C) error {
	if a.hasReference() {
		return nil
	}
	for _, column := range columns {
		for _, earlier := range a.seen.addColumn(c.Block(), c.Show(column), column) {
			best := earlier.bestOf([]C{column})
			if best != nil && earlier.refutedBy(best.profit) {
				return a.disagree(ctx, earlier, column)
			}
		}
	}
	return nil
}

// memory holds the columns and the latest claims of each block. All stages and threads share it.
type memory[P, C any] struct {
	mutex   sync.Mutex
	known   map[shownColumn]bool
	columns map[int][]C
	claims  map[int][]claim[P, C]
}

type shownColumn struct {
	block int
	text  string
}

// keptClaims is how many claims of a block wait for a later column to refute them.
const keptClaims = 256

func newMemory[P, C any]() *memory[P, C] {
	return &memory[P, C]{known: map[shownColumn]bool{}, columns: map[int][]C{}, claims: map[int][]claim[P, C]{}}
}

// addColumn returns the claims that the column has not been tried on.
func (m *memory[P, C]) addColumn(block int, text string, column C) []claim[P, C] {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.known[shownColumn{block, text}] {
		return nil
	}
	m.known[shownColumn{block, text}] = true
	m.columns[block] = append(m.columns[block], column)
	return m.claims[block]
}

// addClaim returns the columns of the claim's block.
func (m *memory[P, C]) addClaim(c claim[P, C]) []C {
	c.Case = c.WithCutoff(c.Cutoff())
	m.mutex.Lock()
	defer m.mutex.Unlock()
	claims := m.claims[c.Block()]
	m.claims[c.Block()] = append(claims[max(0, len(claims)+1-keptClaims):], c)
	return m.columns[c.Block()]
}

func (m *memory[P, C]) columnsOf(block int) []C {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.columns[block]
}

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
			c, explorer = again, again.Case.(Explorer[P, C])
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
	return c, errors.Join(err, closeOracle(oracle)) == nil && proved && c.refutedBy(profit)
}
