package oracletest

import (
	"context"
	"fmt"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/magnitude"
	"github.com/branchprice/bp/sector"
)

type (
	fixer      = framework.Fixer[sector.Problem]
	enumerator = framework.Enumerator[sector.Problem, sector.Sector]
)

// parts says which optional parts of a problem an oracle supports.
type parts struct{ triples, minimum, pairs, spans bool }

func (c *checker) supportedParts() (supported parts, err error) {
	err = c.withOracle(func(oracle sector.Oracle) error {
		if capable, ok := framework.As[framework.Capable](oracle); ok {
			supported = parts{
				triples: capable.Supports(sector.TripleRequirement), minimum: capable.Supports(sector.MinimumRequirement),
				pairs: capable.Supports(sector.PairRequirement), spans: capable.Supports(sector.SpanRequirement),
			}
		}
		return nil
	})
	return supported, err
}

// checkExtras has an oracle fix and list the given problems, if it can, and judges that by their untouched originals.
func (c *checker) checkExtras(oracle sector.Oracle, given, originals []*sector.Problem) error {
	_, fixes := framework.As[fixer](oracle)
	_, lists := framework.As[enumerator](oracle)
	if !fixes && !lists {
		return nil
	}
	for j, p := range originals {
		wanted := sectorsAboveCutoff(p)
		fixing, err := c.fix(context.Background(), oracle, given[j])
		if err == nil {
			err = judgeFixing(fixing, wanted)
		}
		if err != nil {
			return fmt.Errorf("problem %d, Fix: %w", j+1, err)
		}
		const longest = 200
		for _, limit := range []int{min(len(wanted)/2, longest), longest} {
			list, err := c.enumerate(context.Background(), oracle, given[j], limit)
			if err == nil && list.complete {
				err = c.judgeList(p, list.columns, wanted, limit)
			}
			if err != nil {
				return fmt.Errorf("problem %d, Enumerate up to %d: %w", j+1, limit, err)
			}
		}
	}
	return nil
}

// fix fixes nothing for an oracle that cannot.
func (c *checker) fix(ctx context.Context, oracle sector.Oracle, p *sector.Problem) (framework.Fixing, error) {
	f, ok := framework.As[fixer](oracle)
	if !ok {
		return framework.Fixing{}, nil
	}
	return guarded(ctx, c.patience, func(ctx context.Context) (framework.Fixing, error) { return f.Fix(ctx, p) })
}

type listing struct {
	columns  []sector.Sector
	complete bool
}

// enumerate gives an incomplete list for an oracle that cannot.
func (c *checker) enumerate(ctx context.Context, oracle sector.Oracle, p *sector.Problem, limit int) (listing, error) {
	e, ok := framework.As[enumerator](oracle)
	if !ok {
		return listing{}, nil
	}
	return guarded(ctx, c.patience, func(ctx context.Context) (listing, error) {
		answer, complete, err := e.Enumerate(ctx, p, limit)
		return listing{answer.Columns, complete}, err
	})
}

// sectorsAboveCutoff leaves out those whose lead is within rounding.
func sectorsAboveCutoff(p *sector.Problem) (sectors []sector.Sector) {
	least := p.Cutoff + rounding*magnitude.Of(p)
	eachSector(context.Background(), p, func(nodes []int, profit float64) {
		if profit > least {
			sectors = append(sectors, p.Tree.Sector(nodes))
		}
	})
	return sectors
}

func judgeFixing(fixing framework.Fixing, wanted []sector.Sector) error {
	if slices.ContainsFunc(fixing.Zero, func(v int) bool { return v < 0 }) || fixing.Work < 0 {
		return fmt.Errorf("one of its vertices %v, or its work %d, is negative", fixing.Zero, fixing.Work)
	}
	for _, s := range wanted {
		if fixing.NoColumn {
			return fmt.Errorf("false proof: it denies that any sector is above the cutoff, but %v is", s.Vertices)
		}
		for _, v := range fixing.Zero {
			if slices.Contains(s.Vertices, v) {
				return fmt.Errorf("false proof: it rules out vertex %d, but the sector %v is above the cutoff", v, s.Vertices)
			}
		}
	}
	return nil
}

// judgeList checks a list that is said to be complete. To be safe, it may hold sectors within the tolerance of the cutoff.
func (c *checker) judgeList(p *sector.Problem, listed, wanted []sector.Sector, limit int) error {
	if len(listed) > limit {
		return fmt.Errorf("it lists %d sectors", len(listed))
	}
	byVertices := func(a, b sector.Sector) int { return slices.Compare(a.Vertices, b.Vertices) }
	listed = slices.SortedFunc(slices.Values(listed), byVertices)
	for i, s := range listed {
		switch profit, err := p.Value(s); {
		case err != nil:
			return fmt.Errorf("column %v is not valid: %w", s.Vertices, err)
		case profit < p.Cutoff-max(c.tolerance, rounding)*magnitude.Of(p):
			return fmt.Errorf("column %v has profit %v, which is not above the cutoff", s.Vertices, profit)
		case i > 0 && byVertices(listed[i-1], s) == 0:
			return fmt.Errorf("it lists %v twice", s.Vertices)
		}
	}
	for _, s := range wanted {
		if _, found := slices.BinarySearchFunc(listed, s, byVertices); !found {
			return fmt.Errorf("false proof: its complete list lacks %v, which is above the cutoff", s.Vertices)
		}
	}
	return nil
}
