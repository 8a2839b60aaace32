package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/scaffold"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/suggest"
)

func (p *program) newCommand(librarySource fs.FS) *cobra.Command {
	var language, source string
	cmd := &cobra.Command{
		Use:   "new DIR",
		Short: "Start a solver for a problem of your own",
		Long: `Write a small working problem with its tests, for you to change into yours. The
program has this one's flags and commands, but for those about this one's problem.
The folder gets a copy of the library, so it needs only Go and make.`,
		Example: p.own(`  bp new trucks --lang go
  make -C trucks
  trucks/solve trucks/example.txt`),
		Args: exactly("DIR"),
	}
	cmd.Flags().StringVar(&language, "lang", "go", "write it in `LANGUAGE`, which is go")
	cmd.Flags().StringVar(&source, "source", "", "build on the checkout of bp at `PATH`, in place of a copy")
	describe(cmd, "lang", "Flags", cobra.FixedCompletions([]string{"go"}, cobra.ShellCompDirectiveNoFileComp))
	describe(cmd, "source", "Flags", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs))
	cmd.RunE = action(func(args []string) error {
		folder := args[0]
		name, nameErr := scaffold.NameFor(folder, "program")
		library := scaffold.CopyOf(librarySource)
		var sourceErr error
		if source != "" {
			library, sourceErr = checkoutAt(source)
		}
		if err := errors.Join(p.checkProblemLanguage(language), nameErr, sourceErr); err != nil {
			return BadInput(err)
		}
		problem := scaffold.Problem{Name: name, Library: library}
		if err := problem.Write(folder); err != nil {
			return BadInput(err)
		}
		_, err := fmt.Fprintf(p.stdout, "The problem is written, and %s says how to make it yours. Next:\n  %s\n  %s\n",
			filepath.Join(folder, "README.md"),
			human.ShellLine("make", "-C", folder),
			human.ShellLine(executableIn(folder, "solve"), filepath.Join(folder, "example.txt")))
		return err
	})
	return cmd
}

func (p *program) checkProblemLanguage(language string) error {
	switch strings.ToLower(language) {
	case "go":
		return nil
	case "python":
		return errors.New(p.own("--lang python: a whole problem can only be written in Go; for one component in Python, see bp plugin new"))
	}
	return fmt.Errorf("--lang: %w", suggest.Unknown("language", language, []string{"go"}))
}

// executableIn returns a path with a folder in it, so that a shell does not look for the name in PATH.
func executableIn(folder, name string) string {
	path := filepath.Join(folder, name)
	if path == name {
		return "." + string(filepath.Separator) + name
	}
	return path
}

func checkoutAt(source string) (scaffold.Library, error) {
	checkout, found := scaffold.FindCheckout(source)
	if !found {
		return checkout, fmt.Errorf("--source %s is no checkout of bp: name the folder with its go.mod and plugins/", source)
	}
	return checkout, nil
}
