package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
	inputs "github.com/branchprice/bp/internal/input"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/sector"
)

// input is an instance, with all else that its files told.
type input struct {
	instance *sector.Instance
	// points are the rows of --demands, each with the vertex that took it.
	points []inputs.DemandPoint
}

// inputCommands are the commands that only read an instance.
func (a *app) inputCommands() []*cobra.Command {
	return []*cobra.Command{a.verifyCommand(), a.convertCommand()}
}

// inputFiles returns every file that a run on the instance at path reads it from.
func inputFiles(settings *config.Config, path string) []string {
	return inputs.Files(path, settings.Input)
}

// readInput reads the instance of a search, and says what it found.
func readInput(settings *config.Config, path string, monitor *report.Monitor) (*input, error) {
	data, err := readData(settings, path, monitor.Warn)
	if err != nil {
		return nil, badInput(err)
	}
	err = override(settings, path, data)
	if err == nil || config.IsIncomplete(err) {
		announce(path, data, monitor.Note)
	}
	if err != nil {
		return nil, badInput(err)
	}
	return &input{data.Instance, data.Points}, nil
}

// readInstance is readInput for the commands that say no more than their warnings.
func (a *app) readInstance(settings *config.Config, path string) (*sector.Instance, error) {
	data, err := readData(settings, path, a.reader().Warn)
	if err != nil {
		return nil, err
	}
	return data.Instance, override(settings, path, data)
}

// readData also settles the number of sectors where the format leaves it to the demand.
func readData(settings *config.Config, path string, warn func(string)) (*inputs.Data, error) {
	data, err := inputs.Read(path, settings.Input, warn)
	if err != nil || settings.Overrides.Sectors > 0 {
		return data, err
	}
	if in := data.Instance; data.SectorsFollowDemand {
		_ = in.SetCapacities(settings.Overrides.Capacity) // override reports a fault
		in.MaxSectors, data.SectorsFrom = inputs.LeastSectors(in), "the total demand"
	}
	if data.SectorsFrom != "" && data.Instance.MaxSectors > 0 {
		data.Assumed = append(data.Assumed, "the number of sectors from "+data.SectorsFrom)
	}
	return data, nil
}

func override(settings *config.Config, path string, data *inputs.Data) error {
	if err := settings.Overrides.Apply(data.Instance); err != nil {
		return fmt.Errorf("%s: %w", inputs.Name(path), err)
	}
	return nil
}

// announce says in a line what was read, and in another what was assumed.
func announce(path string, data *inputs.Data, say func(string)) {
	name := inputs.Name(path)
	if data.Kind != "" {
		name += " as " + data.Kind
	}
	say(fmt.Sprintf("read %s: %s", name, report.Describe(data.Instance)))
	if data.Assumed != nil {
		say("assumed: " + strings.Join(data.Assumed, "; "))
	}
}
