package oracletest_test

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/oracles/oracletest"
	"github.com/branchprice/bp/sector"
)

func ExampleCheck() {
	// This oracle offers the centre alone, if that is a sector worth having.
	price := func(_ context.Context, p *sector.Problem) (answer sector.Answer, _ error) {
		alone := p.Tree.Sector([]int{0})
		if profit, err := p.Value(alone); err == nil && profit > p.Cutoff {
			answer.Columns = append(answer.Columns, alone)
		}
		return answer, nil
	}
	component := framework.Define("alone", "the centre alone", func() sector.Oracle {
		return framework.OracleFunc[sector.Problem, sector.Sector](price)
	})
	fmt.Println("a valid heuristic:", oracletest.Check(component, oracletest.Heuristic()) == nil)
	fmt.Println("exact:", oracletest.Check(component) == nil)
	// Output:
	// a valid heuristic: true
	// exact: false
}
