package simplex

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// sparseBasis keeps an LU factorisation of the basis. A pivot costs time in proportion to the nonzeros that it meets.
// Exact steepest-edge weights would take a solve each, so they start from a low guess. The
// pivots update them exactly, and the passes correct those that they choose.
type sparseBasis struct {
	*solver
	factors lu.Factors
	rowwise rowwise
	// sound says that every update has passed its check.
	sound bool
	// factorSteps is the cost of the last factorisation, and freshNonzeros its size.
	factorSteps, freshNonzeros int
	// wastedSteps estimates what the updates have cost the solves since then. It covers the factors' steps up to countedSteps.
	wastedSteps  float64
	countedSteps int
	// borrowed says that the factors belong to another solver, which wants them back as they are in checkpoint.
	borrowed   bool
	checkpoint lu.Checkpoint

	// rho is a row of the inverse, and product is the other solve of a pivot.
	rho, product []lu.Entry

	// Scratch.
	candidates lu.Lists
	members    []id
	entries    []lu.Entry
	discarded  []float64 // by slot
}

const (
	// A vector is faster to handle as a full one once it has one nonzero in fullShare.
	fullShare = 8
	// guessedWeight is the weight of a new column.
	guessedWeight = 10
)

func (b *sparseBasis) reserve() {
	b.alpha.nonzeros = b.alpha.nonzeros[:0]
	b.discarded = aligned(b.discarded, len(b.crossRow))
	if !b.rowwise.valid {
		b.rowwise.build(&b.matrix)
		b.effort += copyEffort * float64(b.nonzeros())
	}
}

func (b *sparseBasis) factor(ctx context.Context) error {
	b.members = b.members[:0]
	for v := ^id(len(b.logicals) - 1); v < id(len(b.columns)); v++ {
		if b.variable(v).position == lp.Basic {
			b.members = append(b.members, v)
		}
	}
	chosen, err := b.factorColumns(ctx, b.members)
	if err != nil {
		return err
	}
	for _, v := range b.members {
		b.variable(v).rest(lp.AtLower)
	}
	b.basic = b.basic[:0]
	for _, k := range chosen {
		v := id(k) // The unit vector of a row has the id of its logical.
		if k >= 0 {
			v = b.members[k]
		}
		b.variable(v).position = lp.Basic
		b.basic = append(b.basic, v)
	}
	return nil
}

func (b *sparseBasis) factorColumns(ctx context.Context, variables []id) ([]int32, error) {
	b.candidates.Reset()
	for _, v := range variables {
		b.entries = b.appendEntries(b.entries[:0], b.variable(v))
		b.candidates.Append(b.entries)
	}
	before := b.factors.Steps
	chosen, err := b.factors.Factor(ctx, len(b.logicals), &b.candidates)
	b.factorSteps = b.factors.Steps - before
	b.freshNonzeros = b.factors.Nonzeros()
	b.countedSteps = b.factors.Steps
	b.wastedSteps = 0
	b.sound = true
	return chosen, err
}

// refresh factorises the basis again once the updates have cost the solves as much as that would.
func (b *sparseBasis) refresh(ctx context.Context) bool {
	if !b.sound || b.borrowed {
		return b.sound
	}
	if !b.sparsePays() {
		return false
	}
	shareOfUpdates := 1 - float64(b.freshNonzeros)/float64(b.factors.Nonzeros())
	b.wastedSteps += shareOfUpdates * float64(b.factors.Steps-b.countedSteps)
	b.countedSteps = b.factors.Steps
	if b.wastedSteps < float64(b.factorSteps) {
		return true
	}
	chosen, err := b.factorColumns(ctx, b.basic)
	return err == nil && slices.Min(chosen) >= 0
}

func (b *sparseBasis) border(rows []lp.Row) {
	if len(rows) == 0 {
		return
	}
	// The next solve lays out the slots again, so until then they can hold the rows of the basic variables.
	for i, v := range b.basic {
		b.variable(v).slot = int32(i)
	}
	for _, row := range rows {
		b.entries = b.entries[:0]
		for k, j := range row.Entries.Index {
			if v := &b.columns[j]; v.position == lp.Basic {
				b.entries = append(b.entries, lu.Entry{Index: v.slot, Value: row.Entries.At(k)})
			}
		}
		b.factors.Border(b.entries)
		b.basic = append(b.basic, ^id(len(b.basic)))
	}
}

func (b *sparseBasis) scaleRow(row int, factor float64) { b.factors.DivideColumn(row, factor) }

func (b *sparseBasis) solve(x, rhs []float64) {
	b.entries = gather(b.entries[:0], rhs)
	b.product = b.factors.Solve(b.product, b.entries)
	clear(x)
	scatter(x, b.product)
}

func (b *sparseBasis) solveTransposed(y, c []float64) {
	b.entries = gather(b.entries[:0], c)
	b.product = b.factors.SolveTransposed(b.product, b.entries)
	clear(y)
	for _, e := range b.product {
		if b.logicals[e.Index].position != lp.Basic {
			y[e.Index] = e.Value
		}
	}
}

