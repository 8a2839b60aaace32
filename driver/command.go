package driver

import (
	"cmp"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/branchprice/bp/driver/internal/config"
)

// Command is a further command of a program, such as one that converts instances.
type Command struct {
	// Use is the command's name, followed by its arguments as the help shows them.
	Use string
	// Short is its line in the list of commands. Long and Example make its own help.
	Short, Long, Example string
	// Args names the arguments, all of which are required.
	Args []string
	// Settings names the flags of a search that the command takes too: the problem's options, "output" and "method".
	Settings []string
	// Help gives some of those flags another help, by name.
	Help map[string]string
	// Flags, unless it is nil, adds flags of the command's own.
	Flags func(flags *pflag.FlagSet)
	// Run does the work. Its error exits 1, unless [BadInput] marks it.
	Run func(call Call) error
	// Commands are those below this one. If there are any, Run is given whatever arguments name none of them.
	Commands []Command
}

// Call is one use of a [Command].
type Call struct {
	Args []string
	// Options, Method and Outputs are what the flags in Command.Settings gave.
	Options Options
	Method  string
	Outputs []string
	// Given reports whether a flag stood on the command line.
	Given  func(flag string) bool
	Stdout io.Writer
	// Note and Warn print a line on standard error.
	Note, Warn func(message string)

	settings *config.Config
}

// Source returns the source of the instance at a path, with the call's options.
func (c Call) Source(path string) Source { return newSource(c.settings, path, c.Note, c.Warn) }

// CheckOutputs refuses Outputs that cannot be written, or that would replace one of the inputs or each other.
func (c Call) CheckOutputs(inputs ...string) error {
	return BadInput(checkDestinations(c.settings, inputs...))
}

func (p *program) furtherCommand(command Command) *cobra.Command {
	cmd := &cobra.Command{Use: command.Use, Short: command.Short, Long: command.Long, Example: command.Example}
	cmd.DisableFlagsInUseLine = strings.Contains(command.Use, "--")
	if command.Commands == nil {
		cmd.Args = exactly(command.Args...)
	}
	if command.Commands == nil && command.Args == nil {
		cmd.ValidArgsFunction = cobra.NoFileCompletions
	}
	var options []config.Option
	for _, name := range command.Settings {
		option := p.library.OptionNamed(name)
		option.Help = cmp.Or(command.Help[name], option.Help)
		options = append(options, option)
	}
	flags := p.addFlags(cmd, "Flags", options...)
	if command.Flags != nil {
		command.Flags(cmd.Flags())
	}
	for _, below := range command.Commands {
		cmd.AddCommand(p.furtherCommand(below))
	}
	cmd.RunE = action(func(args []string) error {
		settings, err := p.library.Resolve(nil, flags.entries())
		if err != nil {
			return BadInput(err)
		}
		return command.Run(Call{
			Args: args, Options: settings.Problem, Method: settings.Method, Outputs: settings.Outputs,
			Given: cmd.Flags().Changed, Stdout: p.stdout, Note: p.say, Warn: p.warn, settings: settings,
		})
	})
	return cmd
}
