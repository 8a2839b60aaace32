package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/driver/internal/result"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/plugins/host"
)

// loadedPlugins are those whose components a command has added to its library.
type loadedPlugins []*host.Plugin

// voice shows what plugins print, and warnings about them, a line at a time.
type voice struct{ output, warning func(line string) }

func (p *program) plainVoice() voice {
	return voice{p.say, p.say}
}

// loadPlugins returns the plugins that must be closed, even with an error.
func (p *program) loadPlugins(ctx context.Context, paths []string, v voice) (loadedPlugins, error) {
	return p.loadPluginsWith(ctx, paths, v, host.Options{})
}

func (p *program) loadPluginsWith(ctx context.Context, paths []string, v voice, options host.Options) (loaded loadedPlugins, _ error) {
	for _, path := range paths {
		options.Output, options.Warn = func(line string) { v.output(path + ": " + expandTabs(line)) }, v.warn
		plugin, err := host.Load(ctx, path, options)
		if err != nil {
			return loaded, BadInput(err)
		}
		loaded = append(loaded, plugin)
		if err := p.register(plugin); err != nil {
			return loaded, BadInput(err)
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
func (p *program) withPlugins(ctx context.Context, settings *config.Config, v voice) (*config.Config, loadedPlugins, error) {
	loaded, err := p.loadPlugins(ctx, settings.Plugins, v)
	if err != nil && ctx.Err() != nil {
		v.warn(err.Error())
		return settings, loaded, nil //nolint:nilerr // the run was stopped, and still gives a result
	}
	if err == nil {
		settings, err = settings.Complete()
	}
	return settings, loaded, BadInput(err)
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
		part := result.Plugin{Path: plugin.Path(), Components: []string{}, Proofs: noProofs, Restarts: plugin.Restarts()}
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
	culprit, blamed := errors.AsType[*framework.ComponentError](err)
	if !blamed {
		return err
	}
	complaint := err.Error()
	for _, plugin := range loaded {
		var suspects []string
		for _, c := range used(plugin, settings) {
			if c.Kind == culprit.Kind && slices.Contains(culprit.Names, c.Name) {
				suspects = append(suspects, c.Kind+" "+c.Name)
			}
		}
		if suspects == nil {
			continue
		}
		// A fault of the plugin's process already names the plugin, and may show its output.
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
