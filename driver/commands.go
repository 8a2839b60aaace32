package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/suggest"
)

// rootCommand is the command that solves, with the others below it.
func (a *app[P, C]) rootCommand() *cobra.Command {
	root := a.solveCommand()
	root.AddCommand(
		a.listCommand(),
		a.verifyCommand(),
		a.replayCommand(),
		a.pluginCommand(a.spec.OracleTemplates, a.spec.LibrarySource, a.pluginCheckCommand()),
		a.benchCommand(a.campaignSolver()),
		a.completionCommand(),
	)
	if a.spec.LibrarySource != nil {
		root.AddCommand(a.newCommand(a.spec.LibrarySource))
	}
	for _, command := range a.spec.Commands {
		root.AddCommand(a.furtherCommand(command))
	}
	root.Version = version()
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetUsageFunc(printUsage)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		// The flags of a misspelt command are unknown too, but that is not the cause.
		if misspelt := misspeltCommand(cmd, cmd.Flags().Args()); misspelt != nil {
			return misspelt
		}
		return suggestFlag(cmd, err)
	})
	return root
}

// exactly accepts one argument for each name.
func exactly(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := misspeltCommand(cmd, args); err != nil {
			return err
		}
		usage := fmt.Sprintf("usage: %s; see %s --help", cmd.UseLine(), cmd.CommandPath())
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s\n%s", strings.Join(names[len(args):], " and "), usage)
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q\n%s", args[len(names)], usage)
		}
		return nil
	}
}

// misspeltCommand refuses a first argument that is a bare word and no file.
func misspeltCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || args[0] == "-" || !cmd.HasSubCommands() || strings.ContainsAny(args[0], `./\`) {
		return nil
	}
	if _, err := os.Lstat(args[0]); !errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var names []string
	for _, sub := range cmd.Commands() {
		if !sub.Hidden {
			names = append(names, sub.Name())
		}
	}
	return suggest.Unknown("command or file", args[0], names)
}
