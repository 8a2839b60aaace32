package frameworktest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime/debug"
	"time"

	"github.com/branchprice/bp/framework"
)

// Heuristic tells [CheckOracle] that the oracle need not be exact. Its columns and any proof that it gives are still checked.
func Heuristic() Option { return func(c *checker) { c.heuristic = true } }

// OracleError is a request on which [CheckOracle] found a fault.
type OracleError[C any] struct {
	// Request is the simplest request found that shows the fault. Model.Problem turns it into the oracle's problem.
	Request *framework.Request
	// Witness holds the column that refutes the oracle's answer, if there is one.
	Witness []C
	// Err describes the fault.
	Err error
}

// Error describes the fault and the request.
func (e *OracleError[C]) Error() string {
	if e.Request == nil {
		return e.Err.Error()
	}
	return fmt.Sprintf("%v\nrequest: %s", e.Err, formatRequest(e.Request))
}

// Unwrap returns Err.
func (e *OracleError[C]) Unwrap() error { return e.Err }

// CheckOracle compares an oracle with a reference, which must be exact but may be slow, on pricing problems of a model.
//
// The problems come from a short search with the reference, and from seeded random requests. Those have duals of the right signs,
// a CostWeight that is sometimes 0, cutoffs around the optimum, and the limits, pairs and quantities that the model can be given.
// [Trials] is the number of random requests, and the greatest number taken from the search. [Patience] limits the search,
// each call of an oracle, and the simplification of a failure.
//
// Every column must be valid, respect the request and exceed the cutoff, and no column may refute a proof. Unless the
// request is hasty or [Heuristic] is given, the oracle must also find a best column and prove it. What a [framework.Fixer]
// rules out and what a [framework.Enumerator] lists are checked too.
//
// The error is an [*OracleError]. Its Request is nil if the check could not begin.
func CheckOracle[P, C any](model framework.Model[P, C], oracle, reference framework.Component[framework.Oracle[P, C]], options ...Option) error {
	settings, err := newChecker(options)
	if err != nil {
		return &OracleError[C]{Err: err}
	}
	c := &oracleChecker[P, C]{checker: settings, model: model, component: oracle, master: model.Master()}
	c.known = make([][]knownColumn[C], len(c.master.Blocks))
	if fault := c.run(reference); fault != nil {
		fault.Err = fmt.Errorf("oracle %s: %w", oracle.Name, fault.Err)
		return fault
	}
	return nil
}

// oracleChecker is one call of CheckOracle.
type oracleChecker[P, C any] struct {
	*checker
	model     framework.Model[P, C]
	master    framework.Master
	component framework.Component[framework.Oracle[P, C]]
	reference framework.Oracle[P, C]
	// known holds, for each block, some valid columns that the reference has found.
	known [][]knownColumn[C]
	// largestCost and largestEntry are the greatest magnitudes in any valid column so far.
	largestCost, largestEntry float64
	// lastFixing is the oracle's latest answer as a Fixer.
	lastFixing framework.Fixing
	// hung says that some call has not returned, so that its oracle cannot be closed.
	hung bool
}

// errReference marks the faults of the reference, which say nothing of the oracle.
var errReference = errors.New("the reference is at fault")

func (c *oracleChecker[P, C]) run(reference framework.Component[framework.Oracle[P, C]]) *OracleError[C] {
	searched, err := c.searchRequests(reference)
	if err != nil {
		return &OracleError[C]{Err: fmt.Errorf("the search with the reference %s failed: %w", reference.Name, err)}
	}
	c.reference, err = reference.New()
	if err != nil {
		return &OracleError[C]{Err: fmt.Errorf("%w: %w", errReference, err)}
	}
	defer c.close(c.reference)
	// One instance answers all requests, as in a search, so that a fault in what it remembers shows too.
	oracle, err := c.component.New()
	if err != nil {
		return &OracleError[C]{Err: err}
	}
	defer c.close(oracle)

	for _, request := range searched {
		if fault := c.checkAndShrink(oracle, request); fault != nil {
			return fault
		}
	}
	for trial := 0; trial < c.trials && len(c.master.Blocks) > 0; trial++ {
		request, fault := c.randomRequest(newRandom(c.seed+uint64(trial)), searched)
		if fault == nil {
			fault = c.checkAndShrink(oracle, request)
		}
		// A search excludes only the variables that a Fixer has ruled out, so a model may ignore all others.
		if fault == nil && len(c.lastFixing.Zero) > 0 {
			request.Excluded = request.Excluded.With(c.lastFixing.Zero...)
			request.Cutoff = c.lowCutoff(request)
			fault = c.checkAndShrink(oracle, request)
		}
		if fault != nil {
			return fault
		}
	}
	return nil
}

func (c *oracleChecker[P, C]) checkAndShrink(oracle framework.Oracle[P, C], request *framework.Request) *OracleError[C] {
	fault := c.check(oracle, request)
	if fault == nil || c.hung || errors.Is(fault, errReference) {
		return fault
	}
	if c.checkAfresh(request) == nil {
		fault.Err = fmt.Errorf("after earlier requests, but not as a new instance: %w", fault.Err)
		return fault
	}
	return c.shrinkRequest(fault)
}

// checkAfresh returns the fault that a new instance of the oracle shows on a request, or nil.
func (c *oracleChecker[P, C]) checkAfresh(request *framework.Request) *OracleError[C] {
	oracle, err := c.component.New()
	if err != nil {
		return nil // Without an instance, the request shows no fault.
	}
	defer c.close(oracle)
	if fault := c.check(oracle, request); fault != nil && !errors.Is(fault, errReference) {
		return fault
	}
	return nil
}

func (c *oracleChecker[P, C]) close(oracle framework.Oracle[P, C]) {
	if closer, ok := oracle.(io.Closer); ok && !c.hung {
		_ = closer.Close() // The check is about answers alone.
	}
}

// ask gives the problem of a request to a method of an oracle. A panic, a call that
// outlasts the patience and a change to the problem are errors.
func ask[P, C, T any](c *oracleChecker[P, C], request *framework.Request, method func(context.Context, *P) (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	done := make(chan outcome, 1)
	go func() {
		var out outcome
		defer func() {
			if cause := recover(); cause != nil {
				out.err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			done <- out
		}()
		var problem, twin P
		c.model.Problem(request.Clone(), &problem)
		c.model.Problem(request.Clone(), &twin)
		wereEqual := reflect.DeepEqual(&problem, &twin) // Problems that hold a function or a NaN never are.
		out.value, out.err = method(ctx, &problem)
		if out.err == nil && wereEqual && !reflect.DeepEqual(&problem, &twin) {
			out.err = errors.New("it changed the problem")
		}
	}()
	select {
	case out := <-done:
		return out.value, out.err
	case <-time.After(c.patience):
		c.hung = true
		var none T
		return none, fmt.Errorf("it did not answer within %v", c.patience)
	}
}
