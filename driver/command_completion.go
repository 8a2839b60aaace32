package driver

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/internal/suggest"
)

// completionCommand stands in for cobra's own, which answers a misspelt shell with its help and exit code 0.
func (p *program) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	cmd := &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh, fish or powershell",
		Example: p.own(`  source <(bp completion bash)
  bp completion zsh > "${fpath[1]}/_bp"
  bp completion fish > ~/.config/fish/completions/bp.fish
  bp completion powershell | Out-String | Invoke-Expression`),
		Args:      exactly("SHELL"),
		ValidArgs: shells,
	}
	cmd.RunE = action(func(args []string) error {
		switch args[0] {
		case "bash":
			return cmd.Root().GenBashCompletionV2(p.stdout, true)
		case "zsh":
			return cmd.Root().GenZshCompletion(p.stdout)
		case "fish":
			return cmd.Root().GenFishCompletion(p.stdout, true)
		case "powershell":
			return cmd.Root().GenPowerShellCompletionWithDesc(p.stdout)
		}
		return BadInput(suggest.Unknown("shell", args[0], shells))
	})
	return cmd
}

// completeOption offers an option's choices; in a list, those not yet named.
func (p *program) completeOption(option config.Option) cobra.CompletionFunc {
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
		for _, choice := range option.Choices() {
			refused := slices.Contains(strings.Split(earlier, ","), choice.Name) || earlier != "" && choice.Name == "none"
			if !refused && strings.HasPrefix(earlier+choice.Name, typed) {
				offers = append(offers, cobra.CompletionWithDesc(earlier+choice.Name, choice.Summary))
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
}

func (p *program) completeParameter(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var offers []cobra.Completion
	for _, kind := range p.library.Kinds() {
		for _, component := range kind.Components {
			for _, parameter := range component.Parameters {
				if key := component.Name + "." + parameter.Name + "="; strings.HasPrefix(key, typed) {
					offers = append(offers, cobra.CompletionWithDesc(key, fmt.Sprintf("%s (default %v)", parameter.Help, parameter.Value)))
				}
			}
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
