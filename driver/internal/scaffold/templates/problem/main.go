// Command solve puts orders on trucks at the least cost, by branch-and-price. README.md says how to make it yours.
package main

import (
	"context"
	_ "embed"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/framework"

	"github.com/branchprice/bp/driver/internal/scaffold/templates/problem/pricing"
)

//go:embed example.txt
var example string

// spec is all that the driver knows of the problem. The flags, the reports and the commands come from the driver.
var spec = driver.Spec[pricing.Problem, pricing.Load]{
	Name: "PROGRAM_NAME",
	Doc:  "PROGRAM_NAME puts each order on one truck, within the capacities and at the least cost.",
	Load: load,

	// The first oracle is the default, and --oracle chooses another. --audit trusts the reference.
	Oracles:   []framework.Component[pricing.Oracle]{labelsOracle, referenceOracle},
	Reference: referenceOracle.Name,

	// An option becomes a flag, and a key of configuration files, campaigns and results.
	Options: []driver.Option{
		{Name: "trucks", Help: "use at most `K` trucks", Parse: driver.WholeNumber(1, maxNumber)},
	},
	// Messages call the parts of the problem by these words.
	Words: driver.Words{Solution: "plan", Column: "load", Block: "truck", Row: "order", Variable: "order"},

	// The codec lets an oracle run as a plugin, and "plugin check" tries such an oracle on the example.
	Codec:   new(pricing.Codec()),
	Example: example,
}

func main() { driver.Main(spec) }

// load reads an instance. The driver puts the name of the file before an error, and exits 2.
func load(_ context.Context, source driver.Source) (driver.Instance[pricing.Problem, pricing.Load], error) {
	text, err := source.Text()
	if err != nil {
		return nil, err
	}
	in, err := parse(text)
	if err != nil {
		return nil, err
	}
	in.maxTrucks = driver.Value[int](source.Options, "trucks")
	return driver.FromModel(in), nil
}
