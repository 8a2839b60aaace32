// Command binpacking packs items into the fewest bins by branch-and-price, on the public API alone.
// It shows identical subproblems and Ryan-Foster branching.
//
//	go run ./examples/binpacking examples/binpacking/testdata/crates.txt
//
// model.go states the problem to the framework, and knapsack.go is its oracle.
package main

import (
	"context"
	"fmt"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers"
)

var oracle = framework.Define("packer", "depth-first search", func() framework.Oracle[knapsack, bin] { return &packer{} })

var spec = driver.Spec[knapsack, bin]{
	Name:    "binpacking",
	Doc:     "binpacking packs items into the fewest bins. It reads the files of BPPLIB and of the OR-Library.",
	Load:    load,
	Oracles: []framework.Component[framework.Oracle[knapsack, bin]]{oracle},
	Presets: []driver.Preset[knapsack, bin]{{Name: "default", Settings: settings}},
	Options: []driver.Option{
		{Name: "problem", Help: "solve problem `N` of a file that holds several (default 1)", Parse: driver.WholeNumber(1, maxItems)},
	},
	Words:       driver.Words{Solution: "packing", Column: "bin", Row: "item"},
	NonNegative: true,
}

func main() { driver.Main(spec) }

func load(_ context.Context, source driver.Source) (driver.Instance[knapsack, bin], error) {
	text, err := source.Text()
	if err != nil {
		return nil, err
	}
	problems, err := parse(text)
	if err != nil {
		return nil, err
	}
	number := driver.Value[int](source.Options, "problem")
	if number > len(problems) {
		return nil, fmt.Errorf("--problem is %d, but the file holds %d", number, len(problems))
	}
	if number == 0 && len(problems) > 1 {
		source.Note(fmt.Sprintf("%s holds %d problems; solving the first, as --problem names no other", source.Path, len(problems)))
	}
	return driver.FromModel(problems[max(number, 1)-1]), nil
}

func settings(driver.Options) framework.Settings[knapsack, bin] {
	return framework.Settings[knapsack, bin]{
		Oracles:     []framework.Component[framework.Oracle[knapsack, bin]]{oracle},
		Stabilizers: []framework.Component[framework.Stabilizer]{stabilizers.Wentges()},
		Branching:   branching.RyanFoster(),
		NodeOrder:   branching.DepthFirst(),
	}
}