func (b *sparseBasis) primalWeights(context.Context) error {
	clear(b.pairs) // cross needs zeros.
	for slot := range b.nonbasic {
		if b.reduced.Weight[slot] == 0 {
			b.reduced.Weight[slot] = guessedWeight
		}
	}
	b.reduced.touchAll()
	return nil
}

// dualWeights leaves the weights at 1, which is exact for a basis of logicals.
func (b *sparseBasis) dualWeights() {}

func (b *sparseBasis) transform(v *variable) {
	alpha := &b.alpha
	erase(alpha.values, alpha.nonzeros)
	b.entries = b.appendEntries(b.entries[:0], v)
	alpha.nonzeros = b.factors.SolveEntering(alpha.nonzeros, b.entries)
	scatter(alpha.values, alpha.nonzeros)
	alpha.full = fullShare*len(alpha.nonzeros) > len(alpha.values)
}

func (b *sparseBasis) primalPivot(row int) {
	b.rho = b.factors.SolveLeaving(b.rho, row)
	b.price()
	b.product = b.factors.SolveTransposed(b.product, b.alpha.nonzeros)
	b.cross()
	b.update(row)
}

func (b *sparseBasis) update(row int) {
	if !b.factors.Update(row, b.alpha.values[row]) {
		b.sound = false
	}
}

func (b *sparseBasis) invertRow(row int) float64 {
	b.rho = b.factors.SolveLeaving(b.rho, row)
	return squaredNorm(b.rho)
}

func (b *sparseBasis) combineRows(multiples []lu.Entry) {
	b.rho = b.factors.SolveTransposed(b.rho, multiples)
}

// price works by row, so it meets only the entries in the rows where rho has a nonzero.
func (b *sparseBasis) price() {
	row := &b.pivotRow
	if row.full { // Otherwise collect has left the values zero.
		clear(row.values)
	}
	met := b.rowwise.entriesMet(b.rho)
	b.rowwise.multiply(row.values, b.rho, len(b.columns))
	b.effort += rowEntryEffort * float64(met)
	row.full = fullShare*met > 2*len(row.values) // A column is often met more than once.
	if !row.full {
		row.nonzeros = b.rowwise.collect(row.nonzeros[:0], row.values, b.rho, len(b.columns))
		b.effort += rowEntryEffort * float64(met)
	}
}

// cross sets crossRow to product times the columns, at least where pivotRow has a nonzero. It works by row or by column, whichever costs less.
func (b *sparseBasis) cross() {
	row := &b.pivotRow
	byRow := rowEntryEffort*float64(b.rowwise.entriesMet(b.product)) + clearEffort*float64(len(b.crossRow))
	byColumn := b.pricingEffort()
	if !row.full {
		byColumn *= scatteredColumnEffort * float64(len(row.nonzeros)) / float64(len(row.values))
	}
	b.effort += min(byRow, byColumn)
	if byRow < byColumn {
		clear(b.crossRow)
		b.rowwise.multiply(b.crossRow, b.product, len(b.columns))
		return
	}
	for _, e := range b.product {
		b.pairs[offsetOf(int(e.Index))] = e.Value
	}
	if row.full {
		b.multiplyPairs(b.crossRow, b.discarded)
	} else {
		for _, e := range row.nonzeros {
			b.crossRow[e.Index] = b.dot(b.variable(b.nonbasic[e.Index]), b.pairs)
		}
	}
	for _, e := range b.product {
		b.pairs[offsetOf(int(e.Index))] = 0
	}
}

func (b *sparseBasis) dualPivot(row int) {
	b.product = b.factors.Solve(b.product, b.rho)
	erase(b.tau, b.alpha.nonzeros) // The other entries of tau are multiplied by 0.
	scatter(b.tau, b.product)
	b.update(row)
}

// borrow takes over the factors and the rows of another solver, for a probe. That is cheaper than to copy them.
func (b *sparseBasis) borrow(from *sparseBasis) {
	b.borrowed = true
	b.sound = true
	b.factors = from.factors
	b.rowwise = rowwise{}
	if from.rowwise.valid {
		b.rowwise = from.rowwise
	}
	b.factors.Steps = 0
	b.factors.Save(&b.checkpoint)
}

// giveBack undoes borrow.
func (b *sparseBasis) giveBack(to *sparseBasis) {
	if !b.borrowed {
		return
	}
	b.borrowed = false
	b.factors.Restore(&b.checkpoint)
	b.factors.Steps = to.factors.Steps
	to.factors = b.factors
	b.factors = lu.Factors{}
	b.rowwise = rowwise{}
}

func gather(nonzeros []lu.Entry, dense []float64) []lu.Entry {
	for i, value := range dense {
		if value != 0 {
			nonzeros = append(nonzeros, lu.Entry{Index: int32(i), Value: value})
		}
	}
	return nonzeros
}

func scatter(dense []float64, nonzeros []lu.Entry) {
	for _, e := range nonzeros {
		dense[e.Index] = e.Value
	}
}

func erase(dense []float64, nonzeros []lu.Entry) {
	for _, e := range nonzeros {
		dense[e.Index] = 0
	}
}
