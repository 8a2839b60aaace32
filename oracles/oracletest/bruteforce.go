package oracletest

import (
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// BruteForce is the reference oracle: it tries every subtree that holds the centre and fits, and heeds every part of a problem.
// Its time doubles with each node, so it suits trees of up to about 20.
func BruteForce(ctx context.Context, p *sector.Problem) (sector.Answer, error) {
	answer, best := sector.Answer{}, p.Cutoff
	eachSector(ctx, p, func(nodes []int, profit float64) {
		answer.Work++
		if profit > best {
			answer.Columns, best = []sector.Sector{p.Tree.Sector(nodes)}, profit
		}
	})
	if err := ctx.Err(); err != nil {
		return sector.Answer{}, err
	}
	answer.Proof = framework.ProfitAtMost(best)
	return answer, nil
}

// eachSector reports the nodes and the profit of every sector, whatever the cutoff, until ctx ends.
func eachSector(ctx context.Context, p *sector.Problem, report func(nodes []int, profit float64)) {
	e := enumeration{ctx: ctx, problem: p, room: slices.Clone(p.Capacity), report: report}
	e.visit(0, 0, math.Inf(-1))
}

type enumeration struct {
	ctx     context.Context
	problem *sector.Problem
	chosen  []int
	room    []int64
	report  func(nodes []int, profit float64)
}

// visit tries every choice of the nodes from k on.
func (e *enumeration) visit(k int, profit, penalty float64) {
	p := e.problem
	if k == p.Tree.Len() {
		e.consider(profit - penalty)
		return
	}
	if e.ctx.Err() != nil {
		return
	}
	if k > 0 {
		e.visit(int(p.Tree.End[k]), profit, penalty)
	}
	fits := true
	for r := range e.room {
		e.room[r] -= p.Demand[r][p.Tree.Vertex[k]]
		fits = fits && e.room[r] >= 0
	}
	if fits && !slices.Contains(p.Forbidden, k) {
		own := 0.0
		if len(p.Penalty) > 0 {
			own = p.Penalty[k]
		}
		e.chosen = append(e.chosen, k)
		e.visit(k+1, profit+p.Profit[k], max(penalty, own))
		e.chosen = e.chosen[:len(e.chosen)-1]
	}
	for r := range e.room {
		e.room[r] += p.Demand[r][p.Tree.Vertex[k]]
	}
}

func (e *enumeration) consider(value float64) {
	lacks := func(k int) bool { return !slices.Contains(e.chosen, k) }
	if slices.ContainsFunc(e.problem.Forced, lacks) {
		return
	}
	for _, triple := range e.problem.Triples {
		held := 0
		for _, k := range triple.Nodes {
			if !lacks(int(k)) {
				held++
			}
		}
		if held > 1 {
			value -= triple.Penalty
		}
	}
	p := e.problem
	for r, minimum := range p.Minimum {
		if p.Capacity[r]-e.room[r] < minimum {
			return
		}
	}
	for _, pair := range p.Pairs {
		if lacks(int(pair.Nodes[0])) != lacks(int(pair.Nodes[1])) {
			value -= pair.Penalty
		}
	}
	diameter := 0.0
	for i := 0; i < len(e.chosen) && p.Span != nil; i++ {
		for _, k := range e.chosen[:i] {
			diameter = max(diameter, p.Span[p.Tree.Vertex[e.chosen[i]]][p.Tree.Vertex[k]])
		}
	}
	if !math.IsInf(diameter, 1) {
		e.report(e.chosen, value-p.SpanWeight*diameter)
	}
}

// optimum returns the greatest profit of a small problem, whatever its cutoff, or −Inf if it has no sector.
func optimum(p *sector.Problem) float64 {
	open := *p
	open.Cutoff = math.Inf(-1)
	answer, _ := BruteForce(context.Background(), &open) // Only cancellation makes it fail.
	best, _ := answer.Proof.Bound()
	return best
}
