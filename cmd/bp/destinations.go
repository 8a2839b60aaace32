package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
)

// checkDestinations refuses before the search what would fail, or do harm, after it.
func checkDestinations(settings *config.Config, instance, configFile string) error {
	for _, path := range settings.Outputs {
		if _, ok := writerFor(path); !ok {
			extensions := strings.Join(slices.Sorted(maps.Keys(resultWriters)), ", ")
			return fmt.Errorf("--output %s: a result is written as %s, not as %s", path, extensions, filepath.Ext(path))
		}
	}
	destinations := settings.Destinations()
	for i, to := range destinations {
		if err := checkDestination(to, instance, configFile); err != nil {
			return err
		}
		for _, earlier := range destinations[:i] {
			if sameFile(earlier.Path, to.Path) {
				return fmt.Errorf("%s and %s name the same file", earlier, to)
			}
		}
	}
	return nil
}

func checkDestination(to config.Destination, inputs ...string) error {
	for _, input := range inputs {
		if input != "" && sameFile(input, to.Path) {
			return fmt.Errorf("%s would overwrite the input %s", to, input)
		}
	}
	if err := format.CheckWritable(to.Path); err != nil {
		return fmt.Errorf("--%s: %w", to.Flag, err)
	}
	return nil
}

// sameFile reports whether writing one path replaces the other. Devices, such as /dev/null, are never replaced.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return os.SameFile(infoA, infoB) && infoA.Mode().IsRegular()
	}
	folderA, _ := os.Stat(filepath.Dir(a)) // a missing folder is the same as no other
	folderB, _ := os.Stat(filepath.Dir(b))
	return filepath.Base(a) == filepath.Base(b) && os.SameFile(folderA, folderB)
}
