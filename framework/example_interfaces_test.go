package framework_test

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// taxis seats riders in identical taxis, which hold one or two riders and cost 1 each.
// A row is a rider, the one block is the fleet, and a column lists the riders of a taxi.
type taxis struct{ riders int }

// fares is the pricing problem of the fleet.
type fares struct {
	// riders holds the profit of seating each rider, and taxi the profit of using a taxi at all.
	riders []float64
	taxi   float64
	cutoff float64
}

// taxiCount is the model's own quantity: the number of taxis in use.
var taxiCount = framework.Quantity{Family: "taxis"}

func (t taxis) Master() framework.Master {
	return framework.Master{
		Rows:   slices.Repeat([]framework.Row{{Sense: framework.AtLeast, RHS: 1}}, t.riders),
		Blocks: []framework.Block{{Max: t.riders}},
	}
}

func (taxis) Describe(_ int, riders []int) (framework.Description, error) {
	if len(riders) > 2 {
		return framework.Description{}, fmt.Errorf("a taxi cannot seat %v", riders)
	}
	return framework.Description{Cost: 1, Rows: lp.Vector{Index: riders}}, nil
}

// Problem adds the duals of the decisions and cuts on taxiCount to the profit of every taxi.
func (taxis) Problem(request *framework.Request, p *fares) {
	*p = fares{riders: request.Duals, taxi: -request.CostWeight, cutoff: request.Cutoff}
	for _, priced := range request.Quantities {
		p.taxi += priced.Dual
	}
}

func (taxis) Quantities(framework.Solution[[]int]) []framework.Quantity {
	return []framework.Quantity{taxiCount}
}

// Measure says that each use of a column adds 1 to taxiCount, which is the only quantity.
func (taxis) Measure(quantities []framework.Quantity, _ int, _ []int, amounts []float64) {
	for k := range quantities {
		amounts[k] = 1
	}
}

// bestTaxi tries every pair of riders. No dual is negative, so a second rider never lowers the profit.
func bestTaxi(_ context.Context, p *fares) (answer framework.Answer[[]int], _ error) {
	best := p.cutoff
	for j := range p.riders {
		for i := range j {
			if profit := p.taxi + p.riders[i] + p.riders[j]; profit > best {
				best = profit
				answer.Columns = [][]int{{i, j}}
			}
		}
	}
	answer.Proof = framework.ProfitAtMost(best)
	return answer, nil
}

// one returns a list of one component. It suits an instance that is used by one thread of one search.
func one[T any](name string, instance T) []framework.Component[T] {
	return []framework.Component[T]{framework.Define(name, "", func() T { return instance })}
}

// solveTaxis seats three riders. The relaxation uses half of each of the three pairs, and so one and a half taxis.
func solveTaxis(settings framework.Settings[fares, []int]) *framework.Result[[]int] {
	settings.Oracles = one[framework.Oracle[fares, []int]]("pairs", framework.OracleFunc[fares, []int](bestTaxi))
	result, err := framework.Solve(context.Background(), taxis{riders: 3}, settings)
	if err != nil {
		panic(err)
	}
	return result
}

// onTaxiCount branches on the model's own quantity wherever that is fractional.
type onTaxiCount struct{}

func (onTaxiCount) Branch(_ context.Context, node *framework.Node) (framework.Split, error) {
	k := slices.IndexFunc(node.Candidates, func(c framework.Candidate) bool { return c.Quantity == taxiCount })
	return node.Candidates[max(k, 0)].Split(), nil
}

// A Measurer lists its quantities, says what a column adds to each of them, and prices their duals in Problem.
func ExampleMeasurer() {
	result := solveTaxis(framework.Settings[fares, []int]{
		Branching: one[framework.BranchingRule]("taxi-count", onTaxiCount{})[0],
		Observers: []framework.Observer{{AfterNode: func(node framework.NodeReport, _ framework.Progress) {
			if node.Depth > 0 {
				fmt.Println(node.Decision, "is", node.Fate)
			}
		}}},
	})
	fmt.Println(result.Status, result.Value)
	// Output:
	// taxis(0,0) >= 2 is pruned
	// taxis(0,0) <= 1 is pruned
	// optimal 2
}

// roundUp separates the cut that n riders need at least ⌈n/2⌉ taxis.
type roundUp struct{}

// Requirement is empty, because the model turns the cut's dual into a profit that any oracle handles.
func (roundUp) Requirement() string { return "" }

