package compact_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

// lane returns the street a - b - c, where no sector can hold both b and c.
func lane() *sector.Instance {
	amount := sector.DecimalOf
	return &sector.Instance{
		Name:       "lane",
		MaxSectors: 2,
		Resources:  []sector.Resource{{Name: "waste", Capacity: amount(10)}},
		Vertices: []sector.Vertex{
			{ID: "a", Demand: []sector.Decimal{amount(4)}},
			{ID: "b", Demand: []sector.Decimal{amount(5)}},
			{ID: "c", Demand: []sector.Decimal{amount(6)}},
		},
		Arcs: []sector.Arc{{From: 0, To: 1, Length: amount(1.5)}, {From: 1, To: 2, Length: amount(2)}},
	}
}

func ExampleSolve() {
	result, err := compact.Solve(context.Background(), lane(), sector.Radius, compact.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Value, "with", len(result.Cover.Sectors), "sectors")
	// Output: optimal 1.5 with 2 sectors
}

func ExampleWrite() {
	if err := compact.Write(os.Stdout, compact.LP, lane(), sector.Median, false); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \ bp-compact/1: instance "lane", objective median
	// Minimize
	//  cost: 1.5 x_b_a + 1.5 x_a_b
	// Subject To
	//  parent_b_a: x_b_a - x_a_a <= 0
	//  load_1_a: 4 x_a_a + 5 x_b_a <= 10
	//  parent_a_b: x_a_b - x_b_b <= 0
	//  load_1_b: 5 x_b_b + 4 x_a_b <= 10
	//  load_1_c: 6 x_c_c <= 10
	//  sectors: x_a_a + x_b_b + x_c_c <= 2
	//  cover_a: x_a_a + x_a_b >= 1
	//  cover_b: x_b_a + x_b_b >= 1
	//  cover_c: x_c_c >= 1
	// Binary
	//  x_a_a
	//  x_b_a
	//  x_b_b
	//  x_a_b
	//  x_c_c
	// End
}
