package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/recording"
	"github.com/branchprice/bp/internal/report"
)

func (a *app) replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay FILE --oracle A --oracle B",
		Short: "Solve recorded pricing problems with several oracles, and compare them",
		Long: `Solve the pricing problems that --record stored with each oracle, check that the
optima agree, and print time, work and the share of problems that each proved first.

Exit codes: 0 they agree, 1 they do not, 2 bad usage or input.`,
		Example: `  bp village.json --record village.jsonl
  bp replay village.jsonl --oracle bb-steep --oracle dp-all`,
		Args:                  exactly("FILE"),
		DisableFlagsInUseLine: true,
	}
	flags := &settingFlags{options: a.addFlags(cmd, "Flags",
		config.OptionNamed("oracle").As(config.Repeated, "compare the oracle of this `NAME`; repeatable"),
		config.OptionNamed("plugin"),
		config.OptionNamed("time-limit"),
		config.OptionNamed("json").As(config.Switch, "print the comparison as JSON"),
	)}
	a.addParameterFlag(cmd, "Flags", flags)
	cmd.RunE = action(func(args []string) error {
		switch oracles := flags.options[0].values; {
		case oracles == nil:
			return badInput(errors.New("missing --oracle NAME; bp list names the oracles"))
		case slices.ContainsFunc(oracles, func(name string) bool { return strings.Contains(name, ",") }):
			return badInput(errors.New("--oracle: replay compares oracles, not stages; give each its own --oracle"))
		}
		settings, err := flags.resolve(a.library, a.reader(), false)
		if err != nil {
			return badInput(err)
		}
		ctx, release := interruptible(settings.TimeLimit, func() {}, func() {})
		defer release()
		loaded, err := a.loadPlugins(ctx, settings.Plugins, a.plainVoice())
		defer loaded.close()
		if err == nil {
			settings, err = settings.Complete(a.library)
		}
		if err != nil {
			return badInput(err)
		}
		if err := tryComponents(settings); err != nil {
			return err
		}
		return loaded.blame(a.replay(ctx, settings, args[0]), settings)
	})
	return cmd
}

func (a *app) replay(ctx context.Context, settings *config.Config, path string) error {
	file, err := format.Open(path)
	if err != nil {
		return badInput(err)
	}
	defer func() { _ = file.Close() }()
	comparison, err := recording.Replay(ctx, recording.NewReader(path, file), settings.Search.Oracles)
	if errors.Is(err, recording.ErrRecording) {
		return badInput(err)
	}
	if err != nil {
		return err
	}
	text := report.Replay(comparison)
	if settings.JSON {
		if text, err = report.ReplayJSON(comparison); err != nil {
			return err
		}
	}
	if _, err := fmt.Fprint(a.stdout, text); err != nil || comparison.Disagreements == 0 {
		return err
	}
	return fmt.Errorf("the oracles disagree:\n%s", strings.Join(comparison.Examples, "\n"))
}
