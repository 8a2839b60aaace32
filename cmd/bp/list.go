package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
)

func (a *app) listCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "list",
		Short:             "List every component by kind, with its parameters and their defaults",
		Args:              exactly(),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: action(func([]string) error {
			kinds := config.Kinds(a.library.Registry)
			if asJSON {
				return listAsJSON(a.stdout, kinds)
			}
			return listAsText(a.stdout, kinds)
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the list as JSON")
	return cmd
}

func listAsText(out io.Writer, kinds []config.Kind) error {
	var text strings.Builder
	for _, kind := range kinds {
		fmt.Fprintf(&text, "%s (--%s):\n", kind.Title, kind.Flag)
		width := 0
		for _, component := range kind.Components {
			width = max(width, len(component.Name))
		}
		for _, component := range kind.Components {
			fmt.Fprintf(&text, "  %-*s  %s\n", width, component.Name, component.Summary)
			for _, p := range component.Parameters {
				fmt.Fprintf(&text, "  %*s    %s = %#v: %s\n", width, "", p.Name, p.Value, p.Help)
			}
		}
		text.WriteString("\n")
	}
	text.WriteString("Set a parameter with --set COMPONENT.NAME=VALUE, or in the table [COMPONENT] of a --config file.\n")
	_, err := io.WriteString(out, text.String())
	return err
}

func listAsJSON(out io.Writer, kinds []config.Kind) error {
	type parameter struct {
		Name    string `json:"name"`
		Default any    `json:"default"`
		Help    string `json:"help"`
	}
	type component struct {
		Name       string      `json:"name"`
		Summary    string      `json:"summary"`
		Parameters []parameter `json:"parameters"`
	}
	byFlag := map[string][]component{}
	for _, kind := range kinds {
		components := []component{}
		for _, c := range kind.Components {
			parameters := []parameter{}
			for _, p := range c.Parameters {
				parameters = append(parameters, parameter{p.Name, p.Value, p.Help})
			}
			components = append(components, component{c.Name, c.Summary, parameters})
		}
		byFlag[kind.Flag] = components
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(byFlag)
}
