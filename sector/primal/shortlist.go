package primal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
)

// shortlist holds the centres, and the parts of their trees, that have a low reduced cost at the root.
type shortlist struct {
	// trees[j] is nil if centre j is not listed.
	trees []*sector.Tree
	// rivals[j] are the listed centres nearest to j, and servers[v] all whose trees hold v.
	rivals, servers [][]int32
}

const maxRivals = 16

// appraisal is the pricing of every centre at the root's duals.
type appraisal struct {
	model *sector.Model
	duals []float64
	balls []*sector.Ball
	// profits holds that of each centre's best sector. A sector with the marginal profit has a reduced cost of 0.
	profits  []float64
	marginal float64
	// unit is the bound for each vertex, the scale of all prices.
	unit float64
}

// problem returns the pricing problem of a centre's ball at the root's duals.
func (a *appraisal) problem(center int, cutoff float64) *sector.Problem {
	net := a.model.Outline()
	p := &sector.Problem{Demand: net.Demand, Capacity: net.Capacity, Hasty: true}
	pose(p, a.balls[center].Tree, a.model.Objective(), func(v int) float64 { return a.duals[v] })
	p.Cutoff = cutoff
	return p
}

// pose gives a problem a tree, and the profits that follow from some rewards.
func pose(p *sector.Problem, t *sector.Tree, objective sector.Objective, reward func(v int) float64) {
	p.Tree = t
	p.Profit = p.Profit[:0]
	perDistance := 1.0
	if objective == sector.Radius {
		p.Penalty = t.Distance
		perDistance = 0
	}
	for k, v := range t.Vertex {
		p.Profit = append(p.Profit, reward(int(v))-perDistance*t.Distance[k])
	}
}

func appraise(ctx context.Context, model *sector.Model, duals []float64, oracle *meter) (*appraisal, error) {
	a := &appraisal{model: model, duals: duals}
	for center := range duals {
		ball := model.BallOf(center, marketBall(model))
		if ball == nil { // There is no cover, and a unit of 0 says so.
			return &appraisal{}, nil
		}
		a.balls = append(a.balls, ball)
		p, profit := a.problem(center, math.Inf(-1)), math.Inf(-1)
		best, err := oracle.best(ctx, p)
		if err != nil {
			return nil, err
		}
		if best != nil {
			profit = best.profit
		}
		a.profits, a.unit = append(a.profits, profit), a.unit+duals[center]
	}
	used := slices.Sorted(slices.Values(a.profits))[max(0, len(duals)-model.Outline().MaxSectors):]
	for _, profit := range used {
		a.unit -= max(0, profit)
	}
	a.marginal, a.unit = max(0, used[0]), a.unit/float64(len(duals))
	return a, nil
}

// shortlist keeps what lies in a sector whose reduced cost is below the margin.
func (a *appraisal) shortlist(ctx context.Context, margin float64, oracle *meter) (*shortlist, error) {
	n := len(a.duals)
	s := &shortlist{trees: make([]*sector.Tree, n), rivals: make([][]int32, n), servers: make([][]int32, n)}
	out := make([]bool, n)
	for center, profit := range a.profits {
		if profit <= a.marginal-0.8*margin {
			continue
		}
		fixing, err := oracle.fix(ctx, a.problem(center, min(profit, a.marginal)-margin))
		if err != nil {
			return nil, err
		}
		clear(out)
		for _, v := range fixing.Zero {
			out[v] = v != center
		}
		s.trees[center] = a.balls[center].Restrict(func(v int32) int32 {
			if out[v] {
				return -1
			}
			s.servers[v] = append(s.servers[v], int32(center))
			return v
		})
	}
	for center, t := range s.trees {
		if t == nil {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rivals := slices.DeleteFunc(slices.Clone(t.Vertex[1:]), func(v int32) bool { return s.trees[v] == nil })
		slices.SortStableFunc(rivals, func(u, v int32) int { return cmp.Compare(a.distance(center, int(u)), a.distance(center, int(v))) })
		s.rivals[center] = rivals[:min(len(rivals), maxRivals)]
	}
	return s, nil
}

func (a *appraisal) distance(center, v int) float64 {
	return a.balls[center].Distance[a.balls[center].Node(v)]
}

// meter is an oracle whose effort is counted.
type meter struct {
	oracle sector.Oracle
	effort float64
}

// bid is a sector with its profit.
type bid struct {
	sector.Sector
	profit float64
}

// best returns the best sector that the oracle finds above the cutoff, or nil.
func (m *meter) best(ctx context.Context, p *sector.Problem) (best *bid, _ error) {
	answer, err := m.oracle.Price(ctx, p)
	m.count(p, answer.Work)
	for k := 0; k < len(answer.Columns) && err == nil; k++ {
		var profit float64
		profit, err = p.Value(answer.Columns[k])
		if best == nil || profit > best.profit {
			best = &bid{answer.Columns[k], profit}
		}
	}
	return best, err
}

func (m *meter) fix(ctx context.Context, p *sector.Problem) (fixing framework.Fixing, err error) {
	if fixer, ok := framework.As[framework.Fixer[sector.Problem]](m.oracle); ok {
		fixing, err = fixer.Fix(ctx, p)
		m.count(p, fixing.Work)
	}
	return fixing, cmp.Or(err, ctx.Err())
}

func (m *meter) count(p *sector.Problem, work int64) {
	m.effort += float64(300 + 30*int64(p.Tree.Len()) + 35*work)
}
