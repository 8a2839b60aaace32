package sector_test

import (
	"context"
	"fmt"
	"log"

	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
)

func ExampleSolve() {
	// The street a - b - c - d, where no sector can hold both b and c.
	amount := sector.DecimalOf
	in := &sector.Instance{
		MaxSectors: 2,
		Resources:  []sector.Resource{{Name: "waste", Capacity: amount(10)}},
		Vertices: []sector.Vertex{
			{ID: "a", Demand: []sector.Decimal{amount(4)}},
			{ID: "b", Demand: []sector.Decimal{amount(5)}},
			{ID: "c", Demand: []sector.Decimal{amount(6)}},
			{ID: "d", Demand: []sector.Decimal{amount(2)}},
		},
		Directed: true,
		Arcs:     []sector.Arc{{From: 0, To: 1, Length: amount(1.5)}, {From: 1, To: 2, Length: amount(1)}, {From: 2, To: 3, Length: amount(2)}},
	}
	result, err := sector.Solve(context.Background(), in, sector.Median, presets.Default())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Value)
	for _, s := range result.Cover.Sectors {
		fmt.Println("centre", in.Vertices[s.Center].ID, "holds", s.Vertices, "with the load", s.Load)
	}
	// Output:
	// optimal 3.5
	// centre a holds [0 1] with the load [9]
	// centre c holds [2 3] with the load [8]
}
