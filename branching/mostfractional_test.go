package branching_test

import (
	"testing"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
)

func TestMostFractional(t *testing.T) {
	const x, static, block = framework.VariableFamily, framework.StaticFamily, framework.BlockFamily
	for name, c := range map[string]struct {
		families      []string
		values        []float64
		chosen, below int
	}{
		"nearest one half":         {[]string{x, x, x}, []float64{0.2, 2.6, 0.9}, 1, 2},
		"a negative static":        {[]string{x, static}, []float64{0.3, -1.5}, 1, -2},
		"variables before counts":  {[]string{block, "own", x}, []float64{0.5, 0.5, 0.01}, 2, 0},
		"counts, if nothing else":  {[]string{block, "own"}, []float64{0.9, 3.4}, 1, 3},
		"the first of a noisy tie": {[]string{x, x}, []float64{0.5 - 1e-12, 0.5}, 0, 0},
	} {
		var node framework.Node
		for k, value := range c.values {
			node.Candidates = append(node.Candidates, framework.Candidate{Quantity: framework.Quantity{Family: c.families[k], I: k}, Value: value})
		}
		rule, err := branching.MostFractional().New()
		if err != nil {
			t.Fatal(err)
		}
		want := framework.Split{Quantity: node.Candidates[c.chosen].Quantity, Below: c.below}
		if got, err := rule.Branch(t.Context(), &node); err != nil || got != want {
			t.Errorf("%s: got %v (%v), want %v", name, got, err, want)
		}
	}
}
