package main

import (
	"cmp"
	"errors"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/memory"
	"github.com/branchprice/bp/internal/report"
)

func (a *app) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "bp [flags] INSTANCE",
		Long: `bp divides a network into sectors that stay within their capacities, at least
cost, and proves it by branch and price. The result goes to standard output, and
progress to standard error. Ctrl-C stops, and prints the best cover and bound.

Exit codes: 0 a cover was found, 3 none exists, 4 stopped before any was found,
2 bad usage or input, 1 any other failure.`,
		Example: `  bp examples/instances/village.json
  bp village.json --objective radius --time-limit 90s --gap 1%
  bp village.json --sectors 5 --slack 30% --output result.json
  bp village.json --oracle greedy,dp-all --stab wentges --set wentges.alpha=0.5
  bp village.json --plugin mine/plugin --oracle mine --audit
  bp village.json --config result.json      # repeat that run
  bp verify village.json result.json`,
		Args: exactly("INSTANCE"),
	}
	flags := a.addSettingFlags(cmd)
	cmd.RunE = action(func(args []string) error {
		settings, err := flags.resolve(a.library, a.reader(), cmd.Flags().Changed("config"))
		if err != nil {
			return badInput(err)
		}
		if err := cmp.Or(checkExtensions(settings), checkDestinations(settings, append(inputFiles(settings, args[0]), flags.file, settings.Start)...)); err != nil {
			return badInput(err)
		}
		return withCPUProfile(settings.CPUProfile, func() error { return a.solve(settings, args[0]) })
	})
	return cmd
}

// solve searches, and delivers whatever the search left, even if it failed.
func (a *app) solve(settings *config.Config, path string) error {
	files, err := openProbes(settings.Research)
	if err != nil {
		return badInput(err)
	}
	defer files.discard()
	monitor := report.Watch(a.display(settings), processStart)
	ctx, release := interruptible(settings.TimeLimit, func() { monitor.Note("stopping; Ctrl-C quits at once, without a result") }, files.discard)
	defer release()
	speaker := voice{monitor.Note, monitor.Note}
	if settings.Quiet { // a plugin that crashed or hung is news even so
		speaker.warning = a.plainVoice().warning
	}
	settings, plugins, err := a.withPlugins(ctx, settings, speaker)
	if err != nil {
		plugins.close()
		monitor.Close()
		return err
	}
	for _, warning := range settings.Warnings {
		monitor.Warn(warning)
	}

	if limit := settings.Search.MemoryLimit; limit > 0 && settings.Method == config.Price {
		debug.SetMemoryLimit(memory.CollectorLimit(limit))
	}
	resumed := &resumption{settings: settings, voice: speaker, plugins: plugins}
	found, searchErr := searchInTime(ctx, settings, path, monitor, files, resumed)
	plugins.close()
	monitor.Close()
	found.earlierSeconds = resumed.seconds(0)
	found.plugins, searchErr = resumed.parts(), saveDisagreement(plugins.blame(searchErr, settings), settings)
	if found.result == nil {
		return searchErr
	}
	found.result.Elapsed = time.Since(processStart)
	if err := errors.Join(searchErr, a.deliver(found), files.commit(), resumed.failure()); err != nil {
		return err
	}
	return exitFor(found.result.Status)
}

// display chooses how progress is shown.
func (a *app) display(settings *config.Config) report.Display {
	descriptor := int(a.stderr.Fd())
	terminal := term.IsTerminal(descriptor) && os.Getenv("TERM") != "dumb"
	switch {
	case settings.Quiet:
		return report.Silent{}
	case settings.Verbosity > 0:
		return report.Log(report.NewLogger(a.stderr, settings.Verbosity, terminal))
	case terminal:
		return report.LiveLine(a.stderr, func() int { return terminalWidth(descriptor) })
	default:
		return report.PlainLines(a.stderr)
	}
}

func terminalWidth(descriptor int) int {
	const usual = 80
	width, _, err := term.GetSize(descriptor)
	if err != nil || width <= 0 {
		return usual
	}
	return width
}
