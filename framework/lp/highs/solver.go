package highs

import (
	"errors"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/internal/lpcheck"
)

// tolerance is the primal and dual infeasibility that an optimal LP solution may have.
const tolerance = 1e-9

var errClosed = errors.New("highs: the solver is closed")

// solver is the LP engine.
//
// It calls HiGHS from whichever thread its goroutine is on. HiGHS keeps a
// scheduler for each OS thread, but one without workers holds nothing between
// runs, and a hand-over to a thread of its own would slow every solve.
type solver struct {
	in      *instance
	edits   lpcheck.Edits
	pending pending
	basis   basis

	method      method // the one that HiGHS is set to
	primalReady bool   // no edit since the last optimum can have made it infeasible
	done        <-chan struct{}
	optimum     lp.Solution
}

// New returns an LP engine with an empty program, which runs HiGHS's simplex
// methods on one thread. The caller must close it. If HiGHS is missing, the
// error says how to get it.
func New() (lp.Solver, error) {
	in, err := newInstance()
	if err != nil {
		return nil, err
	}
	s := &solver{in: in}
	in.set("solver", "simplex")
	in.set("presolve", "off")
	in.set("primal_feasibility_tolerance", tolerance)
	in.set("dual_feasibility_tolerance", tolerance)
	in.listen(s.cancelled, onSimplexIteration)
	if in.err != nil {
		in.destroy()
		return nil, in.err
	}
	return s, nil
}

func (s *solver) AddRows(rows []lp.Row) {
	if !s.edits.AddRows(rows) || len(rows) == 0 {
		return
	}
	s.pending.columns.sendAsColumns(s.in)
	for _, row := range rows {
		s.pending.rows.add(0, row.Lower, row.Upper, row.Entries)
		s.basis.rows = append(s.basis.rows, basisBasic)
	}
	s.primalReady = false
}

func (s *solver) AddColumns(columns []lp.Column) {
	if !s.edits.AddColumns(columns) {
		return
	}
	s.pending.rows.sendAsRows(s.in)
	for _, column := range columns {
		s.pending.columns.add(column.Cost, column.Lower, column.Upper, column.Entries)
		s.basis.columns = append(s.basis.columns, basisLower)
	}
}

func (s *solver) DeleteRows(indices []int) {
	if !s.edits.DeleteRows(indices) || len(indices) == 0 {
		return
	}
	s.pending.send(s.in)
	s.in.check("delete rows", s.in.c.deleteRows(s.in.h, int32(len(indices)), toInt32(indices)))
	s.basis.deleteRows(indices)
}

func (s *solver) DeleteColumns(indices []int) {
	if !s.edits.DeleteColumns(indices) || len(indices) == 0 {
		return
	}
	s.pending.send(s.in)
	s.in.check("delete columns", s.in.c.deleteColumns(s.in.h, int32(len(indices)), toInt32(indices)))
	s.basis.deleteColumns(indices)
}

func (s *solver) SetRowBounds(row int, lower, upper float64) {
	if s.edits.SetRowBounds(row, lower, upper) {
		s.pending.rowBounds.put(row, lower, upper)
		s.primalReady = false
	}
}

func (s *solver) SetColumnBounds(column int, lower, upper float64) {
	if s.edits.SetColumnBounds(column, lower, upper) {
		s.pending.columnBounds.put(column, lower, upper)
		s.primalReady = false
	}
}

func (s *solver) SetCost(column int, cost float64) {
	if s.edits.SetCost(column, cost) {
		s.pending.costs.put(column, cost, 0)
	}
}

func (s *solver) SetBasis(basis lp.Basis) {
	if s.edits.SetBasis(basis) {
		s.basis.set(basis)
	}
}

func (s *solver) Clear() {
	if s.in.h == 0 {
		return
	}
	s.edits.Clear()
	s.pending = pending{}
	s.basis = basis{}
	s.primalReady = false
	s.in.err = nil
	s.in.check("clear the program", s.in.c.clearModel(s.in.h))
}

func (s *solver) Close() error {
	if s.in.h != 0 {
		s.in.destroy()
		s.edits.Err = errClosed // keeps every later call away from the freed object
	}
	return nil
}

func toInt32(indices []int) []int32 {
	converted := make([]int32, len(indices))
	for k, i := range indices {
		converted[k] = int32(i)
	}
	return converted
}
