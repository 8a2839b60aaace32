// Package audit checks every claim of an oracle, before a search can build on it.
//
// With a trusted oracle as the reference, a claim that is false by no more than the tolerance is put right, so an audited
// bound rests on the reference alone. Without one, a claim is only tested against the columns that can be found.
package audit

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// Tolerance is the share of a problem's magnitude by which a claim may be off. It allows for a MIP solver.
const Tolerance = 1e-6

// Settings says what the oracles are checked against.
type Settings[P, C any] struct {
	Cases pricing.Cases[P, C]
	// Reference is the trusted oracle. Its Build is nil if there is none.
	Reference framework.Component[framework.Oracle[P, C]]
	Words     report.Words
}

// Wrap returns stages whose claims are checked.
func Wrap[P, C any](stages []framework.Component[framework.Oracle[P, C]], settings Settings[P, C]) []framework.Component[framework.Oracle[P, C]] {
	wrapped := slices.Clone(stages)
	seen := newMemory[P, C]()
	for i, stage := range stages {
		if stage.Name == settings.Reference.Name {
			continue
		}
		wrapped[i].Build = func(parameters []framework.Parameter) (framework.Oracle[P, C], error) {
			inner, err := stage.Build(parameters)
			if err != nil {
				return nil, err
			}
			a := &auditor[P, C]{Settings: settings, stage: stage, inner: inner, seen: seen, random: rand.New(rand.NewPCG(1, 2))}
			if err := a.buildRivals(stages); err != nil {
				return nil, errors.Join(err, a.Close())
			}
			switch inner := inner.(type) {
			case framework.Sweeper[P, C]:
				return auditedSweeper[P, C]{a, inner}, nil
			case framework.BatchOracle[P, C]:
				return auditedBatcher[P, C]{a, inner}, nil
			}
			return a, nil
		}
	}
	return wrapped
}

// auditor is an oracle with the checks of its claims.
type auditor[P, C any] struct {
	Settings[P, C]
	stage framework.Component[framework.Oracle[P, C]]
	inner framework.Oracle[P, C]
	// rivals look for the columns that refute a claim: the reference alone, or else another instance of every stage.
	rivals []framework.Oracle[P, C]
	seen   *memory[P, C]
	random *rand.Rand
}

func (a *auditor[P, C]) hasReference() bool { return a.Reference.Build != nil }

func (a *auditor[P, C]) buildRivals(stages []framework.Component[framework.Oracle[P, C]]) error {
	if a.hasReference() {
		stages = []framework.Component[framework.Oracle[P, C]]{a.Reference}
	}
	for _, stage := range stages {
		rival, err := stage.New()
		if err != nil {
			return err
		}
		a.rivals = append(a.rivals, rival)
	}
	return nil
}

func (a *auditor[P, C]) Price(ctx context.Context, p *P) (framework.Answer[C], error) {
	answer, err := a.inner.Price(ctx, p)
	if err == nil {
		err = a.checkAnswer(ctx, a.Cases.Of(p), &answer)
	}
	return answer, err
}

func (a *auditor[P, C]) Supports(requirement string) bool {
	return !slices.ContainsFunc(a.oracles(), func(oracle framework.Oracle[P, C]) bool {
		capable, ok := framework.As[framework.Capable](oracle)
		return !ok || !capable.Supports(requirement)
	})
}

// Counters passes on those of the audited oracle.
func (a *auditor[P, C]) Counters() map[string]float64 {
	if counter, ok := framework.As[framework.Counter](a.inner); ok {
		return counter.Counters()
	}
	return nil
}

func (a *auditor[P, C]) Close() (err error) {
	for _, oracle := range a.oracles() {
		err = errors.Join(err, closeOracle(oracle))
	}
	return err
}

func (a *auditor[P, C]) oracles() []framework.Oracle[P, C] {
	return append(slices.Clip(a.rivals), a.inner)
}

func closeOracle(oracle any) error {
	if closer, ok := oracle.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}

// checkAnswer tests the answer's proof. Where the reference exceeds it within the tolerance, the answer becomes the reference's.
func (a *auditor[P, C]) checkAnswer(ctx context.Context, c pricing.Case[P, C], answer *framework.Answer[C]) error {
	if err := a.remember(ctx, c, answer.Columns); err != nil {
		return err
	}
	bound, proved := answer.Proof.Bound()
	if !proved || !(bound < math.Inf(1)) { // The framework reports NaN.
		return nil
	}
	made := claim[P, C]{Case: c, bound: bound, oracle: a.stage, kind: priceClaim}
	best, err := a.challenge(ctx, made)
	if err != nil || best == nil || !a.hasReference() {
		return err
	}
	answer.Proof = framework.ProfitAtMost(best.bound)
	if best.profit > c.Cutoff() {
		answer.Columns = append(slices.Clip(answer.Columns), best.column)
	}
	return nil
}

// checkSweep keeps each problem with the cutoff that the oracle was free to use, as a fault may depend on it.
func (a *auditor[P, C]) checkSweep(ctx context.Context, sweep *framework.Sweep[P], answers []framework.Answer[C]) error {
	if len(answers) != len(sweep.Problems) {
		return nil // The framework reports this.
	}
	return sweep.Each(func(k int, floor float64) (float64, error) {
		c, profit := a.Cases.Of(sweep.Problems[k]), math.Inf(-1)
		if len(answers[k].Columns) > 0 {
			if value, invalid := c.Profit(answers[k].Columns[0]); invalid == nil {
				profit = value
			}
		}
		if floor > c.Cutoff() {
			c = c.WithCutoff(floor)
		}
		return profit, a.checkAnswer(ctx, c, &answers[k])
	})
}

type auditedSweeper[P, C any] struct {
	*auditor[P, C]
	sweeper framework.Sweeper[P, C]
}

func (a auditedSweeper[P, C]) PriceSweep(ctx context.Context, sweep *framework.Sweep[P]) ([]framework.Answer[C], error) {
	answers, err := a.sweeper.PriceSweep(ctx, sweep)
	if err == nil {
		err = a.checkSweep(ctx, sweep, answers)
	}
	return answers, err
}

type auditedBatcher[P, C any] struct {
	*auditor[P, C]
	batcher framework.BatchOracle[P, C]
}

func (a auditedBatcher[P, C]) PriceBatch(ctx context.Context, problems []*P) ([]framework.Answer[C], error) {
	answers, err := a.batcher.PriceBatch(ctx, problems)
	if err == nil {
		err = a.checkSweep(ctx, &framework.Sweep[P]{Problems: problems}, answers)
	}
	return answers, err
}
