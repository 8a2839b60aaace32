package primal

import (
	"cmp"
	"context"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// bidder finds the best sectors of trees at given rewards. It counts the effort of its oracle.
type bidder struct {
	oracle    sector.Oracle
	objective sector.Objective
	weights   []float64
	problem   sector.Problem
	effort    int
}

// bid is a sector with its profit.
type bid struct {
	sector.Sector
	profit float64
}

func newBidder(model *sector.Model, oracle sector.Oracle) *bidder {
	net := model.Outline()
	return &bidder{
		oracle:    oracle,
		objective: model.Objective(),
		weights:   weightsOf(model),
		problem:   sector.Problem{Demand: net.Demand, Capacity: net.Capacity, Minimum: net.Minimum, Hasty: true},
	}
}

// pose writes the problem of a tree, and returns the profit that it would have without capacities, parents or penalties.
func (b *bidder) pose(t *sector.Tree, rewards []float64, cutoff float64) (ceiling float64) {
	b.effort += 40 + 5*t.Len()
	p := &b.problem
	p.Tree = t
	p.Cutoff = cutoff
	p.Profit = p.Profit[:0]
	perDistance := 1.0
	if b.objective == sector.Radius {
		p.Penalty = t.Distance
		perDistance = 0
	}
	for k, v := range t.Vertex {
		profit := rewards[v] - perDistance*b.weights[v]*t.Distance[k]
		p.Profit = append(p.Profit, profit)
		if profit > 0 {
			ceiling += profit
		}
	}
	return ceiling
}

// best returns the best sector of a tree that the oracle finds above a cutoff, or nil.
func (b *bidder) best(ctx context.Context, t *sector.Tree, rewards []float64, cutoff float64) (best *bid, _ error) {
	if b.pose(t, rewards, cutoff) <= cutoff {
		return nil, nil
	}
	answer, err := b.oracle.Price(ctx, &b.problem)
	if err != nil {
		return nil, err
	}
	b.count(answer.Work)
	for _, column := range answer.Columns {
		profit, err := b.problem.Value(column)
		if err != nil {
			return nil, err
		}
		if best == nil || profit > best.profit {
			best = &bid{column, profit}
		}
	}
	return best, nil
}

// useless returns vertices of a tree that lie in no sector above a cutoff.
func (b *bidder) useless(ctx context.Context, t *sector.Tree, rewards []float64, cutoff float64) ([]int, error) {
	fixer, ok := framework.As[framework.Fixer[sector.Problem]](b.oracle)
	if !ok {
		return nil, nil
	}
	b.pose(t, rewards, cutoff)
	fixing, err := fixer.Fix(ctx, &b.problem)
	b.count(fixing.Work)
	return fixing.Zero, cmp.Or(err, ctx.Err())
}

func (b *bidder) count(work int64) {
	b.effort += 300 + 30*b.problem.Tree.Len() + 35*int(work)
}
