// Package oracletest tests pricing oracles against brute force.
//
// One call is a whole test:
//
//	if err := oracletest.Check(MyOracle()); err != nil {
//		t.Fatal(err)
//	}
package oracletest

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// Option changes what [Check] does.
type Option func(*checker)

// Heuristic lets the oracle miss columns and give no proof. The columns and proofs that it gives must still be valid.
func Heuristic() Option { return func(c *checker) { c.heuristic = true } }

// Trials sets the number of random instances; the default is 1000. Each gets a new oracle and about ten problems.
func Trials(n int) Option { return func(c *checker) { c.trials = n } }

// Seed chooses other random instances.
func Seed(seed uint64) Option { return func(c *checker) { c.seed = seed } }

// Tolerance sets how far a column may fall short of the optimum, and a proof exceed it, as a share
// of the problem's absolute profits and penalty; the default is 1e-9. It never excuses a proof that is too low.
func Tolerance(share float64) Option { return func(c *checker) { c.tolerance = share } }

// Patience sets how long a call may take on a tiny problem, or after its context has ended,
// and how long a failure may be simplified for; the default is 10 s.
func Patience(d time.Duration) Option { return func(c *checker) { c.patience = d } }

// FaultError is a fault, with the smallest problems found that show it. Its Error gives them as Go source.
type FaultError struct {
	Cause error
	// Problems are to be given, in order, to a new oracle.
	Problems []*sector.Problem
	place    string
	script   script
}

func (f *FaultError) Error() string { return fmt.Sprintf("%s: %v\n%s", f.place, f.Cause, f.script) }

// Unwrap returns the Cause.
func (f *FaultError) Unwrap() error { return f.Cause }

type checker struct {
	component framework.Component[sector.Oracle]
	heuristic bool
	trials    int
	seed      uint64
	tolerance float64
	patience  time.Duration
}

// Check runs an oracle on the problems of [Generate], and compares its answers with [BruteForce].
// It also checks batches if the oracle is a [framework.BatchOracle], that the oracle leaves problems
// and earlier answers as they are, and that it stops when cancelled. It closes an oracle that is an [io.Closer].
//
// Some problems are Hasty, and need only a valid answer. An oracle that supports [sector.TripleRequirement] gets
// Triples, and likewise for Minimum, Pairs and Span.
// What a [framework.Fixer] or a [framework.Enumerator] claims is compared with a list of every sector.
//
// The error describes the first fault. If some problems show it, it is a [*FaultError].
func Check(component framework.Component[sector.Oracle], options ...Option) error {
	c := &checker{component: component, trials: 1000, tolerance: 1e-9, patience: 10 * time.Second}
	for _, option := range options {
		option(c)
	}
	if component.Build == nil || c.trials < 1 || c.patience <= 0 || !(c.tolerance >= 0) {
		return errors.New("oracletest: Check needs a component with a Build function, positive Trials and Patience, and a Tolerance of 0 or more")
	}
	supported, err := c.supportedParts()
	if err != nil {
		return err
	}
	for trial := range c.trials {
		s := newScript(c.seed, trial, supported)
		err := c.play(s)
		if errors.Is(err, errBuild) {
			return err
		}
		if err != nil {
			s, err = c.shrink(s, err)
			return &FaultError{Cause: err, Problems: slices.Concat(s...), place: fmt.Sprintf("oracle %s, seed %d, trial %d", component.Name, c.seed, trial), script: s}
		}
	}
	if err := c.checkCancellation(); err != nil {
		return fmt.Errorf("oracle %s: %w", component.Name, err)
	}
	return nil
}
