// Package audit has a trusted oracle check every claim of another, before a search can build on it.
//
// A claim that is false by no more than the tolerance is put right, so an audited bound rests on the trusted oracle alone.
package audit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/magnitude"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
)

// tolerance is the share of a problem's magnitude by which a claim may be off. It is that of a replay.
const tolerance = 1e-6

// Reference names the trusted oracle.
func Reference() string { return oracles.Auto().Name }

// DisagreementError is a false claim.
type DisagreementError struct {
	Oracle  string
	Problem *sector.Problem
	// OfPrice says that the claim was a bound, which a replay asks for too.
	OfPrice bool
	text    string
}

func (d *DisagreementError) Error() string { return "the audit refutes it: " + d.text }

// Wrap returns stages whose claims are checked.
func Wrap(stages []framework.Component[sector.Oracle]) []framework.Component[sector.Oracle] {
	wrapped := slices.Clone(stages)
	for i, stage := range stages {
		if stage.Name == Reference() {
			continue
		}
		wrapped[i].Build = func(parameters []framework.Parameter) (sector.Oracle, error) {
			reference, err := oracles.Auto().New()
			if err != nil {
				return nil, err
			}
			inner, err := stage.Build(parameters)
			if err != nil {
				return nil, err
			}
			a := &auditor{name: stage.Name, inner: inner, reference: reference}
			switch inner := inner.(type) {
			case sweeper:
				return auditedSweeper{a, inner}, nil
			case batcher:
				return auditedBatcher{a, inner}, nil
			}
			return a, nil
		}
	}
	return wrapped
}

type (
	sweep   = framework.Sweep[sector.Problem]
	sweeper = framework.Sweeper[sector.Problem, sector.Sector]
	batcher = framework.BatchOracle[sector.Problem, sector.Sector]
)

type auditor struct {
	name             string
	inner, reference sector.Oracle
}

func (a *auditor) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	answer, err := a.inner.Price(ctx, p)
	if err == nil {
		err = a.checkProof(ctx, *p, &answer)
	}
	return answer, err
}

func (a *auditor) Supports(requirement string) bool {
	supports := func(oracle sector.Oracle) bool {
		capable, ok := framework.As[framework.Capable](oracle)
		return ok && capable.Supports(requirement)
	}
	return supports(a.inner) && supports(a.reference)
}

func (a *auditor) Close() (err error) {
	for _, oracle := range []sector.Oracle{a.inner, a.reference} {
		if closer, ok := oracle.(io.Closer); ok {
			err = errors.Join(err, closer.Close())
		}
	}
	return err
}

func (a *auditor) checkProof(ctx context.Context, p sector.Problem, answer *sector.Answer) error {
	bound, proved := answer.Proof.Bound()
	if !proved || !(bound < math.Inf(1)) { // the framework reports NaN
		return nil
	}
	best, err := a.bestAbove(ctx, p, bound)
	switch {
	case err != nil || !best.found():
		return err
	case best.refutes(&p, bound):
		d := a.disagree(p, fmt.Sprintf("it claims that no sector of centre %d has a profit above %g", p.Tree.Center(), bound), best)
		d.OfPrice = true
		return d
	}
	if answer.Proof = framework.ProfitAtMost(best.profit); best.profit > p.Cutoff {
		answer.Columns = append(slices.Clip(answer.Columns), best.Sector)
	}
	return nil
}

// witness is a sector that the reference found, or none.
type witness struct {
	sector.Sector
	profit float64
}

func (w witness) found() bool { return w.Vertices != nil }

func (w witness) refutes(p *sector.Problem, bound float64) bool {
	return w.profit > bound+tolerance*magnitude.Of(p)
}

func (a *auditor) bestAbove(ctx context.Context, p sector.Problem, bound float64) (witness, error) {
	p.Cutoff, p.Hasty = bound, false
	answer, err := a.reference.Price(ctx, &p)
	if err != nil || len(answer.Columns) == 0 {
		return witness{}, err
	}
	profit, _ := answer.Proof.Bound()
	return witness{answer.Columns[0], profit}, nil
}

func (a *auditor) disagree(p sector.Problem, claim string, w witness) *DisagreementError {
	// The search will write over the problem's memory.
	p.Profit, p.Penalty, p.Triples = slices.Clone(p.Profit), slices.Clone(p.Penalty), slices.Clone(p.Triples)
	p.Forced, p.Forbidden = slices.Clone(p.Forced), slices.Clone(p.Forbidden)
	return &DisagreementError{Oracle: a.name, Problem: &p, text: fmt.Sprintf("%s, but the sector %v has a profit of %g", claim, w.Vertices, w.profit)}
}

// checkSweep keeps each problem with the cutoff that the oracle was free to use, as a fault may depend on it.
func (a *auditor) checkSweep(ctx context.Context, s *sweep, answers []sector.Answer) error {
	if len(answers) != len(s.Problems) {
		return nil // for the framework to report
	}
	return s.Each(func(k int, floor float64) (float64, error) {
		p, profit := *s.Problems[k], math.Inf(-1)
		if len(answers[k].Columns) > 0 {
			if value, invalid := p.Value(answers[k].Columns[0]); invalid == nil {
				profit = value
			}
		}
		p.Cutoff = max(p.Cutoff, floor)
		return profit, a.checkProof(ctx, p, &answers[k])
	})
}

type auditedSweeper struct {
	*auditor
	sweeper sweeper
}

func (a auditedSweeper) PriceSweep(ctx context.Context, s *sweep) ([]sector.Answer, error) {
	answers, err := a.sweeper.PriceSweep(ctx, s)
	if err == nil {
		err = a.checkSweep(ctx, s, answers)
	}
	return answers, err
}

type auditedBatcher struct {
	*auditor
	batcher batcher
}

func (a auditedBatcher) PriceBatch(ctx context.Context, problems []*sector.Problem) ([]sector.Answer, error) {
	answers, err := a.batcher.PriceBatch(ctx, problems)
	if err == nil {
		err = a.checkSweep(ctx, &sweep{Problems: problems}, answers)
	}
	return answers, err
}
