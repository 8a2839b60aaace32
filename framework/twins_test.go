package framework_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// routing serves each customer by one route from the depot 0, and branches on arcs. Distances are
// symmetric, so a route and its reverse have the same description, and only the arcs tell them apart.
type routing struct {
	distance [][]float64
	routes   [][]int
}

type routeProfits struct {
	profits []float64
	cutoff  float64
}

func newRouting(seed uint64) *routing {
	const customers = 7
	random := rand.New(rand.NewPCG(seed, 3))
	r := &routing{distance: make([][]float64, customers+1)}
	for i := range r.distance {
		r.distance[i] = make([]float64, customers+1)
		for j := range i {
			r.distance[i][j] = float64(10 + random.IntN(20))
			r.distance[j][i] = r.distance[i][j]
		}
	}
	r.extend(nil)
	return r
}

// extend lists the routes of up to three customers that start like the given one.
func (r *routing) extend(route []int) {
	for next := 1; next < len(r.distance) && len(route) < 3; next++ {
		if !slices.Contains(route, next) {
			r.routes = append(r.routes, append(slices.Clone(route), next))
			r.extend(r.routes[len(r.routes)-1])
		}
	}
}

func arcsOf(route []int) (arcs []framework.Quantity) {
	stops := slices.Concat([]int{0}, route, []int{0})
	for k := 1; k < len(stops); k++ {
		arcs = append(arcs, framework.Quantity{Family: "arc", I: stops[k-1], J: stops[k]})
	}
	return arcs
}

func (r *routing) Master() framework.Master {
	customers := len(r.distance) - 1
	return framework.Master{
		Rows:   slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, customers),
		Blocks: []framework.Block{{Max: customers}}, Integral: true,
	}
}

func (r *routing) Describe(_ int, route []int) (framework.Description, error) {
	var d framework.Description
	for _, arc := range arcsOf(route) {
		d.Cost += r.distance[arc.I][arc.J]
	}
	for _, customer := range slices.Sorted(slices.Values(route)) {
		d.Rows = lp.Vector{Index: append(d.Rows.Index, customer-1)}
	}
	return d, nil
}

func (r *routing) Problem(request *framework.Request, p *routeProfits) {
	p.profits, p.cutoff = p.profits[:0], request.Cutoff
	for _, route := range r.routes {
		d, _ := r.Describe(0, route)
		profit, arcs := d.Rows.Dot(request.Duals)-request.CostWeight*d.Cost, arcsOf(route)
		for _, q := range request.Quantities {
			if slices.Contains(arcs, q.Quantity) {
				profit += q.Dual
			}
		}
		p.profits = append(p.profits, profit)
	}
}

func (r *routing) Quantities(solution framework.Solution[[]int]) (arcs []framework.Quantity) {
	for _, use := range solution.Columns {
		arcs = append(arcs, arcsOf(use.Column)...)
	}
	return arcs
}

func (r *routing) Measure(quantities []framework.Quantity, _ int, route []int, amounts []float64) {
	arcs := arcsOf(route)
	for k, q := range quantities {
		amounts[k] = 0
		if slices.Contains(arcs, q) {
			amounts[k] = 1
		}
	}
}

func (r *routing) Price(_ context.Context, p *routeProfits) (framework.Answer[[]int], error) {
	best := slices.Max(p.profits)
	answer := framework.Answer[[]int]{Proof: framework.ProfitAtMost(best)}
	if best > p.cutoff {
		answer.Columns = [][]int{slices.Clone(r.routes[slices.Index(p.profits, best)])}
	}
	return answer, nil
}

func (r *routing) Enumerate(_ context.Context, p *routeProfits, _ int) (answer framework.Answer[[]int], _ bool, _ error) {
	for k, profit := range p.profits {
		if profit > p.cutoff {
			answer.Columns = append(answer.Columns, slices.Clone(r.routes[k]))
		}
	}
	return answer, true, nil
}

// optimum is the least cost of serving a set of customers, by a recursion over the sets.
func (r *routing) optimum() float64 {
	best := slices.Repeat([]float64{math.Inf(1)}, 1<<(len(r.distance)-1))
	best[0] = 0
	for _, route := range r.routes {
		d, _ := r.Describe(0, route)
		served := 0
		for _, row := range d.Rows.Index {
			served |= 1 << row
		}
		for set := range best {
			if set&served == 0 {
				best[set|served] = min(best[set|served], best[set]+d.Cost)
			}
		}
	}
	return best[len(best)-1]
}

func TestARouteAndItsReverseAreTwoColumns(t *testing.T) {
	branched := 0
	for seed := range uint64(trials(24)) {
		r := newRouting(seed)
		result, err := framework.Solve(t.Context(), r, framework.Settings[routeProfits, []int]{
			Oracles: only[framework.Oracle[routeProfits, []int]](r), Branching: branching.MostFractional(), Enumeration: seed%2 == 1,
		})
		if err != nil || result.Status != framework.Optimal || result.Value != r.optimum() {
			t.Fatalf("seed %d: got %+v and the error %v; want %g", seed, result, err, r.optimum())
		}
		if result.Stats.Nodes > 1 {
			branched++
		}
	}
	if branched == 0 {
		t.Error("no search branched")
	}
}
