package mippricer_test

import (
	"context"
	"fmt"
	"log"

	"github.com/branchprice/bp/framework/lp"
	"github.com/branchprice/bp/framework/lp/highs"
	"github.com/branchprice/bp/framework/mippricer"
)

// Price the patterns of cutting stock: how many pieces of each width to cut from one roll.
func Example() {
	type problem struct {
		roll           float64
		widths, prices []float64
	}
	oracle, err := mippricer.New(mippricer.Model[problem, []float64]{
		State: func(p *problem) (highs.MIP, float64) {
			mip, fits := highs.MIP{Maximize: true}, lp.Row{Upper: p.roll}
			for i, width := range p.widths {
				count := mip.AddColumn(lp.Column{Cost: p.prices[i], Upper: p.roll}, true)
				fits.Entries.Index, fits.Entries.Value = append(fits.Entries.Index, count), append(fits.Entries.Value, width)
			}
			mip.Rows = []lp.Row{fits}
			return mip, 1 // a pattern must earn more than its roll costs
		},
		Read: func(_ *problem, counts []float64) []float64 { return counts },
	})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := oracle.Price(context.Background(), &problem{roll: 11, widths: []float64{3, 5, 7}, prices: []float64{0.3, 0.55, 0.7}})
	if err != nil {
		log.Fatal(err)
	}
	bound, _ := answer.Proof.Bound()
	fmt.Printf("cut %v; no pattern earns more than %.2f\n", answer.Columns[0], bound)
	if err := oracle.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: cut [2 1 0]; no pattern earns more than 1.15
}
