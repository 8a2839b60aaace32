package driver

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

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
	if a.spec.IsForeign != nil {
		cmd.Long = strings.Replace(cmd.Long, "\n\n", "\nRESULT may also be a file in another of the program's forms, such as a table.\n\n", 1)
	}
	// A result names its own objective.
	options := slices.DeleteFunc(slices.Clone(a.library.Options()), func(o config.Option) bool {
		return !o.StatesProblem || o.Name == config.Objective && a.spec.IsForeign == nil
	})
	flags := a.addFlags(cmd, "Flags", options...)
	var file string
	cmd.Flags().StringVar(&file, "config", "", "take the problem's settings from `FILE.toml`, or from another result; flags win")
	describe(cmd, "config", "Flags", cobra.FixedCompletions([]string{"toml", "json"}, cobra.ShellCompDirectiveFilterFileExt))
	cmd.RunE = action(func(args []string) error { return a.verify(args[0], args[1], file, flags.entries()) })
	return cmd
}

func (a *app[P, C]) verify(instancePath, resultPath, configPath string, flags []config.Entry) error {
	stored, err := a.readResult(resultPath, a.warn)
	if err != nil {
		return err
	}
	settings, err := a.settingsToVerify(stored, configPath, flags)
	if err != nil {
		return err
	}
	source := newSource(settings, instancePath, ignore, a.warn)
	source.ForResult = true
	in, err := a.load(context.Background(), source)
	if err != nil {
		return err
	}
	solution, err := in.solutionToCheck(stored, a.library.Words)
	if err != nil {
		return namingFile(resultPath, err)
	}
	inspection := ""
	if inspector, ok := capability[Inspector[C]](in); ok {
		inspection = "\n" + harmless(inspector.Inspect(solution))
	}
	value, err := in.Verify(solution)
	if err != nil {
		if inspection != "" {
			_, _ = fmt.Fprintf(a.stdout, "broken: this is no %s\n%s", a.library.Words.Solution, inspection) // The error matters more.
		}
		return namingFile(resultPath, err)
	}
	description, err := in.confirm(stored, solution, value, a.library.Words)
	if err != nil {
		return namingFile(resultPath, err)
	}
	_, err = fmt.Fprintf(a.stdout, "valid: %s\n%s", description, inspection)
	return err
}

// settingsToVerify lays the flags over the configuration file, if there is one, and both over the result's own settings.
func (a *app[P, C]) settingsToVerify(stored storedResult, configPath string, flags []config.Entry) (*config.Config, error) {
	var file []config.Entry
	if configPath != "" {
		var err error
		file, err = a.library.ReadFile(configPath, a.reader())
		if err != nil {
			return nil, BadInput(err)
		}
	}
	record := map[string]any{}
	maps.Copy(record, stored.file.Config)
	delete(record, config.Objective)
	settings, err := a.library.Recorded(stored.Path, record, a.library.StatingProblem(file), flags)
	if err != nil {
		return nil, BadInput(err)
	}
	asked := settings.Objective()
	if err := settings.ChooseObjective(stored.file.Objective); err != nil {
		return nil, fmt.Errorf("%s: %w", stored.Path, err)
	}
	if own := settings.Objective(); own != asked && slices.ContainsFunc(flags, func(e config.Entry) bool { return e.Key == config.Objective }) {
		return nil, BadInput(fmt.Errorf("--objective %s: the figures of %s are those of %s", asked, stored.Path, own))
	}
	return settings, nil
}
