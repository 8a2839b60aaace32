package stabilizers

import (
	"context"

	"github.com/branchprice/bp/framework"
)

// Multi lets the best column of each block enter (section 2.6.4).
func Multi() framework.Component[framework.Stabilizer] {
	return framework.Define("multi", "the best column of each block enters", func() framework.Stabilizer { return multi{} }).In(framework.Recommended)
}

type multi struct{}

func (multi) Reset() {}

func (multi) Select(_ context.Context, round *framework.Round, offers []framework.Offer) ([]int, error) {
	var chosen []int
	blocks := len(round.Duals) - round.Linking - 1
	served := make([]bool, blocks)
	for k, offer := range offers {
		if !served[offer.Block] {
			served[offer.Block] = true
			chosen = append(chosen, k)
		}
	}
	return chosen, nil
}