// Separate need not test its cut. The search ignores a cut that the solution does not break.
func (roundUp) Separate(_ context.Context, model framework.Model[fares, []int], _ framework.Solution[[]int], _ framework.CutState) ([]framework.Decision, error) {
	riders := len(model.Master().Rows)
	return []framework.Decision{{Quantity: taxiCount, Sense: framework.AtLeast, Bound: (riders + 1) / 2}}, nil
}

// A cut is a bound on a quantity of a Measurer. Here one cut closes the root.
func ExampleSeparator() {
	result := solveTaxis(framework.Settings[fares, []int]{
		Branching:  branching.MostFractional(),
		Separators: one[framework.Separator[fares, []int]]("round-up", roundUp{}),
	})
	fmt.Println(result.Status, result.Value)
	fmt.Println("root bound", result.RootBound, "cuts", result.Stats.Cuts, "nodes", result.Stats.Nodes)
	// Output:
	// optimal 2
	// root bound 1.5 cuts 1 nodes 1
}

// learning is a branching rule that prints what it learns. A real rule would keep the mean gain for each unit of distance.
type learning struct{ onTaxiCount }

func (learning) Learn(decision framework.Decision, distance, gain float64) {
	fmt.Printf("%v moved its quantity by %.1f, and the bound by %.1f\n", decision, distance, gain)
}

// A Learner is told the gain of each child. A gain counts only up to the bound at which the child is pruned.
func ExampleLearner() {
	solveTaxis(framework.Settings[fares, []int]{Branching: one[framework.BranchingRule]("learning", learning{})[0]})
	// Output:
	// taxis(0,0) >= 2 moved its quantity by 0.5, and the bound by 0.5
	// taxis(0,0) <= 1 moved its quantity by 0.5, and the bound by 0.5
}

// solveRota solves the model of the package's example for twelve days.
func solveRota(oracle framework.Oracle[shifts, int], stabilizers []framework.Component[framework.Stabilizer]) *framework.Result[int] {
	result, err := framework.Solve(context.Background(), rota{days: 12}, framework.Settings[shifts, int]{
		Oracles:     one("shifts", oracle),
		Stabilizers: stabilizers,
		Branching:   branching.MostFractional(),
	})
	if err != nil {
		panic(err)
	}
	return result
}

// disjoint lets a column enter unless it shares one of the model's rows with a better column that enters.
type disjoint struct{}

func (disjoint) Reset() {}

func (disjoint) Select(_ context.Context, round *framework.Round, offers []framework.Offer) (chosen []int, _ error) {
	covered := make(map[int]bool)
	for k, offer := range offers {
		if slices.ContainsFunc(offer.Rows.Index, func(row int) bool { return covered[row] }) {
			continue
		}
		chosen = append(chosen, k)
		for _, row := range offer.Rows.Index {
			covered[row] = row < round.Model // The later rows only count columns.
		}
	}
	return chosen, nil
}

// Without a selector, only the best column of a round enters the master.
func ExampleColumnSelector() {
	oracle := framework.OracleFunc[shifts, int](bestShift)
	plain := solveRota(oracle, nil)
	selected := solveRota(oracle, one[framework.Stabilizer]("disjoint", disjoint{}))
	fmt.Println(plain.Value, selected.Value)
	fmt.Println("fewer rounds:", selected.Stats.Iterations < plain.Stats.Iterations)
	// Output:
	// 42 42
	// fewer rounds: true
}

// remote stands for an oracle in another process, where each call is a round trip.
type remote struct{ calls, problems int }

func (r *remote) Price(ctx context.Context, p *shifts) (framework.Answer[int], error) {
	answers, err := r.PriceSweep(ctx, &framework.Sweep[shifts]{Problems: []*shifts{p}})
	return answers[0], err
}

func (r *remote) PriceSweep(ctx context.Context, sweep *framework.Sweep[shifts]) ([]framework.Answer[int], error) {
	r.calls++
	r.problems += len(sweep.Problems)
	answers := make([]framework.Answer[int], len(sweep.Problems))
	err := sweep.Each(func(k int, floor float64) (profit float64, err error) {
		p := *sweep.Problems[k] // The oracle must not change the problem, so it raises the cutoff of a copy.
		p.cutoff = max(p.cutoff, floor)
		answers[k], err = bestShift(ctx, &p)
		if len(answers[k].Columns) == 0 {
			return math.Inf(-1), err
		}
		return p.profits[answers[k].Columns[0]], err
	})
	return answers, err
}

// A Sweeper is given the problems of all blocks in one call.
func ExampleSweeper() {
	oracle := &remote{}
	result := solveRota(oracle, nil)
	fmt.Println(result.Status, result.Value)
	fmt.Println(oracle.problems/oracle.calls, "problems in each call")
	// Output:
	// optimal 42
	// 12 problems in each call
}
