package oracles_test

import (
	"context"
	"fmt"
	"log"

	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/sector"
)

func Example() {
	oracle, err := oracles.DPAll().New()
	if err != nil {
		log.Fatal(err)
	}
	// Vertex 0 is the centre. It reaches vertex 2 through vertex 1, and vertex 3 directly.
	answer, err := oracle.Price(context.Background(), &sector.Problem{
		Tree: &sector.Tree{
			Vertex: []int32{0, 1, 2, 3}, Parent: []int32{-1, 0, 1, 0}, End: []int32{4, 3, 3, 4}, Distance: []float64{0, 1, 2, 1},
		},
		Demand:   [][]int64{{1, 2, 3, 4}},
		Capacity: []int64{7},
		Profit:   []float64{1, -2, 9, 5},
	})
	if err != nil {
		log.Fatal(err)
	}
	bound, _ := answer.Proof.Bound()
	fmt.Printf("vertices %v; no sector earns more than %.1f\n", answer.Columns[0].Vertices, bound)
	// Output: vertices [0 1 2]; no sector earns more than 8.0
}
