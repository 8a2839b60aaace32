// Package pricing holds all that an oracle sees: the pricing problem and the column. The program and its plugin share it.
package pricing

import (
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins"
)

// Problem asks for the load of greatest profit that one truck can take. Its fields are exported, so that a plugin can be sent them.
type Problem struct {
	// Items holds one for each order.
	Items    []Item
	Capacity int
	// EmptyProfit is the profit of a load without any item.
	EmptyProfit float64
	// Cutoff is the profit that a load must exceed to be of use.
	Cutoff float64
}

// Item is an order, with what the truck earns by taking it.
type Item struct {
	Weight int
	Profit float64
	// Branching may force an item into every load, or forbid it.
	Forced, Forbidden bool
}

// Load is a column: the orders of one truck, in ascending order. Results and checkpoints hold it as JSON.
type Load []int

// Oracle solves a Problem.
type Oracle = framework.Oracle[Problem, Load]

// Answer is what an oracle found, and what it proved.
type Answer = framework.Answer[Load]

// Codec sends problems to a plugin, and loads back. Raise its version when you change the types above.
func Codec() plugins.Codec[Problem, Load] { return plugins.GobCodec[Problem, Load]("PROGRAM_NAME/1") }
