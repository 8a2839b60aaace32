package driver

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/scaffold"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/internal/suggest"
)

func (p *program) pluginCommand(oracleTemplates, librarySource fs.FS, check *cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plugin",
		Short: "Start a plugin in Go or Python, or check one",
		Example: p.own(`  bp plugin new mine --lang python
  make -C mine
  bp plugin check mine/plugin
  bp INSTANCE --plugin mine/plugin --oracle mine --audit`),
		RunE: action(func(args []string) error {
			if len(args) > 0 {
				return BadInput(suggest.Unknown("command", args[0], []string{"new", "check"}))
			}
			return BadInput(errors.New(p.own("missing the command, new or check; see bp plugin --help")))
		}),
	}
	cmd.AddCommand(p.pluginNewCommand(oracleTemplates, librarySource), check)
	return cmd
}

func (p *program) pluginNewCommand(oracleTemplates, librarySource fs.FS) *cobra.Command {
	var language, kind, source string
	cmd := &cobra.Command{
		Use:   "new DIR",
		Short: "Write a small working plugin, whose component is named after the folder",
		Example: p.own(`  bp plugin new mine --lang python
  bp plugin new ~/smooth --lang go --kind stabilizer --source ~/bp`),
		Args: exactly("DIR"),
	}
	cmd.Flags().StringVar(&language, "lang", "", "write it in `LANGUAGE`: go or python")
	cmd.Flags().StringVar(&kind, "kind", "oracle", "the `KIND` of component: oracle, stabilizer or branching")
	cmd.Flags().StringVar(&source, "source", "", "take the SDK from the checkout of bp at `PATH` (default: the one that this is run in, or else a copy)")
	describe(cmd, "lang", "Flags", cobra.FixedCompletions([]string{"go", "python"}, cobra.ShellCompDirectiveNoFileComp))
	describe(cmd, "kind", "Flags", cobra.FixedCompletions([]string{"oracle", "stabilizer", "branching"}, cobra.ShellCompDirectiveNoFileComp))
	describe(cmd, "source", "Flags", cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs))
	cmd.RunE = action(func(args []string) error {
		var (
			plugin   scaffold.Plugin
			failures [4]error
		)
		plugin.Language, failures[0] = languageNamed(language)
		plugin.Kind, failures[1] = kindNamed(kind)
		plugin.Name, failures[2] = p.freeName(args[0], plugin.Kind)
		plugin.Library, failures[3] = findSDK(source, librarySource)
		plugin.Program = filepath.Base(p.command)
		plugin.OracleTemplates = oracleTemplates
		if err := errors.Join(failures[:]...); err != nil {
			return BadInput(err)
		}
		if err := plugin.Write(args[0]); err != nil {
			return BadInput(err)
		}
		executable := human.ShellLine(executableIn(args[0], "plugin"))
		_, err := fmt.Fprintf(p.stdout, p.own("The %s %s is in %s. Next:\n  %s\n  bp plugin check %s\n  bp INSTANCE --plugin %[5]s %s\n"),
			plugin.Kind.Noun, plugin.Name, filepath.Join(args[0], plugin.Language.Main), human.ShellLine("make", "-C", args[0]), executable, plugin.Kind.Flags(plugin.Name))
		return err
	})
	return cmd
}

func languageNamed(name string) (scaffold.Language, error) {
	var names []string
	for _, language := range scaffold.Languages() {
		if language.Name == strings.ToLower(name) {
			return language, nil
		}
		names = append(names, language.Name)
	}
	if name == "" {
		return scaffold.Language{}, fmt.Errorf("missing --lang, which is %s", strings.Join(names, " or "))
	}
	return scaffold.Language{}, fmt.Errorf("--lang: %w", suggest.Unknown("language", name, names))
}

// kindNamed also takes a kind by its flag or its noun, as in --kind stab and --kind branching-rule.
func kindNamed(name string) (scaffold.Kind, error) {
	var names []string
	for _, kind := range scaffold.Kinds() {
		if slices.Contains([]string{kind.Name, kind.Flag, kind.Noun}, strings.ReplaceAll(name, "-", " ")) {
			return kind, nil
		}
		names = append(names, kind.Name)
	}
	return scaffold.Kind{}, fmt.Errorf("--kind: %w", suggest.Unknown("kind", name, names))
}

func (p *program) freeName(folder string, kind scaffold.Kind) (string, error) {
	name, err := scaffold.NameFor(folder, "component")
	for _, known := range p.library.Kinds() {
		if known.Flag == kind.Flag && slices.ContainsFunc(known.Components, func(c config.Component) bool { return c.Name == name }) {
			return "", fmt.Errorf("%s: the %s would be named %s, which is in use; name another folder", folder, kind.Noun, name)
		}
	}
	return name, err
}

// findSDK prefers the checkout that the user names, then the one that the user is in, then the source that the program carries.
func findSDK(source string, librarySource fs.FS) (scaffold.Library, error) {
	if source != "" {
		return checkoutAt(source)
	}
	if checkout, found := scaffold.FindCheckout("."); found {
		return checkout, nil
	}
	if librarySource != nil {
		return scaffold.CopyOf(librarySource), nil
	}
	if library, found := scaffold.OfThisBuild(); found {
		return library, nil
	}
	return scaffold.Library{}, errors.New("the SDK comes from a checkout of bp: run this in one, or pass --source PATH")
}
