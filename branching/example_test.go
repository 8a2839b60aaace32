package branching_test

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
)

func ExampleMostFractional() {
	rule, err := branching.MostFractional().New()
	if err != nil {
		fmt.Println(err)
		return
	}
	split, err := rule.Branch(context.Background(), &framework.Node{Candidates: []framework.Candidate{
		{Quantity: framework.Quantity{Family: framework.VariableFamily, I: 3, J: 0}, Value: 0.9},
		{Quantity: framework.Quantity{Family: framework.VariableFamily, I: 5, J: 2}, Value: 0.4},
	}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%v <= %d or %[1]v >= %[3]d\n", split.Quantity, split.Below, split.Below+1)
	// Output: x(5,2) <= 0 or x(5,2) >= 1
}
