package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/sector"
)

// input is an instance, with all else that its files told.
type input struct {
	instance *sector.Instance
}

// inputCommands are the commands that only read an instance.
func (a *app) inputCommands() []*cobra.Command { return []*cobra.Command{a.verifyCommand()} }

// inputFiles returns every file that a run on the instance at path reads it from.
func inputFiles(_ *config.Config, path string) []string { return []string{path} }

// readInput reads the instance of a search, and says what it found.
func readInput(settings *config.Config, path string, monitor *report.Monitor) (*input, error) {
	in, err := readInstance(format.Reader{Warn: monitor.Warn}, path, &settings.Overrides)
	if err != nil {
		return nil, badInput(err)
	}
	monitor.Note(fmt.Sprintf("read %s: %s", path, report.Describe(in)))
	return &input{in}, nil
}

func readInstance(reader format.Reader, path string, overrides *config.Overrides) (*sector.Instance, error) {
	in, err := reader.ReadInstance(path)
	if err != nil {
		return nil, err
	}
	if err := overrides.Apply(in); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return in, nil
}
