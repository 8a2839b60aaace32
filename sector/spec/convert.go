package spec

import (
	"errors"
	"fmt"

	"github.com/branchprice/bp/driver"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/internal/instancefile"
)

func convertCommand() driver.Command {
	return driver.Command{
		Use:   "convert IN OUT.json",
		Short: "Write any readable input as an instance in bp's own format",
		Long: `Write any readable input as bp-instance/1, or as bp-instance/2 if it has planning rules.
A - stands for standard input or output.
The number of sectors and the capacities may be left for the run to give.`,
		Example: `  bp convert A-n32-k5.vrp a32.json
  bp convert town.osm.pbf town.json --demands bins.xlsx --sectors 6 --slack 30%`,
		Args:     []string{"IN", "OUT.json"},
		Settings: instanceOptionNames(),
		Run:      convert,
	}
}

func checkConverted(output string, sources []string) error {
	for _, source := range sources {
		if source != "" && format.SameFile(source, output) {
			return fmt.Errorf("writing %s would overwrite the input %s", output, source)
		}
	}
	return checkInstanceOutput(output)
}

func convert(call driver.Call) error {
	source, output := call.Source(call.Args[0]), call.Args[1]
	if overridesOf(source.Options).Least {
		return driver.BadInput(errLeastNeedsSearch)
	}
	if output != "-" {
		if err := checkConverted(output, files(source.Path, source.Options)); err != nil {
			return driver.BadInput(err)
		}
	}
	data, err := readData(source)
	if err != nil {
		return driver.BadInput(err)
	}
	err = override(source, data)
	shareIsLost := overridesOf(source.Options).sharesOut() && errors.Is(err, sector.ErrNoMaxSectors)
	if err != nil && (!isIncomplete(err) || shareIsLost) {
		return driver.BadInput(err)
	}
	announce(source, data)
	if err != nil {
		call.Note(fmt.Sprintf("still needed, here or when solving: %v", errors.Unwrap(err)))
	}
	if output == "-" {
		return instancefile.WriteWithAtlas(call.Stdout, data.Instance, data.StoredAtlas())
	}
	return writeInstanceFile(output, data.Instance, data.StoredAtlas())
}

func writeInstanceFile(path string, in *sector.Instance, names *instancefile.Atlas) error {
	file, err := format.CreateStream(path)
	if err != nil {
		return err
	}
	if err := instancefile.WriteWithAtlas(file, in, names); err != nil {
		return file.Fail(err)
	}
	return file.Commit()
}
