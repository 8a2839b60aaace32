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
	oracles = slices.Clone(oracles)
	for i, inner := range oracles {
		if inner.Build == nil {
			continue
		}
		oracles[i].Build = func(parameters []framework.Parameter) (Oracle, error) {
			oracle, err := inner.Build(parameters)
			return exactLoads{m, oracle}, err
		}
	}
	return oracles
}

type exactLoads struct {
	model  *Model
	oracle Oracle
}

// Price splits the problem around a sector that does not truly fit (Lawler, 1972):
// any that does lacks a first one of its members.
func (e exactLoads) Price(ctx context.Context, p *Problem) (Answer, error) {
	answer, err := e.oracle.Price(ctx, p)
	bad := slices.IndexFunc(answer.Columns, func(s Sector) bool {
		_, invalid := p.Value(s) // for the framework to report
		return invalid == nil && !e.model.net.Fits(s.Vertices)
	})
	if err != nil || bad < 0 {
		return answer, err
	}
	merged, bound, proved := Answer{Work: answer.Work}, math.Inf(-1), true
	part := *p
	for _, v := range answer.Columns[bad].Vertices {
		k := e.model.Node(p.Tree.Center(), v)
		part.Forbidden = append(slices.Clip(p.Forbidden), k)
		found, err := e.Price(ctx, &part)
		if err != nil {
			return Answer{}, err
		}
		partBound, partProved := found.Proof.Bound()
		merged.Columns, merged.Work = append(merged.Columns, found.Columns...), merged.Work+found.Work
		bound, proved = max(bound, partBound), proved && partProved
		part.Forced = append(slices.Clip(part.Forced), k)
	}
	if proved {
		merged.Proof = framework.ProfitAtMost(bound)
	}
	return merged, nil
}

func (e exactLoads) Close() error {
	if closer, ok := e.oracle.(io.Closer); ok {
		return closer.Close()
	}
	return nil
}
