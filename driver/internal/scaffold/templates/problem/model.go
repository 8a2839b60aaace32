package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"

	"github.com/branchprice/bp/driver/internal/scaffold/templates/problem/pricing"
)

// The three methods Master, Describe and Problem make an instance a framework.Model.
// Several threads may call them at once, so they must not change the instance.

// Master states the master problem without its columns. Each order is a row that must be
// covered exactly once. Each truck is a block, from which a plan takes at most one column.
func (in *instance) Master() framework.Master {
	return framework.Master{
		Maximize:   false,
		Rows:       slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, len(in.orders)),
		Blocks:     slices.Repeat([]framework.Block{{Max: 1}}, len(in.trucks)),
		MaxColumns: in.maxTrucks,
		// Every plan costs a whole number, so bounds may be rounded. Remove this if your costs have decimals.
		Integral: true,
	}
}

// Describe returns the cost and the coefficients of a column. No oracle is trusted, so it checks the column too.
func (in *instance) Describe(block int, load pricing.Load) (framework.Description, error) {
	truck := in.trucks[block]
	cost := float64(truck.fixedCost)
	room := truck.capacity
	for _, i := range load {
		if i < 0 || i >= len(in.orders) {
			return framework.Description{}, fmt.Errorf("there is no order %d", i)
		}
		cost += float64(in.orders[i].costs[block])
		room -= in.orders[i].weight
		if room < 0 {
			return framework.Description{}, fmt.Errorf("the orders %v are too heavy for the truck %s", load, truck.name)
		}
	}
	// A vector without values has a 1 at each index. The search branches on the variables, here on whether the truck takes an order.
	orders := lp.Vector{Index: load}
	return framework.Description{Cost: cost, Rows: orders, Variables: orders}, nil
}

// Problem writes the pricing problem of one truck into p. The profit of a column must come to its duals,
// less CostWeight times its cost. That weight is 1 when minimising, −1 when maximising, and 0 while the
// search only asks whether any plan exists.
func (in *instance) Problem(request *framework.Request, p *pricing.Problem) {
	truck := in.trucks[request.Block]
	p.Capacity = truck.capacity
	p.EmptyProfit = -request.CostWeight * float64(truck.fixedCost)
	p.Cutoff = request.Cutoff
	p.Items = p.Items[:0]
	for i, order := range in.orders {
		profit := request.Duals[i] - request.CostWeight*float64(order.costs[request.Block])
		p.Items = append(p.Items, pricing.Item{Weight: order.weight, Profit: profit})
	}
	// The limits are the branching decisions on the variables that Describe returns.
	for _, limit := range request.Limits {
		if limit.Lower > 0 {
			p.Items[limit.Variable].Forced = true
		}
		if limit.Upper < 1 {
			p.Items[limit.Variable].Forbidden = true
		}
	}
}

// Summary shows a plan to people. It is optional, as are Labels and the other interfaces of package driver.
func (in *instance) Summary(plan framework.Solution[pricing.Load]) string {
	var text strings.Builder
	for _, use := range plan.Columns {
		text.WriteString(in.trucks[use.Block].name + ":")
		for _, i := range use.Column {
			text.WriteString(" " + in.orders[i].name)
		}
		text.WriteString("\n")
	}
	return text.String()
}

// Labels names the rows and the blocks in the files of --write-master and --write-tree.
func (in *instance) Labels() driver.Labels {
	var labels driver.Labels
	for _, order := range in.orders {
		labels.Rows = append(labels.Rows, order.name)
	}
	for _, truck := range in.trucks {
		labels.Blocks = append(labels.Blocks, truck.name)
	}
	return labels
}
