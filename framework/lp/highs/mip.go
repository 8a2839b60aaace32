package highs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/lpcheck"
)

// MIP is a mixed-integer program. Its matrix is given either in the entries of
// Rows or in the entries of Columns.
type MIP struct {
	Rows    []lp.Row
	Columns []lp.Column
	// Integer marks the integer columns. It may be nil if no column is integer.
	Integer []bool
	// Offset is a constant term of the objective.
	Offset   float64
	Maximize bool
}

// AddColumn appends a column, and returns its index.
func (m *MIP) AddColumn(column lp.Column, integer bool) int {
	m.Integer = append(m.Integer, make([]bool, max(0, len(m.Columns)-len(m.Integer)))...)
	m.Columns = append(m.Columns, column)
	m.Integer = append(m.Integer, integer)
	return len(m.Columns) - 1
}

// MIPOptions steer [SolveMIP]. The zero value asks for a proven optimum, on one thread.
type MIPOptions struct {
	// RelativeGap and AbsoluteGap end the search when the bound is within either gap of the best solution.
	RelativeGap, AbsoluteGap float64
	// Cutoff, unless nil, is an objective that a solution must beat to be of interest.
	Cutoff *float64
	// NodeLimit, unless 0, limits the nodes of the search tree.
	NodeLimit int
	Seed      int
	Threads   int
	// Tuning sets further options of HiGHS, by their names in its manual.
	Tuning map[string]any
	// OptionalTuning is Tuning that only affects speed. An option that this version of HiGHS refuses is left out.
	OptionalTuning map[string]any
	// Watch, unless it is nil, is told of each better solution, and of changes to the bound and the node
	// count. Its argument has the status MIPStopped, and has Values only when the solution is new.
	// Watch runs on the caller's goroutine, and never after SolveMIP has returned.
	Watch func(MIPResult)
}

// MIPStatus says why a search ended.
type MIPStatus int

// These are the reasons for which a search ends.
const (
	// MIPOptimal means that the best solution is within the gap of the bound.
	MIPOptimal MIPStatus = iota + 1
	// MIPInfeasible means that there is no solution. With a cutoff, MIPCutOff is reported instead.
	MIPInfeasible
	// MIPUnbounded means that there are solutions, but no best solution.
	MIPUnbounded
	// MIPCutOff means that no solution beats the cutoff by more than the gap.
	MIPCutOff
	// MIPNodeLimit means that the node limit was reached.
	MIPNodeLimit
	// MIPStopped means that the context ended.
	MIPStopped
)

// String returns the status in lower case.
func (s MIPStatus) String() string {
	if s < MIPOptimal || s > MIPStopped {
		return "unsolved"
	}
	return [...]string{"optimal", "infeasible", "unbounded", "cut off", "node limit", "stopped"}[s-MIPOptimal]
}

// MIPResult is what a search found and proved, up to HiGHS's tolerance of 1e-6
// on rows, integrality and the objective.
type MIPResult struct {
	Status MIPStatus
	// Values is the best solution by column, or nil if none was found that beats the cutoff.
	Values []float64
	// Objective is the objective of Values. Without Values it is +Inf, or -Inf when maximising.
	Objective float64
	// Bound is an objective that no solution beats. It may be infinite.
	Bound float64
	Nodes int
}

// grace is how long SolveMIP waits for HiGHS to stop before it answers without HiGHS.
const grace = 100 * time.Millisecond

// SolveMIP solves a mixed-integer program. Calls may run concurrently.
//
// When ctx ends, SolveMIP returns within about a tenth of a second, with the best solution and bound so far,
// the status [MIPStopped] and no error. In presolve or in a large LP, HiGHS may not check for an interruption
// for much longer. HiGHS then runs on in the background until its next check, and is freed afterwards.
func SolveMIP(ctx context.Context, mip MIP, options MIPOptions) (MIPResult, error) {
	if err := cmp.Or(mip.validate(), options.validate()); err != nil {
		return MIPResult{}, err
	}
	if _, err := sharedLibrary(); err != nil {
		return MIPResult{}, err
	}
	s := newSearch(mip, options)
	if !s.copyProgram(ctx, mip) {
		return s.result(), nil
	}
	finished := make(chan error, 1)
	go func() { finished <- s.run(ctx) }()
	defer close(s.abandoned)

	done := ctx.Done()
	var overdue <-chan time.Time
	for {
		select {
		case news := <-s.news:
			options.Watch(news)
		case <-done:
			done, overdue = nil, time.After(grace)
		case <-overdue:
			return s.result(), nil
		case err := <-finished:
			if err != nil {
				return MIPResult{}, err
			}
			result := s.result()
			if _, timed := ctx.Deadline(); timed && result.Status == MIPStopped {
				<-ctx.Done() // HiGHS's clock may be a moment ahead of the context's clock.
			}
			return result, nil
		}
	}
}

func (m *MIP) byRows() bool {
	return slices.ContainsFunc(m.Rows, func(row lp.Row) bool { return len(row.Entries.Index) > 0 })
}

func (m *MIP) validate() error {
	switch {
	case m.Integer != nil && len(m.Integer) != len(m.Columns):
		return fmt.Errorf("highs: the MIP has %d columns, but %d entries in Integer", len(m.Columns), len(m.Integer))
	case math.IsNaN(m.Offset) || math.IsInf(m.Offset, 0):
		return fmt.Errorf("highs: the MIP has the offset %v", m.Offset)
	}
	var edits lpcheck.Edits
	switch {
	case !m.byRows():
		edits.AddRows(m.Rows)
		edits.AddColumns(m.Columns)
	case slices.ContainsFunc(m.Columns, func(column lp.Column) bool { return len(column.Entries.Index) > 0 }):
		return errors.New("highs: the MIP has entries in both its rows and its columns")
	default:
		edits.AddColumns(m.Columns)
		edits.AddRows(m.Rows)
	}
	return edits.Err
}

func (o *MIPOptions) validate() error {
	switch {
	case !(o.RelativeGap >= 0 && o.AbsoluteGap >= 0):
		return fmt.Errorf("highs: the gaps are %v and %v, but must be at least 0", o.RelativeGap, o.AbsoluteGap)
	case o.Cutoff != nil && math.IsNaN(*o.Cutoff):
		return errors.New("highs: the cutoff is NaN")
	case o.NodeLimit < 0 || o.Threads < 0:
		return fmt.Errorf("highs: the node limit is %d and the threads are %d, but both must be at least 0", o.NodeLimit, o.Threads)
	}
	return nil
}
