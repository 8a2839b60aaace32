package frameworktest_test

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
)

// everyOffer lets all improving columns enter.
type everyOffer struct{}

func (everyOffer) Reset() {}

func (everyOffer) Select(_ context.Context, _ *framework.Round, offers []framework.Offer) ([]int, error) {
	chosen := make([]int, len(offers))
	for k := range chosen {
		chosen[k] = k
	}
	return chosen, nil
}

func ExampleCheckStabilizer() {
	component := framework.Define("every", "all improving columns enter", func() framework.Stabilizer { return everyOffer{} })
	fmt.Println(frameworktest.CheckStabilizer(component, frameworktest.Trials(50)))
	// Output: <nil>
}
