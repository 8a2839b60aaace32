// Package spec describes sectorization to the driver, which makes the program bp of it.
package spec

import (
	"embed"
	"errors"
	"io/fs"
	"slices"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/oracles"
	"github.com/branchprice/bp/plugins/sectorplugin"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/cases"
	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/resultfile"
	"github.com/branchprice/bp/sector/presets"
)

// The methods besides branch-and-price.
const (
	compactMethod = "compact"
	weakMethod    = "compact-weak"
)

//go:embed internal/templates/go/*.go internal/templates/python/*.py
var templates embed.FS

// Sectorization returns the problem as bp offers it. A program may add components and presets to it before it calls [driver.Main].
func Sectorization() driver.Spec[sector.Problem, sector.Sector] {
	oracleTemplates, _ := fs.Sub(templates, "internal/templates") // The name is valid.
	return driver.Spec[sector.Problem, sector.Sector]{
		Name: "bp",
		Doc: `bp divides a network into sectors that stay within their capacities, at least
cost, and proves it by branch and price.`,
		Usage: `  bp examples/instances/village.json
  bp village.json --objective radius --time-limit 90s --gap 1%
  bp village.json --sectors 5 --slack 30% --output result.json
  bp village.json --oracle greedy,dp-all --stab wentges --set wentges.alpha=0.5
  bp village.json --plugin mine/plugin --oracle mine --audit
  bp village.json --config result.json      # repeat that run
  bp town.osm --units streets --sectors 6 --balance 5% --start today.csv
  bp verify village.json result.json`,
		Words: driver.Words{Solution: "cover", Column: "sector", Block: "centre", Row: "vertex", Variable: "vertex"},

		Load:        load,
		Files:       files,
		Options:     slices.Concat([]driver.Option{objectiveOption()}, instanceOptions()),
		Methods:     []string{compactMethod, weakMethod},
		NonNegative: true,

		Register:  register,
		Presets:   presetsOfSectors(),
		Reference: oracles.Auto().Name,

		Codec:           new(sectorplugin.Codec()),
		CheckOracle:     checkOracle,
		OracleTemplates: oracleTemplates,
		Cases:           cases.Cases{},

		SolutionKey: resultfile.Key,
		NoSolution:  []resultfile.Sector{},
		IsForeign:   input.IsPlan,
		Outputs:     outputs(),
		Commands:    []driver.Command{convertCommand(), exportCommand(), generateCommand()},
		Generator:   driver.Generator{Kinds: generatorKinds, Flags: []string{"vertices", "resources", "sectors", "slack", "one-way"}},
	}
}

func register(registry *sector.Registry) error {
	builtin := presets.Registry()
	return errors.Join(
		registry.Oracles.Add(builtin.Oracles.All()...),
		registry.Separators.Add(builtin.Separators.All()...),
		registry.Heuristics.Add(builtin.Heuristics.All()...),
	)
}

func presetsOfSectors() (all []driver.Preset[sector.Problem, sector.Sector]) {
	for _, name := range presets.Names() {
		all = append(all, driver.Preset[sector.Problem, sector.Sector]{Name: name, Settings: func(options driver.Options) sector.Settings {
			settings, _ := presets.Get(name, objectiveOf(options)) // The name is known.
			return settings
		}})
	}
	return all
}

func objectiveOption() driver.Option {
	return driver.Option{
		Name: "objective", Help: "what a cover costs, by `NAME`: median (default), radius, center or diameter",
		Choices: wordsOf(sector.Objectives()), Default: string(sector.Median),
	}
}

func objectiveOf(options driver.Options) sector.Objective {
	return sector.Objective(driver.Value[string](options, "objective"))
}

// instanceOptions returns all the options that bear on what the instance is.
func instanceOptions() []driver.Option {
	return slices.Concat(overrideOptions(), ruleOptions(), inputOptions())
}

func instanceOptionNames() (names []string) {
	for _, option := range instanceOptions() {
		names = append(names, option.Name)
	}
	return names
}

func wordsOf[T ~string](words []T) (texts []string) {
	for _, word := range words {
		texts = append(texts, string(word))
	}
	return texts
}

// single adapts the reader of one value to an option.
func single[T any](read func(string) (T, error)) func([]string) (any, error) {
	return func(texts []string) (any, error) { return read(texts[0]) }
}
