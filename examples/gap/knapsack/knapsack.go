// Package knapsack is all that command gap and its plugins share: the pricing problem, and how it crosses between them.
package knapsack

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
)

// Problem is the pricing problem of one agent. Its column is the chosen items, in ascending order.
type Problem struct {
	Items    []Item
	Capacity int
	Cutoff   float64
}

// Item is a job.
type Item struct {
	Size              int
	Profit            float64
	Forced, Forbidden bool
}

// Oracle solves a Problem.
type Oracle = framework.Oracle[Problem, []int]

// Codec sends a Problem whole.
func Codec() plugins.Codec[Problem, []int] { return plugins.GobCodec[Problem, []int]("knapsack/1") }

// Reduce returns the forced items with their profit and the room that they
// leave, which is negative if there is no column, and the others that may pay.
func (p *Problem) Reduce() (forced []int, profit float64, room int, free []int) {
	room = p.Capacity
	for i, it := range p.Items {
		switch {
		case it.Forced && (it.Forbidden || it.Size > room):
			return nil, 0, -1, nil
		case it.Forced:
			forced = append(forced, i)
			room -= it.Size
			profit += it.Profit
		case !it.Forbidden && it.Profit > 0:
			free = append(free, i)
		}
	}
	return forced, profit, room, free
}
