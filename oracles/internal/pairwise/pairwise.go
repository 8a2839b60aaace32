// Package pairwise prices the terms of a problem that depend on two nodes at once: its Span and its Pairs.
//
// It is a branch-and-bound over the problems of another oracle. Once one of two nodes is forced or forbidden, their term depends on
// the other alone, and so becomes a profit or a penalty. Until then the term is left out, and the search branches where that misleads it most.
package pairwise

import (
	"context"
	"math"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/sector"
)

// Inner is an exact oracle that supports trees that change from one problem to the next.
type Inner interface {
	sector.Oracle
	framework.Capable
	framework.Fixer[sector.Problem]
	framework.Enumerator[sector.Problem, sector.Sector]
}

// Oracle is exact, unless a problem is Hasty. It passes a problem without Span and Pairs on as it is.
type Oracle struct {
	inner Inner
	relaxation
	// budget is the number of further problems after which a walk branches no more.
	budget int
	work   int64
}

// New returns an oracle.
func New(inner Inner) *Oracle { return &Oracle{inner: inner} }

// Supports implements [framework.Capable].
func (o *Oracle) Supports(requirement string) bool {
	return requirement == sector.SpanRequirement || requirement == sector.PairRequirement || o.inner.Supports(requirement)
}

func isPlain(p *sector.Problem) bool { return p.Span == nil && len(p.Pairs) == 0 }

// These are the budgets of a rough problem, a hasty one, one that is fixed and one that is enumerated.
const roughBudget, hastyBudget, fixingBudget, listingBudget = 6, 200, 8, 400

// unlimited is a budget that may still be raised.
const unlimited = math.MaxInt / 2

// begin prepares a walk.
func (o *Oracle) begin(p *sector.Problem, budget int) {
	o.start(p)
	o.budget, o.work = budget, 0
}

// visitor is called with the answer to each relaxation that a walk solves.
type visitor func(answer sector.Answer, isLeaf bool) error

// walk splits the problem at hand until each part's relaxation has no sector above the cutoff, or rates its best one rightly.
// The leaves together hold every sector of the problem.
func (o *Oracle) walk(ctx context.Context, visit visitor) error {
	if !o.relax() {
		return nil
	}
	answer, err := o.inner.Price(ctx, &o.relaxed)
	if err != nil {
		return err
	}
	o.budget--
	o.work += answer.Work + int64(o.whole.Tree.Len())
	node := -1
	if len(answer.Columns) > 0 && o.budget > 0 {
		node = o.mostMisleading(answer.Columns[0])
	}
	if err := visit(answer, node < 0); err != nil || node < 0 {
		return err
	}
	for _, decisions := range []*[]int{&o.forced, &o.forbidden} {
		*decisions = append(*decisions, node)
		if err := o.walk(ctx, visit); err != nil {
			return err
		}
		*decisions = (*decisions)[:len(*decisions)-1]
	}
	return nil
}

// Price solves a problem.
func (o *Oracle) Price(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	if isPlain(p) {
		return o.inner.Price(ctx, p)
	}
	switch {
	case p.Rough && !triesEnds(p):
		o.begin(p, roughBudget)
	case p.Hasty || p.Rough:
		o.begin(p, hastyBudget)
	default:
		o.begin(p, unlimited)
	}
	var best []sector.Sector
	bound := math.Inf(-1)
	err := o.search(ctx, func(answer sector.Answer, isLeaf bool) error {
		for _, s := range answer.Columns {
			if profit, invalid := p.Value(s); invalid == nil && profit > o.relaxed.Cutoff {
				best, o.relaxed.Cutoff = []sector.Sector{s}, profit
			}
		}
		if isLeaf {
			leafBound, _ := answer.Proof.Bound()
			bound = max(bound, leafBound)
		}
		return nil
	})
	if err != nil {
		return sector.Answer{}, err
	}
	return sector.Answer{Columns: best, Proof: framework.ProfitAtMost(max(bound, o.relaxed.Cutoff)), Work: o.work}, nil
}

// eachOpenLeaf calls a function whenever o.relaxed is a leaf that may hold a sector above the cutoff. The walk must have begun.
func (o *Oracle) eachOpenLeaf(ctx context.Context, walk func(context.Context, visitor) error, call func() error) error {
	const doubt = 1e-11 // The inner oracle's tolerance must not hide a sector.
	p := o.whole
	o.relaxed.Cutoff -= doubt * magnitude.Of(p)
	o.relaxed.Hasty, o.relaxed.Rough = true, false
	return walk(ctx, func(answer sector.Answer, isLeaf bool) error {
		if bound, _ := answer.Proof.Bound(); !isLeaf || bound <= p.Cutoff && len(answer.Columns) == 0 {
			return nil
		}
		return call()
	})
}
