package heuristics_test

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/heuristics"
)

// Three rows are to be covered by pairs. The relaxation takes half of each pair, so the root alone gives no solution.
func ExampleDive() {
	model := &frameworktest.Model{Fixed: framework.Master{Rows: []framework.Row{{RHS: 1}, {RHS: 1}, {RHS: 1}}}}
	for _, pair := range [][]int{{0, 1}, {1, 2}, {0, 2}} {
		model.Fixed.Blocks = append(model.Fixed.Blocks, framework.Block{Max: 1})
		model.Columns = append(model.Columns, []framework.Description{{Cost: 2, Rows: lp.Vector{Index: pair}}})
	}
	settings := frameworktest.Complete(frameworktest.Settings{NodeLimit: 1})
	settings.Heuristics = append(settings.Heuristics, heuristics.Dive[frameworktest.Problem, int]())
	settings.Observers = []framework.Observer{{AfterSolution: func(source string, p framework.Progress) {
		fmt.Printf("%s found %g, with the bound at %.0f\n", source, p.Value, p.Bound)
	}}}
	if _, err := framework.Solve(context.Background(), model, settings); err != nil {
		fmt.Println(err)
	}
	// Output: dive found 4, with the bound at 3
}
