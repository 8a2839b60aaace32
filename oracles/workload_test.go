package oracles_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
)

// workload imitates column generation on an instance made by the thesis's recipe, with two resources and ten vertices
// a sector. The duals follow the subgradient method, and each round prices every centre at them.
func workload(tb testing.TB, vertices, rounds int, objective sector.Objective) [][]*sector.Problem {
	tb.Helper()
	in, err := generate.Thesis(tb.Context(), vertices, generate.Options{Seed: 1, Resources: 2})
	if err != nil {
		tb.Fatal(err)
	}
	net, err := sector.Compile(tb.Context(), in)
	if err != nil {
		tb.Fatal(err)
	}
	usual := slices.Sorted(slices.Values(net.Trees[0].Distance))[5] // about half a sector away
	if objective == sector.Radius {
		usual /= 5
	}
	duals, oracle := slices.Repeat([]float64{usual}, vertices), build(tb, oracles.DPAll())
	all := make([][]*sector.Problem, rounds)
	for i := range all {
		all[i] = problemsAt(net, objective, duals)
		covered, lastProfit := chooseSectors(tb, oracle, all[i], in.MaxSectors)
		for _, p := range all[i] {
			p.Cutoff = lastProfit // as the dual of the number of sectors would be
		}
		for v := range duals {
			duals[v] = max(0, duals[v]+usual*float64(1-covered[v])/float64(i+4))
		}
	}
	return all
}

func problemsAt(net *sector.Network, objective sector.Objective, duals []float64) (problems []*sector.Problem) {
	for _, tree := range net.Trees {
		p := &sector.Problem{Tree: tree, Demand: net.Demand, Capacity: net.Capacity}
		if objective == sector.Radius {
			p.Penalty = tree.Distance
		}
		for k, v := range tree.Vertex {
			p.Profit = append(p.Profit, duals[v])
			if objective == sector.Median {
				p.Profit[k] -= tree.Distance[k]
			}
		}
		problems = append(problems, p)
	}
	return problems
}

// chooseSectors takes the best sector of the best few centres. It returns how many hold each vertex, and the least of their profits.
func chooseSectors(tb testing.TB, oracle sector.Oracle, problems []*sector.Problem, count int) (covered map[int]int, lastProfit float64) {
	type offer struct {
		profit   float64
		vertices []int
	}
	var offers []offer
	for _, p := range problems {
		if answer := price(tb, oracle, p); len(answer.Columns) > 0 {
			offers = append(offers, offer{bestProfit(tb, p, answer), answer.Columns[0].Vertices})
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(b.profit, a.profit) })
	covered = map[int]int{}
	for _, o := range offers[:min(count, len(offers))] {
		lastProfit = o.profit
		for _, v := range o.vertices {
			covered[v]++
		}
	}
	return covered, lastProfit
}

// priceRound prices as a search does: in a batch, if the oracle takes one. It returns the work.
func priceRound(tb testing.TB, oracle sector.Oracle, round []*sector.Problem) (work int64) {
	batch, ok := oracle.(batchOracle)
	if !ok {
		for _, p := range round {
			answer, err := oracle.Price(tb.Context(), p)
			if err != nil {
				tb.Fatal(err)
			}
			work += answer.Work
		}
		return work
	}
	answers, err := batch.PriceBatch(tb.Context(), round)
	if err != nil {
		tb.Fatal(err)
	}
	for _, answer := range answers {
		work += answer.Work
	}
	return work
}

func BenchmarkPrice(b *testing.B) {
	for _, objective := range []sector.Objective{sector.Median, sector.Radius} {
		rounds := workload(b, 30, 40, objective)
		for _, c := range combinatorial() {
			b.Run(fmt.Sprintf("%s/%s", objective, c.Name), func(b *testing.B) {
				oracle, calls, work := build(b, c), 0, int64(0)
				for b.Loop() {
					for _, round := range rounds {
						calls, work = calls+len(round), work+priceRound(b, oracle, round)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(calls), "µs/problem")
				b.ReportMetric(float64(work)/float64(calls), "work/problem")
			})
		}
	}
}
