package framework

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework/lp"
)

// engine is the LP engine of a master. It attributes the errors and the panics of its solver to the right component.
type engine struct {
	identity
	// solver is the instance of the component, wrapped by every MasterReducer.
	solver lp.Solver
	// base is the instance itself.
	base lp.Solver
	// takenEffort is the part of the solver's effort that takeEffort has returned.
	takenEffort float64
}

// newEngine builds the LP engine, and lets the stabilizers wrap it. The first stabilizer ends up outermost.
func newEngine(component Component[lp.Solver], stabilizers []named[Stabilizer], owned *instances) (*engine, error) {
	built, err := instantiate(engineKind, component)
	if err != nil {
		return nil, err
	}
	e := &engine{identity: built.identity, solver: built.instance, base: built.instance}
	*owned = append(*owned, named[any]{e.identity, e})
	for k := len(stabilizers) - 1; k >= 0; k-- {
		reducer, ok := stabilizers[k].instance.(MasterReducer)
		if !ok {
			continue
		}
		err := stabilizers[k].call(func() error {
			e.solver = reducer.Reduce(e.solver)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return e, nil
}

// Close closes the outermost solver, which owns the solvers that it wraps.
func (e *engine) Close() error { return e.solver.Close() }

// Unwrap lets As find the counters of the instance.
func (e *engine) Unwrap() any { return e.base }

// failure blames the engine for an error of a master solve.
func (e *engine) failure(err error) error {
	return e.blameAs(fmt.Sprintf("%s: %v", engineKind, err), err)
}

// probeFailure blames the engine for an error of a probe, unless the error is nil.
func (e *engine) probeFailure(err error) error {
	if err == nil {
		return nil
	}
	return e.blameAs(err.Error(), err)
}

func (e *engine) Solve(ctx context.Context) (*lp.Solution, error) {
	defer e.blamePanic()
	return e.solver.Solve(ctx)
}

// takeEffort returns the solver's effort since the last call, if the solver counts it.
func (e *engine) takeEffort() (effort float64, counted bool) {
	meter, ok := e.solver.(lp.Meter)
	if !ok {
		return 0, false
	}
	defer e.blamePanic()
	total := meter.Effort()
	effort = total - e.takenEffort
	e.takenEffort = total
	return effort, true
}

func (e *engine) canProbe() bool {
	_, ok := e.solver.(lp.Prober)
	return ok
}

// Probe may be called only if canProbe is true.
func (e *engine) Probe(ctx context.Context, row lp.Row, limit float64, maxPivots int) (gain float64, pivots int, err error) {
	defer e.blamePanic()
	return e.solver.(lp.Prober).Probe(ctx, row, limit, maxPivots)
}

func (e *engine) Clear() {
	defer e.blamePanic()
	e.solver.Clear()
}

func (e *engine) AddRows(rows []lp.Row) {
	defer e.blamePanic()
	e.solver.AddRows(rows)
}

func (e *engine) AddColumns(columns []lp.Column) {
	defer e.blamePanic()
	e.solver.AddColumns(columns)
}

func (e *engine) DeleteRows(rows []int) {
	defer e.blamePanic()
	e.solver.DeleteRows(rows)
}

func (e *engine) DeleteColumns(columns []int) {
	defer e.blamePanic()
	e.solver.DeleteColumns(columns)
}

func (e *engine) SetCost(column int, cost float64) {
	defer e.blamePanic()
	e.solver.SetCost(column, cost)
}

func (e *engine) SetBasis(basis lp.Basis) {
	defer e.blamePanic()
	e.solver.SetBasis(basis)
}

func (e *engine) SetColumnBounds(column int, lower, upper float64) {
	defer e.blamePanic()
	e.solver.SetColumnBounds(column, lower, upper)
}
