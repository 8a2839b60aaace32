package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/sector"
)

func (a *app) convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert IN OUT.json",
		Short: "Write any readable input as bp-instance/1",
		Long: `Write any readable input as bp-instance/1. A - stands for standard input or output.
The number of sectors and the capacities may be left for the run to give.`,
		Example: `  bp convert A-n32-k5.vrp a32.json
  bp convert town.osm.pbf town.json --demands bins.xlsx --sectors 6 --slack 30%`,
		Args: exactly("IN", "OUT.json"),
	}
	flags := a.addFlags(cmd, "Flags", config.InstanceOptions()...)
	cmd.RunE = action(func(args []string) error {
		settings, err := config.Resolve(a.library, nil, flags.entries())
		if err == nil && args[1] != "-" {
			err = checkConverted(args[1], inputFiles(settings, args[0]))
		}
		if err != nil {
			return badInput(err)
		}
		return a.convert(settings, args[0], args[1])
	})
	return cmd
}

func checkConverted(output string, sources []string) error {
	for _, source := range sources {
		if source != "" && sameFile(source, output) {
			return fmt.Errorf("writing %s would overwrite the input %s", output, source)
		}
	}
	return checkInstanceOutput(output)
}

func (a *app) convert(settings *config.Config, path, output string) error {
	data, err := readData(settings, path, a.reader().Warn)
	if err != nil {
		return badInput(err)
	}
	err = override(settings, path, data)
	if err != nil && (!config.IsIncomplete(err) || settings.Overrides.Slack != nil && errors.Is(err, sector.ErrNoMaxSectors)) {
		return badInput(err)
	}
	say := func(line string) { fmt.Fprintln(a.stderr, report.Escape(line)) }
	if announce(path, data, say); err != nil {
		say(fmt.Sprintf("still needed, here or when solving: %v", errors.Unwrap(err)))
	}
	if output == "-" {
		return format.WriteInstance(a.stdout, data.Instance)
	}
	return writeInstanceFile(output, data.Instance)
}

func writeInstanceFile(path string, in *sector.Instance) error {
	file, err := format.CreateStream(path)
	if err != nil {
		return err
	}
	if err := format.WriteInstance(file, in); err != nil {
		return file.Fail(err)
	}
	return file.Commit()
}
