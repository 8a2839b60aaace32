package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/generate"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
)

func (a *app) generateCommand() *cobra.Command {
	kinds := []string{"thesis", "roads"}
	cmd := &cobra.Command{
		Use:   "generate",
		Short: "Make an instance, the same for the same flags on any machine",
		Example: `  bp generate thesis --vertices 50 --seed 3
  bp generate thesis --from village.json
  bp generate roads --vertices 2000 --one-way 20% --output town.json`,
		RunE: action(func(args []string) error {
			if len(args) > 0 {
				return badInput(suggest.Unknown("kind of instance", args[0], kinds))
			}
			return badInput(fmt.Errorf("missing the kind of instance, %s; see bp generate --help", strings.Join(kinds, " or ")))
		}),
	}
	cmd.AddCommand(a.thesisCommand(), a.roadsCommand())
	return cmd
}

func (a *app) thesisCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{Use: "thesis", Short: "Add noise to the distances between points, as in section 2.6.1 of the thesis"}
	cmd.Flags().StringVar(&from, "from", "", "start from the vertices, distances and limits of `INSTANCE`, not from random points")
	a.makeGenerator(cmd, generatorDefaults{vertices: 50, sectors: "one for 10 vertices", slack: "10%"},
		func(vertices int, options generate.Options, output string) (*sector.Instance, error) {
			if !cmd.Flags().Changed("from") {
				return generate.Thesis(context.Background(), vertices, options)
			}
			if cmd.Flags().Changed("vertices") {
				return nil, errors.New("give only one of --from and --vertices")
			}
			base, err := a.readBase(from, output)
			if err != nil {
				return nil, err
			}
			in, err := generate.ThesisFrom(context.Background(), base, options)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", from, err)
			}
			return in, nil
		})
	return cmd
}

func (a *app) readBase(path, output string) (*sector.Instance, error) {
	if sameFile(path, output) {
		return nil, fmt.Errorf("--output %s would overwrite the instance that --from names", output)
	}
	data, err := readData(&config.Config{}, path, a.reader().Warn)
	if err != nil {
		return nil, err
	}
	return data.Instance, nil
}

func (a *app) roadsCommand() *cobra.Command {
	var oneWay string
	cmd := &cobra.Command{Use: "roads", Short: "Lay out a planar network like a town's streets"}
	cmd.Flags().StringVar(&oneWay, "one-way", "", "make this `SHARE` of the streets one-way: 0.2 or 20% (default none)")
	a.makeGenerator(cmd, generatorDefaults{vertices: 200, sectors: "one for 25 vertices", slack: "40%"},
		func(vertices int, options generate.Options, _ string) (*sector.Instance, error) {
			if !cmd.Flags().Changed("one-way") {
				return generate.Roads(vertices, 0, options)
			}
			// A share is written as a slack is.
			parsed, err := config.Resolve(a.library, nil, []config.Entry{{Key: "slack", Values: []string{oneWay}, Origin: "--one-way"}})
			if err != nil {
				return nil, err
			}
			return generate.Roads(vertices, *parsed.Overrides.Slack, options)
		})
	return cmd
}

// generatorDefaults is what differs between the kinds in the flags that they share.
type generatorDefaults struct {
	vertices       int
	sectors, slack string
}

// makeGenerator gives a command the flags that all kinds share, and has it write what build returns.
func (a *app) makeGenerator(cmd *cobra.Command, defaults generatorDefaults, build func(int, generate.Options, string) (*sector.Instance, error)) {
	flags, vertices, resources := cmd.Flags(), countFlag(defaults.vertices), countFlag(2)
	flags.Var(&vertices, "vertices", "make `N` vertices")
	flags.Var(&resources, "resources", "make `R` resources")
	flags.String("sectors", "", "allow at most `K` sectors (default "+defaults.sectors+")")
	flags.String("slack", "", "set each capacity this `SHARE` above an even share (default "+defaults.slack+")")
	flags.String("seed", "", "draw from the seed `N` (default 0)")
	output := flags.StringP("output", "o", "", "write to `FILE.json`, not to standard output")
	cmd.Args, cmd.ValidArgsFunction = exactly(), cobra.NoFileCompletions
	cmd.RunE = action(func([]string) error {
		options, err := a.generatorOptions(flags)
		if err == nil && flags.Changed("output") {
			err = checkInstanceOutput(*output)
		}
		if err != nil {
			return badInput(err)
		}
		options.Resources = int(resources)
		in, err := build(int(vertices), options, *output)
		if err != nil {
			return badInput(err)
		}
		if *output == "" {
			return format.WriteInstance(a.stdout, in)
		}
		return writeInstanceFile(*output, in)
	})
}

// generatorOptions reads the flags that solving has too, by the same rules.
func (a *app) generatorOptions(flags *pflag.FlagSet) (generate.Options, error) {
	var entries []config.Entry
	for _, name := range []string{"sectors", "slack", "seed"} {
		if flag := flags.Lookup(name); flag.Changed {
			entries = append(entries, config.Entry{Key: name, Values: []string{flag.Value.String()}, Origin: "--" + name})
		}
	}
	settings, err := config.Resolve(a.library, nil, entries)
	if err != nil {
		return generate.Options{}, err
	}
	options := generate.Options{Sectors: settings.Overrides.Sectors, Slack: settings.Overrides.Slack}
	if flags.Changed("seed") { // a preset's seed is for the search
		options.Seed = settings.Search.Seed
	}
	return options, nil
}

func checkInstanceOutput(path string) error {
	if extension := filepath.Ext(path); extension != "" && !strings.EqualFold(extension, ".json") {
		return fmt.Errorf("%s: an instance is written as .json, not as %s", path, extension)
	}
	return format.CheckWritable(path)
}

// countFlag is a [pflag.Value] for a whole number. Unlike pflag's own, it does not read 050 as octal.
type countFlag int

func (c *countFlag) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil {
		return errors.New("expected a whole number")
	}
	*c = countFlag(n)
	return nil
}

func (c *countFlag) String() string { return strconv.Itoa(int(*c)) }
func (c *countFlag) Type() string   { return "int" }
