package simplex

import (
	"context"
	"slices"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/simplex/internal/lu"
)

// sparseBasis keeps an LU factorisation of the basis. A pivot costs time in proportion to the nonzeros that it meets.
// Exact steepest-edge weights would take a solve each, and their update would double the cost of a pivot. So the weights
// start from a low guess and mostly follow Devex (Harris, 1973), and the passes correct those that they choose.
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
	// lender, unless it is nil, owns the factors, and wants them back as they are in checkpoint. Until then, own holds this basis's memory.
	lender     *sparseBasis
	checkpoint lu.Checkpoint
	own        lu.Factors

	// rho is a row of the inverse, and product is the result of any other solve.
	rho, product []lu.Entry

	// Scratch.
	candidates lu.Lists
	members    []id
	entries    []lu.Entry
}

const (
	// A vector is faster to handle as a full one once it has one nonzero in fullShare.
	fullShare = 8
	// guessedWeight is the weight of a new column.
	guessedWeight = 10
	// Devex only raises weights, so each primal pass multiplies them by weightDecay.
	weightDecay = 0.5
	// The updates may waste maxWaste times the cost of a factorisation. It is below 1 because fresh factors also have less noise.
	maxWaste = 0.5
)

func (b *sparseBasis) reserve() {
	b.alpha.nonzeros = b.alpha.nonzeros[:0]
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
	b.giveBack()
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

// refresh factorises the basis again once the updates have slowed the solves enough.
func (b *sparseBasis) refresh(ctx context.Context) bool {
	if !b.sound || !b.sparsePays() {
		return false
	}
	shareOfUpdates := 1 - float64(b.freshNonzeros)/float64(b.factors.Nonzeros())
	b.wastedSteps += shareOfUpdates * float64(b.factors.Steps-b.countedSteps)
	b.countedSteps = b.factors.Steps
	if b.wastedSteps < maxWaste*float64(b.factorSteps) {
		return true
	}
	return b.refactor(ctx)
}

// refactor factorises the basis with its variables in the same rows. It reports false if that fails.
func (b *sparseBasis) refactor(ctx context.Context) bool {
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
	for slot, weight := range b.reduced.Weight[:len(b.nonbasic)] {
		if weight == 0 {
			weight = guessedWeight
		}
		b.reduced.Weight[slot] = max(1, weightDecay*weight)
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

func (b *sparseBasis) primalPivot(row int, cost, weight float64) {
	pivot := b.alpha.values[row]
	b.rho = b.factors.SolveLeaving(b.rho, row)
	b.price()
	b.reduced.devexStep(&b.pivotRow, -cost/pivot, weight/(pivot*pivot))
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

// dualPivot updates the weights exactly if alpha is full. The solve for tau then costs no more than that for alpha, and Devex would drift fast.
func (b *sparseBasis) dualPivot(row int, excess, weight float64) {
	pivot := b.alpha.values[row]
	if b.alpha.full {
		b.product = b.factors.Solve(b.product, b.rho)
		clear(b.tau)
		scatter(b.tau, b.product)
		b.values.step(b.alpha.values, b.tau, -excess/pivot, -2/pivot, weight/(pivot*pivot), minDualWeight)
	} else {
		b.values.devexStep(&b.alpha, -excess/pivot, weight/(pivot*pivot))
	}
	b.update(row)
}

// borrow takes over the factors of another solver, for a probe. That is cheaper than to copy them.
func (b *sparseBasis) borrow(from *sparseBasis) {
	b.lender = from
	b.own = b.factors
	b.factors = from.factors
	b.factors.Steps = b.own.Steps
	b.factors.Save(&b.checkpoint)
	b.sound = true
	b.factorSteps = from.factorSteps
	b.freshNonzeros = from.freshNonzeros
	b.countedSteps = b.factors.Steps
	b.wastedSteps = 0
}

// giveBack undoes borrow, if the factors are borrowed.
func (b *sparseBasis) giveBack() {
	if b.lender == nil {
		return
	}
	b.factors.Restore(&b.checkpoint)
	b.own.Steps = b.factors.Steps
	b.factors.Steps = b.lender.factors.Steps
	b.lender.factors = b.factors
	b.factors = b.own
	b.lender = nil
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
