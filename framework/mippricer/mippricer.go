// Package mippricer makes an oracle of a MIP, so that a new problem can start
// without a pricing algorithm of its own.
//
// A [Model] states each pricing problem as a MIP and reads a column from its
// solution. HiGHS solves the MIP to optimality. That is slow beside a tailored algorithm,
// but exact, so this oracle is also a reference to test a tailored algorithm against.
//
// The oracle's proof allows for HiGHS's tolerances on the objective: the proof lies above the
// optimum by at most 4e-10 of the largest profit of a variable. The model itself must keep its
// rows safe from HiGHS's tolerances. Whole coefficients below a million are safe.
package mippricer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
)

// Model translates between pricing problems of type P, with columns of type C, and MIPs.
type Model[P, C any] struct {
	// State returns the MIP of a problem, and the profit that a column must
	// exceed to be of use, which may be −Inf. The MIP's objective is the profit,
	// so the MIP must set Maximize. The oracle does not change the MIP's slices.
	State func(problem *P) (mip highs.MIP, cutoff float64)
	// Read returns the column of a solution. The values of integer variables are whole.
	Read func(problem *P, values []float64) C
	// Cut, unless it is nil, checks a solution exactly. A solution may be no valid column, for instance if it fits only
	// within HiGHS's tolerance. Cut then returns rows that the solution breaks and that every valid column respects,
	// and the MIP is solved again. To use Cut, State must give the MIP's matrix in its rows.
	Cut func(problem *P, values []float64) []lp.Row
}

// ErrClosed is the error of an [Oracle] that has been closed.
var ErrClosed = errors.New("mippricer: the oracle is closed")

// Oracle is a [framework.Oracle] and an [io.Closer]. The Work of its answers counts the nodes of HiGHS's search.
type Oracle[P, C any] struct {
	model Model[P, C]
	// open ends when the oracle is closed.
	open  context.Context
	close context.CancelFunc
}

// New returns the oracle of a model. If HiGHS is missing, the error says how to get it.
func New[P, C any](model Model[P, C]) (*Oracle[P, C], error) {
	if model.State == nil || model.Read == nil {
		return nil, errors.New("mippricer: the model needs both State and Read")
	}
	if _, err := highs.Version(); err != nil {
		return nil, err
	}
	o := &Oracle[P, C]{model: model}
	o.open, o.close = context.WithCancel(context.Background())
	return o, nil
}

// Price returns the best column, if that column exceeds the cutoff, and a proof.
func (o *Oracle[P, C]) Price(ctx context.Context, problem *P) (framework.Answer[C], error) {
	if o.open.Err() != nil {
		return framework.Answer[C]{}, ErrClosed
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(o.open, cancel)()
	answer, err := o.model.price(ctx, problem)
	if o.open.Err() != nil {
		return framework.Answer[C]{}, ErrClosed
	}
	return answer, err
}

// Close makes a call of Price in progress, and every later one, return [ErrClosed].
// It does not wait for HiGHS, which is freed as soon as it stops.
func (o *Oracle[P, C]) Close() error {
	o.close()
	return nil
}

const (
	// minRescale is the least gain in scale, and so in the precision of the proof, that is worth another solve.
	minRescale = 16
	// clearViolation is a violation of a row that HiGHS cannot overlook.
	clearViolation = 100 * tolerance
	// sumRounding is the relative error that another order of summing could put into a profit.
	sumRounding = 1e-14
)

func (m Model[P, C]) price(ctx context.Context, problem *P) (framework.Answer[C], error) {
	var answer framework.Answer[C]
	mip, cutoff := m.State(problem)
	switch {
	case !mip.Maximize:
		return answer, errors.New("mippricer: the MIP's objective is a profit, so it must set Maximize")
	case math.IsNaN(cutoff):
		return answer, errors.New("mippricer: the cutoff is NaN")
	}
	// Only the profits above floor matter. The floor is the cutoff at first, and then the profit of the best column.
	floor := cutoff
	for {
		scaled := scaleAbove(mip, floor)
		found, err := scaled.solve(ctx)
		if err != nil {
			return framework.Answer[C]{}, err
		}
		answer.Work += int64(found.nodes)
		if found.values != nil && m.Cut != nil {
			if cuts := m.Cut(problem, found.values); len(cuts) > 0 {
				if !slices.ContainsFunc(cuts, func(cut lp.Row) bool { return breaks(found.values, cut) }) {
					return framework.Answer[C]{}, fmt.Errorf("mippricer: Cut refused a solution, but none of its %d rows cuts it off", len(cuts))
				}
				mip.Rows = slices.Concat(mip.Rows, cuts)
				continue
			}
		}
		answer.Proof = framework.ProfitAtMost(max(found.bound, floor))
		if found.values == nil {
			return answer, nil
		}
		profit, rounding := evaluate(mip, found.values)
		if profit-rounding <= floor {
			return answer, nil
		}
		answer.Columns = []C{m.Read(problem, found.values)}
		floor = profit
		// The column may rule out the huge losses that made the margin wide.
		if scaleAbove(mip, floor).factor < minRescale*scaled.factor {
			return answer, nil
		}
	}
}

// breaks reports whether a solution breaks a row by more than HiGHS could overlook.
func breaks(values []float64, row lp.Row) bool {
	if slices.ContainsFunc(row.Entries.Index, func(j int) bool { return j < 0 || j >= len(values) }) ||
		row.Entries.Value != nil && len(row.Entries.Value) != len(row.Entries.Index) {
		return false
	}
	activity := row.Entries.Dot(values)
	return activity < row.Lower-clearViolation || activity > row.Upper+clearViolation
}

// evaluate returns the profit of a solution, and by how much another order of summing could change it.
func evaluate(mip highs.MIP, values []float64) (profit, rounding float64) {
	profit = mip.Offset
	size := math.Abs(mip.Offset)
	for j, column := range mip.Columns {
		profit += column.Cost * values[j]
		size += math.Abs(column.Cost * values[j])
	}
	return profit, sumRounding * size
}
