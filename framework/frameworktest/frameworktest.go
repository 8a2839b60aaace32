// Package frameworktest tests stabilizers, branching rules and heuristics, by
// solving small seeded models with them and comparing with brute force.
//
// One call is a whole test:
//
//	if err := frameworktest.CheckStabilizer(MyStabilizer()); err != nil {
//		t.Fatal(err)
//	}
//
// [CheckOracle] tests the oracle of a model of your own against a slow reference.
// The models, their oracle and the judge of results are exported for tests of your own.
package frameworktest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/branchprice/bp/framework"
)

// Option changes what a check does.
type Option func(*checker)

// Trials sets the number of random models, or of the requests of [CheckOracle]; the default is 300.
func Trials(n int) Option { return func(c *checker) { c.trials = n } }

// Seed sets the seed of the first trial. The seeds of the other trials count up from it.
func Seed(seed uint64) Option { return func(c *checker) { c.seed = seed } }

// Models sets where the models come from; the default is [Generate].
func Models(generate func(seed uint64) *Model) Option {
	return func(c *checker) { c.generate = generate }
}

// Accelerated solves each model with a random choice of the techniques of [Accelerate]. The checks of one component always use this option.
func Accelerated() Option { return func(c *checker) { c.accelerated = true } }

// Patience sets how long the search of one tiny model may take, and how long a failure may be simplified for; the default is 30 s.
func Patience(d time.Duration) Option { return func(c *checker) { c.patience = d } }

type checker struct {
	settings Settings
	trials   int
	seed     uint64
	generate func(uint64) *Model
	patience time.Duration

	accelerated, heuristic bool
}

func newChecker(options []Option) (*checker, error) {
	c := &checker{trials: 300, generate: Generate, patience: 30 * time.Second}
	for _, option := range options {
		option(c)
	}
	if c.trials < 1 || c.patience <= 0 || c.generate == nil {
		return nil, errors.New("frameworktest: a check needs positive Trials and Patience, and a source of Models")
	}
	return c, nil
}

// CheckStabilizer is [Check] for one stabilizer.
func CheckStabilizer(stabilizer framework.Component[framework.Stabilizer], options ...Option) error {
	return checkComponent("stabilizer", stabilizer, Settings{Stabilizers: []framework.Component[framework.Stabilizer]{stabilizer}}, options)
}

// CheckBranchingRule is [Check] for one branching rule.
func CheckBranchingRule(rule framework.Component[framework.BranchingRule], options ...Option) error {
	return checkComponent("branching rule", rule, Settings{Branching: rule}, options)
}

// CheckHeuristic is [Check] for one heuristic that suits any model.
func CheckHeuristic(heuristic framework.Component[framework.Heuristic[Problem, int]], options ...Option) error {
	return checkComponent("heuristic", heuristic, Settings{Heuristics: []framework.Component[framework.Heuristic[Problem, int]]{heuristic}}, options)
}

func checkComponent[T any](kind string, component framework.Component[T], settings Settings, options []Option) error {
	if component.Build == nil {
		return fmt.Errorf("%s %q has no Build function", kind, component.Name)
	}
	if err := Check(settings, append([]Option{Accelerated()}, options...)...); err != nil {
		return fmt.Errorf("%s %s: %w", kind, component.Name, err)
	}
	return nil
}

// Check solves random models with the settings, after it has passed them through [Complete]. The settings must set no limit or cutoff.
// Each search must prove the optimum that brute force finds, and its root bound must be that of the full linear program. On one
// thread, a second search must repeat the first exactly. A third search is cancelled half way, and must end without an error
// or a false claim. Stabilizers must not change the duals and rows that they are given.
//
// The error describes the first fault, with the smallest model found that shows it, as Go source.
func Check(settings Settings, options ...Option) error {
	c, err := newChecker(options)
	if err != nil {
		return err
	}
	c.settings = Complete(settings)
	c.settings.Stabilizers = guard(c.settings.Stabilizers)
	plain := c.settings
	for trial := range c.trials {
		seed := c.seed + uint64(trial)
		m := c.generate(seed)
		place := fmt.Sprintf("seed %d", seed)
		if c.accelerated {
			choice := newRandom(seed + techniqueSeedOffset).Uint64N(techniqueChoices)
			c.settings = Accelerate(plain, choice)
			place = fmt.Sprintf("%s, with Accelerate(settings, %d)", place, choice)
		}
		err := c.try(m)
		if errors.Is(err, errStart) {
			return err
		}
		if err != nil {
			m, err = c.shrink(m, err)
			return fmt.Errorf("%s: %w\n%#v", place, err, m)
		}
	}
	return nil
}

const (
	// techniqueChoices is the number of ways to choose among the four techniques of Accelerate.
	techniqueChoices = 1 << 4
	// techniqueSeedOffset keeps that choice independent of the model with the same seed.
	techniqueSeedOffset = 1 << 32
)

var (
	errStart = errors.New("the search did not start")
	errHang  = errors.New("the search did not end")
)

func (c *checker) try(m *Model) error {
	result, err := c.solve(m, math.MaxInt)
	if err != nil {
		return err
	}
	if err := m.Judge(result); err != nil {
		return err
	}
	if result.Status != framework.Optimal && result.Status != framework.Infeasible {
		return fmt.Errorf("the search ended without a proof (%s), with the value %g and the bound %g", result.Stop, result.Value, result.Bound)
	}
	again, err := c.solve(m, math.MaxInt)
	if err != nil {
		return fmt.Errorf("in a second search: %w", err)
	}
	if a, b := course(result), course(again); a != b && c.settings.Threads <= 1 {
		return fmt.Errorf("two searches with one seed differ: %s, then %s", a, b)
	}
	stopped, err := c.solve(m, result.Stats.Iterations/2)
	if err == nil {
		err = m.Judge(stopped)
	}
	if err != nil {
		return fmt.Errorf("cancelled after %d rounds: %w", result.Stats.Iterations/2, err)
	}
	return nil
}

// course summarises a search, closely enough to tell two different searches apart.
func course(r *Result) string {
	return fmt.Sprintf("%v after %d nodes, %d rounds and %d pivots", r.Solution, r.Stats.Nodes, r.Stats.Iterations, r.Stats.Pivots)
}

// solve cancels the search after the given number of rounds, and abandons a search that hangs.
func (c *checker) solve(m *Model, rounds int) (*Result, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	settings := c.settings
	settings.Observers = append([]framework.Observer{{AfterRound: func(_ framework.RoundReport, p framework.Progress) {
		if p.Stats.Iterations >= rounds {
			cancel()
		}
	}}}, settings.Observers...)
	var (
		result *Result
		err    error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = framework.Solve(ctx, m, settings)
	}()
	select {
	case <-done:
	case <-time.After(c.patience):
		return nil, fmt.Errorf("%w within %v", errHang, c.patience)
	}
	if result == nil {
		return nil, fmt.Errorf("%w: %w", errStart, err)
	}
	return result, err
}
