package driver

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/branchprice/bp/driver/internal/config"
	"github.com/branchprice/bp/internal/format"
	"github.com/branchprice/bp/internal/suggest"
)

// settingFlags collects the settings on the command line as text, which package config judges.
type settingFlags struct {
	options    optionFlags
	file       string
	parameters []string
}

// optionFlags are the flags of some of the options.
type optionFlags []*optionFlag

// addFlags gives a command a flag for each option, under a heading of its help.
func (p *program) addFlags(cmd *cobra.Command, heading string, options ...config.Option) (flags optionFlags) {
	for _, option := range options {
		value := &optionFlag{option: option}
		flags = append(flags, value)
		flag := cmd.Flags().VarPF(value, option.Name, option.Shorthand, option.Help)
		switch option.Form {
		case config.Switch:
			flag.NoOptDefVal = "true"
		case config.Counter:
			flag.NoOptDefVal = countOneMore
		default:
		}
		describe(cmd, option.Name, heading, p.completeOption(option))
	}
	return flags
}

// entries returns the flags that were given.
func (flags optionFlags) entries() (entries []config.Entry) {
	for _, flag := range flags {
		if flag.values != nil {
			entries = append(entries, config.Entry{Key: flag.option.Name, Values: flag.values, Origin: "--" + flag.option.Name})
		}
	}
	return entries
}

// addSettingFlags gives a command a flag for each [config.Option], with --config and --set.
func (p *program) addSettingFlags(cmd *cobra.Command) *settingFlags {
	settings := &settingFlags{}
	for _, group := range p.library.Groups() {
		settings.options = append(settings.options, p.addFlags(cmd, group.Title, group.Options...)...)
	}
	cmd.Flags().StringVar(&settings.file, "config", "", "read settings from `FILE.toml`, or from an earlier result; flags win")
	describe(cmd, "config", "Configuration", cobra.FixedCompletions([]string{"toml", "json"}, cobra.ShellCompDirectiveFilterFileExt))
	p.addParameterFlag(cmd, "Configuration", settings)
	return settings
}

func (p *program) addParameterFlag(cmd *cobra.Command, heading string, settings *settingFlags) {
	cmd.Flags().StringArrayVar(&settings.parameters, "set", nil, "set a parameter, as `COMPONENT.NAME=VALUE`; repeatable")
	describe(cmd, "set", heading, p.completeParameter)
}

// describe gives a flag its heading in the help and its completion.
func describe(cmd *cobra.Command, flag, heading string, complete cobra.CompletionFunc) {
	if err := errors.Join(
		cmd.Flags().SetAnnotation(flag, headingAnnotation, []string{heading}),
		cmd.RegisterFlagCompletionFunc(flag, complete),
	); err != nil {
		panic(err) // only a flag that is missing or described twice gets here
	}
}

// resolve lays the flags over the configuration file and the preset. With plugins that gives only an outline.
func (s *settingFlags) resolve(library *config.Library, reader format.Reader, fileGiven bool) (*config.Config, error) {
	var file []config.Entry
	if fileGiven {
		var err error
		file, err = library.ReadFile(s.file, reader)
		if err != nil {
			return nil, err
		}
	}
	flags := s.options.entries()
	for _, assignment := range s.parameters {
		entry, err := config.ParameterEntry(assignment)
		if err != nil {
			return nil, err
		}
		flags = append(flags, entry)
	}
	return library.Outline(file, flags)
}

// countOneMore is what pflag passes for a counter without a value.
const countOneMore = "+1"

// optionFlag is a [pflag.Value] that keeps its text. Unless it is repeatable the last one wins,
// so that a script can append to its own defaults.
type optionFlag struct {
	option config.Option
	values []string
	count  int
}

func (f *optionFlag) Set(text string) error {
	switch {
	case f.option.Form == config.Repeated:
		f.values = append(f.values, text)
	case f.option.Form == config.Counter && text == countOneMore:
		f.count++
		f.values = []string{strconv.Itoa(f.count)}
	default:
		f.values = []string{text}
	}
	return nil
}

func (f *optionFlag) String() string { return strings.Join(f.values, ",") }

// Type uses pflag's names, by which the help and the completion know a flag's form.
func (f *optionFlag) Type() string {
	switch f.option.Form {
	case config.Switch:
		return "bool"
	case config.Counter:
		return "count"
	case config.Repeated:
		return "stringArray"
	default:
		return "string"
	}
}

// suggestFlag adds the nearest valid name to the error for an unknown flag.
func suggestFlag(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	given, name := "--"+unknown.GetSpecifiedName(), unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		// Most likely a long name after one dash.
		name, _, _ = strings.Cut(letters, "=")
		given = "-" + name
	}
	return fmt.Errorf("unknown flag %.64q; did you mean %q?", given, "--"+suggest.Nearest(name, names))
}
