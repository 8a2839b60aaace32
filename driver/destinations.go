package driver

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/internal/format"
)

// checkExtensions refuses a name that promises another format than a search would write.
func (p *program) checkExtensions(settings *config.Config) error {
	for _, path := range settings.Outputs {
		if p.outputIndex(path) < 0 {
			extensions := strings.Join(slices.Sorted(slices.Values(p.library.Extensions)), ", ")
			return fmt.Errorf("--output %s: a result is written as %s, not as %s", path, extensions, filepath.Ext(path))
		}
	}
	if path := settings.Research.Master; extensionOf(path) == ".mps" {
		return fmt.Errorf("--write-master %s: a master is written as .json or .lp, not as .mps", path)
	}
	if path := settings.Research.Tree; !slices.Contains([]string{"", ".dot", ".gv"}, extensionOf(path)) {
		return fmt.Errorf("--write-tree %s: a tree is written as .dot, which Graphviz can draw", path)
	}
	return nil
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// checkDestinations refuses before the work what would fail, or do harm, after it.
func checkDestinations(settings *config.Config, inputs ...string) error {
	destinations := settings.Destinations()
	for i, to := range destinations {
		if err := checkDestination(to, inputs); err != nil {
			return err
		}
		for _, earlier := range destinations[:i] {
			if format.SameFile(earlier.Path, to.Path) {
				return fmt.Errorf("%s and %s name the same file", earlier, to)
			}
		}
	}
	return nil
}

func checkDestination(to config.Destination, inputs []string) error {
	for _, input := range inputs {
		if input != "" && format.SameFile(input, to.Path) {
			return fmt.Errorf("%s would overwrite the input %s", to, input)
		}
	}
	if err := format.CheckWritable(to.Path); err != nil {
		return fmt.Errorf("--%s: %w", to.Flag, err)
	}
	return nil
}
