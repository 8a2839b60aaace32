package config

import "github.com/branchprice/bp/internal/parse"

func (l *Library) outputOptions() []Option {
	return []Option{
		field(Option{
			Name: "json", Form: Switch, Help: "print the result as bp-result/1 in place of the summary",
		}, parse.Bool, func(c *Config) *bool { return &c.JSON }),
		{
			Name: "output", Shorthand: "o", Form: Repeated, Path: true,
			Help:   "also write `FILE`: " + alternatives(l.Extensions) + "; repeatable",
			writes: func(c *Config) []string { return c.Outputs },
			set: func(c *Config, paths []string) error {
				c.Outputs = paths
				return nil
			},
		},
		{
			Name: "verbose", Shorthand: "v", Form: Counter, Help: "log each " + l.Words.Solution + " and node; -vv each round too",
			set: func(c *Config, values []string) (err error) {
				c.Verbosity, err = parseCount(values[0])
				c.Quiet = c.Quiet && c.Verbosity == 0
				return err
			},
		},
		{
			Name: "quiet", Shorthand: "q", Form: Switch, Help: "show no progress", excludes: "verbose",
			set: func(c *Config, values []string) (err error) {
				c.Quiet, err = parse.Bool(values[0])
				if c.Quiet {
					c.Verbosity = 0
				}
				return err
			},
		},
		destination(Option{Name: "cpu-profile", Help: "write a profile for go tool pprof to `FILE`"},
			func(c *Config) *string { return &c.CPUProfile }),
	}
}
