// Command binpacking packs items into the fewest bins by branch-and-price, on the framework's public API alone.
// It shows identical subproblems and Ryan-Foster branching.
//
//	go run ./examples/binpacking -bins examples/binpacking/testdata/crates.txt
//
// model.go states the problem to the framework, and knapsack.go is its oracle.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"time"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/stabilizers"
)

func settings() framework.Settings[knapsack, bin] {
	oracle := framework.Define("packer", "depth-first search", func() framework.Oracle[knapsack, bin] { return &packer{} })
	return framework.Settings[knapsack, bin]{
		Oracles:     []framework.Component[framework.Oracle[knapsack, bin]]{oracle},
		Stabilizers: []framework.Component[framework.Stabilizer]{stabilizers.Wentges()},
		Branching:   branching.RyanFoster(),
		NodeOrder:   branching.DepthFirst(),
	}
}

func main() {
	limit := flag.Duration("time-limit", time.Hour, "stop each problem after this long")
	showBins := flag.Bool("bins", false, "list the items of each bin")
	if flag.Parse(); flag.NArg() != 1 || *limit <= 0 {
		fmt.Fprintln(os.Stderr, "usage: binpacking [flags] FILE")
		flag.PrintDefaults()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout, flag.Arg(0), *limit, *showBins)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "binpacking:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer, file string, limit time.Duration, showBins bool) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	instances, err := parse(string(text))
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	for k := 0; k < len(instances) && ctx.Err() == nil; k++ {
		limited, cancel := context.WithTimeout(ctx, limit)
		result, err := framework.Solve(limited, instances[k], settings())
		if cancel(); err != nil {
			return err
		}
		fmt.Fprintf(out, "%s: %s, %.0f bins, bound %.0f, %d nodes, %.2f s\n", cmp.Or(instances[k].name, filepath.Base(file)),
			result.Status, result.Value, result.Bound, result.Stats.Nodes, result.Elapsed.Seconds())
		for j := 0; showBins && j < len(result.Solution.Columns); j++ {
			fmt.Fprintf(out, "  items %v\n", result.Solution.Columns[j].Column)
		}
	}
	return nil
}
