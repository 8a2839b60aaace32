package main

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/framework"
)

// Disjoint lets columns enter that share few rows. The best columns of a round all chase the same high
// duals, and the master can use only one of them; columns that complement each other move many duals at once.
func Disjoint() framework.Component[framework.Stabilizer] {
	return framework.DefineWith("disjoint", "let columns enter that share few rows", disjoint{Overlap: 0.5},
		func(d disjoint) (framework.Stabilizer, error) {
			if d.Overlap < 0 || d.Overlap > 1 {
				return nil, fmt.Errorf("overlap is %g; it must be from 0 to 1", d.Overlap)
			}
			return d, nil
		})
}

type disjoint struct {
	Overlap float64 `param:"overlap" help:"the share of its rows that a column may have in common with better ones"`
}

var _ framework.ColumnSelector = disjoint{}

func (disjoint) Reset() {}

func (d disjoint) Select(_ context.Context, round *framework.Round, offers []framework.Offer) (chosen []int, _ error) {
	taken := make([]bool, len(round.Duals))
	for k, offer := range offers {
		rows, shared := 0, 0
		for _, row := range offer.Rows.Index {
			if row >= round.Model { // the rows of cuts, decisions and counts
				continue
			}
			rows++
			if taken[row] {
				shared++
			}
		}
		if float64(shared) > d.Overlap*float64(rows) {
			continue
		}
		chosen = append(chosen, k)
		for _, row := range offer.Rows.Index {
			taken[row] = true
		}
	}
	return chosen, nil
}
