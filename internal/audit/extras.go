package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

type (
	fixer      = framework.Fixer[sector.Problem]
	enumerator = framework.Enumerator[sector.Problem, sector.Sector]
)

// Unwrap shows [framework.As] audited forms of what else the oracle can do, and never the oracle itself.
func (a *auditor) Unwrap() any {
	var lists any
	if inner, ok := framework.As[enumerator](a.inner); ok {
		lists = auditedEnumerator{a, inner}
	}
	if inner, ok := framework.As[fixer](a.inner); ok {
		return auditedFixer{a, inner, lists}
	}
	return lists
}

type auditedFixer struct {
	auditor *auditor
	inner   fixer
	next    any
}

func (f auditedFixer) Unwrap() any { return f.next }

// Fix keeps the claims that the reference confirms.
func (f auditedFixer) Fix(ctx context.Context, p *sector.Problem) (framework.Fixing, error) {
	fixing, err := f.inner.Fix(ctx, p)
	if err != nil || !fixing.NoColumn && len(fixing.Zero) == 0 {
		return fixing, err
	}
	if fixing.NoColumn {
		holds, err := f.confirm(ctx, p, p.Forced, "")
		return framework.Fixing{NoColumn: holds, Work: fixing.Work}, err
	}
	reference, _ := framework.As[fixer](f.auditor.reference)
	known, err := reference.Fix(ctx, p)
	if err != nil || known.NoColumn {
		return fixing, err
	}
	kept := framework.Fixing{Work: fixing.Work}
	for _, v := range fixing.Zero {
		k := slices.IndexFunc(p.Tree.Vertex, func(vertex int32) bool { return int(vertex) == v })
		holds := k < 0 || slices.Contains(known.Zero, v)
		if !holds {
			if holds, err = f.confirm(ctx, p, append(slices.Clip(p.Forced), k), fmt.Sprintf(" with vertex %d", v)); err != nil {
				return framework.Fixing{}, err
			}
		}
		if holds {
			kept.Zero = append(kept.Zero, v)
		}
	}
	return kept, nil
}

// confirm reports whether no sector with the forced nodes exceeds the cutoff.
func (f auditedFixer) confirm(ctx context.Context, p *sector.Problem, forced []int, which string) (bool, error) {
	narrowed := *p
	narrowed.Forced = forced
	best, err := f.auditor.bestAbove(ctx, narrowed, p.Cutoff)
	if best.found() && best.refutes(p, p.Cutoff) {
		err = f.auditor.disagree(*p, fmt.Sprintf("its Fix claims that no sector of centre %d%s has a profit above %g", p.Tree.Center(), which, p.Cutoff), best)
	}
	return !best.found() && err == nil, err
}

type auditedEnumerator struct {
	auditor *auditor
	inner   enumerator
}

// Enumerate gives the reference's list. A list that the reference cannot match is not used.
func (e auditedEnumerator) Enumerate(ctx context.Context, p *sector.Problem, limit int) (sector.Answer, bool, error) {
	given, complete, err := e.inner.Enumerate(ctx, p, limit)
	if err != nil || !complete {
		return given, false, err
	}
	reference, _ := framework.As[enumerator](e.auditor.reference)
	wanted, complete, err := reference.Enumerate(ctx, p, limit)
	if wanted.Work = given.Work; err != nil || !complete {
		return wanted, false, err
	}
	byVertices := func(a, b sector.Sector) int { return slices.Compare(a.Vertices, b.Vertices) }
	listed := slices.SortedFunc(slices.Values(given.Columns), byVertices)
	for _, s := range wanted.Columns {
		if _, found := slices.BinarySearchFunc(listed, s, byVertices); found {
			continue
		}
		if profit, _ := p.Value(s); (witness{s, profit}).refutes(p, p.Cutoff) {
			claim := fmt.Sprintf("its Enumerate claims that no further sector of centre %d has a profit above %g", p.Tree.Center(), p.Cutoff)
			return sector.Answer{}, false, e.auditor.disagree(*p, claim, witness{s, profit})
		}
	}
	return wanted, true, nil
}
