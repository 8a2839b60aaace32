// Command gap solves the generalized assignment problem by branch-and-price, on the public API alone.
//
//	go run ./examples/gap examples/gap/testdata/workshop.txt --audit
//
// model.go states the problem to the framework. labels.go is its oracle, and table.go the reference that
// --audit trusts. plugin/ has a third oracle, which is loaded at run time.
package main

import (
	"context"
	_ "embed"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
)

//go:embed testdata/workshop.txt
var example string

var spec = driver.Spec[knapsack.Problem, []int]{
	Name:        "gap",
	Doc:         "gap gives each job to one agent, within the agents' capacities and at the least cost.",
	Load:        load,
	Oracles:     []framework.Component[knapsack.Oracle]{labelsOracle(dominates), tableOracle},
	Reference:   "table",
	Codec:       new(knapsack.Codec()),
	Example:     example,
	Words:       driver.Words{Solution: "assignment", Block: "agent", Row: "job", Variable: "job"},
	NonNegative: true,
}

func main() { driver.Main(spec) }

func load(_ context.Context, source driver.Source) (driver.Instance[knapsack.Problem, []int], error) {
	text, err := source.Text()
	if err != nil {
		return nil, err
	}
	in, err := parse(text)
	if err != nil {
		return nil, err
	}
	return driver.FromModel(in), nil
}
