package driver

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/report"
)

func (a *app[P, C]) verifyCommand() *cobra.Command {
	noun := a.library.Words.Solution
	cmd := &cobra.Command{
		Use:   "verify INSTANCE RESULT",
		Short: "Check a result's " + noun + " and its value",
		Long: fmt.Sprintf(`Check that a result holds %[2]s of the instance, and that its figures are right.
That no %[1]s is better is not checked. The flags that stated the result's own
problem apply, unless flags replace them.

Exit codes: 0 it is right, 1 it is wrong or holds no %[1]s, 2 bad usage or input.`, noun, report.WithArticle(noun)),
		Example: a.own("  bp verify INSTANCE result.json"),
		Args:    exactly("INSTANCE", "RESULT"),
	}
	// A result names its own objective.
	options := slices.DeleteFunc(slices.Clone(a.library.Options()), func(o config.Option) bool {
		return !o.StatesProblem || o.Name == config.Objective
	})
	flags := a.addFlags(cmd, "Flags", options...)
	cmd.RunE = action(func(args []string) error { return a.verify(args[0], args[1], flags.entries()) })
	return cmd
}

func (a *app[P, C]) verify(instancePath, resultPath string, flags []config.Entry) error {
	stored, err := a.readResult(resultPath, a.warn)
	if err != nil {
		return err
	}
	record := map[string]any{}
	maps.Copy(record, stored.file.Config)
	delete(record, config.Objective)
	settings, err := a.library.Recorded(resultPath, record, flags)
	if err != nil {
		return BadInput(err)
	}
	if err := settings.ChooseObjective(stored.file.Objective); err != nil {
		return fmt.Errorf("%s: %w", resultPath, err)
	}
	source := newSource(settings, instancePath, ignore, a.warn)
	source.ForResult = true
	in, err := a.load(context.Background(), source)
	if err != nil {
		return err
	}
	description, err := in.verify(stored, a.library.Words)
	if err != nil {
		return namingFile(resultPath, err)
	}
	_, err = fmt.Fprintf(a.stdout, "valid: %s\n", description)
	return err
}
