package driver

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// headingAnnotation names the annotation under whose value the help lists a flag.
const headingAnnotation = "heading"

// printUsage is the help below a command's description: the examples first, and the flags by heading.
func printUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", cmd.UseLine())
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "  %s COMMAND ...\n", cmd.CommandPath())
	}
	if cmd.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", cmd.Example)
	}
	if cmd.HasAvailableSubCommands() {
		text.WriteString("\nCommands:\n")
		for _, sub := range cmd.Commands() {
			if sub.IsAvailableCommand() {
				fmt.Fprintf(&text, "  %-*s  %s\n", sub.NamePadding(), sub.Name(), sub.Short)
			}
		}
	}
	headings, flags := flagsByHeading(cmd)
	for _, heading := range headings {
		fmt.Fprintf(&text, "\n%s:\n%s", heading, flags[heading].FlagUsages())
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), text.String())
	return err
}

// flagsByHeading keeps the order in which the flags were added.
func flagsByHeading(cmd *cobra.Command) (headings []string, flags map[string]*pflag.FlagSet) {
	flags = map[string]*pflag.FlagSet{}
	cmd.Flags().SortFlags = false
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		heading := "Flags"
		if given := flag.Annotations[headingAnnotation]; given != nil {
			heading = given[0]
		}
		if flags[heading] == nil {
			headings = append(headings, heading)
			flags[heading] = pflag.NewFlagSet(heading, pflag.ContinueOnError)
			flags[heading].SortFlags = false
		}
		flags[heading].AddFlag(flag)
	})
	return headings, flags
}
