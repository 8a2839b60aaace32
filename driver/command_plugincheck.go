package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/framework/frameworktest"
	"github.com/branchprice/bp/internal/human"
	"github.com/branchprice/bp/plugins/host"
)

// pluginCheck runs the conformance kits on the components of one plugin.
type pluginCheck[P, C any] struct {
	*app[P, C]
	flags     settingFlags
	trials    int
	seed      uint64
	patience  time.Duration
	tolerance float64
	heuristic []string
	// instance is the path of the one on which oracles are compared, or empty for the Spec's example.
	instance string
	plugin   *host.Plugin
}

// The default numbers of trials. An oracle's is some ten problems, and any other's three searches.
const oracleTrials, searchTrials = 300, 100

func (a *app[P, C]) pluginCheckCommand() *cobra.Command {
	c := &pluginCheck[P, C]{app: a}
	cmd := &cobra.Command{
		Use:   "check PATH",
		Short: "Compare each component of a plugin with brute force, on small random problems",
		Long: a.own(`check compares each component of a plugin with brute force, on small random
problems. It saves the smallest one that shows an oracle's fault, for bp replay.

Exit codes: 0 every component passed, 1 one did not, 2 bad usage or no plugin.`),
		Example: a.own(`  bp plugin check mine/plugin
  bp plugin check mine/plugin --trials 5000 --seed 2 --set mine.width=1`),
		Args: exactly("PATH"),
	}
	cmd.Flags().IntVar(&c.trials, "trials", 0, fmt.Sprintf("try `N` random instances (default %d for an oracle, else %d)", oracleTrials, searchTrials))
	cmd.Flags().Uint64Var(&c.seed, "seed", 0, "choose other instances by `N`")
	cmd.Flags().DurationVar(&c.patience, "patience", 10*time.Second, "take a tiny problem that lasts this `TIME` for a hang")
	cmd.Flags().Float64Var(&c.tolerance, "tolerance", 1e-9, "let an exact oracle's bound be loose by this `FRACTION` of the profits' sum")
	cmd.Flags().StringSliceVar(&c.heuristic, "heuristic", nil, "let the oracles of these `NAMES` miss columns, though they give bounds")
	if a.spec.CheckOracle == nil {
		cmd.Flags().StringVar(&c.instance, "instance", "", "compare the oracles on the small instance in `FILE` (default: the program's example)")
	}
	a.addParameterFlag(cmd, "Flags", &c.flags)
	cmd.RunE = action(func(args []string) error {
		if c.trials < 1 && cmd.Flags().Changed("trials") || c.patience <= 0 || !(c.tolerance >= 0) {
			return BadInput(errors.New("--trials and --patience must be above 0, and --tolerance at least 0"))
		}
		ctx, release := a.interruptible(0, func() {}, func() {})
		defer release()
		// A fault must show, and not be mended by a restart. The kits stop calls on purpose, so that is worth no warning.
		loaded, err := a.loadPluginsWith(ctx, args, voice{a.plainVoice().output, func(string) {}}, host.Options{Restarts: -1})
		defer loaded.close()
		if err != nil {
			return err
		}
		c.plugin = loaded[0]
		return c.all(ctx)
	})
	return cmd
}

func (c *pluginCheck[P, C]) all(ctx context.Context) error {
	components := c.plugin.Components()
	chosen, err := c.choose(components)
	if err != nil {
		return BadInput(err)
	}
	failed := 0
	for i, component := range components {
		verdict, err := c.untilStopped(ctx, component, chosen[i])
		if ctx.Err() != nil {
			return errors.New("interrupted")
		}
		if exit, coded := errors.AsType[*exitError](err); coded && exit.code == exitBadInput {
			return err // The plugin is not to blame.
		}
		if err != nil {
			failed++
			verdict = "FAILED: " + strings.TrimSpace(expandTabs(err.Error()))
		}
		for line := range strings.SplitSeq(fmt.Sprintf("%s %s: %s", component.Kind, component.Name, verdict), "\n") {
			fmt.Fprintln(c.stdout, human.Escape(line))
		}
	}
	if failed > 0 {
		return fmt.Errorf("plugin %s: %d of %d components failed", c.plugin.Path(), failed, len(components))
	}
	return nil
}

// choose returns, for each component, settings that use it with its parameters from --set.
func (c *pluginCheck[P, C]) choose(components []host.Component) (chosen []*config.Config, _ error) {
	offers := func(name string) bool {
		return slices.ContainsFunc(components, func(c host.Component) bool { return c.Name == name })
	}
	for _, given := range slices.Concat(c.heuristic, c.flags.parameters) {
		if name, _, _ := strings.Cut(given, "."); !offers(name) {
			return nil, fmt.Errorf("%s: the plugin offers no component %q", given, name)
		}
	}
	kinds := c.library.Kinds()
	for _, component := range components {
		kind := kinds[slices.IndexFunc(kinds, func(k config.Kind) bool { return k.Noun == component.Kind })]
		own := settingFlags{
			options:    optionFlags{{option: c.library.OptionNamed(kind.Flag), values: []string{component.Name}}},
			parameters: slices.DeleteFunc(slices.Clone(c.flags.parameters), func(p string) bool { return !strings.HasPrefix(p, component.Name+".") }),
		}
		settings, err := own.resolve(c.library, c.reader(), false)
		if err != nil {
			return nil, err
		}
		settings.Plugins = []string{c.plugin.Path()}
		chosen = append(chosen, settings)
	}
	return chosen, nil
}

// untilStopped leaves a kit behind at Ctrl-C, as the kits take no context.
func (c *pluginCheck[P, C]) untilStopped(ctx context.Context, component host.Component, settings *config.Config) (string, error) {
	var verdict string
	search := config.SettingsOf[P, C](settings.Search)
	done := make(chan error, 1)
	go func() {
		done <- catchPanic(func() (err error) {
			switch component.Kind {
			case "oracle":
				verdict, err = c.oracle(ctx, component, search.Oracles[0], settings)
			case "stabilizer":
				verdict, err = inSearches(c, frameworktest.CheckStabilizer, search.Stabilizers[0])
			default:
				verdict, err = inSearches(c, frameworktest.CheckBranchingRule, search.Branching)
			}
			return err
		})
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case err := <-done:
		return verdict, err
	}
}

func inSearches[T, P, C any](c *pluginCheck[P, C], check func(framework.Component[T], ...frameworktest.Option) error, component framework.Component[T]) (string, error) {
	trials := cmp.Or(c.trials, searchTrials)
	err := check(component, frameworktest.Trials(trials), frameworktest.Seed(c.seed), frameworktest.Patience(c.patience))
	return fmt.Sprintf("ok: searches with it agree with brute force on %d random models", trials), err
}
