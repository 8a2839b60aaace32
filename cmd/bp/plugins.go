package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/branchprice/bp/internal/audit"
	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/recording"
	"github.com/branchprice/bp/internal/report"
	"github.com/branchprice/bp/plugins/host"
	"github.com/branchprice/bp/plugins/sectorplugin"
	"github.com/branchprice/bp/sector"
)

// loadedPlugins are those whose components a command has added to its library.
type loadedPlugins []*host.Plugin

// voice shows what plugins print, and warnings about them, a line at a time.
type voice struct{ output, warning func(line string) }

func (a *app) plainVoice() voice {
	say := func(line string) { fmt.Fprintln(a.stderr, report.Escape(line)) }
	return voice{say, say}
}

// loadPlugins returns the plugins that must be closed, even with an error.
func (a *app) loadPlugins(ctx context.Context, paths []string, v voice) (loadedPlugins, error) {
	return a.loadPluginsWith(ctx, paths, v, host.Options{})
}

func (a *app) loadPluginsWith(ctx context.Context, paths []string, v voice, options host.Options) (loaded loadedPlugins, _ error) {
	for _, path := range paths {
		options.Output, options.Warn = func(line string) { v.output(path + ": " + expandTabs(line)) }, v.warn
		plugin, err := host.Load(ctx, path, options)
		if err != nil {
			return loaded, badInput(err)
		}
		loaded = append(loaded, plugin)
		if err := host.Register(plugin, sectorplugin.Codec(), a.library.Registry); err != nil {
			return loaded, badInput(err)
		}
	}
	return loaded, nil
}

func (v voice) warn(text string) {
	for line := range strings.SplitSeq("warning: "+expandTabs(text), "\n") {
		v.warning(line)
	}
}

func expandTabs(text string) string { return strings.ReplaceAll(text, "\t", "    ") }

// withPlugins completes settings that are only an outline. If ctx ends while a plugin starts, they stay one.
func (a *app) withPlugins(ctx context.Context, settings *config.Config, v voice) (*config.Config, loadedPlugins, error) {
	loaded, err := a.loadPlugins(ctx, settings.Plugins, v)
	if err != nil && ctx.Err() != nil {
		v.warn(err.Error())
		return settings, loaded, nil //nolint:nilerr // the run was stopped, and still gives a result
	}
	if err == nil {
		settings, err = settings.Complete(a.library)
	}
	return settings, loaded, badInput(err)
}

// close ends the plugins side by side, so that their number does not add to a time limit.
func (loaded loadedPlugins) close() {
	var closing sync.WaitGroup
	for _, plugin := range loaded {
		closing.Go(plugin.Close)
	}
	closing.Wait()
}

// used returns the components of a plugin that the settings choose.
func used(plugin *host.Plugin, settings *config.Config) []host.Component {
	return slices.DeleteFunc(plugin.Components(), func(c host.Component) bool { return !settings.Uses(c.Kind, c.Name) })
}

func (loaded loadedPlugins) parts(settings *config.Config) (parts pluginParts) {
	for _, plugin := range loaded {
		part := format.ResultPlugin{Path: plugin.Path(), Components: []string{}, Proofs: noProofs, Restarts: plugin.Restarts()}
		for _, c := range used(plugin, settings) {
			part.Components = append(part.Components, c.Name)
		}
		switch {
		case plugin.GaveProofs() && settings.Audit:
			part.Proofs = auditedProofs
		case plugin.GaveProofs():
			part.Proofs = unauditedProofs
		}
		parts = append(parts, part)
	}
	return parts
}

// blame adds, to a search's complaint about a component, the plugin that it comes from and that plugin's last words.
func (loaded loadedPlugins) blame(err error, settings *config.Config) error {
	if err == nil {
		return nil
	}
	complaint := err.Error()
	for _, plugin := range loaded {
		var suspects []string
		for _, c := range used(plugin, settings) {
			// The search says "oracle NAME", or "oracles [NAME OTHER]" if it cannot tell which stage is wrong.
			if regexp.MustCompile(c.Kind + `( |s \[([^]]* )?)` + c.Name + `[]: ]`).MatchString(complaint) {
				suspects = append(suspects, c.Kind+" "+c.Name)
			}
		}
		if suspects == nil {
			continue
		}
		if !strings.Contains(complaint, "plugin "+plugin.Path()+":") {
			err = errors.Join(err, fmt.Errorf("the %s is from the plugin %s", strings.Join(suspects, " and the "), plugin.Path()))
		}
		tail := plugin.LastOutput()
		if heading, _, _ := strings.Cut(tail, "\n"); !strings.Contains(complaint, heading) {
			err = errors.Join(err, errors.New(tail))
		}
	}
	return err
}

// saveDisagreement keeps the problem at which an audit stopped, if that is the error.
func saveDisagreement(err error, settings *config.Config) error {
	d, refuted := errors.AsType[*audit.DisagreementError](err)
	if !refuted {
		return err
	}
	path, failure := saveProblems(d.Oracle+"-audit.jsonl", d.Problem)
	switch {
	case failure != nil:
		return errors.Join(err, failure)
	case !d.OfPrice:
		return errors.Join(err, fmt.Errorf("the problem is saved in %s", path))
	}
	return errors.Join(err, fmt.Errorf("the problem is saved; to repeat the call:\n  %s", replayLine(path, settings, d.Oracle)))
}

func saveProblems(name string, problems ...*sector.Problem) (string, error) {
	text, err := recording.Of(problems...)
	if err != nil {
		return "", fmt.Errorf("cannot save the problem: %w", err)
	}
	return saveEvidence(name, text)
}

// saveEvidence writes a file into the current folder, or else into a temporary one.
func saveEvidence(name string, text []byte) (string, error) {
	failure := format.WriteFileAtomic(name, text)
	if failure == nil {
		return name, nil
	}
	folder, err := os.MkdirTemp("", "bp-")
	if err != nil {
		return "", fmt.Errorf("cannot save the problem: %w", failure)
	}
	path := filepath.Join(folder, name)
	return path, format.WriteFileAtomic(path, text)
}

// replayLine is the command that compares an oracle with the built-in one on saved problems.
func replayLine(path string, settings *config.Config, oracle string) string {
	words := []string{"bp", "replay", path}
	for _, plugin := range settings.Plugins {
		words = append(words, "--plugin", plugin)
	}
	words = append(words, "--oracle", oracle, "--oracle", audit.Reference())
	return shellLine(append(words, settings.SetFlags(oracle)...)...)
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./=,:+@%-]+$`)

// shellLine joins words so that a POSIX shell reads them back.
func shellLine(words ...string) string {
	quoted := slices.Clone(words)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
