package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/branchprice/bp/driver/pricing"
	"github.com/branchprice/bp/framework"
)

// Unwrap shows [framework.As] audited forms of what else the oracle can do, and never the oracle itself.
func (a *auditor[P, C]) Unwrap() any {
	var lists any
	if inner, ok := framework.As[framework.Enumerator[P, C]](a.inner); ok {
		lists = auditedEnumerator[P, C]{a, inner}
	}
	if inner, ok := framework.As[framework.Fixer[P]](a.inner); ok {
		return auditedFixer[P, C]{a, inner, lists}
	}
	return lists
}

type auditedFixer[P, C any] struct {
	auditor *auditor[P, C]
	inner   framework.Fixer[P]
	next    any
}

func (f auditedFixer[P, C]) Unwrap() any { return f.next }

// Fix keeps the claims that no column is found against.
func (f auditedFixer[P, C]) Fix(ctx context.Context, p *P) (framework.Fixing, error) {
	fixing, err := f.inner.Fix(ctx, p)
	if err != nil || !fixing.NoColumn && len(fixing.Zero) == 0 {
		return fixing, err
	}
	c := f.auditor.Cases.Of(p)
	if fixing.NoColumn {
		holds, err := f.confirm(ctx, c, "")
		return framework.Fixing{NoColumn: holds, Work: fixing.Work}, err
	}
	trusted, err := f.trustedFixing(ctx, p)
	if err != nil || trusted.NoColumn {
		return fixing, err
	}
	kept := framework.Fixing{Work: fixing.Work}
	for _, variable := range fixing.Zero {
		holds := slices.Contains(trusted.Zero, variable)
		if !holds {
			holds, err = f.confirm(ctx, c.WithVariable(variable), fmt.Sprintf(" with %s %d", f.auditor.Words.Variable, variable))
		}
		if err != nil {
			return framework.Fixing{}, err
		}
		if holds {
			kept.Zero = append(kept.Zero, variable)
		}
	}
	return kept, nil
}

// trustedFixing returns the reference's own fixing, which spares a search for each variable. It may be empty.
func (f auditedFixer[P, C]) trustedFixing(ctx context.Context, p *P) (framework.Fixing, error) {
	reference, ok := framework.As[framework.Fixer[P]](f.auditor.rivals[0])
	if !ok || !f.auditor.hasReference() {
		return framework.Fixing{}, nil
	}
	return reference.Fix(ctx, p)
}

// confirm reports whether no column of a case exceeds its cutoff.
func (f auditedFixer[P, C]) confirm(ctx context.Context, c pricing.Case[P, C], columns string) (bool, error) {
	if c == nil {
		return true, nil
	}
	best, err := f.auditor.challenge(ctx, claim[P, C]{Case: c, bound: c.Cutoff(), oracle: f.auditor.stage, kind: fixClaim, columns: columns})
	return best == nil && err == nil, err
}

type auditedEnumerator[P, C any] struct {
	auditor *auditor[P, C]
	inner   framework.Enumerator[P, C]
}

// Enumerate gives the reference's list, if there is a reference. A list that the reference cannot match is not used.
func (e auditedEnumerator[P, C]) Enumerate(ctx context.Context, p *P, limit int) (framework.Answer[C], bool, error) {
	a := e.auditor
	given, complete, err := e.inner.Enumerate(ctx, p, limit)
	if err != nil || !complete {
		return given, false, err
	}
	c := a.Cases.Of(p)
	if !a.hasReference() {
		others := claim[P, C]{Case: c, bound: c.Cutoff()}.suspects(a.seen.columnsOf(c.Block())...)
		return given, true, e.checkList(ctx, c, given.Columns, others)
	}
	reference, ok := framework.As[framework.Enumerator[P, C]](a.rivals[0])
	if !ok {
		return given, false, nil
	}
	wanted, complete, err := reference.Enumerate(ctx, p, limit)
	wanted.Work = given.Work
	if err != nil || !complete {
		return wanted, false, err
	}
	return wanted, true, e.checkList(ctx, c, given.Columns, wanted.Columns)
}

// checkList requires that a list holds each of the other columns that exceeds the cutoff.
func (e auditedEnumerator[P, C]) checkList(ctx context.Context, c pricing.Case[P, C], list, others []C) error {
	listed := map[string]bool{}
	for _, column := range list {
		listed[c.Show(column)] = true
	}
	missing := slices.DeleteFunc(slices.Clone(others), func(column C) bool { return listed[c.Show(column)] })
	made := claim[P, C]{Case: c, bound: c.Cutoff(), oracle: e.auditor.stage, kind: enumerateClaim}
	if best := made.bestOf(missing); made.refutedBy(best) {
		return e.auditor.disagree(ctx, made, best.column)
	}
	return nil
}
