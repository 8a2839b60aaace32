package framework_test

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

// rota covers each day with a shift: a run of days, which costs 3 and the square of its length.
// A row is a day, a block is a first day, and a column is the day after the shift.
type rota struct{ days int }

// shifts is the pricing problem of one block: the profit of each shift that is allowed, by its column.
type shifts struct {
	profits map[int]float64
	cutoff  float64
}

func (r rota) Master() framework.Master {
	m := framework.Master{Integral: true}
	for range r.days {
		m.Rows = append(m.Rows, framework.Row{Sense: framework.AtLeast, RHS: 1})
		m.Blocks = append(m.Blocks, framework.Block{Max: 1})
	}
	return m
}

func shiftCost(length int) float64 { return float64(3 + length*length) }

func (r rota) Describe(first, end int) (framework.Description, error) {
	if end <= first || end > r.days {
		return framework.Description{}, fmt.Errorf("no shift runs from %d to %d", first, end)
	}
	var days lp.Vector
	for day := first; day < end; day++ {
		days.Index = append(days.Index, day)
	}
	return framework.Description{Cost: shiftCost(end - first), Rows: days, Variables: days}, nil
}

func (r rota) Problem(request *framework.Request, p *shifts) {
	*p = shifts{profits: map[int]float64{}, cutoff: request.Cutoff}
	earned := 0.0
	for end := request.Block + 1; end <= r.days; end++ {
		earned += request.Duals[end-1]
		p.profits[end] = earned - request.CostWeight*shiftCost(end-request.Block)
		for _, limit := range request.Limits {
			if works := limit.Variable < end; works && limit.Upper == 0 || !works && limit.Lower == 1 {
				delete(p.profits, end)
			}
		}
	}
}

func bestShift(_ context.Context, p *shifts) (a framework.Answer[int], _ error) {
	best := p.cutoff
	for _, end := range slices.Sorted(maps.Keys(p.profits)) {
		if p.profits[end] > best {
			best, a.Columns = p.profits[end], []int{end}
		}
	}
	a.Proof = framework.ProfitAtMost(best)
	return a, nil
}

func Example() {
	enumerate := framework.Define("enumerate", "try every shift", func() framework.Oracle[shifts, int] {
		return framework.OracleFunc[shifts, int](bestShift)
	})
	result, err := framework.Solve(context.Background(), rota{days: 6}, framework.Settings[shifts, int]{
		Oracles:   []framework.Component[framework.Oracle[shifts, int]]{enumerate},
		Branching: branching.MostFractional(),
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(result.Status, result.Value)
	for _, use := range result.Solution.Columns {
		fmt.Println("days", use.Block, "to", use.Column-1)
	}
	// Output:
	// optimal 21
	// days 0 to 1
	// days 2 to 3
	// days 4 to 5
}
