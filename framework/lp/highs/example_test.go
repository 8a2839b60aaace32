package highs_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
)

// Cover two items, then add a column that covers both and solve again.
func ExampleNew() {
	solver, err := highs.New()
	if err != nil {
		log.Fatal(err)
	}
	inf := math.Inf(1)
	solver.AddRows([]lp.Row{{Lower: 1, Upper: inf}, {Lower: 1, Upper: inf}})
	for _, columns := range [][]lp.Column{
		{{Cost: 3, Upper: inf, Entries: lp.Vector{Index: []int{0}}}, {Cost: 4, Upper: inf, Entries: lp.Vector{Index: []int{1}}}},
		{{Cost: 5, Upper: inf, Entries: lp.Vector{Index: []int{0, 1}}}},
	} {
		solver.AddColumns(columns)
		solution, err := solver.Solve(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(solution.Status, solution.Objective)
	}
	if err := solver.Close(); err != nil {
		log.Fatal(err)
	}
	// Output:
	// optimal 7
	// optimal 5
}

// Fill a knapsack of size 7.
func ExampleSolveMIP() {
	weights := lp.Vector{Index: []int{0, 1, 2}, Value: []float64{5, 4, 3}}
	result, err := highs.SolveMIP(context.Background(), highs.MIP{
		Maximize: true,
		Columns:  []lp.Column{{Cost: 10, Upper: 1}, {Cost: 7, Upper: 1}, {Cost: 5, Upper: 1}},
		Integer:  []bool{true, true, true},
		Rows:     []lp.Row{{Upper: 7, Entries: weights}},
	}, highs.MIPOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.0f, bound %.0f\n", result.Status, result.Objective, result.Bound)
	// Output: optimal: 12, bound 12
}
