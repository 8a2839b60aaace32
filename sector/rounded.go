package sector

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// withExactLoads adapts oracles to a Rounded network, whose problems admit sectors that just fail to fit.
func withExactLoads(m *Model, oracles []framework.Component[Oracle]) []framework.Component[Oracle] {
	if len(m.net.rounded) == 0 {
		return oracles
	}
	return wrapOracles(oracles, func(oracle Oracle) (Oracle, error) { return exactLoads{m, oracle}, nil })
}

type exactLoads struct {
	model  *Model
	oracle Oracle
}

// overloads reports whether a sector solves a problem, but does not truly fit. Other faults are for the framework to report.
func (e exactLoads) overloads(p *Problem, s Sector) bool {
	if slices.ContainsFunc(s.Vertices, func(v int) bool { return v < 0 || v >= e.model.Size() }) || e.model.net.Fits(s.Vertices) {
		return false
	}
	_, invalid := p.Value(s)
	return invalid == nil
}

// Price splits the problem around a sector that does not truly fit (Lawler, 1972):
// any that does lacks a first one of the members that overload it.
func (e exactLoads) Price(ctx context.Context, p *Problem) (Answer, error) {
	answer, err := e.oracle.Price(ctx, p)
	if err != nil {
		return answer, err
	}
	bad := slices.IndexFunc(answer.Columns, func(s Sector) bool { return e.overloads(p, s) })
	if bad < 0 {
		return answer, nil
	}
	merged, bound, proved := Answer{Work: answer.Work}, math.Inf(-1), true
	part := *p
	for _, v := range e.model.net.MinimalOverload(answer.Columns[bad].Vertices) {
		k := slices.Index(p.Tree.Vertex, int32(v))
		part.Forbidden = append(slices.Clip(p.Forbidden), k)
		found, err := e.Price(ctx, &part)
		if err != nil {
			return Answer{}, err
		}
		partBound, partProved := found.Proof.Bound()
		bound, proved = max(bound, partBound), proved && partProved
		merged.Columns = append(merged.Columns, found.Columns...)
		merged.Work += found.Work
		for _, s := range found.Columns {
			if profit, err := p.Value(s); err == nil {
				part.Cutoff = max(part.Cutoff, profit)
			}
		}
		part.Forced = append(slices.Clip(part.Forced), k)
	}
	if proved {
		merged.Proof = framework.ProfitAtMost(bound)
	}
	return merged, nil
}

// Unwrap passes on what else the oracle can do. What a fixer proves of all the sectors that seem to fit holds for those that do.
func (e exactLoads) Unwrap() any {
	if lister, ok := framework.As[framework.Enumerator[Problem, Sector]](e.oracle); ok {
		return exactLists{e, lister}
	}
	return e.oracle
}

// exactLists takes the sectors that do not truly fit out of an oracle's lists.
type exactLists struct {
	loads  exactLoads
	lister framework.Enumerator[Problem, Sector]
}

func (e exactLists) Unwrap() any { return e.loads.oracle }

func (e exactLists) Enumerate(ctx context.Context, p *Problem, limit int) (Answer, bool, error) {
	answer, complete, err := e.lister.Enumerate(ctx, p, limit)
	answer.Columns = slices.DeleteFunc(answer.Columns, func(s Sector) bool { return e.loads.overloads(p, s) })
	return answer, complete, err
}

func (e exactLoads) Close() error {
	if closer, ok := e.oracle.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
