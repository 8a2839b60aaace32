package pairwise

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// Fix implements [framework.Fixer]. A vertex is kept if the inner oracle keeps it in some leaf of a short walk.
func (o *Oracle) Fix(ctx context.Context, p *sector.Problem) (framework.Fixing, error) {
	if isPlain(p) {
		return o.inner.Fix(ctx, p)
	}
	t := p.Tree
	kept := make([]bool, t.Len())
	o.begin(p, fixingBudget)
	err := o.eachOpenLeaf(ctx, o.walk, func() error {
		fixing, err := o.inner.Fix(ctx, &o.relaxed)
		o.work += fixing.Work
		slices.Sort(fixing.Zero)
		for k := int32(0); !fixing.NoColumn && int(k) < t.Len(); {
			if _, zero := slices.BinarySearch(fixing.Zero, int(t.Vertex[k])); zero || o.state[k] == excluded {
				k = t.End[k]
				continue
			}
			kept[k] = true
			k++
		}
		return err
	})
	if err != nil {
		return framework.Fixing{}, err
	}
	fixing := framework.Fixing{NoColumn: !kept[0], Work: o.work}
	for k := 1; k < t.Len(); k++ {
		if !kept[k] && kept[t.Parent[k]] {
			fixing.Zero = append(fixing.Zero, int(t.Vertex[k]))
		}
	}
	return fixing, nil
}

// overlisting is how many sectors a leaf's relaxation may list, for each that is wanted.
const overlisting = 4

var errTooMany = errors.New("too many sectors")

// Enumerate implements [framework.Enumerator]. It lists the sectors of each leaf's relaxation, and keeps those that truly exceed the cutoff.
func (o *Oracle) Enumerate(ctx context.Context, p *sector.Problem, limit int) (sector.Answer, bool, error) {
	if isPlain(p) {
		return o.inner.Enumerate(ctx, p, limit)
	}
	var columns []sector.Sector
	byVertices := func(a, b sector.Sector) int { return slices.Compare(a.Vertices, b.Vertices) }
	allowed := overlisting*min(limit, math.MaxInt32) + p.Tree.Len()
	o.begin(p, listingBudget)
	err := o.eachOpenLeaf(ctx, o.search, func() error {
		answer, complete, err := o.inner.Enumerate(ctx, &o.relaxed, allowed)
		if err != nil {
			return err
		}
		o.work += answer.Work + int64(len(answer.Columns)*p.Tree.Len())
		allowed -= len(answer.Columns)
		for _, s := range answer.Columns {
			at, known := slices.BinarySearchFunc(columns, s, byVertices)
			if profit, invalid := p.Value(s); !known && invalid == nil && profit >= o.relaxed.Cutoff {
				columns = slices.Insert(columns, at, s)
			}
		}
		if !complete || len(columns) > limit {
			return errTooMany
		}
		return nil
	})
	switch {
	case errors.Is(err, errTooMany):
		return sector.Answer{Work: o.work}, false, nil
	case err != nil:
		return sector.Answer{}, false, err
	}
	return sector.Answer{Columns: columns, Work: o.work}, true, nil
}
