package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/recording"
	"github.com/branchprice/bp/internal/format"
)

func (a *app[P, C]) replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay FILE --oracle A --oracle B",
		Short: "Solve recorded pricing problems with several oracles, and compare them",
		Long: `Solve the pricing problems that --record stored with each oracle, check that the
optima agree, and print time, work and the share of problems that each proved first.

Exit codes: 0 they agree, 1 they do not, 2 bad usage or input.`,
		Example: a.own(`  bp INSTANCE --record problems.jsonl
  bp replay problems.jsonl --oracle ONE --oracle OTHER`),
		Args:                  exactly("FILE"),
		DisableFlagsInUseLine: true,
	}
	flags := &settingFlags{options: a.addFlags(cmd, "Flags",
		a.library.OptionNamed("oracle").As(config.Repeated, "compare the oracle of this `NAME`; repeatable"),
		a.library.OptionNamed("plugin"),
		a.library.OptionNamed("time-limit"),
		a.library.OptionNamed("json").As(config.Switch, "print the comparison as JSON"),
	)}
	a.addParameterFlag(cmd, "Flags", flags)
	cmd.RunE = action(func(args []string) error {
		switch oracles := flags.options[0].values; {
		case oracles == nil:
			return BadInput(errors.New(a.own("missing --oracle NAME; bp list names the oracles")))
		case slices.ContainsFunc(oracles, func(name string) bool { return strings.Contains(name, ",") }):
			return BadInput(errors.New("--oracle: replay compares oracles, not stages; give each its own --oracle"))
		}
		settings, err := flags.resolve(a.library, a.reader(), false)
		if err != nil {
			return BadInput(err)
		}
		ctx, release := a.interruptible(settings.TimeLimit, func() {}, func() {})
		defer release()
		loaded, err := a.loadPlugins(ctx, settings.Plugins, a.plainVoice())
		defer loaded.close()
		if err == nil {
			settings, err = settings.Complete()
		}
		if err != nil {
			return BadInput(err)
		}
		if err := tryComponents(settings); err != nil {
			return err
		}
		return loaded.blame(a.replay(ctx, settings, args[0]), settings)
	})
	return cmd
}

func (a *app[P, C]) replay(ctx context.Context, settings *config.Config, path string) error {
	file, err := format.Open(path)
	if err != nil {
		return BadInput(err)
	}
	defer func() { _ = file.Close() }()
	oracles := config.SettingsOf[P, C](settings.Search).Oracles
	comparison, err := recording.Replay(ctx, recording.NewReader(path, file, a.newDecoder(ctx)), a.library.Words, oracles)
	if errors.Is(err, recording.ErrRecording) {
		return BadInput(err)
	}
	if err != nil {
		return err
	}
	text := comparison.Text()
	if settings.JSON {
		text, err = comparison.JSON()
		if err != nil {
			return err
		}
	}
	if _, err := fmt.Fprint(a.stdout, text); err != nil || comparison.Disagreements == 0 {
		return err
	}
	return fmt.Errorf("the oracles disagree:\n%s", strings.Join(comparison.Examples, "\n"))
}
