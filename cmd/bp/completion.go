package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/internal/config"
	"github.com/branchprice/bp/internal/suggest"
)

// completionCommand stands in for cobra's own, which answers a misspelt shell with its help and exit code 0.
func (a *app) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	cmd := &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh, fish or powershell",
		Example: `  source <(bp completion bash)
  bp completion zsh > "${fpath[1]}/_bp"
  bp completion fish > ~/.config/fish/completions/bp.fish
  bp completion powershell | Out-String | Invoke-Expression`,
		Args:      exactly("SHELL"),
		ValidArgs: shells,
	}
	cmd.RunE = action(func(args []string) error {
		switch args[0] {
		case "bash":
			return cmd.Root().GenBashCompletionV2(a.stdout, true)
		case "zsh":
			return cmd.Root().GenZshCompletion(a.stdout)
		case "fish":
			return cmd.Root().GenFishCompletion(a.stdout, true)
		case "powershell":
			return cmd.Root().GenPowerShellCompletionWithDesc(a.stdout)
		}
		return badInput(suggest.Unknown("shell", args[0], shells))
	})
	return cmd
}

// completeOption offers an option's choices; in a list, those not yet named.
func (a *app) completeOption(option config.Option) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if option.Path {
			return nil, cobra.ShellCompDirectiveDefault
		}
		if option.Choices == nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		earlier := ""
		if option.Form == config.List {
			earlier = typed[:strings.LastIndex(typed, ",")+1]
		}
		var offers []cobra.Completion
		for _, choice := range option.Choices(a.library) {
			refused := slices.Contains(strings.Split(earlier, ","), choice.Name) || earlier != "" && choice.Name == "none"
			if !refused && strings.HasPrefix(earlier+choice.Name, typed) {
				offers = append(offers, cobra.CompletionWithDesc(earlier+choice.Name, choice.Summary))
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}

func (a *app) completeParameter(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var offers []cobra.Completion
	for _, kind := range config.Kinds(a.library.Registry) {
		for _, component := range kind.Components {
			for _, p := range component.Parameters {
				if key := component.Name + "." + p.Name + "="; strings.HasPrefix(key, typed) {
					offers = append(offers, cobra.CompletionWithDesc(key, fmt.Sprintf("%s (default %v)", p.Help, p.Value)))
				}
			}
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
