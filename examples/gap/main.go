// Command gap solves the generalized assignment problem by branch-and-price, on the framework's public API alone.
//
//	go run ./examples/gap -stab wentges,multi examples/gap/testdata/workshop.txt
//
// model.go states the problem to the framework, table.go is its oracle, and plugin/ has another that is loaded at run time.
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
	"github.com/branchprice/bp/examples/gap/knapsack"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/heuristics"
	"github.com/branchprice/bp/plugins/host"
	"github.com/branchprice/bp/stabilizers"
)

type registry = framework.Registry[knapsack.Problem, []int]

// choice names the components of a search, and a plugin that may offer them.
type choice struct{ oracle, stab, branch, plugin string }

func main() {
	var c choice
	flag.StringVar(&c.oracle, "oracle", "table", "the oracle")
	flag.StringVar(&c.stab, "stab", "wentges,multi", "stabilizers, separated by commas")
	flag.StringVar(&c.branch, "branch", "most-fractional", "the branching rule")
	flag.StringVar(&c.plugin, "plugin", "", "load the components of this executable")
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
	err := run(ctx, os.Stdout, flag.Arg(0), c)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "gap:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer, file string, c choice) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	in, err := parse(string(text))
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	known, err := builtins()
	if err != nil {
		return err
	}
	if c.plugin != "" {
		plugin, err := host.Load(ctx, c.plugin, host.Options{})
		if err != nil {
			return err
		}
		defer plugin.Close()
		if err := host.Register(plugin, knapsack.Codec(), known); err != nil {
			return err
		}
	}
	result, err := solve(ctx, in, known, c)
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

// builtins returns the components that gap has without a plugin.
func builtins() (*registry, error) {
	known := &registry{}
	return known, errors.Join(
		known.Oracles.Add(framework.Define("table", "dynamic programming", func() knapsack.Oracle { return &table{} })),
		known.Stabilizers.Add(stabilizers.All()...),
		known.Branching.Add(branching.All()...),
	)
}

func solve(ctx context.Context, in *instance, known *registry, c choice) (*framework.Result[[]int], error) {
	oracle, err := known.Oracles.Get(c.oracle)
	if err != nil {
		return nil, fmt.Errorf("-oracle: %w", err)
	}
	rule, err := known.Branching.Get(c.branch)
	if err != nil {
		return nil, fmt.Errorf("-branch: %w", err)
	}
	settings := framework.Settings[knapsack.Problem, []int]{Branching: rule}
	settings.Oracles = append(settings.Oracles, oracle)
	settings.Heuristics = append(settings.Heuristics, heuristics.Dive[knapsack.Problem, []int]())
	for name := range strings.SplitSeq(c.stab, ",") {
		stabilizer, err := known.Stabilizers.Get(name)
		if err != nil {
			return nil, fmt.Errorf("-stab: %w", err)
		}
		settings.Stabilizers = append(settings.Stabilizers, stabilizer)
	}
	return framework.Solve(ctx, in, settings)
}
