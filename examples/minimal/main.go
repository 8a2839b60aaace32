// Command minimal is the shortest whole program on the driver, and the one that the README shows. It packs items
// into the fewest bins. Its oracle tries every bin, so it suits only small instances; examples/binpacking has a fast one.
//
//	go run ./examples/minimal examples/minimal/items.json
package main

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/lp"
)

type packing struct { // the instance
	Capacity uint32
	Sizes    []uint32
}
type bin []int         // a column: the items in one bin
type knapsack struct { // a pricing problem
	packing
	request *framework.Request
}

// Master asks for each item to be in exactly one bin. The search branches on pairs of items.
func (in packing) Master() framework.Master {
	rows := slices.Repeat([]framework.Row{{Sense: framework.Exactly, RHS: 1}}, len(in.Sizes))
	return framework.Master{Rows: rows, Blocks: []framework.Block{{Max: len(rows)}}, Pairs: true, Integral: true}
}

// Describe checks a bin, and gives its cost and its rows.
func (in packing) Describe(_ int, items bin) (framework.Description, error) {
	room := in.Capacity
	for _, item := range items {
		if item < 0 || item >= len(in.Sizes) || in.Sizes[item] > room {
			return framework.Description{}, errors.New("the items do not fit a bin")
		}
		room -= in.Sizes[item]
	}
	return framework.Description{Cost: 1, Rows: lp.Vector{Index: items}}, nil
}

// Problem passes the duals and the branching decisions on to the oracle.
func (in packing) Problem(request *framework.Request, p *knapsack) {
	*p = knapsack{in, request.Clone()}
}

// price is the oracle. It tries every bin, and so proves that none is more profitable than its best.
func price(ctx context.Context, p *knapsack) (answer framework.Answer[bin], _ error) {
	best := p.request.Cutoff
	var fill func(items bin, next int, room uint32)
	fill = func(items bin, next int, room uint32) {
		profit, err := framework.Profit(p.packing, p.request, items)
		if err == nil && profit > best {
			best, answer.Columns = profit, []bin{items}
		}
		for item := next; item < len(p.Sizes) && ctx.Err() == nil; item++ {
			if p.Sizes[item] <= room {
				fill(append(slices.Clip(items), item), item+1, room-p.Sizes[item])
			}
		}
	}
	fill(bin{}, 0, p.Capacity)
	answer.Proof = framework.ProfitAtMost(best)
	return answer, ctx.Err() // An error voids the proof.
}

func load(_ context.Context, source driver.Source) (driver.Instance[knapsack, bin], error) {
	var in packing
	text, err := source.Text()
	if err == nil {
		err = json.Unmarshal([]byte(text), &in)
	}
	return driver.FromModel(in), err
}

type oracle = framework.Oracle[knapsack, bin]

var all = framework.Define("all", "tries every bin", func() oracle { return framework.OracleFunc[knapsack, bin](price) })
var spec = driver.Spec[knapsack, bin]{Name: "minimal", Load: load, Oracles: []framework.Component[oracle]{all}}

func main() { driver.Main(spec) }
