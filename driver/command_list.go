package driver

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/framework"
	"github.com/branchprice/bp/internal/human"
)

func (p *program) listCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "list",
		Short:             "List every component by kind, with its parameters and their defaults",
		Args:              exactly(),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	flags := &settingFlags{options: p.addFlags(cmd, "Flags", p.library.OptionNamed("plugin"))}
	cmd.Flags().StringVar(&flags.file, "config", "", "load the plugins that `FILE.toml` names")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the list as JSON")
	cmd.RunE = action(func([]string) error {
		settings, err := flags.resolve(p.library, p.reader(), cmd.Flags().Changed("config"))
		if err != nil {
			return BadInput(err)
		}
		loaded, err := p.loadPlugins(context.Background(), settings.Plugins, p.plainVoice())
		defer loaded.close()
		if err != nil {
			return err
		}
		kinds := p.library.Kinds()
		if asJSON {
			return listAsJSON(p.stdout, kinds, p.originsOf(loaded))
		}
		return listAsText(p.stdout, kinds, p.originsOf(loaded))
	})
	return cmd
}

// origin is what a list says of a plugin's component alone.
type origin struct {
	Plugin       string   `json:"plugin,omitempty"`
	Capabilities []string `json:"capabilities,omitempty"`
}

// origins is indexed by the noun of a kind and a name.
type origins map[[2]string]origin

func (p *program) originsOf(loaded loadedPlugins) origins {
	all := origins{}
	for _, plugin := range loaded {
		for _, c := range plugin.Components() {
			capabilities, err := c.Capabilities()
			if err != nil { // it may only want a parameter that has no useful default
				p.plainVoice().warn(fmt.Sprintf("%s %s: %v", c.Kind, c.Name, err))
			}
			all[[2]string{c.Kind, c.Name}] = origin{plugin.Path(), capabilities}
		}
	}
	return all
}

func (o origin) String() string {
	switch {
	case o.Plugin == "":
		return ""
	case o.Capabilities == nil:
		return fmt.Sprintf(" (plugin %s)", o.Plugin)
	}
	return fmt.Sprintf(" (plugin %s; %s)", o.Plugin, strings.Join(o.Capabilities, ", "))
}

// groups are in the order of the list, which starts with the components that a user should try first.
var groups = []struct {
	group         framework.Group
	name, heading string
}{
	{framework.Recommended, "recommended", "to start with"},
	{framework.Standard, "standard", "others"},
	{framework.Variant, "variant", "variants, for comparison with their source"},
	{framework.Experimental, "experimental", "experimental"},
}

func rankOf(component config.Component) int {
	for rank, g := range groups {
		if g.group == component.Group {
			return rank
		}
	}
	return len(groups) - 1
}

func inListOrder(components []config.Component) []config.Component {
	return slices.SortedStableFunc(slices.Values(components), func(a, b config.Component) int { return rankOf(a) - rankOf(b) })
}

func listAsText(out io.Writer, kinds []config.Kind, from origins) error {
	var text strings.Builder
	for _, kind := range kinds {
		fmt.Fprintf(&text, "%s (--%s):\n", kind.Title, kind.Flag)
		if len(kind.Components) == 0 {
			text.WriteString("  none\n")
		}
		width := 0
		for _, component := range kind.Components {
			width = max(width, len(component.Name))
		}
		components := inListOrder(kind.Components)
		for k, component := range components {
			if k > 0 && component.Group != components[k-1].Group {
				fmt.Fprintf(&text, " %s:\n", groups[rankOf(component)].heading)
			}
			summary := component.Summary + from[[2]string{kind.Noun, component.Name}].String()
			fmt.Fprintf(&text, "  %-*s  %s\n", width, component.Name, human.Escape(summary))
			for _, p := range component.Parameters {
				fmt.Fprintf(&text, "  %*s    %s = %#v: %s\n", width, "", p.Name, p.Value, human.Escape(p.Help))
			}
		}
		text.WriteString("\n")
	}
	text.WriteString("Set a parameter with --set COMPONENT.NAME=VALUE, or in the table [COMPONENT] of a --config file.\n")
	_, err := io.WriteString(out, text.String())
	return err
}

func listAsJSON(out io.Writer, kinds []config.Kind, from origins) error {
	type parameter struct {
		Name    string `json:"name"`
		Default any    `json:"default"`
		Help    string `json:"help"`
	}
	type component struct {
		Name       string      `json:"name"`
		Summary    string      `json:"summary"`
		Group      string      `json:"group"`
		Parameters []parameter `json:"parameters"`
		origin
	}
	byFlag := map[string][]component{}
	for _, kind := range kinds {
		components := []component{}
		for _, c := range kind.Components {
			parameters := []parameter{}
			for _, p := range c.Parameters {
				parameters = append(parameters, parameter{p.Name, p.Value, p.Help})
			}
			components = append(components, component{c.Name, c.Summary, groups[rankOf(c)].name, parameters, from[[2]string{kind.Noun, c.Name}]})
		}
		byFlag[kind.Flag] = components
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(byFlag)
}
