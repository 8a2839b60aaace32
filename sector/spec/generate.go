package spec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/parse"
	"github.com/branchprice/bp/internal/sectorkit/generate"
	"github.com/branchprice/bp/internal/suggest"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

var generatorKinds = []string{"thesis", "roads"}

func generateCommand() driver.Command {
	return driver.Command{
		Use:   "generate",
		Short: "Make an instance, the same for the same flags on any machine",
		Example: `  bp generate thesis --vertices 50 --seed 3
  bp generate thesis --from village.json
  bp generate roads --vertices 2000 --one-way 20% --output town.json`,
		Commands: []driver.Command{thesisCommand(), roadsCommand()},
		Run: func(call driver.Call) error {
			if len(call.Args) > 0 {
				return driver.BadInput(suggest.Unknown("kind of instance", call.Args[0], generatorKinds))
			}
			return driver.BadInput(fmt.Errorf("missing the kind of instance, %s; see bp generate --help", strings.Join(generatorKinds, " or ")))
		},
	}
}

func thesisCommand() driver.Command {
	var from string
	g := &generator{vertices: 50}
	g.build = func(call driver.Call, options generate.Options) (*sector.Instance, error) {
		switch {
		case !call.Given("from"):
			return generate.Thesis(context.Background(), int(g.vertices), options)
		case call.Given("vertices"):
			return nil, errors.New("give only one of --from and --vertices")
		case format.SameFile(from, g.output):
			return nil, fmt.Errorf("--output %s would overwrite the instance that --from names", g.output)
		}
		base, err := readData(call.Source(from))
		if err != nil {
			return nil, err
		}
		in, err := generate.ThesisFrom(context.Background(), base.Instance, options)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", from, err)
		}
		return in, nil
	}
	return driver.Command{
		Use: "thesis", Short: "Add noise to the distances between points, as in section 2.6.1 of the thesis", Run: g.run,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&from, "from", "", "start from the vertices, distances and limits of `INSTANCE`, not from random points")
			g.addFlags(flags, "one for 10 vertices", "10%")
		},
	}
}

func roadsCommand() driver.Command {
	var oneWay string
	g := &generator{vertices: 200}
	g.build = func(call driver.Call, options generate.Options) (*sector.Instance, error) {
		share, err := flagValue(call, "one-way", oneWay, parse.Share)
		if err != nil {
			return nil, err
		}
		return generate.Roads(int(g.vertices), share, options)
	}
	return driver.Command{
		Use: "roads", Short: "Lay out a planar network like a town's streets", Run: g.run,
		Flags: func(flags *pflag.FlagSet) {
			flags.StringVar(&oneWay, "one-way", "", "make this `SHARE` of the streets one-way: 0.2 or 20% (default none)")
			g.addFlags(flags, "one for 25 vertices", "40%")
		},
	}
}

// generator holds the flags that all kinds of instance share, and writes what build returns.
type generator struct {
	vertices, resources          countFlag
	sectors, slack, seed, output string
	build                        func(driver.Call, generate.Options) (*sector.Instance, error)
}

func (g *generator) addFlags(flags *pflag.FlagSet, usualSectors, usualSlack string) {
	g.resources = 2
	flags.Var(&g.vertices, "vertices", "make `N` vertices")
	flags.Var(&g.resources, "resources", "make `R` resources")
	flags.StringVar(&g.sectors, "sectors", "", "allow at most `K` sectors (default "+usualSectors+")")
	flags.StringVar(&g.slack, "slack", "", "set each capacity this `SHARE` above an even share (default "+usualSlack+")")
	flags.StringVar(&g.seed, "seed", "", "draw from the seed `N` (default 0)")
	flags.StringVarP(&g.output, "output", "o", "", "write to `FILE.json`, not to standard output")
}

func (g *generator) run(call driver.Call) error {
	options, err := g.options(call)
	if err == nil && call.Given("output") {
		err = checkInstanceOutput(g.output)
	}
	if err != nil {
		return driver.BadInput(err)
	}
	in, err := g.build(call, options)
	if err != nil {
		return driver.BadInput(err)
	}
	if g.output == "" {
		return instancefile.Write(call.Stdout, in)
	}
	return writeInstanceFile(g.output, in, nil)
}

// options reads the flags that solving has too, by the same rules.
func (g *generator) options(call driver.Call) (generate.Options, error) {
	sectors, sectorsErr := flagValue(call, "sectors", g.sectors, parse.Positive)
	slack, slackErr := flagValue(call, "slack", g.slack, parse.Share)
	seed, seedErr := flagValue(call, "seed", g.seed, parse.Seed)
	options := generate.Options{Resources: int(g.resources), Sectors: sectors, Seed: seed}
	if call.Given("slack") {
		options.Slack = &slack
	}
	return options, cmp.Or(sectorsErr, slackErr, seedErr)
}

// flagValue reads the text of a flag. It returns the zero T for a flag that was not given.
func flagValue[T any](call driver.Call, flag, text string, read func(string) (T, error)) (value T, _ error) {
	if !call.Given(flag) {
		return value, nil
	}
	value, err := read(strings.TrimSpace(text))
	if err != nil {
		return value, fmt.Errorf("--%s: %w", flag, err)
	}
	return value, nil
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
