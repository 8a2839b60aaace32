package stabilizers_test

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/stabilizers"
)

// Stabilizers change the way to the relaxation's optimum, and never the optimum.
func Example() {
	smoothing, err := stabilizers.Wentges().With(map[string]any{"alpha": 0.8, "auto": false})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, chosen := range [][]framework.Component[framework.Stabilizer]{{stabilizers.None()}, {smoothing, stabilizers.Multi()}} {
		settings := frameworktest.Complete(frameworktest.Settings{Stabilizers: chosen, RootOnly: true})
		result, err := framework.Solve(context.Background(), frameworktest.Covering(1), settings)
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Printf("%s: %.2f\n", chosen[0].Name, result.RootBound)
	}
	// Output:
	// none: 12.50
	// wentges: 12.50
}
