package spec

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/input"
	"github.com/branchprice/bp/sector/internal/summary"
)

// load reads the instance of a search, and says what it found. Its errors name the file that they are about.
func load(_ context.Context, source driver.Source) (driver.Instance[sector.Problem, sector.Sector], error) {
	data, err := readData(source)
	if err != nil {
		return nil, driver.BadInput(err)
	}
	in := &instance{Data: data, source: source, objective: objectiveOf(source.Options), changes: overridesOf(source.Options), asRead: *data.Instance}
	in.asRead.Resources = slices.Clone(in.asRead.Resources)
	err = override(source, data)
	if err == nil || isIncomplete(err) {
		announce(source, data)
	}
	if source.ForResult && isIncomplete(err) {
		in.incomplete, err = err, nil
	}
	if err != nil {
		return nil, driver.BadInput(err)
	}
	return in, nil
}

// files returns every file that the instance at a path is read from.
func files(path string, options driver.Options) []string { return input.Files(path, inputOf(options)) }

// readData also settles the number of sectors where the format leaves it to the demand.
func readData(source driver.Source) (*input.Data, error) {
	options, changes := inputOf(source.Options), overridesOf(source.Options)
	options.ForResult = source.ForResult
	data, err := input.Read(source.Path, options, source.Warn)
	if err != nil {
		return nil, err
	}
	changes.settleWeight(data, options)
	if changes.Sectors > 0 || changes.Least {
		return data, nil
	}
	in := data.Instance
	if data.SectorsFollowDemand {
		_ = in.SetCapacities(changes.Capacity) // override reports a fault.
		in.MaxSectors, data.SectorsFrom = input.LeastSectors(in), "the total demand"
	}
	if data.SectorsFrom != "" && data.Instance.MaxSectors > 0 {
		data.Assumed = append(data.Assumed, "the number of sectors from "+data.SectorsFrom)
	}
	return data, nil
}

func override(source driver.Source, data *input.Data) error {
	if err := overridesOf(source.Options).apply(data.Instance); err != nil {
		return fmt.Errorf("%s: %w", input.Name(source.Path), err)
	}
	return nil
}

// announce says in a line what was read, and in others the rules and what was assumed.
func announce(source driver.Source, data *input.Data) {
	name := input.Name(source.Path)
	if data.Kind != "" {
		name += " as " + data.Kind
	}
	source.Note(fmt.Sprintf("read %s: %s", name, summary.Describe(data.Instance)))
	if rules := summary.Rules(data.Instance); rules != "" {
		source.Note("rules: " + rules)
	}
	if data.Assumed != nil {
		source.Note("assumed: " + strings.Join(data.Assumed, "; "))
	}
}
