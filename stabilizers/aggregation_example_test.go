package stabilizers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/sectorkit/sectortest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/stabilizers"
)

// Stabilizers form a chain. Here DCA shares out the duals that Wentges has smoothed, as in section 2.6.5.
func ExampleDCA() {
	town := sectortest.RandomGraph(1, 12) // any *sector.Instance
	settings := presets.Thesis(sector.Median)
	settings.Stabilizers = []framework.Component[framework.Stabilizer]{stabilizers.Wentges(), stabilizers.DCA(), stabilizers.Multi()}
	result, err := sector.Solve(context.Background(), town, sector.Median, settings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Value)
	// Output: optimal 313
}
