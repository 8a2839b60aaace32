package main

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/sector"
	"github.com/branchprice/bp/sector/compact"
)

func (a *app) exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export INSTANCE --output FILE.mps",
		Short: "Write the compact model for a MIP solver, as .mps or .lp",
		Example: `  bp export village.json --output village.mps
  bp export village.json --objective radius --method compact-weak --output weak.lp`,
		Args:                  exactly("INSTANCE"),
		DisableFlagsInUseLine: true,
	}
	flags := a.addFlags(cmd, "Flags", append([]config.Option{
		config.OptionNamed("output").As(config.Repeated, "write the model to `FILE.mps` or FILE.lp; repeatable"),
		config.OptionNamed("method").As(config.Single, "write the model of this `NAME`: compact (default) or compact-weak"),
		config.OptionNamed("objective"),
	}, config.InstanceOptions()...)...)
	cmd.RunE = action(func(args []string) error {
		settings, err := config.Resolve(a.library, nil, flags.entries())
		if err == nil {
			err = checkExport(settings, args[0], cmd.Flags().Changed("method"))
		}
		if err != nil {
			return badInput(err)
		}
		return a.export(settings, args[0])
	})
	return cmd
}

func checkExport(settings *config.Config, instance string, methodGiven bool) error {
	if methodGiven && settings.Method == config.Price {
		return errors.New("--method: only compact and compact-weak have a model to export; for the master of price, solve with --write-master")
	}
	if settings.Outputs == nil {
		return errors.New("missing --output FILE.mps or --output FILE.lp")
	}
	for _, path := range settings.Outputs {
		if kind := modelFormat(path); kind != compact.MPS && kind != compact.LP {
			return fmt.Errorf("--output %s: the name must end in .mps or .lp", path)
		}
	}
	return checkDestinations(settings, inputFiles(settings, instance)...)
}

func modelFormat(path string) compact.Format {
	return compact.Format(strings.TrimPrefix(extensionOf(path), "."))
}

func (a *app) export(settings *config.Config, path string) error {
	in, err := a.readInstance(settings, path)
	if err != nil {
		return badInput(err)
	}
	var warnings []string
	for _, output := range settings.Outputs {
		var model bytes.Buffer
		warnings, err = compact.Export(&model, modelFormat(output), in, settings.Objective, settings.Method == config.CompactWeak)
		if errors.Is(err, sector.ErrInstance) {
			return badInput(fmt.Errorf("%s: %w", path, err))
		}
		if err == nil {
			err = format.WriteFileAtomic(output, model.Bytes())
		}
		if err != nil {
			return err
		}
	}
	for _, warning := range warnings {
		a.reader().Warn(path + ": " + warning)
	}
	return nil
}
