package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/report"
)

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify INSTANCE RESULT",
		Short: "Check a result's cover and its cost",
		Long: `Check that a result's sectors are a cover of the instance, and that its costs and
loads are right. That no cover is cheaper is not checked. The result's own
--sectors, --capacity, --slack and flags for reading apply, unless flags replace them.

Exit codes: 0 it is right, 1 it is wrong or holds no cover, 2 bad usage or input.`,
		Example: "  bp verify village.json result.json",
		Args:    exactly("INSTANCE", "RESULT"),
	}
	flags := a.addFlags(cmd, "Flags", config.InstanceOptions()...)
	cmd.RunE = action(func(args []string) error {
		result, err := a.reader().ReadResult(args[1])
		if err != nil {
			return badInput(err)
		}
		settings, err := config.Recorded(args[1], result.Config, flags.entries())
		if err != nil {
			return badInput(err)
		}
		in, err := a.readInstance(settings, args[0])
		if err != nil {
			return badInput(err)
		}
		cover, err := result.Verify(in)
		if err != nil {
			return fmt.Errorf("%s: %w", args[1], err)
		}
		_, err = fmt.Fprint(a.stdout, report.Verified(result.Objective, cover, settings.Overrides.String()))
		return err
	})
	return cmd
}
