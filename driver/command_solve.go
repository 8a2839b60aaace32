package driver

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/report"
	"github.com/branchprice/bp/internal/memory"
)

// manner follows a problem's own words at the top of the help.
const manner = `The result goes to standard output, and progress to standard error.
Ctrl-C stops, and prints the best %[1]s and bound.

Exit codes: 0 %[2]s was found, 3 none exists, 4 stopped before any was found,
2 bad usage or input, 1 any other failure.`

const usualUsage = `  bp INSTANCE --time-limit 90s --output result.json --output report.html
  bp INSTANCE --stab wentges --set wentges.alpha=0.5 --audit
  bp INSTANCE --config result.json      # repeat that run
  bp verify INSTANCE result.json`

func (a *app[P, C]) solveCommand() *cobra.Command {
	noun := a.library.Words.Solution
	cmd := &cobra.Command{
		Use:     filepath.Base(a.command) + " [flags] INSTANCE",
		Long:    strings.TrimSpace(a.spec.Doc + "\n" + fmt.Sprintf(manner, noun, report.WithArticle(noun))),
		Example: cmp.Or(a.spec.Usage, a.own(usualUsage)),
		Args:    exactly("INSTANCE"),
		// Shells complete the bare name, while the help shows the path.
		Annotations: map[string]string{cobra.CommandDisplayNameAnnotation: a.command},
	}
	flags := a.addSettingFlags(cmd)
	cmd.RunE = action(func(args []string) error {
		settings, err := flags.resolve(a.library, a.reader(), cmd.Flags().Changed("config"))
		if err != nil {
			return BadInput(err)
		}
		inputs := append(a.files(args[0], settings.Problem), flags.file, settings.Start)
		if err := cmp.Or(a.checkExtensions(settings), checkDestinations(settings, inputs...)); err != nil {
			return BadInput(err)
		}
		return withCPUProfile(settings.CPUProfile, func() error { return a.solve(settings, args[0]) })
	})
	return cmd
}

// solve searches, and delivers whatever the search left, even if it failed.
func (a *app[P, C]) solve(settings *config.Config, path string) error {
	files, err := openProbes(settings.Research, a.spec.Cases)
	if err != nil {
		return BadInput(err)
	}
	defer files.discard()
	monitor := report.Watch(a.display(settings), a.started)
	ctx, release := a.interruptible(settings.TimeLimit, func() { monitor.Note("stopping; Ctrl-C quits at once, without a result") }, files.discard)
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
	resumed := &resumption{started: a.started, settings: settings, voice: speaker, plugins: plugins}
	s := &search[P, C]{app: a, settings: settings, path: path, monitor: monitor, probes: files, resumed: resumed}
	found, searchErr := s.runInTime(ctx)
	plugins.close()
	elapsed := time.Since(a.started)
	monitor.EndProgress()
	if searchErr == nil {
		found.explanation, searchErr = s.explain(ctx, found)
	}
	monitor.Close()
	found.earlierSeconds, found.plugins = resumed.seconds(0), resumed.parts()
	searchErr = a.saveDisagreement(plugins.blame(searchErr, settings), s.cases.Load(), settings)
	if found.result == nil {
		return searchErr
	}
	found.result.Elapsed = elapsed
	if err := errors.Join(searchErr, found.deliver(), files.commit(), resumed.failure()); err != nil {
		return err
	}
	return exitFor(found.result.Status)
}

// display chooses how progress is shown.
func (p *program) display(settings *config.Config) report.Display {
	descriptor := -1
	if file, ok := p.stderr.(*os.File); ok {
		descriptor = int(file.Fd())
	}
	terminal := term.IsTerminal(descriptor) && os.Getenv("TERM") != "dumb"
	switch {
	case settings.Quiet:
		return report.Silent{}
	case settings.Verbosity > 0:
		return report.Log(report.NewLogger(p.stderr, settings.Verbosity, terminal), p.library.Words)
	case terminal:
		return report.LiveLine(p.stderr, func() int { return terminalWidth(descriptor) })
	default:
		return report.PlainLines(p.stderr)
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
