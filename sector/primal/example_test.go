package primal_test

import (
	"context"
	"fmt"
	"log"

	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/presets"
	"github.com/branchprice/bp/sector/primal"
)

func ExampleAnneal() {
	in := &sector.Instance{MaxSectors: 2, Vertices: []sector.Vertex{{ID: "a"}, {ID: "b"}, {ID: "c"}, {ID: "d"}}}
	for v, length := range []float64{1, 5, 2} {
		in.Arcs = append(in.Arcs, sector.Arc{From: v, To: v + 1, Length: sector.DecimalOf(length)})
	}
	settings := presets.Thesis(sector.Median)
	settings.Heuristics = append(settings.Heuristics, primal.Anneal())
	settings.Observers = append(settings.Observers, framework.Observer{AfterSolution: func(source string, p framework.Progress) {
		fmt.Println(source, "found a cover of", p.Value)
	}})
	if _, err := sector.Solve(context.Background(), in, sector.Median, settings); err != nil {
		log.Fatal(err)
	}
	// Output: anneal found a cover of 3
}
