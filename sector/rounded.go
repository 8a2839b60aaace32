package sector

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// withExactLoads adapts oracles to a Rounded network, whose problems admit sectors that just fail to fit, or to reach a minimum.
func withExactLoads(m *Model, oracles []framework.Component[Oracle]) []framework.Component[Oracle] {
	if len(m.net.rounded) == 0 && len(m.net.short) == 0 {
		return oracles
	}
	return wrapBuilt(oracles, func(oracle Oracle) (Oracle, error) { return exactLoads{m, oracle}, nil })
}

type exactLoads struct {
	model  *Model
	oracle Oracle
}

// misleads reports whether a sector solves a problem, but its true loads break a limit. Other faults are for the framework to report.
func (e exactLoads) misleads(p *Problem, s Sector) bool {
	net := e.model.net
	if slices.ContainsFunc(s.Vertices, func(v int) bool { return v < 0 || v >= e.model.Size() }) || net.Fits(s.Vertices) && net.Suffices(s.Vertices) {
		return false
	}
	_, invalid := p.Value(s)
	return invalid == nil
}

// remedies returns the nodes of which a valid sector must treat one otherwise than a misleading sector does:
// the members that overload it, or else the other nodes that would add to a load that is too small.
func (e exactLoads) remedies(t *Tree, s Sector) (nodes []int, overloaded bool) {
	net := e.model.net
	if !net.Fits(s.Vertices) {
		for _, v := range net.MinimalOverload(s.Vertices) {
			nodes = append(nodes, slices.Index(t.Vertex, int32(v)))
		}
		return nodes, true
	}
	short := net.short[slices.IndexFunc(net.short, func(short inequality) bool { return short.admits(s.Vertices) })]
	for k, v := range t.Vertex {
		if short.weights[v].Sign() > 0 && !s.holds(int(v)) {
			nodes = append(nodes, k)
		}
	}
	return nodes, false
}

// Price splits the problem around a misleading sector (Lawler, 1972): any valid one differs from it in a first one of its remedies.
func (e exactLoads) Price(ctx context.Context, p *Problem) (Answer, error) {
	answer, err := e.oracle.Price(ctx, p)
	if err != nil {
		return answer, err
	}
	bad := slices.IndexFunc(answer.Columns, func(s Sector) bool { return e.misleads(p, s) })
	if bad < 0 {
		return answer, nil
	}
	merged, bound, proved := Answer{Work: answer.Work}, math.Inf(-1), true
	part := *p
	part.Forced, part.Forbidden = slices.Clone(p.Forced), slices.Clone(p.Forbidden)
	nodes, overloaded := e.remedies(p.Tree, answer.Columns[bad])
	differing, agreeing := &part.Forced, &part.Forbidden
	if overloaded {
		differing, agreeing = agreeing, differing
	}
	for _, k := range nodes {
		*differing = append(*differing, k)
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
		*differing, *agreeing = (*differing)[:len(*differing)-1], append(*agreeing, k)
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

// exactLists takes the misleading sectors out of an oracle's lists.
type exactLists struct {
	loads  exactLoads
	lister framework.Enumerator[Problem, Sector]
}

func (e exactLists) Unwrap() any { return e.loads.oracle }

func (e exactLists) Enumerate(ctx context.Context, p *Problem, limit int) (Answer, bool, error) {
	answer, complete, err := e.lister.Enumerate(ctx, p, limit)
	answer.Columns = slices.DeleteFunc(answer.Columns, func(s Sector) bool { return e.loads.misleads(p, s) })
	return answer, complete, err
}

func (e exactLoads) Close() error { return closeIfCloser(e.oracle) }
