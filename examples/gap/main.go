// Command gap solves the generalized assignment problem by branch-and-price, on the framework's public API alone.
//
//	go run ./examples/gap -stab wentges,multi examples/gap/testdata/workshop.txt
//
// model.go states the problem to the framework, and knapsack.go is its oracle.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/branchprice/bp/branching"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/stabilizers"
)

func main() {
	stab := flag.String("stab", "wentges,multi", "stabilizers, separated by commas")
	branch := flag.String("branch", "most-fractional", "the branching rule")
	limit := flag.Duration("time-limit", 0, "stop after this long, such as 90s")
	if flag.Parse(); flag.NArg() != 1 || *limit < 0 {
		fmt.Fprintln(os.Stderr, "usage: gap [flags] FILE")
		flag.PrintDefaults()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	if *limit > 0 {
		ctx, stop = context.WithTimeout(ctx, *limit)
	}
	err := run(ctx, os.Stdout, flag.Arg(0), *stab, *branch)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "gap:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer, file, stab, branch string) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	in, err := parse(string(text))
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	result, err := solve(ctx, in, stab, branch)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%s: cost %.0f, bound %.0f, %d nodes, %d iterations, %.2f s\n",
		result.Status, result.Value, result.Bound, result.Stats.Nodes, result.Stats.Iterations, result.Elapsed.Seconds())
	for _, use := range result.Solution.Columns {
		fmt.Fprintf(out, "agent %d: jobs %v\n", use.Block, use.Column)
	}
	return nil
}

func solve(ctx context.Context, in *instance, stab, branch string) (*framework.Result[[]int], error) {
	var known framework.Registry[knapsack, []int]
	if err := errors.Join(known.Stabilizers.Add(stabilizers.All()...), known.Branching.Add(branching.All()...)); err != nil {
		return nil, err
	}
	rule, err := known.Branching.Get(branch)
	if err != nil {
		return nil, fmt.Errorf("-branch: %w", err)
	}
	settings := framework.Settings[knapsack, []int]{Branching: rule}
	settings.Oracles = append(settings.Oracles,
		framework.Define("table", "dynamic programming", func() framework.Oracle[knapsack, []int] { return &table{} }))
	settings.Heuristics = append(settings.Heuristics, heuristics.Dive[knapsack, []int]())
	for name := range strings.SplitSeq(stab, ",") {
		stabilizer, err := known.Stabilizers.Get(name)
		if err != nil {
			return nil, fmt.Errorf("-stab: %w", err)
		}
		settings.Stabilizers = append(settings.Stabilizers, stabilizer)
	}
	return framework.Solve(ctx, in, settings)
}
