package frameworktest

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
)

// Price solves a problem exactly. It returns up to three columns, best first.
func Price(_ context.Context, p *Problem) (framework.Answer[int], error) {
	answer := framework.Answer[int]{Columns: p.aboveCutoff(), Proof: framework.ProfitAtMost(p.Cutoff), Work: int64(len(p.Profits))}
	slices.SortStableFunc(answer.Columns, func(a, b int) int { return cmp.Compare(p.Profits[b], p.Profits[a]) })
	if len(answer.Columns) > 0 {
		answer.Columns = answer.Columns[:min(3, len(answer.Columns))]
		answer.Proof = framework.ProfitAtMost(p.Profits[answer.Columns[0]])
	}
	return answer, nil
}

func (p *Problem) aboveCutoff() (columns []int) {
	for k, profit := range p.Profits {
		if profit > p.Cutoff {
			columns = append(columns, k)
		}
	}
	return columns
}

// Oracle is [Price] as a [framework.Fixer] and a [framework.Enumerator]. On hasty problems it is as inexact as the contract allows.
type Oracle struct{}

// Price answers a hasty problem in one of four ways, by turns: exactly, with a loose proof and no column,
// without the best columns, or without a proof.
func (Oracle) Price(ctx context.Context, p *Problem) (framework.Answer[int], error) {
	answer, err := Price(ctx, p)
	if !p.Hasty {
		return answer, err
	}
	best, _ := answer.Proof.Bound()
	switch (p.Block + len(p.aboveCutoff())) % 8 {
	case 2:
		answer.Columns = nil
		answer.Proof = framework.ProfitAtMost(best + math.Abs(best)/4)
	case 4:
		answer.Columns = answer.Columns[len(answer.Columns)/2:]
	case 7:
		answer.Proof = framework.Proof{}
	}
	return answer, err
}

// Fix rules out every variable that no column above the cutoff has.
func (Oracle) Fix(_ context.Context, p *Problem) (framework.Fixing, error) {
	above := p.aboveCutoff()
	fixing := framework.Fixing{NoColumn: len(above) == 0}
	for _, c := range p.Columns {
		for _, i := range c.Variables.Index {
			if !slices.Contains(fixing.Zero, i) && !slices.ContainsFunc(above, func(k int) bool { return entry(p.Columns[k].Variables, i) != 0 }) {
				fixing.Zero = append(fixing.Zero, i)
			}
		}
	}
	return fixing, nil
}

// Enumerate gives up on more than a few columns, so that some searches enumerate only deep in their tree.
func (Oracle) Enumerate(_ context.Context, p *Problem, limit int) (framework.Answer[int], bool, error) {
	const few = 7
	above := p.aboveCutoff()
	return framework.Answer[int]{Columns: above}, len(above) <= min(limit, few), nil
}
